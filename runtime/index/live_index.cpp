#include "runtime/index/live_index.hpp"

#include <bit>

#include "core/strings.hpp"
#include "runtime/index/kinds.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

constexpr const char* kRowsChanged = "it is stale, as its rows have changed";
constexpr const char* kTooManyChanged =
    "it is stale, and too many rows have changed to work around";
constexpr const char* kRepairTooLarge =
    "it is stale, and working around the changes needs more than the option `memory` allows";

/// Where the log has to be scanned for new rows, this many take about as long as ten routes.
constexpr std::int64_t kLogRowsWorthRefresh = 100'000;

/// By the ids of the indexes.
struct LiveIndexes : std::map<std::string, std::shared_ptr<LiveIndex>> {};

}  // namespace

std::shared_ptr<LiveIndex> LiveIndex::of(Context& context, const StoredIndex& stored) {
  std::shared_ptr<LiveIndex>& live = context.connection.attached<LiveIndexes>()[stored.id];
  if (!live || live->stored_.stamp != stored.stamp) live = std::make_shared<LiveIndex>(stored);
  return live;
}

void LiveIndex::tidy(Context& context, const std::vector<StoredIndex>& listed) {
  auto& all = context.connection.attached<LiveIndexes>();
  std::erase_if(all, [&](const auto& entry) {
    return std::ranges::find(listed, entry.first, &StoredIndex::id) == listed.end();
  });
  std::size_t bytes = 0;
  for (const auto& [id, live] : all) {
    if (live->rows_) bytes += live->rows_->bytes() - live->rows_->repairedBytes();
  }
  if (bytes <= KeptRows::mostUnrepaired(context.budget)) return;
  for (const auto& [id, live] : all) {
    if (live->rows_) live->rows_ = live->rows_->onlyRepaired();
  }
}

std::optional<Notice> LiveIndex::catchUp(Context& context, const IndexRule& rule) {
  const IndexKind& kind = kindOf(stored_);
  const auto unchanged = context.connection.kept<Unchanged>();
  if (upToDateWhile_.lock() != unchanged) {
    upToDateWhile_.reset();
    if (!kind.canRepairInMemory(stored_.facts)) {
      if (!ChangeLog(context.connection, context.graph, rule).isEmpty(stored_.watched())) {
        return advice(kRowsChanged);
      }
    } else {
      // The attempt counts as failed until it ends, since a timeout may cut it short. But what may
      // yet be rolled back says nothing about later statements.
      const std::size_t before = passedOver_;
      passedOver_ = context.connection.seesUncommitted() ? 0 : before + 1;
      // A long attempt that fails takes time from every statement, so such attempts become rarer.
      if (!logIsLong_ || before == 0 || std::has_single_bit(before) ||
          before % tuning::kLongestRetryWait == 0) {
        obstacle_ = kTooManyChanged;
        obstacle_ = applyLog(context, rule, mostLogRows(context, before));
      }
      if (!obstacle_.empty()) return advice(obstacle_);
    }
    passedOver_ = 0;
    upToDateWhile_ = unchanged;
  }
  if (kind.isWorn(index_.facts)) {
    context.notice(advice(
        fmt::format("the path index `{}` has taken in so many new nodes and edges that it is slow",
                    stored_.name)));
  }
  return std::nullopt;
}

/// A large repair takes longer than a few searches without the index, and pays only if many more
/// follow. So the allowance grows with the statements that have gone without.
std::size_t LiveIndex::mostLogRows(const Context& context, std::size_t passedOver) const {
  const auto once = tuning::kLogRowsAlwaysRepaired +
                    static_cast<std::size_t>(tuning::kLogRowsPerArc * stored_.facts.graph.arcs);
  return std::min(once * (passedOver + 1), context.budget.limit() / tuning::kBytesPerLogRow);
}

std::string LiveIndex::applyLog(Context& context, const IndexRule& rule, std::size_t most) {
  const WatchedIndex watched = stored_.watched();
  ChangeLog log(context.connection, context.graph, rule);
  const auto numbering = log.numbering(watched);
  if (numbering != numbering_ && !cursor_.isStart()) forgetRepairs();
  numbering_ = numbering;

  const auto unseen = log.unseen(watched, cursor_, most);
  logIsLong_ = !unseen || unseen->size() > tuning::kLogRowsAlwaysRetried;
  if (!unseen) return kTooManyChanged;
  RefSet touched;
  if (!unseen->empty()) {
    const auto nodes = log.touchedNodes(watched, context, 2 * most, *unseen);
    if (!nodes) return kRowsChanged;
    touched.insert(nodes->begin(), nodes->end());
  }
  RefSet due = touched;
  due.insert(tentative_.begin(), tentative_.end());
  if (!due.empty()) {
    if (std::string obstacle = repair(context, rule, due); !obstacle.empty()) return obstacle;
  }

  if (numbering && !context.connection.seesUncommitted()) {
    cursor_.markSeen(*unseen);
    tentative_.clear();
  } else {
    tentative_ = std::move(touched);
  }
  if (log.scansForUnseen() && cursor_.seen() > kLogRowsWorthRefresh) {
    context.notice(advice(fmt::format("each search looks through the {} of the path index `{}`",
                                      counted(cursor_.seen(), "recorded change"), stored_.name)));
  } else if (unseen->size() > tuning::kLogRowsAlwaysRepaired) {
    context.notice(
        advice(fmt::format("the search first had to repair the path index `{}` for {}",
                           stored_.name, counted(std::ssize(*unseen), "recorded change"))));
  }
  return {};
}

std::string LiveIndex::repair(Context& context, const IndexRule& rule, const RefSet& touched) {
  // A search that is still under way keeps the rows that it began with.
  if (rows_.use_count() > 1) rows_ = rows_->onlyRepaired();
  std::string obstacle;
  try {
    IndexBuildContext build(context, rule, index_, stored_.facts.graph);
    if (!kindOf(stored_).repairInMemory(build, touched, rows_)) {
      obstacle = kTooManyChanged;
    } else if (!build.noteScale()) {
      obstacle = kRowsChanged;
      rows_.reset();
    } else if (rows_->repairedBytes() > context.budget.limit() / 4) {
      obstacle = kRepairTooLarge;
      rows_.reset();
    }
  } catch (const OverBudget&) {
    obstacle = kRepairTooLarge;
  } catch (const Error& error) {
    if (!rows_) forgetRepairs();
    // A bad cost fails a search on the edges only if that search comes to it.
    if (error.kind() >= ErrorKind::Connection || context.interrupt.raised()) throw;
    obstacle = fmt::format("it is stale, and cannot be repaired: {}", error.what());
  } catch (...) {
    forgetRepairs();
    throw;
  }
  if (!rows_) forgetRepairs();
  return obstacle;
}

void LiveIndex::forgetRepairs() {
  index_.facts = stored_.facts;
  rows_.reset();
  cursor_ = {};
  tentative_.clear();
}

Notice LiveIndex::advice(std::string message) const {
  return {std::move(message), {}, "run REFRESH PATH INDEX " + quoteName(stored_.name)};
}

}  // namespace wend
