// Imports a file of edges, and finds routes in it. Usage: routes FERRIES.csv FROM TO
#include <iostream>
#include <wend/wend.hpp>

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  try {
    wend::Database db;
    db.set("timeout", "10s");
    for (const wend::Notice& notice : db.import({.edges = {{argv[1]}}}).notices) {
      std::cerr << notice.message << '\n';
    }

    const wend::Map ends = {{"from", argv[2]}, {"to", argv[3]}};
    const wend::PreparedStatement routes = db.prepare(
        "MATCH p = (a {id: $from})-[e]->(b {id: $to}) CHEAPEST 3 SUM e.km AS d RETURN d, p");
    std::vector<wend::Node> best;
    for (const wend::Row& row : routes.run(ends)) {
      const std::vector<wend::Node>& ports = row["p"].as<wend::Path>().nodes;
      std::cout << row["d"].as<double>() << " km:";
      for (const wend::Node& port : ports)
        std::cout << ' ' << port.property("id").as<std::string>();
      std::cout << '\n';
      if (best.empty()) best = ports;
    }

    // What if a port on the best route closed? Each transaction is rolled back as it goes.
    for (std::size_t i = 1; i + 1 < best.size(); ++i) {
      const wend::Database::Transaction trial = db.begin();
      const wend::Value port = best[i].property("id");
      db.query("MATCH (n {id: $port}) DETACH DELETE n", {{"port", port}});
      wend::Result detours = routes.run(ends);
      if (const wend::Row* row = detours.next()) {
        std::cout << "without " << port.as<std::string>() << ": " << (*row)["d"].as<double>()
                  << " km\n";
      }
    }
  } catch (const wend::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
