// Reads the rows of one result, singly or all at once.
#pragma once

#include <deque>

#include "native/link.hpp"

namespace wend::python {

class Cursor {
 public:
  /// Runs the statement.
  Cursor(std::shared_ptr<Link> link, const std::string& statement, const py::dict& parameters);
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  ~Cursor() { close(); }

  const std::vector<std::string>& columns() const { return columns_; }
  const Changes& changes() const { return changes_; }
  /// As they were after the last read.
  const std::vector<Notice>& notices() const { return notices_; }

  /// A tuple, or None after the last row.
  py::object next();
  /// Up to so many rows, which stay unread.
  py::list peek(std::size_t count);
  /// All unread rows, as a pair for each column: see columnToPython().
  py::list readColumns();
  /// All unread rows, as the JSON text of a list of features.
  py::object readFeatures();
  /// Gives up the unread rows, and with them the snapshot.
  void close();

 private:
  /// Has `take` see the engine's rows, without the GIL, for as long as it gives true.
  void pull(const Link::Turn& turn, const std::function<bool(const Row&)>& take);
  void readAll(const std::function<void(const Row&)>& take);
  py::tuple tupleOf(const Row& row) const;

  std::shared_ptr<Link> link_;
  /// Nothing once the engine has no more rows to give.
  std::optional<Link::Handle> open_;
  /// Rows that the engine has given and Python has not read. Only the turn's holder touches them.
  std::deque<Row> peeked_;
  std::vector<std::string> columns_;
  Changes changes_;
  std::vector<Notice> notices_;
};

}  // namespace wend::python
