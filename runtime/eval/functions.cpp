#include "runtime/eval/functions.hpp"

#include <vector>

#include "planner/signatures.hpp"

namespace wend {

const Function& functionAt(std::size_t index) {
  static const std::vector<const Function*> kTable = [] {
    std::vector<const Function*> table(functionSignatures().size());
    for (const auto family : {graphFunctions(), valueFunctions(), mathFunctions(), textFunctions(),
                              temporalFunctions(), pointFunctions()}) {
      for (const Function& function : family) table[findFunction(function.name)] = &function;
    }
    return table;
  }();
  return *kTable[index];
}

}  // namespace wend
