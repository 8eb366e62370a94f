// Decides when to stop probing for the arcs of single nodes, and to read all arcs in one scan.
//
// This is the choice between renting and buying. A probe is cheap but is paid for again and again,
// and a scan is paid for once. So the policy adds up what probes have cost, as a share of what a
// scan would, and scans once the work still expected would cost more than that.
#pragma once

#include "core/tuning.hpp"
#include "planner/strategy_choice.hpp"

namespace wend {

/// What the statements that filled one cache have spent on probes.
struct ProbeHistory {
  double cost = 0;  ///< In the units of DatabaseCosts.
  std::size_t statements = 0;
};

class ScanPolicy {
 public:
  /// `rows` is how many a scan would read.
  ScanPolicy(DatabaseCosts costs, double rows) : costs_(costs), rows_(rows) {}

  void noteProbes(std::int64_t statements, std::size_t arcs) {
    history_.cost +=
        costs_.statement * static_cast<double>(statements) + costs_.arc * static_cast<double>(arcs);
  }
  /// Forecasts that the work so far is still to come this many times.
  void expectMore(double times) { forecast_ = times; }

  /// Goes on from earlier statements. `scanIsKept` says whether later ones would get a scan's arcs.
  void resume(ProbeHistory history, bool scanIsKept) {
    history_ = history;
    scanIsKept_ = scanIsKept;
  }
  void noteNothingIsKept() { scanIsKept_ = false; }

  bool scanPays() const {
    const double spent = shareOfScan();
    return spent > tuning::kProbesBeforeScan ||
           (spent > tuning::kProbesBeforeForecast && spent * forecast_ > 1) ||
           (scanIsKept_ && spent > 1);
  }

  /// Whether the statements so far, with this one, read enough to be likely to overlap the next.
  bool probesAreWorthKeeping() const {
    return shareOfScan() >= tuning::kProbesWorthKeeping * static_cast<double>(history().statements);
  }
  /// With the current statement counted.
  ProbeHistory history() const { return {history_.cost, history_.statements + 1}; }

 private:
  double shareOfScan() const {
    return history_.cost / (tuning::kLeastScanCost + costs_.scannedArc * rows_);
  }

  DatabaseCosts costs_;
  double rows_;
  ProbeHistory history_;
  double forecast_ = 0;
  bool scanIsKept_ = false;
};

}  // namespace wend
