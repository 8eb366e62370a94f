// What all parts of one running statement share.
#pragma once

#include <vector>

#include "core/interrupt.hpp"
#include "core/options.hpp"
#include "core/utility.hpp"
#include "runtime/backend/connection.hpp"
#include "runtime/eval/evaluator.hpp"
#include "runtime/store/budget.hpp"

namespace wend {

struct Context {
  Connection& connection;
  const Interrupt& interrupt;
  Graph graph;
  Options options;
  Budget budget{options.memoryBytes};
  std::vector<Notice> notices;

  /// How often the statement has written to nodes, and to anything. What was read before is stale.
  std::uint64_t nodeWrites = 0;
  std::uint64_t writes = 0;

  void noteWrite(bool toEdges) {
    ++writes;
    if (!toEdges || graph.nodeTables.front().implicit()) ++nodeWrites;
  }

  const Dialect& dialect() const { return connection.dialect(); }

  /// How many nodes or edges a cache may hold: at about 500 bytes each, a small share of the
  /// budget.
  std::size_t mostRemembered() const {
    return std::min<std::size_t>(budget.limit() / 8192, 300'000);
  }

  void notice(Notice notice) {
    const auto same = [&](const Notice& old) {
      return old.message == notice.message && old.hint == notice.hint;
    };
    if (!anyOf(notices, same)) notices.push_back(std::move(notice));
  }

  /// An evaluator that keeps to the budget, and gives its notices here.
  Evaluator evaluator() {
    return Evaluator(interrupt, budget.limit(), [this](Notice given) { notice(std::move(given)); });
  }

  /// Says which indexes the directed table lacks, if any.
  void noticeMissingIndexes(const DirectedEdgeTable& directed);
};

}  // namespace wend
