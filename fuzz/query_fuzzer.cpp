// Feeds text to the splitter of scripts, the parser and the planner. Each may only throw Error.
#include "parser/parser.hpp"
#include "planner/planner.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

void plan(const ast::Query& query) {
  static const Map kParameters = {{"n", 2}, {"list", List{1, "a"}}, {"map", Map{{"a", 1}}}};
  const Interrupt interrupt;
  const auto procedures = procedureSignatures();
  planQuery(query, Graph(), kParameters, {interrupt, true, Temporal(), Temporal(), {procedures.begin(), procedures.end()}});
}

}  // namespace
}  // namespace wend

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const std::size_t length = wend::statementLength(text).value_or(size);
  try {
    const wend::ast::Statement statement = wend::parse(text.substr(0, length));
    if (const auto* query = std::get_if<wend::ast::Query>(&statement.body)) wend::plan(*query);
  } catch (const wend::Error&) {
    // Which is how bad text should end.
  }
  return 0;
}
