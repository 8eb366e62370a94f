// A database and its open results, made safe for whatever Python's threads do with them.
#pragma once

#include <functional>
#include <list>
#include <optional>

#include "native/values.hpp"
#include "terminal/progress_line.hpp"

namespace wend::python {

/// Runs the work without the GIL, and rethrows what it throws.
void withoutGil(const std::function<void()>& work);

/// The engine wants one thread at a time. So only the holder of a Turn touches the database and its
/// results, and a second thread gets an error. Every member is read and written under the GIL,
/// except for what the holder of the Turn does to the database and the results.
class Link {
 public:
  /// A result stays here, so that close() can end it whoever still refers to it.
  struct OpenResult {
    Result result;
    bool abandoned = false;
  };
  using Handle = std::list<OpenResult>::iterator;

  class Turn {
   public:
    /// Throws Error if the link is closed, or another thread has the turn.
    explicit Turn(Link& link);
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn();

    /// For work that is instant.
    Database& database() const { return link_.database_.value(); }
    /// For work that may take long: without the GIL, with a progress line, and open to Ctrl-C.
    void run(const std::function<void(Database&)>& work) const;
    Handle keep(Result result) const;

   private:
    Link& link_;
  };

  Link(const std::string& location, const OpenOptions& options);

  bool closed() const { return !database_; }
  /// Rolls back any open transaction. No Handle is valid afterwards.
  void close();
  /// Any thread may call these at any time. The result ends as soon as nobody has the turn.
  void cancel();
  void abandon(Handle result);

 private:
  std::optional<repl::ProgressLine> progress_;
  std::optional<Database> database_;
  std::list<OpenResult> results_;
  bool busy_ = false;
  bool anyAbandoned_ = false;
};

}  // namespace wend::python
