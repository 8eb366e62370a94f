#include "parser/keyword_list.hpp"
#include "planner/signatures.hpp"
#include "wend/schema.hpp"

namespace wend {

const Vocabulary& vocabulary() {
  static const Vocabulary kWords = [] {
    // These are written as calls, and are patterns and expressions to the grammar.
    Vocabulary words{keywordList(), {"allShortestPaths", "reduce", "shortestPath"}};
    for (const auto& function : functionSignatures()) words.functions.emplace_back(function.name);
    for (const auto& procedure : procedureSignatures())
      words.procedures.emplace_back(procedure.name);
    return words;
  }();
  return kWords;
}

}  // namespace wend
