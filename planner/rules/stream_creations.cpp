// Lets a load work through its rows a part at a time, where no step can see what it creates.
//
//   LoadCsv row                   LoadCsv row
//   NodeSeek a, b           =>    NodeSeek a, b
//   Update CREATE (a)-->(b)       Update CREATE (a)-->(b), streaming
#include "core/utility.hpp"
#include "planner/rules/rules.hpp"

namespace wend {

void streamCreations(Plan& plan) {
  auto* update = plan.steps.empty() ? nullptr : plan.steps.back().as<Update>();
  if (update == nullptr || !plan.subplans.empty() || !plan.columns.empty()) return;
  bool createsNodes = false;
  for (const Mutation& mutation : update->mutations) {
    const auto* create = std::get_if<Create>(&mutation.action);
    if (create == nullptr) return;
    createsNodes = createsNodes || anyOf(create->elements, [](const NewElement& element) {
                     return element.ends.empty();
                   });
  }
  update->streams = std::all_of(plan.steps.begin(), plan.steps.end() - 1, [&](const Step& step) {
    return step.is<Unwind, LoadCsv, Filter, Project, Skip, Limit, Distinct>() ||
           (step.is<NodeScan>() && !createsNodes);
  });
}

}  // namespace wend
