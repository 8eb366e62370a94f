#include "runtime/operators/execution.hpp"

#include "runtime/operators/operators.hpp"

namespace wend {
namespace {

Rows recorded(Execution& execution, StepRecord& record, Rows rows) {
  using Clock = std::chrono::steady_clock;
  constexpr std::int64_t kRowsBetweenChecks = 256;
  for (;;) {
    const Clock::time_point start = execution.profiled ? Clock::now() : Clock::time_point();
    List* row = rows.next();
    if (execution.profiled) record.time += Clock::now() - start;
    if (row == nullptr) co_return;
    if (record.rows++ % kRowsBetweenChecks == 0) execution.context.interrupt.check();
    co_yield *row;
  }
}

}  // namespace

Rows runPipeline(Execution& execution, const Pipeline& steps, Rows input) {
  for (const Step& step : steps) {
    Rows output = std::visit(
        [&](const auto& action) { return run(execution, action, std::move(input)); }, step.action);
    input = recorded(execution, execution.steps[&step], std::move(output));
  }
  return input;
}

std::vector<List>& Batches::next() {
  constexpr std::size_t kMostRows = 1024;
  rows_.clear();
  while (rows_.size() < size_) {
    const List* row = input_.next();
    if (row == nullptr) break;
    rows_.push_back(*row);
  }
  size_ = std::min(size_ * 4, kMostRows);
  return rows_;
}

}  // namespace wend
