// Usage: routes FERRIES.csv FROM TO
#include <iostream>
#include <wend/wend.hpp>

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  try {
    wend::Database db;
    db.import({.edges = {{argv[1]}}});
    for (const wend::Row& row : db.query(
             "MATCH p = (a {id: $from})-[e]->(b {id: $to}) CHEAPEST 3 SUM e.km AS d RETURN d, p",
             {{"from", argv[2]}, {"to", argv[3]}})) {
      std::cout << row["d"].as<double>() << " km:";
      for (const wend::Node& port : row["p"].as<wend::Path>().nodes) {
        std::cout << ' ' << port.property("id").as<std::string>();
      }
      std::cout << '\n';
    }
  } catch (const wend::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
