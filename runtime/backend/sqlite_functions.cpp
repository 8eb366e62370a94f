#include "runtime/backend/sqlite_functions.hpp"

#include <sqlite3.h>

#include <optional>
#include <string_view>

#include "core/strings.hpp"
#include "core/temporal/time_text.hpp"
#include "core/utility.hpp"
#include "runtime/backend/sqlite_jsonb.hpp"
#include "runtime/backend/sqlite_values.hpp"
#include "wend/error.hpp"
#include "wend/value.hpp"

namespace wend {
namespace {

constexpr std::string_view kNull = "null";

/// Walks an object's members without building anything.
class Members {
 public:
  explicit Members(std::string_view object) : text_(object) {}

  /// Calls `visit` with the text of each member's name and of its value. False for bad JSON.
  template <class Visit>
  bool forEach(const Visit& visit) {
    if (!skip('{')) return false;
    if (skip('}')) return true;
    do {
      const std::string_view key = value();
      if (key.size() < 2 || key.front() != '"' || !skip(':')) return false;
      const std::string_view member = value();
      if (member.empty()) return false;
      visit(key, member);
    } while (skip(','));
    return skip('}');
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
    for (int depth = 0; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      if (c == '"') {
        for (++at_; at_ < text_.size() && text_[at_] != '"'; ++at_) {
          if (text_[at_] == '\\') ++at_;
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
};

/// Whether the JSON string is the name.
bool spells(std::string_view quoted, std::string_view name) {
  if (quoted.find('\\') == std::string_view::npos)
    return quoted.substr(1, quoted.size() - 2) == name;
  return fromJson(quoted) == Value(name);
}

/// The text of the last member of the name, "null" if there is none, and nothing for bad JSON.
std::optional<std::string_view> findMember(std::string_view object, std::string_view name) {
  std::string_view found = kNull;
  const bool valid = Members(object).forEach([&](std::string_view key, std::string_view member) {
    if (spells(key, name)) found = member;
  });
  return valid ? std::optional(found) : std::nullopt;
}

/// Nothing for bad JSON.
std::optional<std::string> patchText(std::string_view object, const Map& patch) {
  std::vector<std::string> members;
  const auto keep = [&](std::string_view key, std::string_view member) {
    if (anyOf(patch, [&](const auto& entry) { return spells(key, entry.first); })) return;
    members.push_back(std::string(key).append(":").append(member));
  };
  if (trim(object) != kNull && !Members(object).forEach(keep)) return std::nullopt;
  for (const auto& [name, value] : patch) {
    if (!value.isNull()) members.push_back(toJson(name) + ':' + toJson(value));
  }
  return '{' + join(members, ",") + '}';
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
void member(sqlite3_context* context, sqlite3_value** arguments) {
  const int stored = sqlite3_value_type(arguments[0]);
  if (stored == SQLITE_NULL) return;
  try {
    const std::string_view bytes = sqliteBytes(arguments[0]);
    const std::string decoded = stored == SQLITE_BLOB ? jsonInBlob(bytes) : std::string();
    const auto json =
        findMember(stored == SQLITE_BLOB ? decoded : bytes, sqliteBytes(arguments[1]));
    if (!json) return giveMark(context, 2);
    if (*json != kNull) give(context, *json);
  } catch (const Error&) {
    giveMark(context, 2);
  }
}

void patchObject(sqlite3_context* context, sqlite3_value** arguments) {
  const int stored = sqlite3_value_type(arguments[0]);
  const std::string_view old = stored == SQLITE_NULL ? kNull : sqliteBytes(arguments[0]);
  const Value patch = fromJson(sqliteBytes(arguments[1]));
  const bool binary = stored == SQLITE_BLOB && jsonbToText(old);
  const auto object = (binary ? patchJsonb : patchText)(old, patch.as<Map>());
  if (!object) return sqlite3_result_error(context, "its properties are no JSON object", -1);
  const bool empty = binary ? object->size() == 1 : *object == "{}";
  if (empty && sqlite3_value_int(arguments[2]) != 0) return;
  if (stored != SQLITE_BLOB) return giveText(context, *object);
  sqlite3_result_blob64(context, object->data(), object->size(),
                        SQLITE_TRANSIENT);  // NOLINT(performance-no-int-to-ptr)
}

void compareTimes(sqlite3_context* context, sqlite3_value** arguments) {
  if (sqlite3_value_type(arguments[0]) != SQLITE_TEXT) return;
  const TextOrigin origin =
      sqlite3_value_int(arguments[2]) != 0 ? TextOrigin::IntervalColumn : TextOrigin::TimeColumn;
  const auto order =
      compareAsTimes(withOrigin(sqliteBytes(arguments[0]), origin), sqliteBytes(arguments[1]));
  if (order) sqlite3_result_int(context, std::is_lt(*order) ? -1 : (std::is_gt(*order) ? 1 : 0));
}

/// No exception may pass through SQLite.
template <void (*function)(sqlite3_context*, sqlite3_value**)>
void callFromSqlite(sqlite3_context* context, int /*count*/, sqlite3_value** arguments) {
  try {
    function(context, arguments);
  } catch (const Error& error) {
    sqlite3_result_error(context, error.what(), -1);
  } catch (const std::bad_alloc&) {
    sqlite3_result_error_nomem(context);
  }
}

}  // namespace

void addSqliteFunctions(sqlite3* database) {
  const auto add = [&](const char* name, int arguments, auto function) {
    // It fails only where a borrowed connection has the function already, and is using it.
    constexpr int kFlags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_DIRECTONLY;
    sqlite3_create_function(database, name, arguments, kFlags, nullptr, function, nullptr, nullptr);
  };
  add("wend_property", 2, callFromSqlite<member<giveScalar>>);
  add("wend_property_json", 2, callFromSqlite<member<giveText>>);
  add("wend_patch", 3, callFromSqlite<patchObject>);
  add("wend_compare_times", 3, callFromSqlite<compareTimes>);
}

}  // namespace wend
