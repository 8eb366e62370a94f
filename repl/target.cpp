#include "target.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "words.hpp"

namespace wend::repl {
namespace {

using Words = std::vector<std::string>;

bool isAmong(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

bool hasAny(const Words& words, std::initializer_list<std::string_view> choices) {
  return std::ranges::any_of(words,
                             [&](const std::string& word) { return isAmong(word, choices); });
}

/// Property graphs and path indexes are made of tables that are there already.
bool canFillEmptyDatabase(const Words& words) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string_view next = i + 1 < words.size() ? words[i + 1] : std::string_view();
    const std::string_view third = i + 2 < words.size() ? words[i + 2] : std::string_view();
    const bool needsTables = isAmong(next, {"OR", "PROPERTY", "TEMPORARY", "PATH"}) &&
                             isAmong(third, {"REPLACE", "GRAPH", "PROPERTY", "INDEX"});
    if (words[i] == "MERGE" || (words[i] == "CREATE" && !needsTables)) return true;
  }
  return false;
}

bool canBeMade(const std::string& location) {
  const std::filesystem::path folder = std::filesystem::path(location).parent_path();
  std::error_code ignored;
  return folder.empty() || std::filesystem::is_directory(folder, ignored);
}

}  // namespace

bool isMissingFile(const std::string& location) {
  std::error_code error;
  return !location.empty() && location != ":memory:" && !location.starts_with("file:") &&
         location.find("://") == std::string::npos && !std::filesystem::exists(location, error) &&
         !error;
}

Target::Target(std::string location, OpenOptions options)
    : location_(std::move(location)),
      options_(std::move(options)),
      missing_(!options_.readOnly && options_.replicas.empty() && isMissingFile(location_) &&
               canBeMade(location_)),
      database_(missing_ ? ":memory:" : location_, options_),
      interrupts_(database_) {}

void Target::set(const std::string& option, const std::string& value) {
  database_.set(option, value);
  if (missing_) settings_.emplace_back(option, value);
}

void Target::create() {
  if (!missing_) return;
  Database real(location_, options_);
  for (const auto& [option, value] : settings_) real.set(option, value);
  if (database_.inTransaction()) real.query("BEGIN");
  interrupts_.reset();
  database_ = std::move(real);
  interrupts_.emplace(database_);
  missing_ = false;
}

void Target::createFor(std::string_view statements) {
  if (missing_ && canFillEmptyDatabase(keywordsOf(statements))) create();
}

void Target::admit(std::string_view statement) {
  createFor(statement);
  if (!missing_) return;
  // A script may well start by clearing what an earlier run has left.
  const Words words = keywordsOf(statement);
  if (hasAny(words, {"DELETE", "DROP"}) && isMissingFile(location_)) return;
  if (hasAny(words, {"MATCH", "SHOW", "CALL", "USE", "CREATE", "REFRESH", "DROP"})) require();
}

void Target::require() {
  if (missing_ && isMissingFile(location_)) {
    refused_ = true;
    throw Error(ErrorKind::Connection,
                fmt::format("cannot open {}: there is no such file", location_), {},
                "check the path; an import or a CREATE would make the file");
  }
  create();  // Another program has made it since.
}

}  // namespace wend::repl
