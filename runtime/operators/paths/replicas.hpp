// Spreads the tasks of a bulk search over a PostgreSQL server and its standbys.
#pragma once

#include "runtime/backend/standbys.hpp"
#include "runtime/operators/paths/answers.hpp"
#include "runtime/operators/paths/pairs.hpp"
#include "runtime/operators/paths/path_finder.hpp"

namespace wend {

/// Each task is answered by one server, on one snapshot, down to the properties on its paths.
class Replicas {
 public:
  /// The tasks of a group of rows, and how the statement's own server would run them.
  struct Job {
    const RowGroup& group;
    std::span<const Task> tasks;
    const PathRequest& request;
    Workload workload;
    PathFinder& finder;
    const SearchChoice& choice;
  };

  Replicas(Execution& execution, const CheapestPaths& search);
  ~Replicas();

  /// Whether there are replicas, and the job is of a kind to be spread.
  bool suit(const Job& job) const;
  /// A replica that fails produces a notice, and others take its tasks.
  Generator<Answer> answer(Job job);

 private:
  class Server;
  class Batch;

  void open();

  Execution& execution_;
  const CheapestPaths& search_;
  std::optional<LogPosition> position_;
  std::vector<std::unique_ptr<Server>> servers_;
  Reservation memory_;
};

}  // namespace wend
