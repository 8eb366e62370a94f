#include "inputs.hpp"

#include <fmt/core.h>
#include <unicode/unistr.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <stdexcept>

#include "wend/database.hpp"

namespace wend::repl {

bool isUtf16(std::string_view bytes) {
  return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
}

std::string fromUtf16(std::string_view bytes) {
  std::string text;
  return icu::UnicodeString(bytes.data(), static_cast<int>(bytes.size()), "UTF-16")
      .toUTF8String(text);
}

std::string readFile(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  std::string text;
  std::array<char, BUFSIZ> chunk{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    text.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw std::invalid_argument(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  }
  return isUtf16(text) ? fromUtf16(text) : text;
}

std::string withHome(const std::string& path) {
  const char* home = std::getenv("HOME");
  return home != nullptr && path.starts_with("~/") ? home + path.substr(1) : path;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kSpace)));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::pair<std::string, std::string> splitAssignment(std::string_view text, std::string_view form) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || trimmed(text.substr(0, equals)).empty()) {
    throw std::invalid_argument(fmt::format("expected {}, but got `{}`", form, text));
  }
  return {std::string(trimmed(text.substr(0, equals))),
          std::string(trimmed(text.substr(equals + 1)))};
}

void addParameter(std::string_view assignment, Map& parameters) {
  auto [name, literal] = splitAssignment(assignment, "NAME=VALUE");
  if (name.starts_with('$')) name.erase(0, 1);
  if (literal.starts_with('>')) literal.erase(0, 1);  // cypher-shell writes name => value.
  try {
    Result result = Database().query(fmt::format("RETURN ({}\n) AS value", literal), parameters);
    for (const Row& row : result) parameters[name] = row[0];
  } catch (const Error& error) {
    throw std::invalid_argument(fmt::format(
        "the parameter {0} is no Cypher value ({1}); a string needs quotes, as in \"{0}='text'\"",
        name, error.what()));
  }
}

void addParameters(const std::string& path, Map& parameters) {
  try {
    const Value object = fromJson(readFile(path));
    for (const auto& [name, value] : object.as<Map>()) parameters[name] = value;
  } catch (const Error& error) {
    throw std::invalid_argument(
        fmt::format("{} holds no JSON object of parameters: {}", path, error.what()));
  }
}

}  // namespace wend::repl
