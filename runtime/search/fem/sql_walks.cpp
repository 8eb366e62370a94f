#include "codegen/walk_sql.hpp"
#include "runtime/search/fem/walk_table.hpp"

namespace wend {
namespace {

class SqlWalks final : public WalkTable {
 public:
  SqlWalks(SearchSpace& space, Side side, std::size_t count)
      : connection_(space.home.connection()),
        counters_(space.counters),
        count_(count),
        scratch_(space.home.scratch(space.spareScratch())),
        sql_(walkSql(scratch_)),
        expansion_(space.source, side, scratch_, walkLabels(), connection_, space.home.relays(),
                   counters_) {
    createScratchTables(connection_, sql_.create);
  }

  void start(std::span<const ElementRef> sources) override {
    for (const SqlStatement& statement : sql_.clear) connection_.run(statement);
    for (std::size_t i = 0; i < sources.size(); ++i) {
      List seed = {i};
      append(seed, scratch_.nodes.encode(sources[i]));
      connection_.run(sql_.seed, seed);
      connection_.run(sql_.addCeiling, {i, kInfinity});
    }
    lastWalk_ = std::ssize(sources);
    counters_.visited += lastWalk_;
    radius_ = 0;
  }

  void setCeiling(std::size_t source, double total) override {
    connection_.run(sql_.setCeiling, {source, total});
  }
  double radius() const override { return radius_; }

  std::vector<WalkEnd> advance(double limit) override {
    expansion_.clear();
    std::vector<WalkEnd> ends;
    const List arguments = {radius_, limit, count_};
    connection_.run(sql_.choose, arguments, [&](const List& row) {
      const Total total{row[row.size() - 2].as<double>(), row.back().as<bool>()};
      ends.push_back({row[0].as<std::size_t>(),
                      row[1].as<std::int64_t>(),
                      {scratch_.nodes.decode(std::span(row).subspan(2)), total}});
    });
    connection_.run(sql_.close, {radius_, limit});
    if (!expansion_.expand()) expansion_.decide();
    const std::int64_t added = connection_.run(sql_.merge, {lastWalk_, count_});
    lastWalk_ += added;
    counters_.visited += added;
    const Value least = connection_.rows(sql_.radius, {radius_})[0][0];
    radius_ = least.isNull() ? kInfinity : least.as<double>();
    return ends;
  }

  Route trail(std::int64_t walk) override {
    return trailFrom(scratch_, connection_.rows(sql_.trail, {walk}));
  }

 private:
  Connection& connection_;
  SearchCounters& counters_;
  std::size_t count_;
  Scratch scratch_;
  WalkSql sql_;
  SqlExpansion expansion_;
  std::int64_t lastWalk_ = 0;
  double radius_ = 0;
};

}  // namespace

std::unique_ptr<WalkTable> walksInTables(SearchSpace& space, Side side, std::size_t count) {
  return std::make_unique<SqlWalks>(space, side, count);
}

}  // namespace wend
