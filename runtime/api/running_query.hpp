// A query from its planning to its last row.
#pragma once

#include "planner/planner.hpp"
#include "runtime/catalog/catalog.hpp"
#include "runtime/operators/execution.hpp"
#include "runtime/write/writer.hpp"

namespace wend {

/// Needs a transaction that stays open for as long as it lives. If it writes, its changes are whole
/// once it has given its last row.
class RunningQuery {
 public:
  RunningQuery(Connection& connection, const Environment& environment, Host host, Graph graph,
               const Options& options, const ast::Query& query, ast::Mode mode,
               const Map& parameters);

  std::vector<std::string> columns() const;
  const std::vector<Notice>& notices() const { return context_.notices; }
  Changes changes() const { return writer_ ? writer_->changes() : Changes(); }
  Budget& budget() { return context_.budget; }

  /// The values of the next row, which the caller may take, or a null pointer after the last.
  List* next() { return rows_.next(); }

 private:
  Rows results();
  Rows planRows();
  void explainMissingRows();
  void confirmLabel(const UnconfirmedLabel& label);

  Context context_;
  ast::Mode mode_;
  Plan plan_;
  Execution execution_;
  std::optional<Writer> writer_;
  Rows rows_;
};

}  // namespace wend
