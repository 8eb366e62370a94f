// What Database::import() takes and gives.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "wend/error.hpp"
#include "wend/value.hpp"

namespace wend {

/// A column of a table that the program holds. Its type is that of its values: null and NaN are
/// missing, dates and durations become text in ISO 8601, and any other mixture becomes JSON.
struct ImportColumn {
  /// As a file's heading, except that it declares no type.
  std::string name;
  List values;
};

struct ImportFile {
  /// A file or a pipe, plain or gzipped.
  std::string path;
  /// The label of its nodes or the type of its edges. Empty: the file's own, or else `Node` or
  /// `EDGE`.
  std::string label;
  /// If there are any, they are imported in place of a file, and `path` only names them in
  /// messages.
  std::vector<ImportColumn> columns = {};
};

/// Whatever is left empty is worked out from the files.
struct ImportRequest {
  std::string graph;
  std::vector<ImportFile> nodes;
  std::vector<ImportFile> edges;
  std::string keyColumn;
  std::string fromColumn;
  std::string toColumn;
  /// Names for the columns of edge files with no header.
  std::vector<std::string> columns;
  std::string delimiter;
  std::string encoding;
  /// Replaces a graph of the same name, and the tables that its import made.
  bool replace = false;
  /// Leaves out rows that cannot be loaded, with a notice, in place of failing.
  bool skipBadRows = false;
  /// "point" or "comma": what marks decimals. The other then groups thousands.
  std::string decimal = {};
  /// Further words, such as "NA", that stand for null anywhere but in keys.
  std::vector<std::string> nullWords = {};
};

struct ImportedTable {
  std::string name;
  bool holdsEdges = false;
  std::int64_t rows = 0;
  /// Each property with its type, such as "km float".
  std::vector<std::string> properties;
};

struct ImportedFile {
  std::string path;
  /// How it was read, such as "UTF-8, divided by commas, with a header on line 1".
  std::string format;
  std::int64_t skippedRows = 0;
};

struct ImportReport {
  std::string graph;
  std::vector<ImportedTable> tables;
  std::vector<Notice> notices;
  /// A query that works on the new graph, or empty if it has no edges.
  std::string firstQuery;
  std::vector<ImportedFile> files = {};
};

}  // namespace wend
