#include "runtime/search/fem/scratch_home.hpp"

#include "wend/database.hpp"

namespace wend {

Connection& ScratchHome::connection() {
  if (connection_ != nullptr) return *connection_;
  Context& context = source_.context();
  if (context.connection.allowsScratchTables()) return *(connection_ = &context.connection);
  file_ = connect("", {}, context.interrupt);
  file_->begin(Access::Write);
  return *(connection_ = file_.get());
}

Scratch ScratchHome::scratch(std::int64_t number, Labelling labelling, std::vector<double> floors) {
  const Graph& graph = source_.graph();
  return {connection().dialect(),
          KeyLayout::ofNodes(graph),
          KeyLayout::ofEdges(graph),
          number,
          labelling,
          std::move(floors)};
}

}  // namespace wend
