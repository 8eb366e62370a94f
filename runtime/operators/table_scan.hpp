// One node table's share of a NodeScan.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "runtime/operators/execution.hpp"

namespace wend {

/// Gives only nodes that meet the step's conditions.
class TableScan {
 public:
  TableScan(Execution& execution, const NodeScan& step, const ElementTable& table);

  const SqlStatement& statement() const { return query_.key.empty() ? query_.scan : query_.probe; }

  Generator<Node> all() { return read(query_.scan); }

  /// Adds to `found[i]` the nodes that have `values[i]`.
  void seek(const List& values, std::vector<std::vector<Node>>& found);

 private:
  using Keys = absl::flat_hash_set<Value, ValueHash>;

  /// The columns that hold what is sought, or none if the database cannot look for it.
  Columns seekColumns() const;
  Value soughtOf(const Node& node) const;
  /// Whether a probe for the value finds every node whose own value equals it.
  bool canProbeFor(const Value& value) const;
  Generator<Node> read(SqlStatement statement);
  void probe(const List& keys, const KeyedSink& sink);
  void seekInProcess(const Value& value, bool few, std::vector<Node>& found);
  /// The same for a value that may be equal to others by the time that it spells.
  void seekTime(const Value& value, std::vector<Node>& found);
  std::optional<Node> admit(std::span<Value> row, Keys& keys);

  Execution& execution_;
  Context& context_;
  const NodeScan& step_;
  const ElementTable& table_;
  List scratch_;
  std::vector<Expr> conditions_;
  /// That of the sought property, if it has one.
  const Column* column_ = nullptr;
  KeyedQuery query_;
  /// Whether the query's key is a dynamic property, in the form that its index holds.
  bool byMember_ = false;
  std::uint64_t writesSeen_ = 0;
  /// Without an index, a few values are cheaper to seek than the table is to hold.
  int passes_ = 0;
  std::optional<Lookup> lookup_;
  std::optional<ValueMap<std::vector<Node>>> byValue_;
  std::optional<ValueMap<std::vector<Node>>> byTime_;  ///< By timeHashKeys().
  Reservation memory_;
};

}  // namespace wend
