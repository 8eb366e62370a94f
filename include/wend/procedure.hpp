// A procedure of the embedding program, which queries can CALL.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "wend/value.hpp"

namespace wend {

struct Procedure {
  std::string name;
  std::vector<std::string> arguments;
  std::vector<std::string> columns;
  /// Takes a value for each argument, and gives rows with a value for each column.
  std::function<std::vector<List>(const List& arguments)> run;
  /// For each argument, the types that it may have beside null. Empty: any. An integer widens to a
  /// float where only that will do.
  std::vector<std::vector<ValueType>> argumentTypes = {};
};

}  // namespace wend
