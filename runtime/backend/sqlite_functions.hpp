// The SQL functions that wend adds to a connection.
//
// Two read a member of a JSON object. SQLite's own json_extract() parses the whole
// object for each call, may misread a float's last digit, and cannot tell true from 1.
//
//   wend_property(object, name)       A number, a string or null, as that. x'00' and x'01' for
//                                     false and true. x'02' for anything else, or for bad JSON.
//   wend_property_json(object, name)  The member's text, null if it is missing or null, and x'02'
//                                     for bad JSON.
//
// SQLite's json_patch() would merge nested objects, and miss a name that is written with escapes.
//
//   wend_patch(object, patch, nullIfEmpty)  See Dialect::patched(). Binary JSON stays binary.
//
// SQLite's own date functions count milliseconds, and know no intervals.
//
//   wend_compare_times(column, time, isInterval)  -1, 0 or 1 by compareAsTimes(), or else null.
#pragma once

struct sqlite3;

namespace wend {

void addSqliteFunctions(sqlite3* database);

}  // namespace wend
