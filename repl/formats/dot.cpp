// The result's paths, nodes and relationships as one drawing for Graphviz. Each of the first paths
// has a colour, which a legend explains by the rest of its row.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "formats/display.hpp"
#include "formats/format.hpp"
#include "words.hpp"

namespace wend::repl {
namespace {

struct Colour {
  std::string_view name;
  std::string_view code;
};

constexpr auto kColours = std::to_array<Colour>({{"blue", "#0072B2"},
                                                 {"orange", "#E69F00"},
                                                 {"green", "#009E73"},
                                                 {"pink", "#CC79A7"},
                                                 {"red", "#D55E00"},
                                                 {"black", "#000000"}});

/// For a quoted label, in which Graphviz reads backslashes and HTML's entities.
std::string escaped(std::string_view raw) {
  constexpr std::size_t kMostBytes = 400;
  constexpr std::size_t kMostColumns = 80;
  std::size_t end = std::min(raw.size(), kMostBytes);
  while (end > 0 && end < raw.size() && !startsCharacter(raw[end])) --end;
  const std::string whole = printable(raw.substr(0, end));
  const std::string_view shown = prefixWithin(whole, kMostColumns);
  std::string text;
  for (const char c : shown) {
    if (c == '"' || c == '\\') text += '\\';
    text += c == '&' ? "&amp;" : std::string(1, c);
  }
  return shown.size() < whole.size() || end < raw.size() ? text + "..." : text;
}

/// Its type, and its first numbers but for those that only repeat keys.
std::string labelOf(const Relationship& edge) {
  constexpr std::size_t kMostProperties = 3;
  constexpr std::array<std::string_view, 7> kKeys = {"ID",  "SOURCE", "TARGET", "SRC",
                                                     "DST", "FROM",   "TO"};
  std::string label = escaped(edge.type());
  std::size_t shown = 0;
  for (const auto& [name, value] : edge.properties()) {
    if (!value.isNumber() || std::ranges::count(kKeys, capitals(name)) > 0) continue;
    label += "\\n" + escaped(name + ' ' + value.toString());
    if (++shown == kMostProperties) break;
  }
  return label;
}

class Dot final : public Writer {
 public:
  Dot(Columns columns, Output& output) : columns_(std::move(columns)), output_(output) {}

  void write(const Row& row) override {
    for (const Value& value : row.values()) {
      forEachItem(value, [&](const Value& item) {
        if (const auto* node = item.getIf<Node>()) add(*node);
        if (const auto* edge = item.getIf<Relationship>()) add(*edge);
        if (const auto* path = item.getIf<Path>()) add(*path, row);
      });
    }
  }

  void finish(bool whole) override {
    if (!whole) return;
    output_.write(fmt::format(
        "digraph {{\n"
        "  graph [rankdir=LR, fontname=Helvetica, fontsize=11, labeljust=l, label=\"{}\"];\n"
        "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#F4F4F4\", fontname=Helvetica];\n"
        "  edge [color=\"#808080\", fontname=Helvetica, fontsize=9];\n",
        legend_));
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      output_.write(fmt::format("  n{} [label=\"{}\"{}];\n", i, nodes_[i].label,
                                nodes_[i].endsPath ? ", penwidth=2" : ""));
    }
    for (const Edge& edge : edges_) {
      output_.write(fmt::format(
          "  n{} -> n{} [label=\"{}\"{}];\n", edge.start, edge.end, edge.label,
          edge.colours.empty()
              ? ""
              : fmt::format(", color=\"{}\", penwidth=2", fmt::join(edge.colours, ":"))));
    }
    output_.write("}\n");
  }

  std::vector<Notice> notices() const override {
    if (!nodes_.empty()) return {};
    return {{"the result has nothing to draw", {}, "return paths, nodes or relationships"}};
  }

 private:
  struct Vertex {
    std::string label;
    bool endsPath = false;
  };

  struct Edge {
    std::size_t start;
    std::size_t end;
    std::string label;
    std::vector<std::string_view> colours;
  };

  std::size_t add(const Node& node) {
    const auto [entry, isNew] = nodePlaces_.try_emplace(node.elementId(), nodes_.size());
    if (isNew) nodes_.push_back({escaped(captionOf(node))});
    return entry->second;
  }

  Edge& add(const Relationship& edge) {
    const auto [entry, isNew] = edgePlaces_.try_emplace(edge.elementId(), edges_.size());
    if (isNew) edges_.push_back({add(edge.start()), add(edge.end()), labelOf(edge)});
    return edges_[entry->second];
  }

  void add(const Path& path, const Row& row) {
    for (const Node& node : path.nodes) add(node);
    for (const Node& end : {path.nodes.front(), path.nodes.back()})
      nodes_[add(end)].endsPath = true;
    const Colour* colour = paths_ < kColours.size() ? &kColours.at(paths_++) : nullptr;
    for (const Relationship& leg : path.relationships) {
      Edge& edge = add(leg);
      if (colour != nullptr) edge.colours.push_back(colour->code);
    }
    if (colour == nullptr) return;
    std::vector<std::string> facts;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].isNumber() || row[i].type() == ValueType::String) {
        facts.push_back(columns_[i] + " = " + plainText(row[i]));
      }
    }
    if (!facts.empty())
      legend_ += escaped(fmt::format("{}: {}", colour->name, fmt::join(facts, ", "))) + "\\l";
  }

  Columns columns_;
  Output& output_;
  std::vector<Vertex> nodes_;
  std::vector<Edge> edges_;
  std::unordered_map<std::string, std::size_t> nodePlaces_;
  std::unordered_map<std::string, std::size_t> edgePlaces_;
  std::size_t paths_ = 0;
  std::string legend_;
};

}  // namespace

std::unique_ptr<Writer> openDot(const Columns& columns, Output& output) {
  return std::make_unique<Dot>(columns, output);
}

}  // namespace wend::repl
