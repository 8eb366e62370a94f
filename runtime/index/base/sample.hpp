// Looks around a few nodes, to choose what CREATE PATH INDEX leaves out.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

struct Sample {
  /// See IndexFacts::expands.
  bool expands = false;
  /// Within this total, a node mostly has a handful of others.
  double nearby = 0;
};

Sample sampleGraph(Site& site);

}  // namespace wend
