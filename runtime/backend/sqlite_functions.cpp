#include "runtime/backend/sqlite_functions.hpp"

#include <sqlite3.h>

#include <optional>
#include <string_view>

#include "core/strings.hpp"
#include "wend/error.hpp"
#include "wend/value.hpp"

namespace wend {
namespace {

constexpr std::string_view kNull = "null";

/// Walks an object's members without building anything.
class Members {
 public:
  explicit Members(std::string_view object) : text_(object) {}

  /// The text of the last member of the name, "null" if there is none, and nothing for bad JSON.
  std::optional<std::string_view> find(std::string_view name) {
    std::string_view found = kNull;
    if (!skip('{')) return std::nullopt;
    if (skip('}')) return found;
    do {
      const std::string_view key = value();
      const bool escaped = escaped_;
      if (key.size() < 2 || key.front() != '"' || !skip(':')) return std::nullopt;
      const std::string_view member = value();
      if (escaped ? fromJson(key) == Value(name) : key.substr(1, key.size() - 2) == name)
        found = member;
    } while (skip(','));
    return skip('}') && !found.empty() ? std::optional(found) : std::nullopt;
  }

 private:
  void skipSpace() {
    while (at_ < text_.size() && static_cast<unsigned char>(text_[at_]) <= ' ') ++at_;
  }

  bool skip(char mark) {
    skipSpace();
    if (at_ >= text_.size() || text_[at_] != mark) return false;
    ++at_;
    return true;
  }

  std::string_view value() {
    skipSpace();
    const std::size_t start = std::min(at_, text_.size());
    escaped_ = false;
    for (int depth = 0; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      if (c == '"') {
        for (++at_; at_ < text_.size() && text_[at_] != '"'; ++at_) {
          if (text_[at_] != '\\') continue;
          escaped_ = true;
          ++at_;
        }
      } else if (depth == 0 &&
                 (c == ',' || c == ':' || c == '}' || static_cast<unsigned char>(c) <= ' ')) {
        break;
      } else if (c == '[' || c == '{' || c == ']' || c == '}') {
        depth += c == '[' || c == '{' ? 1 : -1;
      }
    }
    return text_.substr(start, at_ - start);
  }

  std::string_view text_;
  std::size_t at_ = 0;
  bool escaped_ = false;
};

std::string_view textOf(sqlite3_value* value) {
  const auto* bytes = reinterpret_cast<const char*>(sqlite3_value_text(value));
  return {bytes, bytes == nullptr ? 0 : static_cast<std::size_t>(sqlite3_value_bytes(value))};
}

void giveText(sqlite3_context* context, std::string_view text) {
  sqlite3_result_text64(context, text.data(), text.size(),
                        SQLITE_TRANSIENT,  // NOLINT(performance-no-int-to-ptr)
                        SQLITE_UTF8);
}

void giveMark(sqlite3_context* context, std::size_t mark) {
  sqlite3_result_blob(context, &"\0\1\2"[mark], 1, SQLITE_STATIC);
}

void giveScalar(sqlite3_context* context, std::string_view json) {
  if (json.front() == '"') {
    if (json.find('\\') == std::string_view::npos)
      return giveText(context, json.substr(1, json.size() - 2));
    const Value text = fromJson(json);
    return giveText(context, text.as<std::string>());
  }
  if (const auto integer = parseInteger(json)) return sqlite3_result_int64(context, *integer);
  if (const auto number = parseFloat(json)) return sqlite3_result_double(context, *number);
  giveMark(context, json == "false" ? 0 : (json == "true" ? 1 : 2));
}

template <void (*give)(sqlite3_context*, std::string_view)>
void member(sqlite3_context* context, int /*count*/, sqlite3_value** arguments) {
  if (sqlite3_value_type(arguments[0]) == SQLITE_NULL) return;
  try {
    const auto json = Members(textOf(arguments[0])).find(textOf(arguments[1]));
    if (!json) return giveMark(context, 2);
    if (*json != kNull) give(context, *json);
  } catch (const Error&) {
    giveMark(context, 2);
  } catch (const std::bad_alloc&) {
    sqlite3_result_error_nomem(context);
  }
}

}  // namespace

void addSqliteFunctions(sqlite3* database) {
  // Either fails only where a borrowed connection has the function already, and is using it.
  constexpr int kFlags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_DIRECTONLY;
  sqlite3_create_function(database, "wend_property", 2, kFlags, nullptr, member<giveScalar>,
                          nullptr, nullptr);
  sqlite3_create_function(database, "wend_property_json", 2, kFlags, nullptr, member<giveText>,
                          nullptr, nullptr);
}

}  // namespace wend
