// Values to and from SQLite.
#pragma once

#include <string>
#include <string_view>

#include "planner/graph.hpp"

struct sqlite3_stmt;
struct sqlite3_value;

namespace wend {

/// A blob reads as a string of the origin Bytes, unless it is JSON in a column for that.
void readSqliteValue(sqlite3_value* stored, ColumnType type, Value& value);

/// The value must outlive the statement's run. Gives SQLite's status.
int bindSqliteValue(sqlite3_stmt* statement, int place, const Value& value);

/// The bytes of a blob, and the UTF-8 of anything else.
std::string_view sqliteBytes(sqlite3_value* stored);

/// The JSON text that a blob holds, in SQLite's binary form or as it is.
std::string jsonInBlob(std::string_view bytes);

/// A query can only write a binary key as a string. Gives the key with each such string as a blob,
/// or null if it has none.
Value keyAsBlobs(const Value& key);

}  // namespace wend
