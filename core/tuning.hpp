// The constants that tune searches and path indexes, each with its reason. None of them can change
// a total, and they only decide how much time and memory it takes to find. Limits that a user can
// meet are in limits.hpp. An estimate of a structure's size stays beside that structure.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace wend::tuning {

// Reading patterns

/// From this many edges on, their properties are read by one join. Fewer are read as fast node by
/// node, which keeps each node's edges together whatever plan the database would choose.
inline constexpr double kEdgesWorthAScan = 10'000;

// Choosing a strategy or an index

/// The statements of one round when F, E and M are all SQL.
inline constexpr double kStatementsPerSqlRound = 8;
/// An arc in such a round is written as well as read, which takes this many times as long.
inline constexpr double kArcInSqlRound = 6;
/// A server behind a foreign table declares, fetches and closes a cursor for every statement.
/// These are the factors by which that slows a statement and an arc.
inline constexpr double kRemoteStatement = 12;
inline constexpr double kRemoteArc = 2;
/// The arcs for each node where no table of nodes can be counted. It is typical of roads.
inline constexpr double kUsualDegree = 3;
/// The least share of totals that is assumed to differ. Costs that tie in a sample may not tie
/// elsewhere, and then the strategy `set` would take a round for each node.
inline constexpr double kLeastDistinctTotals = 0.25;
/// The range of a window's stride. A longer stride saves rounds, and each unit of it makes about
/// kRepeatsPerStride of the arcs be read again.
inline constexpr double kLeastStride = 4;
inline constexpr double kMostStride = 8;
inline constexpr double kRepeatsPerStride = 0.02;
/// In a graph of fewer arcs, a search ends before a second thread and connection have started.
inline constexpr double kArcsForTwoThreads = 50'000;
/// A round of at least this many microseconds mostly waits for the database, so two of them overlap
/// well from early on. Quicker rounds have to grow large before they outweigh the hand-over.
inline constexpr double kSlowRound = 20;
inline constexpr std::size_t kNodesBeforeSecondThreadIfSlow = 300;
inline constexpr std::size_t kNodesBeforeSecondThreadIfQuick = 5000;
/// Supersteps gain only where the cheapest walks are mostly simple, which takes this many arcs for
/// each node and at most this many paths for each pair.
inline constexpr double kDegreeForSupersteps = 20;
inline constexpr std::int64_t kPathsForSupersteps = 10;
/// Estimates ignore a statement's fixed costs, so an index may seem this much slower and still win.
inline constexpr double kFixedMilliseconds = 0.5;
/// The steps that a proof that an index fits may take for each table: in its conditions, and in the
/// parts of its cost. Either is a few milliseconds, and far more than a written rule needs.
inline constexpr std::size_t kProofSteps = 300'000;
inline constexpr std::size_t kCostProofSteps = 5000;

// Reading and keeping arcs

/// The most nodes whose arcs are added to a round trip because they may be needed soon.
inline constexpr std::ptrdiff_t kNodesReadAhead = 1024;
/// Rows of a scan that are decoded together, so that undecided arcs share their statements.
inline constexpr std::size_t kScanRowsAtOnce = 2048;
/// The microseconds that even a scan of an empty table is taken to cost.
inline constexpr double kLeastScanCost = 1000;
/// A scan may take this share of the free budget. The rest is for the search.
inline constexpr double kScanShareOfBudget = 0.7;
/// A forecast of further work is trusted once probes have cost this share of a scan.
inline constexpr double kProbesBeforeForecast = 0.12;
/// With no forecast, a search of very many small rounds scans once its probes have cost this many
/// scans. Most searches end soon, so a lower figure would mostly waste the scan.
inline constexpr double kProbesBeforeScan = 6;
/// Searches whose probes cost less than this share of a scan seldom overlap, so their arcs are not
/// kept for later statements.
inline constexpr double kProbesWorthKeeping = 0.01;
/// What a connection keeps between statements: a few cost expressions over a city's roads.
inline constexpr std::size_t kKeptArcBytes = std::size_t{256} << 20U;
inline constexpr std::size_t kKeptArcCaches = 8;
/// A census of the tables, which can prove kept arcs right after a commit, takes this share of the
/// time of a scan.
inline constexpr double kCensusShareOfScan = 0.12;
/// A search takes the census once its probes have cost this share of one. Short searches thus never
/// pay for it, and long ones waste little.
inline constexpr double kProbesBeforeCensus = 0.15;
/// A scan has paid off once this many censuses have confirmed its arcs. If the tables change
/// sooner, the next scan waits for kScanBackoff times as many probes, up to the cost of
/// kMostScanPatience scans.
inline constexpr std::size_t kCensusesToRepayScan = 8;
inline constexpr double kScanBackoff = 4;
inline constexpr double kMostScanPatience = 64;
/// With more nodes than this for each edge, looking up the ends of the edges beats reading all
/// keys.
inline constexpr double kNodesPerEdgeForKeyScan = 4;
/// Rows of each edge table that are read to learn whether costs are durations, if no search has.
inline constexpr std::size_t kRowsForCostType = 1000;

// FEM

/// A frontier node brings about a kilobyte of rows with it, and a round may hold a sixteenth of the
/// budget. The bounds keep rounds worth their statements, and their arrays of keys small.
inline constexpr std::size_t kBudgetPerFrontierNode = 16'384;
inline constexpr std::size_t kLeastFrontierLimit = 64;
inline constexpr std::size_t kMostFrontierLimit = 65'536;
/// The weight of earlier rounds in the moving average of the radius's advance.
inline constexpr double kAdvanceSmoothing = 0.75;
/// Where frontiers grow fast, a round aims at this share of the work so far. That bounds how much
/// the last round can overshoot.
inline constexpr double kRoundShareOfWork = 0.125;
/// How many windows the open list keeps unsorted. More are scanned too often, and fewer send too
/// many entries through the heap.
inline constexpr double kWindowsUnsorted = 6;
/// How many nodes ahead the processor is told to fetch arcs, to cover one wait for memory.
inline constexpr std::size_t kPrefetchDistance = 6;
/// A round is about as short as it takes to wake a thread, so a thread yields this often first.
inline constexpr int kSpinsBeforeSleep = 1000;
/// Each round scans its scratch tables, dead rows included. Past this many, TRUNCATE is cheaper.
inline constexpr std::int64_t kDeadRowsBeforeTruncate = 4000;
/// Sources that share the rounds of supersteps. More would only make the table of walks larger.
inline constexpr std::size_t kSuperstepSources = 32;

// The label search

/// Labels between two looks at the interrupt and the budget.
inline constexpr std::size_t kLabelsBetweenChecks = 1024;
/// Nodes that a search by hops may expand first. That settles a tight hop bound before any search
/// by cost has moved far outside it.
inline constexpr std::size_t kFirstHopEffort = 500;
/// The most new nodes whose lower bounds are added to a round trip before they are needed.
inline constexpr std::size_t kBoundsReadAhead = 2048;
/// A* on an index's bounds gives up once it has cost as much as a plain search would. One of its
/// labels takes as long as kLabelWeight nodes of that search, and brings rows and arcs of up to
/// kBudgetPerGuidedLabel with it. It may always make kLeastGuidedLabels if they fit.
inline constexpr std::size_t kLabelWeight = 4;
inline constexpr std::size_t kBudgetPerGuidedLabel = 4096;
inline constexpr std::size_t kLeastGuidedLabels = 5000;
/// Each round of the scout reads one in kWaitingPerScouted of the nodes that wait, or
/// kLeastScouted. Fewer take more round trips, and more read nodes that A* never expands.
inline constexpr std::size_t kWaitingPerScouted = 5;
inline constexpr std::size_t kLeastScouted = 20;
/// Where totals are this many times their bounds, A* on a map takes longer than a plain search.
inline constexpr double kWeakBounds = 1.25;

// Many pairs

/// The results that threads or replicas may hold before any is passed on, counted in totals. A
/// route counts as kRouteWeight totals.
inline constexpr double kResultsHeld = 300'000;
inline constexpr double kRouteWeight = 200;
/// Each server gets this many chunks of a batch, so that a slow one does not hold up the others.
inline constexpr std::size_t kChunksPerServer = 4;
/// Nodes and edges of found paths that are read together. A LIMIT wastes at most this many.
inline constexpr std::size_t kElementsAtOnce = 4096;

// Searching an index

/// Paths from an index whose edges are looked up together. A LIMIT wastes at most this many.
inline constexpr std::size_t kIndexPathsAtOnce = 64;
/// Up to this many pairs, each edge of a path is read by both its ends. More paths share edges.
inline constexpr std::size_t kPairsReadBySteps = 16;
/// Ends whose rows of a hierarchy are read together.
inline constexpr std::size_t kHierarchyEndsAtOnce = 128;
/// The rows of indexes that a connection keeps between statements, beside those it has repaired.
inline constexpr std::size_t kKeptIndexBytes = std::size_t{128} << 20U;
/// An arc that is packed in a hierarchy's row takes this share of the time of one in its own row.
inline constexpr double kPackedArcTime = 0.05;
/// The arcs that A* with landmarks reads, as a multiple of a plain search's: on a map, and in a
/// graph where a few hops reach most nodes and the bounds are weak.
inline constexpr double kLandmarkArcsOnMap = 0.4;
inline constexpr double kLandmarkArcsIfExpanding = 4;
/// On a map, a search by layers improves each node once more for this many layers.
inline constexpr double kLayersPerRepeat = 20;

// Keeping an index live

/// A statement always repairs an index for this many rows of its log, with no notice. A changed
/// edge takes one or two. On a road graph, that is a few tenths of a second.
inline constexpr std::size_t kLogRowsAlwaysRepaired = 4096;
/// It takes on this many more for each arc, since a search without the index grows with the graph.
inline constexpr double kLogRowsPerArc = 0.005;
/// What a row of the log takes in memory, with its nodes, until the repair begins.
inline constexpr std::size_t kBytesPerLogRow = 256;
/// If a repair for at most this many rows fails, the next statement tries again. For more, the
/// statements that try are the second, the fourth, the eighth and so on, up to kLongestRetryWait.
inline constexpr std::size_t kLogRowsAlwaysRetried = 256;
inline constexpr std::size_t kLongestRetryWait = 64;
/// The rows of an index that a REFRESH reads for each touched node.
inline constexpr std::size_t kBytesPerRepairedNode = 8192;
/// A new edge may add this many shortcuts to a hierarchy. A new node on top adds about as many, but
/// lengthens every search, and these only the searches that start near the edge.
inline constexpr std::size_t kShortcutsForNewEdge = 400;
/// The nodes that a reader may put on top of a hierarchy. They are all joined to one another, so
/// with this many a search takes half a million arcs, and is still quicker than one on a large map.
inline constexpr std::int64_t kNodesAddedInMemory = 1024;

// Building an index

/// The sample is kSampledNodes among the first kNodesListedForSample, which need no long scan.
inline constexpr std::size_t kSampledNodes = 15;
inline constexpr std::size_t kNodesListedForSample = 20'000;
/// A graph expands if this many hops reach this many nodes. On a map they reach some hundreds.
inline constexpr int kExpansionHops = 10;
inline constexpr std::size_t kExpansionNodes = 2000;
/// The default threshold of segments takes in about this many nodes around each.
inline constexpr int kNearbyNodes = 6;
/// A graph of fewer nodes gets a hierarchy by default even if it expands, since its core is small.
inline constexpr double kNodesAlwaysContracted = 10'000;
/// Past this many changed nodes plus this share of all, a repair is no quicker than a build.
inline constexpr double kNodesAlwaysRepaired = 1000;
inline constexpr double kShareOfNodesRepaired = 0.02;
/// Each node that a repair adds to a hierarchy lengthens every search. Past this many, it is built
/// again.
inline constexpr std::int64_t kNodesAddedByRepairs = 256;
/// Eliminating a node of three neighbours adds no more edges than it removes.
inline constexpr std::size_t kHarmlessDegree = 3;
/// Past this degree, each node that is eliminated makes a hierarchy's core much denser.
inline constexpr std::size_t kCoreDegree = 6;
/// Elimination stops once a round removes fewer than one node in this many.
inline constexpr std::size_t kEliminationYield = 200;
/// A flow runs between these shares of a part's nodes at either end of an axis, one after another.
/// Small ends find a narrow place wherever it is, and large ones force an even cut. A small part
/// adds little to any search, and gets one try.
inline constexpr std::array kEndsOfLargePart = {0.15, 0.25, 0.35};
inline constexpr double kEndsOfSmallPart = 0.25;
inline constexpr std::size_t kNodesOfLargePart = 100;
/// The smaller side of a flow's cut seldom has more than its end and this share of the part.
inline constexpr double kBalanceBeyondEnds = 0.08;
/// A spectral layout starts from at least this many clusters, which can still show a shape.
inline constexpr std::size_t kFewestClusters = 16;
/// Each level of the layout is smoothed for about as long as one sweep of the whole part takes,
/// within these bounds. The first few sweeps pull back the nodes that joined a distant cluster.
inline constexpr std::size_t kLeastLayoutSweeps = 3;
inline constexpr std::size_t kMostLayoutSweeps = 100;
/// The steps of customization that a node order may need for each node before a core is preferred.
inline constexpr double kTrianglesPerNode = 20'000;
/// Roots that are tried in search of one that reaches half of the graph, to place landmarks from.
inline constexpr std::size_t kLandmarkRootTries = 8;
/// Costs that are sorted to find the bounds of weight partitions.
inline constexpr std::size_t kCostsSampledForPartitions = 10'000;

}  // namespace wend::tuning
