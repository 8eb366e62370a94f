// All paths from a node to a guide's root, cheapest first, by Yen's method as Lawler put it: the
// paths not yet found fall into branches, each of which follows a found path for a while and then
// leaves it. A branch is searched only when its lower bound is the least of all, and the guide
// leads that search almost straight to the root. So a further path costs little.
#pragma once

#include <memory>

#include "runtime/search/labels/heuristic.hpp"
#include "runtime/search/labels/label_queue.hpp"

namespace wend {

class Deviations {
 public:
  /// If `from` is the root, the paths are its cycles. No path is cheaper than `least`.
  Deviations(Workspace& workspace, Guide& guide, NodeId from, double least, bool countsHops);

  /// Searches for the first path in one go, and says whether so many labels were enough. It takes a
  /// guide whose reach is infinite. If they were not, this is of no further use.
  bool tryFirst(double limit, std::size_t effort);
  /// How many labels the last search made.
  std::size_t effort() const { return labels_.size(); }

  /// The next path if it is within the limit, or else a null pointer. Valid until the next call.
  const Walk* next(double limit);

 private:
  /// A walk that branches follow.
  struct Trunk {
    explicit Trunk(Walk stages);

    Walk walk;
    absl::flat_hash_map<NodeId, std::size_t> firstVisit;
    std::vector<std::size_t> nextVisit;  ///< Of the same node, or SIZE_MAX.
  };

  struct Branch {
    /// The total of its cheapest path if it is solved, and otherwise a lower bound.
    double bound = 0;
    bool solved = false;
    /// Its paths start with the trunk up to stage `fork`. Once solved, the trunk is the cheapest.
    std::shared_ptr<const Trunk> trunk;
    std::size_t fork = 0;
    /// Arcs that they do not take next.
    std::vector<const Arc*> excluded;

    bool operator>(const Branch& other) const {
      return bound != other.bound ? bound > other.bound : !solved && other.solved;
    }
  };

  void push(Branch branch);
  /// For each arc from the stage, gives the estimated total, the part of it that lies beyond the
  /// arc, and a function that gives the next stage if the branch may go there.
  template <class Visit>
  void forEachNext(const Branch& branch, const Stage& stage, Visit visit);
  bool loopsBack(const Branch& branch, const Stage& stage) const;
  /// A bound beyond the guide's reach cannot be trusted to be that high.
  double trusted(double bound) const { return std::min(bound, justAbove(guide_.reach())); }
  Branch pop();
  void solve(Branch branch, double limit);
  /// Looks at paths up to the cap, and says whether the effort was enough.
  bool search(Branch branch, double cap, std::size_t effort);
  void split(const Branch& found, std::size_t forks);
  /// The stage from which on the walk is no path whatever follows, if there is one.
  std::optional<std::size_t> flaw(const Trunk& trunk);

  Workspace& workspace_;
  Guide& guide_;
  Side side_;
  BanAutomaton& bans_;
  double least_;
  std::vector<Branch> branches_;
  /// The path given last, which is split only if another is asked for.
  std::optional<Branch> given_;
  LabelQueue labels_;
  Reservation memory_;
};

}  // namespace wend
