// AVOID: runs of nodes or edges that no path may hold, and an automaton that spots them. These are
// the constraint paths of Hong, Han and Lee, "A RDBMS based Framework for Shortest Path Discovery
// with Constraint Paths".
#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>
#include <vector>

#include "runtime/search/arcs/arc_store.hpp"

namespace wend {

/// By nodes, by edges, or by both for a path.
struct Ban : Route {
  /// Whether it shuts one node or one edge altogether.
  bool closes() const { return nodes.size() + edges.size() == 1; }
};

/// A state is the set of bans that the walk so far has begun, as nodes of a trie. States are made
/// when first reached, which gives Aho and Corasick's automaton without its table.
class BanAutomaton {
 public:
  using State = std::uint32_t;

  /// Reads walks that start on `side`.
  BanAutomaton(const std::vector<Ban>& bans, Side side, ArcStore& store);

  bool empty() const { return children_.empty(); }
  /// Both give nothing where a ban is complete.
  std::optional<State> start(NodeId node);
  std::optional<State> next(State state, const Arc& arc) {
    return empty() ? state : advance(state, symbolsOf(arc));
  }
  bool closes(const Arc& arc) const;
  /// Whether all that may follow `strict` may also follow `loose`.
  bool subsumes(State loose, State strict) const;

 private:
  using TrieNode = std::uint32_t;
  /// A node, an edge, or an edge walked towards a node.
  using Symbol = std::tuple<std::int64_t, std::int64_t>;
  using Symbols = std::array<Symbol, 3>;

  static Symbols symbolsOf(const Arc& arc);
  void add(const std::vector<Symbol>& ban);
  std::optional<State> advance(State state, std::span<const Symbol> symbols);

  absl::flat_hash_map<std::pair<TrieNode, Symbol>, TrieNode> children_;
  std::vector<bool> complete_ = {false};
  std::vector<std::vector<TrieNode>> states_ = {{}};
  absl::flat_hash_map<std::vector<TrieNode>, State> stateIds_;
  std::vector<TrieNode> begun_;
};

}  // namespace wend
