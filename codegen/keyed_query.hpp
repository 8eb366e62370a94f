// A query whose rows are found by a key.
#pragma once

#include <vector>

#include "codegen/dialect.hpp"

namespace wend {

struct KeyedQuery {
  /// Gives the rows of some keys; see DialectTraits::probesByArray.
  SqlStatement probe;
  /// Gives all rows, each ending with its key.
  SqlStatement scan;
  Columns key;
  /// Where a probe takes one key, this may take kBatchSize of them, which saves opening the tables
  /// for each. Its rows end with the key's place.
  std::optional<SqlStatement> batch;
  static constexpr std::size_t kBatchSize = 32;
  /// Whether a probe is cheap. If not, one scan has to serve for all keys.
  bool indexed = true;
};

/// One of the selects whose union makes a keyed query.
struct KeyedSelect {
  Select select;
  ColumnRefs key;
  bool opaque = false;  ///< It reads a view or a foreign table.
  /// Conditions that a probe's rows meet anyway, which keep a foreign table from being read whole.
  SqlList narrowing;
  /// Whether they find the keys' rows by themselves.
  bool narrowingSuffices = false;
};

KeyedQuery keyedQuery(const Dialect& dialect, const std::vector<KeyedSelect>& parts,
                      const std::vector<ColumnType>& columns, bool indexed);

/// Worth its preparation for a query that is probed very often.
void addBatch(KeyedQuery& query, const Dialect& dialect, const KeyedSelect& part);

std::vector<ColumnType> typesOf(const Columns& columns);

/// A key is one value, or a list of several.
Value packKey(std::span<Value> parts);
std::span<const Value> unpackKey(const Value& key, std::size_t columns);

}  // namespace wend
