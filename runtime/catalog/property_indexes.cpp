#include "runtime/catalog/property_indexes.hpp"

#include "codegen/property_index_sql.hpp"
#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/catalog/catalog.hpp"

namespace wend {
namespace {

constexpr std::string_view kPrefix = "wend_on_";

/// Within PostgreSQL's 63 bytes.
std::string sqlNameOf(const std::string& name, const List& identity) {
  constexpr std::size_t kLongest = 32;
  std::string plain = lowerAscii(name.substr(0, kLongest));
  std::ranges::replace_if(
      plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); }, '_');
  return fmt::format("{}{}_{:016x}", kPrefix, plain, std::hash<std::string>()(toJson(identity)));
}

std::string_view nounOf(bool constraint) { return constraint ? "constraint" : "index"; }

std::vector<const ElementTable*> tablesToIndex(const ast::IndexStatement& statement,
                                               const Graph& graph, const Dialect& dialect) {
  std::vector<const ElementTable*> tables = graph.tables(statement.onEdges);
  std::erase_if(tables, [&](const ElementTable* table) {
    return !table->mayHave(statement.label.text) ||
           !allOf(statement.properties, [&](const ast::Name& property) {
             return indexedProperty(dialect, *table, property.text, {}).has_value();
           });
  });
  if (tables.empty()) {
    throw Error(ErrorKind::Semantic,
                fmt::format("no table of the graph `{}` has `{}` with these properties in a form "
                            "that an index can hold",
                            graph.name, statement.label.text),
                statement.label.position);
  }
  if (statement.constraint && tables.size() > 1) {
    throw Error(
        ErrorKind::Unsupported,
        fmt::format(
            "a constraint over several tables is not supported, and `{}` and `{}` both have `{}`",
            tables[0]->shape->alias, tables[1]->shape->alias, statement.label.text),
        statement.label.position);
  }
  return tables;
}

}  // namespace

std::vector<PropertyIndexes::Record> PropertyIndexes::stored() {
  std::vector<Record> records;
  if (!connection_.exists(std::string(IndexRegistrySql::kTable))) return records;
  for (const List& row : connection_.rows(IndexRegistrySql(connection_.dialect()).list)) {
    const auto text = [&](std::size_t i) { return row[i].as<std::string>(); };
    requireKnownFormat(fmt::format("the index `{}`", text(5)), row[2]);
    Record record{{text(5), text(8), {}, row[6].as<bool>(), text(0)},
                  text(1),
                  text(3),
                  text(4),
                  row[7].as<bool>()};
    const Value properties = fromJson(text(9));
    for (const Value& property : properties.as<List>())
      record.properties.push_back(property.as<std::string>());
    if (record.properties.empty()) continue;
    record.index.property = record.properties.front();
    records.push_back(std::move(record));
  }
  return records;
}

void PropertyIndexes::attach(Graph& graph) {
  const auto attachTo = [&](ElementTable& table) {
    if (table.implicit()) return;
    for (const std::string& name : table.info->indexNames) {
      if (!name.starts_with(kPrefix)) continue;
      if (!known_.contains(name)) {
        for (const Record& record : stored()) known_[record.index.sqlName] = record;
      }
      const std::optional<Record>& record = known_[name];
      if (record && record->graph == graph.name && record->alias == table.shape->alias &&
          indexedProperty(connection_.dialect(), table, record->index.property, {})) {
        table.propertyIndexes.push_back(record->index);
      }
    }
  };
  std::ranges::for_each(graph.nodeTables, attachTo);
  std::ranges::for_each(graph.edgeTables, attachTo);
}

void PropertyIndexes::upgrade(const Graph& graph) {
  for (const ElementTable& table : graph.nodeTables) {
    for (const PropertyIndex& index : table.propertyIndexes) {
      if (contains(table.info->indexNames, irregularRowsIndexOf(index))) continue;
      const auto irregular = irregularRowsSql(connection_.dialect(), table, index);
      if (!irregular || !upgradesTried_.insert(index.sqlName).second) continue;
      try {
        Transaction attempt(connection_, Access::Write);
        connection_.run(irregular->createIndex);
        attempt.commit();
      } catch (const Error& error) {
        // Only the table's owner may add it. Without it the answers are the same, but slower.
        if (error.kind() != ErrorKind::Database) throw;
      }
    }
  }
}

std::vector<PropertyIndexes::Record> PropertyIndexes::recordsOf(const Graph& graph) {
  std::vector<Record> records = stored();
  std::erase_if(records, [&](const Record& record) {
    return record.graph != graph.name ||
           !anyOf(graph.tables(record.onEdges), [&](const ElementTable* table) {
             return !table->implicit() && contains(table->info->indexNames, record.index.sqlName);
           });
  });
  return records;
}

Changes PropertyIndexes::create(const ast::IndexStatement& statement, const Graph& graph) {
  Record record{{{}, statement.label.text, statement.properties.front().text, statement.constraint},
                {},
                graph.name,
                {},
                statement.onEdges};
  for (const ast::Name& property : statement.properties)
    addUnique(record.properties, property.text);
  record.index.name = statement.name
                          ? statement.name->text
                          : fmt::format("{}_{}_{}", nounOf(statement.constraint),
                                        statement.label.text, join(record.properties, "_"));
  for (const Record& old : recordsOf(graph)) {
    const bool alike = old.index.label == record.index.label &&
                       old.properties == record.properties && old.onEdges == record.onEdges &&
                       (old.index.unique || !record.index.unique);
    if (!alike && old.index.name != record.index.name) continue;
    if (statement.lenient) return {};
    throw Error(ErrorKind::Semantic,
                fmt::format("the {} `{}` exists already{}", nounOf(old.index.unique),
                            old.index.name, alike ? " on these properties" : ""),
                statement.name.value_or(statement.label).position,
                "add IF NOT EXISTS, or drop it first");
  }
  for (const ElementTable* table : tablesToIndex(statement, graph, connection_.dialect())) {
    record.alias = table->shape->alias;
    record.schema = table->info->name.schema;
    record.index.sqlName =
        sqlNameOf(record.index.name,
                  {record.graph, record.alias, record.index.name, record.index.label,
                   record.index.unique, List(record.properties.begin(), record.properties.end())});
    add(record, *table);
  }
  return statement.constraint ? Changes{.constraintsAdded = 1} : Changes{.indexesAdded = 1};
}

void PropertyIndexes::add(const Record& record, const ElementTable& table) {
  const PropertyIndex& index = record.index;
  const IndexRegistrySql registry(connection_.dialect());
  if (!connection_.exists(std::string(IndexRegistrySql::kTable))) connection_.run(registry.create);
  try {
    connection_.run(createPropertyIndex(connection_.dialect(), table, index, record.properties));
    const auto irregular = irregularRowsSql(connection_.dialect(), table, index);
    if (irregular && !record.onEdges) connection_.run(irregular->createIndex);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::Database) throw;
    const bool duplicates = lowerAscii(error.what()).find("unique") != std::string::npos;
    throw Error(duplicates ? ErrorKind::Data : error.kind(),
                fmt::format("table `{}` cannot take the {} `{}`: {}", table.info->name.name,
                            nounOf(index.unique), index.name,
                            duplicates ? "several of its rows have the same " +
                                             join(record.properties, " and ")
                                       : error.what()),
                {}, error.hint());
  }
  connection_.run(registry.remove, {index.sqlName});
  connection_.run(registry.add,
                  {index.sqlName, record.schema, limits::kFormatVersion, record.graph, record.alias,
                   index.name, index.unique, record.onEdges, index.label,
                   toJson(List(record.properties.begin(), record.properties.end()))});
}

void PropertyIndexes::remove(const Record& record) {
  for (const std::string& name : {record.index.sqlName, irregularRowsIndexOf(record.index)}) {
    connection_.run(dropPropertyIndex(connection_.dialect(), {record.schema, name}));
  }
  connection_.run(IndexRegistrySql(connection_.dialect()).remove, {record.index.sqlName});
}

Changes PropertyIndexes::drop(const ast::IndexStatement& statement, const Graph& graph) {
  const ast::Name& name = statement.name.value();
  std::vector<std::string> others;
  bool found = false;
  for (const Record& record : recordsOf(graph)) {
    others.push_back(record.index.name);
    if (record.index.name != name.text) continue;
    if (record.index.unique != statement.constraint) {
      throw Error(ErrorKind::Semantic,
                  fmt::format("`{}` is no {}", name.text, nounOf(statement.constraint)),
                  name.position, "write DROP " + upperAscii(nounOf(record.index.unique)));
    }
    remove(record);
    found = true;
  }
  if (found)
    return statement.constraint ? Changes{.constraintsRemoved = 1} : Changes{.indexesRemoved = 1};
  if (statement.lenient) return {};
  throw Error(ErrorKind::Semantic,
              fmt::format("there is no {} `{}`", nounOf(statement.constraint), name.text),
              name.position, suggest(name.text, others));
}

void PropertyIndexes::dropAll(const std::string& graph) {
  for (const Record& record : stored()) {
    if (record.graph == graph) remove(record);
  }
}

std::vector<std::string> PropertyIndexes::columns(bool constraints) {
  return {"name",          "type",       "entityType",
          "labelsOrTypes", "properties", constraints ? "ownedIndex" : "owningConstraint"};
}

std::deque<List> PropertyIndexes::show(bool constraints, const Graph& graph) {
  std::deque<List> rows;
  for (const Record& record : recordsOf(graph)) {
    const PropertyIndex& index = record.index;
    if ((constraints && !index.unique) || (!rows.empty() && rows.back()[0] == Value(index.name)))
      continue;
    rows.push_back({index.name, constraints ? "UNIQUENESS" : "RANGE",
                    record.onEdges ? "RELATIONSHIP" : "NODE", List{index.label},
                    List(record.properties.begin(), record.properties.end()),
                    index.unique ? Value(index.name) : Value()});
  }
  return rows;
}

}  // namespace wend
