#include "runtime/operators/execution.hpp"

#include "runtime/operators/operators.hpp"

namespace wend {
namespace {

Rows recorded(Execution& execution, StepRecord& record, Rows rows) {
  using Clock = std::chrono::steady_clock;
  constexpr std::int64_t kRowsBetweenChecks = 16;
  execution.context.interrupt.check();
  for (;;) {
    const Clock::time_point start = execution.profiled ? Clock::now() : Clock::time_point();
    List* row = rows.next();
    if (execution.profiled) record.time += Clock::now() - start;
    if (row == nullptr && record.rows == 0) execution.foundNothing = true;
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

bool takeRows(Rows& input, std::vector<List>& rows, Reservation& memory, std::size_t bytes) {
  while (const List* row = input.next()) {
    memory.add(approximateBytes(*row));
    rows.push_back(*row);
    if (memory.bytes() >= bytes) return true;
  }
  input = {};
  return false;
}

std::vector<List>& Batches::next() {
  constexpr std::size_t kMostRows = 1024;
  constexpr std::size_t kMostBytes = std::size_t{4} << 20U;
  std::size_t bytes = 0;
  rows_.clear();
  while (rows_.size() < size_ && bytes < kMostBytes) {
    const List* row = input_.next();
    if (row == nullptr) break;
    bytes += approximateBytes(*row);
    rows_.push_back(*row);
  }
  size_ = std::min(size_ * 4, kMostRows);
  return rows_;
}

}  // namespace wend
