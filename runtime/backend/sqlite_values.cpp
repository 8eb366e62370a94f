#include "runtime/backend/sqlite_values.hpp"

#include <sqlite3.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/sqlite_jsonb.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

Value fromSqliteText(std::string_view text, ColumnType type) {
  if (type == ColumnType::Boolean) {
    const std::string word = lowerAscii(text);
    if (word == "true" || word == "t" || word == "1") return true;
    if (word == "false" || word == "f" || word == "0") return false;
  } else if (type == ColumnType::Json) {
    try {
      return fromJson(text);
    } catch (const Error&) {
      return text;  // SQLite lets a JSON column hold any text.
    }
  }
  return text;
}

Value fromSqliteBlob(std::string_view bytes, ColumnType type) {
  try {
    if (type == ColumnType::Json) return fromJson(jsonInBlob(bytes));
  } catch (const Error&) {
    // It lets the column hold any blob too.
  }
  return withOrigin(hexText(bytes), TextOrigin::Bytes);
}

bool mayMeanBlob(const Value& part) {
  const auto* text = part.getIf<std::string>();
  return text != nullptr && originOf(part) != TextOrigin::Bytes && bytesOfHexText(*text);
}

}  // namespace

std::string_view sqliteBytes(sqlite3_value* stored) {
  const void* bytes = sqlite3_value_type(stored) == SQLITE_BLOB ? sqlite3_value_blob(stored)
                                                                : sqlite3_value_text(stored);
  if (bytes == nullptr) return {};
  return {static_cast<const char*>(bytes), static_cast<std::size_t>(sqlite3_value_bytes(stored))};
}

std::string jsonInBlob(std::string_view bytes) {
  return jsonbToText(bytes).value_or(std::string(bytes));
}

void readSqliteValue(sqlite3_value* stored, ColumnType type, Value& value) {
  const int kind = sqlite3_value_type(stored);
  if (kind == SQLITE_TEXT) {
    value = fromSqliteText(sqliteBytes(stored), type);
  } else if (kind == SQLITE_BLOB) {
    value = fromSqliteBlob(sqliteBytes(stored), type);
  } else if (kind == SQLITE_NULL) {
    value = nullptr;
  } else if (type == ColumnType::Boolean) {
    value = sqlite3_value_double(stored) != 0;
  } else if (kind == SQLITE_FLOAT || type == ColumnType::Float) {
    value = sqlite3_value_double(stored);
  } else {
    value = static_cast<std::int64_t>(sqlite3_value_int64(stored));
  }
}

int bindSqliteValue(sqlite3_stmt* statement, int place, const Value& value) {
  if (const auto* integer = value.getIf<std::int64_t>()) {
    return sqlite3_bind_int64(statement, place, *integer);
  }
  if (const auto* real = value.getIf<double>()) return sqlite3_bind_double(statement, place, *real);
  if (const auto* truth = value.getIf<bool>()) {
    return sqlite3_bind_int(statement, place, *truth ? 1 : 0);
  }
  const auto* text = value.getIf<std::string>();
  if (text == nullptr) return sqlite3_bind_null(statement, place);
  if (originOf(value) != TextOrigin::Bytes) {
    return sqlite3_bind_text64(statement, place, text->data(), text->size(), SQLITE_STATIC,
                               SQLITE_UTF8);
  }
  const std::string bytes = bytesOfHexText(*text).value_or("");
  return sqlite3_bind_blob64(statement, place, bytes.data(), bytes.size(),
                             SQLITE_TRANSIENT);  // NOLINT(performance-no-int-to-ptr)
}

Value keyAsBlobs(const Value& key) {
  const auto* parts = key.getIf<List>();
  if (parts == nullptr) return mayMeanBlob(key) ? withOrigin(key, TextOrigin::Bytes) : Value();
  if (!anyOf(*parts, mayMeanBlob)) return {};
  List blobs;
  for (const Value& part : *parts) {
    blobs.push_back(mayMeanBlob(part) ? withOrigin(part, TextOrigin::Bytes) : part);
  }
  return blobs;
}

}  // namespace wend
