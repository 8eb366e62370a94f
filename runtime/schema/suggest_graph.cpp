#include "runtime/schema/suggest_graph.hpp"

#include <array>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "wend/schema.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

using Tables = std::vector<TableInfo>;

struct End {
  std::string column;
  /// Null if no table of nodes was found.
  const TableInfo* nodes = nullptr;
  std::string referenced;
};

struct Edges {
  const TableInfo* table;
  End source;
  End destination;
};

/// SQLite does not enforce them, so its description of a table leaves them out.
void addUnenforcedForeignKeys(Connection& connection, TableInfo& table) {
  for (const List& row : connection.rows(
           {"SELECT \"from\", \"table\", coalesce(\"to\", '') FROM pragma_foreign_key_list(?1) "
            "GROUP BY id HAVING count(*) = 1",
            {},
            std::vector(3, ColumnType::Text)},
           {table.name.name})) {
    table.foreignKeys.push_back(
        {{row[0].as<std::string>()}, {{}, row[1].as<std::string>()}, {row[2].as<std::string>()}});
  }
}

Tables tablesOf(Connection& connection) {
  constexpr std::size_t kMostTables = 200;
  std::vector<std::string> names = connection.takenNames("");
  std::ranges::sort(names);
  Tables tables;
  for (const std::string& name : names) {
    if (name.starts_with("wend_") || name.starts_with("sqlite_")) continue;
    std::optional<TableInfo> table = connection.describe({{}, name});
    if (!table) continue;
    if (connection.dialect().traits().hasPragmas) addUnenforcedForeignKeys(connection, *table);
    tables.push_back(std::move(*table));
    if (tables.size() == kMostTables) break;
  }
  return tables;
}

const Column* columnNamed(const TableInfo& table, std::string_view name) {
  return findIf(table.columns, [&](const Column& c) { return equalsIgnoringCase(c.name, name); });
}

/// Its primary key or its `id`, or empty.
std::string keyOf(const TableInfo& table) {
  if (table.primaryKey.size() == 1) return table.primaryKey[0].name;
  const Column* id = columnNamed(table, "id");
  return id != nullptr ? id->name : "";
}

End declaredEnd(const TableInfo& table, const std::string& column, const Tables& tables) {
  for (const ForeignKey& key : table.foreignKeys) {
    if (key.columns.size() != 1 || !equalsIgnoringCase(key.columns[0], column)) continue;
    const TableInfo* nodes = findIf(tables, [&](const TableInfo& t) {
      return equalsIgnoringCase(t.name.name, key.target.name);
    });
    if (nodes == nullptr) continue;
    std::string referenced = key.referenced[0].empty() ? keyOf(*nodes) : key.referenced[0];
    if (!referenced.empty()) return {column, nodes, std::move(referenced)};
  }
  return {column};
}

bool mayHoldKeys(const Column& column) {
  const std::string words = lowerAscii(column.name + ' ' + column.sqlType);
  const auto says = [&](const char* word) { return words.find(word) != std::string::npos; };
  return (column.type == ColumnType::Integer || column.type == ColumnType::Text ||
          column.type == ColumnType::Untyped) &&
         !anyOf(std::array{"date", "time", "year", "valid", "line", "_at "}, says);
}

/// Two columns whose names differ as from_id and to_id do, or station1 and station2.
std::optional<Edges> byNames(const TableInfo& table, const Tables& tables) {
  constexpr auto kWords =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"source", "target"},
                                                                    {"src", "dst"},
                                                                    {"from", "to"},
                                                                    {"source", "destination"},
                                                                    {"origin", "destination"},
                                                                    {"origin", "dest"},
                                                                    {"src", "dest"},
                                                                    {"start", "end"},
                                                                    {"init", "term"},
                                                                    {"parent", "child"},
                                                                    {"u", "v"},
                                                                    {"1", "2"}});
  for (const auto& [first, second] : kWords) {
    for (const Column& column : table.columns) {
      std::string name = lowerAscii(column.name);
      const std::size_t at = name.starts_with(first) ? 0 : name.rfind(first);
      if (at == std::string::npos || !mayHoldKeys(column)) continue;
      // address1 and address2 are no ends, so a number counts in integers only.
      if (first == "1" && column.type != ColumnType::Integer) continue;
      if (const Column* other = columnNamed(table, name.replace(at, first.size(), second))) {
        return Edges{&table, declaredEnd(table, column.name, tables),
                     declaredEnd(table, other->name, tables)};
      }
    }
  }
  return std::nullopt;
}

std::vector<End> declaredEnds(const TableInfo& table, const Tables& tables) {
  std::vector<End> ends;
  for (const Column& column : table.columns) {
    End end = declaredEnd(table, column.name, tables);
    if (end.nodes != nullptr) ends.push_back(std::move(end));
  }
  return ends;
}

std::optional<Edges> edgesOf(const TableInfo& table, const Tables& tables) {
  std::optional<Edges> named = byNames(table, tables);
  if (named && named->source.nodes != nullptr && named->destination.nodes != nullptr) return named;
  const std::vector<End> ends = declaredEnds(table, tables);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    for (std::size_t j = i + 1; j < ends.size(); ++j) {
      if (ends[i].nodes == ends[j].nodes) return Edges{&table, ends[i], ends[j]};
    }
  }
  if (named) return named;
  if (ends.size() == 2) return Edges{&table, ends[0], ends[1]};
  // A row that points to another of its own table, as a worker's does to the manager's.
  const End* own = findIf(ends, [&](const End& end) { return end.nodes == &table; });
  if (own == nullptr) return std::nullopt;
  return Edges{&table, {own->referenced, &table, own->referenced}, *own};
}

/// With no foreign key: a table that the column names, or one named as nodes are, or the only one.
void guessNodes(End& end, const TableInfo& edges, const std::vector<const TableInfo*>& others) {
  const auto first = [&](auto test) {
    const auto* found =
        findIf(others, [&](auto* table) { return test(lowerAscii(table->name.name)); });
    if (end.nodes == nullptr && found != nullptr) end = {end.column, *found, keyOf(**found)};
  };
  first([&](std::string name) {
    if (name.ends_with('s')) name.pop_back();
    return name.size() > 2 && lowerAscii(end.column).find(name) != std::string::npos;
  });
  first([&](const std::string& name) {
    return name.starts_with(lowerAscii(edges.name.name) + "_vert");
  });
  first([](const std::string& name) {
    return anyOf(std::array{"node", "nodes", "vertex", "vertices"},
                 [&](const char* word) { return name.ends_with(word); });
  });
  first([&](const std::string& /*name*/) {
    return others.size() == 1 &&
           columnNamed(*others[0], keyOf(*others[0]))->type == columnNamed(edges, end.column)->type;
  });
}

/// Quoted unless it is in small letters, and no keyword.
std::string spelled(const std::string& name) {
  const std::string plain = quoteName(name);
  const bool safe = name == lowerAscii(name) && !contains(vocabulary().keywords, upperAscii(name));
  return safe || plain != name ? plain : '`' + name + '`';
}

std::string definitionOf(const Edges& edges, const std::string& alias) {
  const TableInfo& table = *edges.table;
  std::string text = spelled(table.name.name) + (alias.empty() ? "" : " AS " + spelled(alias));
  if (table.opaque) text += fmt::format(" KEY ({})", spelled(keyOf(table)));
  for (const End* end : {&edges.source, &edges.destination}) {
    text += fmt::format("\n      {} KEY ({})", end == &edges.source ? "SOURCE" : "DESTINATION",
                        spelled(end->column));
    if (end->nodes == nullptr) continue;
    text += fmt::format(" REFERENCES {} ({})", spelled(end->nodes->name.name),
                        spelled(end->referenced));
  }
  return text;
}

std::string statementOf(const std::vector<Edges>& all) {
  std::vector<const TableInfo*> nodeTables;
  std::vector<std::string> nodes;
  for (const Edges& edges : all) {
    for (const End* end : {&edges.source, &edges.destination}) {
      if (end->nodes == nullptr || contains(nodeTables, end->nodes)) continue;
      nodeTables.push_back(end->nodes);
      nodes.push_back(
          fmt::format("{} KEY ({})", spelled(end->nodes->name.name), spelled(end->referenced)));
    }
  }
  std::vector<std::string> definitions;
  for (const Edges& edges : all) {
    const std::string& name = edges.table->name.name;
    definitions.push_back(
        definitionOf(edges, contains(nodeTables, edges.table) ? name + "_link" : ""));
    // pgRouting keeps both directions in one row.
    if (const Column* back = columnNamed(*edges.table, "reverse_cost")) {
      definitions.push_back(
          fmt::format("{}\n      LABEL {} PROPERTIES ({} AS cost)",
                      definitionOf({edges.table, edges.destination, edges.source}, name + "_back"),
                      spelled(name), spelled(back->name)));
    }
  }
  return fmt::format("CREATE PROPERTY GRAPH network{}\n  EDGE TABLES (\n    {})",
                     nodes.empty() ? "" : "\n  VERTEX TABLES (" + join(nodes, ", ") + ')',
                     join(definitions, ",\n    "));
}

}  // namespace

std::string guessGraph(Connection& connection) {
  const Tables tables = tablesOf(connection);
  std::vector<Edges> all;
  std::vector<const TableInfo*> others;
  for (const TableInfo& table : tables) {
    const bool keyed = !keyOf(table).empty();
    if (auto edges = keyed || !table.opaque ? edgesOf(table, tables) : std::nullopt) {
      all.push_back(std::move(*edges));
    } else if (keyed) {
      others.push_back(&table);
    }
  }
  for (Edges& edges : all) {
    for (End* end : {&edges.source, &edges.destination}) guessNodes(*end, *edges.table, others);
  }
  // A graph has node tables for all its edges, or for none.
  const auto lacksNodes = [](const Edges& edges) {
    return edges.source.nodes == nullptr || edges.destination.nodes == nullptr;
  };
  if (allOf(all, lacksNodes)) {
    for (Edges& edges : all) edges.source.nodes = edges.destination.nodes = nullptr;
  } else {
    std::erase_if(all, lacksNodes);
  }
  return all.empty() ? "" : statementOf(all);
}

}  // namespace wend
