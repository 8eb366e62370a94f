#include "native/cursor.hpp"

#include "native/columns.hpp"

namespace wend::python {
namespace {

Map parametersOf(const py::dict& given) {
  Map parameters;
  for (const auto& [key, value] : given) {
    const auto name = py::str(key).cast<std::string>();
    try {
      parameters.emplace(name, fromPython(value));
    } catch (const py::error_already_set&) {
      rethrowFrom("the parameter $" + name);
    }
  }
  return parameters;
}

}  // namespace

Cursor::Cursor(std::shared_ptr<Link> link, const std::string& statement, const py::dict& parameters)
    : link_(std::move(link)) {
  const Map values = parametersOf(parameters);
  const Link::Turn turn(*link_);
  std::optional<Result> result;
  turn.run([&](Database& database) { result = database.query(statement, values); });
  columns_ = result.value().columns();
  changes_ = result.value().changes();
  notices_ = result.value().notices();
  open_ = turn.keep(std::move(result.value()));
}

void Cursor::pull(const Link::Turn& turn, const std::function<bool(const Row&)>& take) {
  if (!open_) return;
  // Another thread may close this cursor meanwhile, but the result stays while the turn lasts.
  Result& result = (*open_)->result;
  const auto updateNotices = [&] {
    if (result.notices().size() > notices_.size()) notices_ = result.notices();
  };
  bool ended = false;
  try {
    turn.run([&](Database& /*database*/) {
      const Row* row = result.next();
      while (row != nullptr && take(*row)) row = result.next();
      ended = row == nullptr;
    });
  } catch (...) {
    updateNotices();
    throw;
  }
  updateNotices();
  if (ended) close();
}

py::tuple Cursor::tupleOf(const Row& row) const {
  py::tuple tuple(row.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    try {
      PyTuple_SetItem(tuple.ptr(), static_cast<Py_ssize_t>(i), toPython(row[i]).release().ptr());
    } catch (const py::error_already_set&) {
      rethrowFrom("the column `" + columns_[i] + '`');
    }
  }
  return tuple;
}

py::object Cursor::next() {
  const Link::Turn turn(*link_);
  if (!peeked_.empty()) {
    const Row row = std::move(peeked_.front());
    peeked_.pop_front();
    return tupleOf(row);
  }
  const Row* found = nullptr;
  pull(turn, [&](const Row& row) {
    found = &row;
    return false;
  });
  if (found == nullptr) return py::none();
  return tupleOf(*found);
}

py::list Cursor::peek(std::size_t count) {
  const Link::Turn turn(*link_);
  if (peeked_.size() < count) {
    pull(turn, [&](const Row& row) {
      peeked_.push_back(row);
      return peeked_.size() < count;
    });
  }
  py::list rows;
  for (std::size_t i = 0; i < std::min(count, peeked_.size()); ++i)
    rows.append(tupleOf(peeked_[i]));
  return rows;
}

void Cursor::readAll(const std::function<void(const Row&)>& take) {
  const Link::Turn turn(*link_);
  for (const Row& row : std::exchange(peeked_, {})) take(row);
  pull(turn, [&](const Row& row) {
    take(row);
    return true;
  });
}

py::list Cursor::readColumns() {
  std::vector<ColumnValues> values(columns_.size());
  readAll([&](const Row& row) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i].push_back(row[i]);
  });
  py::list converted;
  for (std::size_t i = 0; i < values.size(); ++i) {
    try {
      converted.append(columnToPython(std::exchange(values[i], {})));
    } catch (const py::error_already_set&) {
      rethrowFrom("the column `" + columns_[i] + '`');
    }
  }
  return converted;
}

py::object Cursor::readFeatures() {
  GeoJsonFeatures features(columns_);
  std::string json = "[";
  readAll([&](const Row& row) {
    for (const std::string& feature : features.of(row)) {
      json.append(json.size() > 1 ? "," : "").append(feature);
    }
  });
  for (Notice& notice : features.notices()) notices_.push_back(std::move(notice));
  return toPython(std::move(json += ']'));
}

void Cursor::close() {
  if (open_) link_->abandon(*open_);
  open_.reset();
}

}  // namespace wend::python
