// A program as a user of this release could have written it. It must compile unchanged, and print
// the same. Aggregates are filled by position, so that new members can only go at their end.
#include <iostream>
#include <wend/wend.hpp>

namespace {

template <class... Parts>
void show(const Parts&... parts) {
  const char* space = "";
  ((std::cout << std::exchange(space, " ") << parts), ...);
  std::cout << '\n';
}

void showRoutes(wend::Database& db) {
  db.use("roads");
  db.set("memory", "64MB");
  show(db.options().at("memory").toString());
  const wend::PreparedStatement routes =
      db.prepare("MATCH p = ({id: $a})-[e]->({id: $b}) CHEAPEST 2 SUM e.km AS km RETURN p, km");
  for (const wend::Row& row : routes.run({{"a", 0}, {"b", 8}})) {
    const auto& path = row["p"].as<wend::Path>();
    const wend::Node& last = path.nodes.back();
    const wend::Relationship& first = path.relationships.front();
    show(row.size(), row[1].as<double>(), row.values()[1].as<int>(), last.elementId(),
         last.id().toString(), last.labels()[0], last.properties().size(), first.type(),
         first.start().property("name").as<std::string>(), first.end().id().toString());
  }
  show(db.query("EXPLAIN RETURN 1").isPlan(), db.query("MATCH (n:Nope) RETURN n").notices().size());
}

void showValues(wend::Database& db) {
  const wend::Map given = {
      {"day", wend::Temporal{wend::Temporal::Kind::Date, 365, 0, 0, ""}},
      {"span", wend::Duration{1, 2, 0, 0}},
      {"at", wend::Point{true, 5.5, 60, std::nullopt}},
      {"list", wend::List{nullptr, true, 1, 2.5, "text", wend::fromJson(R"({"k": [1]})")}}};
  wend::Result result = db.query("RETURN $day + $span AS day, $at AS at, $list AS list", given);
  const wend::Row row = *result.next();
  show(result.columns()[0], row[0].as<wend::Temporal>().day, row[0].toString(),
       row["at"].as<wend::Point>().crs(), row["at"].as<wend::Point>().srid(), wend::toJson(row[2]),
       result.next() == nullptr);
  for (const wend::Value& item : row[2].as<wend::List>()) {
    show(wend::describe(item.type()), item.isNull(), item.isNumber(), item == wend::Value(1.0),
         item.getIf<std::string>() != nullptr);
  }
}

void showWrites(wend::Database& db) {
  db.use("default");
  {
    const wend::Database::Transaction undone = db.begin();
    const wend::Changes changes = db.query("CREATE (:Cat {age: 3})-[:R]->()").changes();
    show(db.inTransaction(), changes.nodesCreated, changes.relationshipsCreated,
         changes.propertiesSet, changes.labelsAdded, changes.toString());
  }
  wend::Database::Transaction kept = db.begin();
  db.query("CREATE (:Cat)");
  kept.commit();
  show(db.inTransaction(), (*db.query("MATCH (c:Cat) RETURN count(c)").next())[0].toString());
}

void showImport(wend::Database& db) {
  db.onProgress([](const wend::Progress& progress) {
    if (progress.done < 0 || progress.total < 0) show(progress.task);
  });
  const wend::ImportReport report = db.import({"copy",
                                               {{"ports.csv", "Harbour"}},
                                               {{"ferries.csv", "BOAT"}},
                                               "name",
                                               "from",
                                               "to",
                                               {},
                                               ",",
                                               "",
                                               false,
                                               true,
                                               "point",
                                               {"NA"}});
  show(report.graph, report.files.size(), report.files[0].skippedRows, report.firstQuery.empty());
  for (const wend::ImportedTable& table : report.tables) {
    show(table.name, table.holdsEdges, table.rows, table.properties.back());
  }
  const wend::Schema schema = db.schema("copy");
  const wend::TableSchema& boats = schema.edges[0];
  show(schema.graph, boats.table, boats.labels[0], schema.nodes[boats.source].key[0],
       boats.properties.back().name, boats.properties.back().type, db.suggestGraph().empty());
}

void showErrors(wend::Database& db) {
  db.registerProcedure(
      {"app.twice",
       {"x"},
       {"y"},
       [](const wend::List& in) { return std::vector<wend::List>{{in[0].as<int>() * 2}}; },
       {{wend::ValueType::Integer}}});
  show((*db.query("CALL app.twice(21)").next())["y"].toString());
  db.cancel();
  for (const char* wrong : {"RETURN 1 +", "RETURN x", "RETURN 1 / 0", "CALL app.twice('a')",
                            "CREATE (:Person {name: 'Ada'})"}) {
    try {
      db.query(wrong).next();
    } catch (const wend::Error& error) {
      const wend::Position place = error.position().value_or(wend::Position{0, 0, 0});
      show(static_cast<int>(error.kind()), wend::describe(error.kind()), place.line, place.column);
    }
  }
}

}  // namespace

int main(int /*argc*/, char** argv) {
  wend::Database db(argv[1], wend::OpenOptions{false, false, true, {}});
  showRoutes(db);
  showValues(db);
  showWrites(db);
  showImport(db);
  showErrors(db);
  show(wend::statementLength("RETURN ';'; x").value_or(0), wend::isBlank("// x"),
       wend::quoteName("a b"), wend::vocabulary().keywords.empty(), wend::version().empty());
}
