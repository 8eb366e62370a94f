// A step of a plan in words.
#pragma once

#include <string>

#include "planner/plan.hpp"

namespace wend {

struct StepText {
  std::string name;
  std::string details;
};

StepText describeStep(const Step& step);

}  // namespace wend
