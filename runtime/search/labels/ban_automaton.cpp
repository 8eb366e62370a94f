#include "runtime/search/labels/ban_automaton.hpp"

namespace wend {
namespace {

enum SymbolKind : std::size_t { kByNode, kByEdge, kByBoth };

}  // namespace

BanAutomaton::Symbols BanAutomaton::symbolsOf(const Arc& arc) {
  const std::int64_t table = std::int64_t{arc.edgeTable} * 2 + (arc.edgeNumbered ? 1 : 0);
  constexpr std::int64_t kTables = 1 << 17;
  return {Symbol{arc.to, -1}, Symbol{arc.edgeNumber, table},
          Symbol{arc.edgeNumber, (std::int64_t{arc.to} + 1) * kTables + table}};
}

BanAutomaton::BanAutomaton(const std::vector<Ban>& bans, Side side, ArcStore& store) {
  for (Ban ban : bans) {
    if (side == Side::Backward) ban.reverse();
    std::vector<Symbol> symbols;
    for (std::size_t i = 0; i < ban.edges.size(); ++i) {
      const NodeId to = ban.nodes.empty() ? 0 : store.ids().of(ban.nodes[i + 1]);
      symbols.push_back(symbolsOf(
          Arc::of(store.edgeId(ban.edges[i]), to))[ban.nodes.empty() ? kByEdge : kByBoth]);
    }
    for (std::size_t i = 0; ban.edges.empty() && i < ban.nodes.size(); ++i) {
      symbols.push_back(symbolsOf(Arc::of({}, store.ids().of(ban.nodes[i])))[kByNode]);
    }
    add(symbols);
  }
}

void BanAutomaton::add(const std::vector<Symbol>& ban) {
  TrieNode at = 0;
  for (const Symbol& symbol : ban) {
    at = children_.try_emplace({at, symbol}, static_cast<TrieNode>(complete_.size())).first->second;
    if (at == complete_.size()) complete_.push_back(false);
  }
  complete_[at] = true;
}

std::optional<BanAutomaton::State> BanAutomaton::start(NodeId node) {
  return advance(0, std::span(&symbolsOf(Arc::of({}, node))[kByNode], 1));
}

std::optional<BanAutomaton::State> BanAutomaton::advance(State state,
                                                         std::span<const Symbol> symbols) {
  begun_.clear();
  const auto follow = [&](TrieNode from) {
    for (const Symbol& symbol : symbols) {
      const auto child = children_.find(std::pair(from, symbol));
      if (child != children_.end()) begun_.push_back(child->second);
    }
  };
  follow(0);
  for (const TrieNode from : states_[state]) follow(from);
  if (begun_.empty()) return 0;
  if (anyOf(begun_, [&](TrieNode node) { return bool{complete_[node]}; })) return std::nullopt;
  std::ranges::sort(begun_);
  const auto [entry, added] = stateIds_.try_emplace(begun_, static_cast<State>(states_.size()));
  if (added) states_.push_back(begun_);
  return entry->second;
}

bool BanAutomaton::closes(const Arc& arc) const {
  const Symbols symbols = symbolsOf(arc);
  return anyOf(std::span(symbols).first(kByBoth), [&](const Symbol& symbol) {
    const auto child = children_.find(std::pair(TrieNode{0}, symbol));
    return child != children_.end() && complete_[child->second];
  });
}

bool BanAutomaton::subsumes(State loose, State strict) const {
  return loose == strict || std::ranges::includes(states_[strict], states_[loose]);
}

}  // namespace wend
