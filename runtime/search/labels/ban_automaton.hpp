// The rule of AVOID: an automaton that recognizes runs of nodes or edges that no path may contain.
// These are the constraint paths of Hong, Han and Lee, "A RDBMS based Framework for Shortest Path
// Discovery with Constraint Paths".
#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>

#include "runtime/search/arcs/adjacency_cache.hpp"
#include "runtime/search/labels/path_rule.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

/// The bans are the words of a trie. A state is the set of trie nodes that spell an end of the walk
/// so far, in other words the bans that the walk has begun. States are made when they are first
/// reached, which gives Aho and Corasick's automaton without its table.
///
/// Invariants: state 0 is the empty set; each set is sorted, and is stored once; no set holds the
/// trie's root or a trie node at which a ban is complete.
class BanAutomaton final : public PathRule {
 public:
  BanAutomaton(const std::vector<Ban>& bans, Side side, AdjacencyCache& cache);

  std::optional<RuleState> start(NodeId node) override;
  std::optional<Transition> step(RuleState state, const Arc& arc) override;
  /// A walk that has begun only some of another's bans can complete only some of them.
  bool dominates(RuleState better, RuleState worse) const override;
  bool forbids(NodeId node) const override;
  /// A part of a walk that contains no ban contains none either.
  bool mayPassEnds() const override { return false; }

 private:
  using TrieNode = std::uint32_t;
  /// A node, an edge, or an edge walked towards a node.
  using Symbol = std::tuple<std::int64_t, std::int64_t>;

  static Symbol ofNode(NodeId node);
  static Symbol ofEdge(EdgeId edge);
  static Symbol ofStep(EdgeId edge, NodeId to);
  void add(const std::vector<Symbol>& ban);
  /// One step of a walk is all of the symbols at once, since any ban may be spelt in any of them.
  std::optional<RuleState> advance(RuleState state, std::span<const Symbol> symbols);

  absl::flat_hash_map<std::pair<TrieNode, Symbol>, TrieNode> children_;
  std::vector<bool> complete_ = {false};
  std::vector<std::vector<TrieNode>> states_ = {{}};
  absl::flat_hash_map<std::vector<TrieNode>, RuleState> stateIds_;
  std::vector<TrieNode> begun_;
};

}  // namespace wend
