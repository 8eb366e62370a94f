#include "runtime/index/base/stored_index.hpp"

#include <random>

#include "codegen/index/index_catalog_sql.hpp"
#include "core/limits.hpp"
#include "core/utility.hpp"
#include "parser/parser.hpp"

namespace wend {
namespace {

/// Calls `visit` with the name and a reference to each of the facts that all kinds have.
template <class Facts, class Visit>
void forEachFact(Facts& facts, Visit visit) {
  visit("rows", facts.rows);
  visit("nodes", facts.graph.nodes);
  visit("arcs", facts.graph.arcs);
  visit("meanCost", facts.graph.meanCost);
  visit("distinctCosts", facts.graph.distinctCosts);
  visit("expands", facts.expands);
  visit("integers", facts.integers);
  visit("floats", facts.floats);
}

/// Format 1 has these facts for every index, with zeros where its kind has no use for them.
const Map& requiredFacts() {
  static const Map blanks = {{"threshold", 0.0}, {"floors", List()}, {"landmarks", 0}, {"ranks", 0},
                             {"core", 0},        {"added", 0},       {"climb", 0.0}};
  return blanks;
}

bool hasTypeOf(const Value& blank, const Value& fact) {
  if (blank.type() == ValueType::Float) return fact.isNumber();
  if (fact.type() != blank.type()) return false;
  const auto* numbers = fact.getIf<List>();
  return numbers == nullptr || allOf(*numbers, std::mem_fn(&Value::isNumber));
}

std::string toText(const IndexFacts& facts) {
  Map map = facts.ofKind;
  map.insert(requiredFacts().begin(), requiredFacts().end());
  forEachFact(facts, [&](const char* name, const auto& fact) { map[name] = fact; });
  if (facts.durationGrain > 0) {
    map["durationGrain"] = facts.durationGrain;
    // A release that knows no durations must not report their nanoseconds as totals. Costs of both
    // types make it read each path's edges, whose costs it then refuses.
    map["floats"] = true;
  }
  return toJson(std::move(map));
}

IndexFacts factsIn(const std::string& text) {
  IndexFacts facts{.ofKind = fromJson(text).as<Map>()};
  const auto take = [&](const char* name) {
    auto entry = facts.ofKind.extract(name);
    return entry ? std::move(entry.mapped()) : Value();
  };
  forEachFact(facts, [&]<class T>(const char* name, T& fact) { fact = take(name).as<T>(); });
  if (const Value grain = take("durationGrain"); !grain.isNull()) {
    facts.durationGrain = grain.as<std::int64_t>();
    facts.floats = false;
  }
  for (const auto& [name, blank] : requiredFacts()) {
    if (hasTypeOf(blank, facts.fact(name))) continue;
    throw Error(ErrorKind::Data,
                fmt::format("its fact `{}` is missing or has the wrong type", name));
  }
  return facts;
}

StoredIndex indexIn(const List& row) {
  const auto text = [&](std::size_t column) { return row[column].as<std::string>(); };
  if (row[3].as<std::int64_t>() > limits::kFormatVersion) {
    throw Error(
        ErrorKind::Unsupported,
        fmt::format("the path index `{}` is stored in format {}, and this wend reads up to {}",
                    text(2), row[3].toString(), limits::kFormatVersion),
        {}, "upgrade wend, or set the option `index` to none");
  }
  try {
    // The id enters the bodies of triggers.
    if (!allOf(text(0), [](char c) { return contains(std::string_view("0123456789abcdef"), c); })) {
      throw Error(ErrorKind::Data, "its id is not hexadecimal");
    }
    return {text(0), text(1), text(2),         text(4), text(5), row[6].as<std::int64_t>(),
            text(7), text(8), factsIn(text(9))};
  } catch (const Error& error) {
    throwDamagedRow(row[2], error.what());
  }
}

/// What stays the same from statement to statement.
struct Remembered {
  std::optional<IndexCatalogSql> sql;
  std::map<std::string, ast::PathIndexDefinition> definitions;
};

const IndexCatalogSql& sqlOf(Connection& connection) {
  std::optional<IndexCatalogSql>& sql = connection.attached<Remembered>().sql;
  if (!sql) sql = indexCatalogSql(connection.dialect());
  return *sql;
}

}  // namespace

bool mayListIndexes(Connection& connection) {
  const std::optional<SqlStatement>& forbidden = sqlOf(connection).forbidden;
  return !forbidden || connection.keptRows(*forbidden).empty();
}

std::vector<StoredIndex> listIndexes(Connection& connection) {
  std::vector<StoredIndex> indexes;
  if (!connection.exists(kPathIndexesTable)) return indexes;
  for (const List& row : connection.keptRows(sqlOf(connection).list))
    indexes.push_back(indexIn(row));
  return indexes;
}

void saveIndex(Connection& connection, StoredIndex& index) {
  if (!connection.exists(kPathIndexesTable)) connection.run(sqlOf(connection).create);
  index.stamp = randomName();
  unlistIndex(connection, index);
  connection.run(sqlOf(connection).add, {index.id, index.graph, index.name, limits::kFormatVersion,
                                         index.definition, index.kind, index.generation,
                                         index.stamp, index.fingerprint, toText(index.facts)});
}

void unlistIndex(Connection& connection, const StoredIndex& index) {
  connection.run(sqlOf(connection).remove, {index.id});
}

const ast::PathIndexDefinition& definitionOf(Connection& connection, const StoredIndex& index) {
  auto& known = connection.attached<Remembered>().definitions;
  if (const auto found = known.find(index.definition); found != known.end()) return found->second;
  ast::Statement statement = parse(index.definition);
  auto* create = std::get_if<ast::PathIndexStatement>(&statement.body);
  if (create == nullptr || create->verb != ast::PathIndexStatement::Verb::Create) {
    throw Error(
        ErrorKind::Data,
        fmt::format("the stored definition of the path index `{}` declares none", index.name));
  }
  return known[index.definition] = std::move(create->definition);
}

void throwDamagedRow(const Value& name, std::string_view reason) {
  throw Error(ErrorKind::Data,
              fmt::format("the row of the path index {} in {} is damaged: {}", name.toString(),
                          kPathIndexesTable, reason),
              {}, "set the option `index` to none");
}

std::string randomName() {
  std::random_device device;
  return fmt::format("{:06x}{:06x}", device() % (1U << 24U), device() % (1U << 24U));
}

}  // namespace wend
