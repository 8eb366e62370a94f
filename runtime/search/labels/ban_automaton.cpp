#include "runtime/search/labels/ban_automaton.hpp"

namespace wend {

// The second number of a symbol keeps the three forms apart. It is negative for a node, below
// kEdgeTables for an edge, and above for a step.

BanAutomaton::Symbol BanAutomaton::ofNode(NodeId node) { return {node, -1}; }

BanAutomaton::Symbol BanAutomaton::ofEdge(EdgeId edge) {
  return {edge.number, std::int64_t{edge.table} * 2 + (edge.numbered ? 1 : 0)};
}

BanAutomaton::Symbol BanAutomaton::ofStep(EdgeId edge, NodeId to) {
  constexpr std::int64_t kEdgeTables = 2 * (std::int64_t{std::numeric_limits<TableId>::max()} + 1);
  return {edge.number, (std::int64_t{to} + 1) * kEdgeTables + std::get<1>(ofEdge(edge))};
}

BanAutomaton::BanAutomaton(const std::vector<Ban>& bans, Side side, AdjacencyCache& cache) {
  for (Ban ban : bans) {
    if (side == Side::Backward) ban.reverse();
    std::vector<Symbol> symbols;
    for (std::size_t i = 0; i < ban.edges.size(); ++i) {
      const EdgeId edge = cache.edgeId(ban.edges[i]);
      symbols.push_back(ban.nodes.empty() ? ofEdge(edge)
                                          : ofStep(edge, cache.ids().of(ban.nodes[i + 1])));
    }
    for (std::size_t i = 0; ban.edges.empty() && i < ban.nodes.size(); ++i) {
      symbols.push_back(ofNode(cache.ids().of(ban.nodes[i])));
    }
    add(symbols);
  }
}

void BanAutomaton::add(const std::vector<Symbol>& ban) {
  assert(!ban.empty());
  TrieNode at = 0;
  for (const Symbol& symbol : ban) {
    at = children_.try_emplace({at, symbol}, static_cast<TrieNode>(complete_.size())).first->second;
    if (at == complete_.size()) complete_.push_back(false);
  }
  complete_[at] = true;
}

std::optional<RuleState> BanAutomaton::start(NodeId node) {
  return advance(0, std::array{ofNode(node)});
}

std::optional<PathRule::Transition> BanAutomaton::step(RuleState state, const Arc& arc) {
  const EdgeId edge = arc.edge();
  const auto next = advance(state, std::array{ofNode(arc.to), ofEdge(edge), ofStep(edge, arc.to)});
  if (!next) return std::nullopt;
  return Transition{*next};
}

std::optional<RuleState> BanAutomaton::advance(RuleState state, std::span<const Symbol> symbols) {
  assert(state < states_.size());
  begun_.clear();
  const auto follow = [&](TrieNode from) {
    for (const Symbol& symbol : symbols) {
      const auto child = children_.find(std::pair(from, symbol));
      if (child != children_.end()) begun_.push_back(child->second);
    }
  };
  follow(0);  // Any step may begin a ban.
  for (const TrieNode from : states_[state]) follow(from);
  if (begun_.empty()) return 0;
  if (anyOf(begun_, [&](TrieNode node) { return bool{complete_[node]}; })) return std::nullopt;
  std::ranges::sort(begun_);
  const auto [entry, added] = stateIds_.try_emplace(begun_, static_cast<RuleState>(states_.size()));
  if (added) states_.push_back(begun_);
  return entry->second;
}

bool BanAutomaton::dominates(RuleState better, RuleState worse) const {
  return std::ranges::includes(states_[worse], states_[better]);
}

bool BanAutomaton::forbids(NodeId node) const {
  const auto child = children_.find(std::pair(TrieNode{0}, ofNode(node)));
  return child != children_.end() && complete_[child->second];
}

}  // namespace wend
