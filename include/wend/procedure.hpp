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
};

}  // namespace wend
