// Decides when to stop probing for the arcs of single nodes, and to read all arcs in one scan.
//
// This is the choice between renting and buying. A probe is cheap but is paid for again and again,
// and a scan is paid for once. So the policy adds up what probes have cost, as a share of what a
// scan would, and scans once the work still expected would cost more than that.
//
// Across a commit, a scan's arcs are good only after a Census. So there the policy adds up only
// what probes have cost beyond that, and grows more patient whenever the tables prove to change too
// often.
#pragma once

#include <algorithm>

#include "core/tuning.hpp"
#include "planner/strategy_choice.hpp"

namespace wend {

/// What the statements of one selector and cost have spent on reading arcs, in scans.
struct ProbeHistory {
  /// Both since the last commit.
  double spent = 0;
  std::size_t statements = 0;
  /// Whether there has been a commit, so that more are likely.
  bool busy = false;
  /// What censuses would have saved the statements before the last commit.
  double forgone = 0;
  /// How much must be forgone before a scan and a census are tried.
  double patience = 1;

  void noteCommit() {
    const double byCensus = tuning::kCensusShareOfScan * (1 + tuning::kProbesBeforeCensus);
    forgone += std::max(0.0, spent - byCensus * static_cast<double>(statements));
    spent = 0;
    statements = 0;
    busy = true;
  }
};

class ScanPolicy {
 public:
  /// `rows` is how many a scan would read.
  ScanPolicy(DatabaseCosts costs, double rows)
      : costs_(costs), scanCost_(tuning::kLeastScanCost + costs.scannedArc * rows) {}

  void noteProbes(std::int64_t statements, std::size_t arcs) {
    history_.spent += (costs_.statement * static_cast<double>(statements) +
                       costs_.arc * static_cast<double>(arcs)) /
                      scanCost_;
  }
  void noteScan() { history_.spent += 1; }
  /// Forecasts that the work so far is still to come this many times.
  void expectMore(double times) { forecast_ = times; }

  /// Goes on from earlier statements. `scanIsKept` says whether later ones would get a scan's arcs.
  void resume(ProbeHistory history, bool scanIsKept) {
    history_ = history;
    scanIsKept_ = scanIsKept;
  }
  void noteNothingIsKept() { scanIsKept_ = false; }

  bool scanPays() const {
    const double spent = history_.spent;
    return spent > tuning::kProbesBeforeScan ||
           (spent > tuning::kProbesBeforeForecast && spent * forecast_ > 1) ||
           (scanIsKept_ && spent > 1) || newCensusPays();
  }

  /// Whether a scan is worth a census, by which its arcs can outlive commits.
  bool newCensusPays() const {
    return scanIsKept_ && history_.busy && history_.forgone + history_.spent > history_.patience;
  }
  /// Whether the search is long enough to try to confirm an earlier census.
  bool confirmingPays() const {
    return history_.spent > tuning::kProbesBeforeCensus * tuning::kCensusShareOfScan;
  }
  /// For a census that no longer holds, or could not be taken.
  void noteLostCensus(std::size_t confirmations) {
    history_.forgone = 0;
    history_.patience =
        confirmations >= tuning::kCensusesToRepayScan
            ? 1
            : std::min(history_.patience * tuning::kScanBackoff, tuning::kMostScanPatience);
  }

  /// Whether the statements so far, with this one, read enough to be likely to overlap the next, or
  /// to be on their way to a scan.
  bool probesAreWorthKeeping() const {
    return history_.forgone > 0 || history_.patience > 1 ||
           history_.spent >=
               tuning::kProbesWorthKeeping * static_cast<double>(history().statements);
  }
  /// With the current statement counted.
  ProbeHistory history() const {
    ProbeHistory history = history_;
    ++history.statements;
    return history;
  }

 private:
  DatabaseCosts costs_;
  double scanCost_;
  ProbeHistory history_;
  double forecast_ = 0;
  bool scanIsKept_ = false;
};

}  // namespace wend
