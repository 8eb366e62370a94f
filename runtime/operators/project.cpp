// Project: computes values from each row, or reads them straight from large edge tables.
#include "codegen/edge_scan_sql.hpp"
#include "core/tuning.hpp"
#include "runtime/operators/operators.hpp"

namespace wend {
namespace {

/// The scans that replace the earlier steps, or none.
std::vector<EdgeScan> scansFor(Execution& execution, const Project& step) {
  // A statement that writes has one object for each row, which may be newer than the table.
  if (!step.pattern || execution.writer != nullptr) return {};
  Context& context = execution.context;
  std::vector<EdgeScan> scans =
      edgeScans(context.dialect(), context.graph, step).value_or(std::vector<EdgeScan>());
  double edges = 0;
  for (const EdgeScan& scan : scans) edges += context.connection.estimateRows(*scan.table->info);
  if (edges < tuning::kEdgesWorthAScan) scans.clear();
  return scans;
}

Rows scanned(Execution& execution, const Project& step, std::vector<EdgeScan> scans) {
  List row = execution.imports;
  for (const EdgeScan& scan : scans) {
    for (List& cells : execution.context.connection.stream(scan.statement)) {
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const Column* column = scan.columns[i];
        row[step.items[i].variable.slot] =
            column != nullptr ? propertyIn(*column, std::move(cells[i])) : Value();
      }
      co_yield row;
    }
  }
}

}  // namespace

Rows run(Execution& execution, const Project& step, Rows input) {
  if (std::vector<EdgeScan> scans = scansFor(execution, step); !scans.empty()) {
    for (List& row : scanned(execution, step, std::move(scans))) co_yield row;
    co_return;
  }
  for (List& row : input) {
    for (const Assignment& item : step.items) {
      row[item.variable.slot] = execution.evaluator.value(item.value, row);
    }
    co_yield row;
  }
}

std::vector<SqlStatement> statementsOf(Execution& execution, const Project& step) {
  std::vector<SqlStatement> statements;
  for (EdgeScan& scan : scansFor(execution, step)) statements.push_back(std::move(scan.statement));
  return statements;
}

}  // namespace wend
