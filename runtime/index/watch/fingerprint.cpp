#include "runtime/index/watch/fingerprint.hpp"

#include <fmt/core.h>

namespace wend {
namespace {

/// Fowler, Noll and Vo's hash, which unlike the standard library's stays the same for ever.
class Digest {
 public:
  void add(std::string_view text) {
    constexpr std::uint64_t kPrime = 0x100000001b3;
    for (const char c : text) value_ = (value_ ^ static_cast<unsigned char>(c)) * kPrime;
    value_ *= kPrime;
  }
  void add(const Columns& columns) {
    for (const Column& column : columns) add(column.name);
    add(";");
  }
  void addDynamicColumns(const ElementTable& table) {
    add(table.dynamicLabel.value_or(Column()).name);
    add(table.dynamicProperties.value_or(Column()).name);
  }
  /// `addTable` is called with each of the graph's tables.
  template <class AddTable>
  void addGraph(const Graph& graph, AddTable addTable) {
    for (const ElementTable& nodes : graph.nodeTables) addTable(nodes);
    for (const EdgeTable& edges : graph.edgeTables) {
      addTable(edges);
      for (const EdgeEnd* end : {&edges.source, &edges.destination}) {
        add(end->columns);
        add(std::to_string(end->nodeTable));
        add(end->referenced);
      }
    }
  }

  std::string text() const { return fmt::format("{:016x}", value_); }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

}  // namespace

Fingerprint Fingerprint::parse(const std::string& stored) {
  const std::string start = fmt::format("{}:", kVersion);
  const std::size_t end = stored.find(':', start.size());
  // A later version's text is taken for a digest of version 1, and matches none.
  if (!stored.starts_with(start) || end == std::string::npos)
    return {.version = 1, .digest = stored};
  return {.digest = stored.substr(start.size(), end - start.size()),
          .settings = stored.substr(end + 1)};
}

std::string Fingerprint::text() const {
  return version == 1 ? digest : fmt::format("{}:{}:{}", version, digest, settings);
}

std::string digestOf(std::string_view tables, const Graph& graph,
                     const std::vector<Watch>& watches) {
  Digest digest;
  digest.add(tables);
  digest.addGraph(graph, [&](const ElementTable& table) {
    // The schema may be renamed. `tables` tells apart the namesakes in different schemas.
    digest.add(table.implicit() ? "" : table.info->name.name);
    digest.add(table.shape->alias);
    for (const std::string& label : table.shape->labels) digest.add(label);
    digest.add(table.key);
    digest.addDynamicColumns(table);
  });
  // The index's tables have room for the key of any node, also of a table that is not watched.
  for (const ElementTable& nodes : graph.nodeTables) {
    for (const Column& column : nodes.key) digest.add(column.sqlType);
  }
  for (const EdgeTable& edges : graph.edgeTables) {
    for (const EdgeEnd* end : {&edges.source, &edges.destination}) {
      for (const Column& column : end->columns) digest.add(column.sqlType);
    }
  }
  for (const Watch& watch : watches) {
    digest.add(watch.columns);
    for (const auto& [property, column] : watch.properties) {
      digest.add(property);
      digest.add(column);
    }
  }
  return digest.text();
}

std::string version1DigestOf(std::string_view tables, const Graph& graph) {
  Digest digest;
  digest.add(tables);
  digest.addGraph(graph, [&](const ElementTable& table) {
    digest.add(table.implicit() ? "" : table.info->name.toString());
    for (const std::string& label : table.shape->labels) digest.add(label);
    digest.add(table.key);
    for (const std::string& property : table.shape->properties) digest.add(property);
    digest.add(table.properties);
    digest.addDynamicColumns(table);
  });
  return digest.text();
}

}  // namespace wend
