// Where the tables of a search are: in the graph's database, or, where that allows none, in a
// temporary SQLite file.
#pragma once

#include "codegen/expansion_sql.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

class ScratchHome {
 public:
  explicit ScratchHome(const ArcSource& source) : source_(source) {}

  Connection& connection();
  /// For work that writes to the graph's database anyway, and joins its tables to those there. It
  /// comes before any other call.
  void stayInDatabase() { connection_ = &source_.context().connection; }
  /// Whether arcs have to pass through this process; see ArcRelay.
  bool relays() { return &connection() != &source_.context().connection || source_.remote(); }
  Scratch scratch(std::int64_t number, Labelling labelling = Labelling::PathTotal,
                  std::vector<double> floors = {});

 private:
  const ArcSource& source_;
  Connection* connection_ = nullptr;
  std::unique_ptr<Connection> file_;
};

}  // namespace wend
