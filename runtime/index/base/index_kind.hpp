// Indexes: work that is done ahead of time and stored in the database, to make searches faster.
//
// All kinds of index share the statements that make and drop them (statements.hpp), the triggers
// that notice changes (watch/), the test of whether an index fits a query (planner/
// fit/), and the code that turns what an index finds into results
// (index_search.hpp). Whatever differs between kinds is behind the interface in this file.
//
// An index serves a search in one of two ways:
// - It answers, if the search has the index's own arcs and wants one cheapest path for each pair.
// - It gives lower bounds to a label search on the edges, which works under any stricter selector,
//   any rules and any number of paths.
//
// A kind is a folder beside this one, and a line in kinds.cpp. It depends on this folder and on the
// search, and nothing but kinds.cpp depends on it.
#pragma once

#include "core/tuning.hpp"
#include "planner/index_choice.hpp"
#include "runtime/index/base/sample.hpp"
#include "runtime/search/labels/lower_bounds.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

/// What a build is told beside the graph.
struct BuildSettings {
  /// The number after the kind's name in USING, which checkSize() has accepted.
  std::optional<Value> size;
  GraphSample sample;
};

/// The rows of an index that a connection keeps in memory between statements. Some may be repaired,
/// and so differ from the stored ones. All the others can be read again.
class KeptRows {
 public:
  KeptRows() = default;
  KeptRows(const KeptRows&) = delete;
  KeptRows& operator=(const KeptRows&) = delete;
  virtual ~KeptRows() = default;

  virtual std::size_t bytes() const = 0;
  virtual std::size_t repairedBytes() const = 0;
  /// A copy that has only the repaired rows.
  virtual std::shared_ptr<KeptRows> onlyRepaired() const = 0;

  /// How many bytes of rows that are not repaired a connection may keep.
  static std::size_t mostUnrepaired(const Budget& budget) {
    return std::min(tuning::kKeptIndexBytes, budget.limit() / 4);
  }
};

/// An index as one search uses it.
struct IndexUse {
  /// The search may use the scratch tables of this many numbers.
  static constexpr std::int64_t kScratchNumbers = 2 * SearchSpace::kScratchNumbers;

  const StoredIndex& index;
  /// Null until the index's kind puts its own rows there.
  std::shared_ptr<KeptRows>& kept;
  const Fit& fit;
  /// The search's own edges.
  ArcSource& source;
  const GraphStatistics& graph;
  SearchCounters& counters;
  std::int64_t firstScratch;

  Context& context() const { return source.context(); }
};

/// What EXPLAIN shows of a search on an index.
struct IndexReads {
  /// The arcs that FEM runs on, if it does.
  std::optional<StoredArcs> arcs;
  std::vector<SqlStatement> statements;
};

/// A kind has no state. One object serves all connections and threads.
class IndexKind {
 public:
  IndexKind() = default;
  IndexKind(const IndexKind&) = delete;
  IndexKind& operator=(const IndexKind&) = delete;
  virtual ~IndexKind() = default;

  /// The one or two words after USING, in lower case. They are also what the database stores.
  virtual std::string_view name() const = 0;

  /// Throws Error unless the literal may follow the name. By default none may.
  virtual void checkSize(const Expr& size) const;
  /// Creates and fills the index's tables, which are StoredIndex::arcTable() and nodeTable(), and
  /// records in IndexFacts::ofKind what later searches need to know.
  virtual void build(IndexBuildContext& build, const BuildSettings& settings) const = 0;
  /// Brings the tables up to date, given nodes such that every changed arc has an end among them.
  /// Returns false, having written nothing, if a new build is needed instead.
  virtual bool refresh(IndexBuildContext& /*build*/, const RefSet& /*touched*/) const {
    return false;
  }
  /// Whether searches can go on after changes, with no refresh. If so, repairInMemory() does what
  /// refresh() does, but to the rows in `kept`. If it returns false or throws, it either has not
  /// changed those or has dropped them all.
  virtual bool canRepairInMemory(const IndexFacts& /*facts*/) const { return false; }
  virtual bool repairInMemory(IndexBuildContext& /*build*/, const RefSet& /*touched*/,
                              std::shared_ptr<KeptRows>& /*kept*/) const {
    return false;
  }
  /// Whether repairs have made searches so much slower that a new build would pay.
  virtual bool isWorn(const IndexFacts& /*facts*/) const { return false; }
  /// What the build chose, for the column `details` of SHOW PATH INDEXES.
  virtual std::string describe(const IndexFacts& facts) const = 0;

  /// The planner asks these two whether the index can serve a search, and how much work that is.
  virtual IndexAbilities abilities(const IndexFacts& facts) const = 0;
  virtual Effort effort(const IndexFacts& facts, const IndexWork& work) const = 0;

  /// Needed for IndexAbilities::answers. Gives the cheapest path of each pair, task by task. A
  /// route needs only its nodes: edges may be left out or be unknownEdge(). A path from a node to
  /// itself is ignored. The request, the tasks and all that `use` refers to outlive the generator.
  virtual Generator<FoundPath> answer(IndexUse use, SearchChoice choice, const PathRequest& request,
                                      std::span<const Task> tasks) const;
  /// Whether every route from answer() is a path of existing nodes that passes none twice, with a
  /// total that is summed along it. A query that reads only a path's nodes then needs no edges.
  virtual bool givesFinalRoutes(const IndexFacts& /*facts*/) const { return false; }
  /// Adds any nodes that routes from answer() skip. It gets several paths, to share statements.
  virtual void unpack(const IndexUse& /*use*/, std::span<FoundPath> /*paths*/) const {}
  /// Needed for IndexAbilities::givesBounds.
  virtual std::unique_ptr<LowerBounds> lowerBounds(const IndexUse& use) const;
  virtual IndexReads explain(const IndexUse& use) const = 0;
};

/// For a kind whose size is a count of landmarks or of partitions.
void requireSmallCount(const Expr& size);

/// An index stores no edge's id, because VACUUM may change the physical id of a row and fires no
/// trigger. So its routes have this in place of an edge, until the edge is looked up.
inline ElementRef unknownEdge() { return {}; }
inline bool isUnknown(const ElementRef& edge) { return edge.key.isNull(); }

}  // namespace wend
