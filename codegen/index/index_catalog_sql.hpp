// The table in which a database lists its path indexes:
//
//   (id, graph, name, format, definition, kind, generation, stamp, fingerprint, facts)
#pragma once

#include "codegen/dialect.hpp"

namespace wend {

inline constexpr const char* kPathIndexesTable = "wend_path_indexes";

struct IndexCatalogSql {
  SqlStatement create;
  SqlStatement list;    ///< Gives whole rows.
  SqlStatement add;     ///< Takes one.
  SqlStatement remove;  ///< Takes an id.
  /// Where a database has rights, gives a row if the table is there and the user may not read it.
  std::optional<SqlStatement> forbidden;
};

IndexCatalogSql indexCatalogSql(const Dialect& dialect);

}  // namespace wend
