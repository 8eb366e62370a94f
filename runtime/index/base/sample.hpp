// Looks around a few nodes, to choose what CREATE PATH INDEX leaves out.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

struct GraphSample {
  /// Whether a few hops reach very many nodes, as in a social network and not on a map.
  bool expands = false;
  /// Within this total, a typical node has a few others.
  double nearby = 0;
};

GraphSample sampleGraph(IndexBuildContext& build);

}  // namespace wend
