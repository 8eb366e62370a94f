// The rows of a statement.
#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "wend/error.hpp"
#include "wend/value.hpp"

namespace wend {

/// One row. A copy stays valid for ever.
class Row {
 public:
  Row() = default;
  Row(std::shared_ptr<const std::vector<std::string>> columns, List values)
      : columns_(std::move(columns)), values_(std::move(values)) {}

  /// Both throw Error if there is no such column.
  const Value& operator[](std::string_view column) const;
  const Value& operator[](std::size_t index) const;

  std::size_t size() const { return values_.size(); }
  const List& values() const { return values_; }

 private:
  std::shared_ptr<const std::vector<std::string>> columns_;
  List values_;
};

/// What a statement changed.
struct Changes {
  std::int64_t nodesCreated = 0;
  std::int64_t nodesDeleted = 0;
  std::int64_t relationshipsCreated = 0;
  std::int64_t relationshipsDeleted = 0;
  std::int64_t propertiesSet = 0;  ///< Removed ones count too.
  std::int64_t labelsAdded = 0;
  std::int64_t labelsRemoved = 0;
  std::int64_t indexesAdded = 0;
  std::int64_t indexesRemoved = 0;
  std::int64_t constraintsAdded = 0;
  std::int64_t constraintsRemoved = 0;

  /// "2 nodes created, 1 property set", or empty if nothing changed.
  std::string toString() const;
};

/// A stream of rows that can be read once. It holds its statement's snapshot until the last row
/// is read or it is destroyed, and keeps its database open. Reading may throw Error.
class Result {
 public:
  class Stream;  // Internal.

  class Iterator {
   public:
    using difference_type = std::ptrdiff_t;
    using value_type = Row;

    Iterator() = default;
    explicit Iterator(Result& result) : result_(&result), row_(result.next()) {}
    const Row& operator*() const { return *row_; }
    const Row* operator->() const { return row_; }
    Iterator& operator++() {
      row_ = result_->next();
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return row_ == nullptr; }

   private:
    Result* result_ = nullptr;
    const Row* row_ = nullptr;
  };

  explicit Result(std::unique_ptr<Stream> stream);
  Result(Result&& other) noexcept;
  Result& operator=(Result&& other) noexcept;
  ~Result();

  /// Empty for a statement that returns nothing.
  const std::vector<std::string>& columns() const;
  /// Whether the rows are those of EXPLAIN or PROFILE.
  bool isPlan() const;
  /// The notices so far. More may come until the last row is read.
  const std::vector<Notice>& notices() const;
  /// Known from the start, since a statement that writes is done before it gives a row.
  const Changes& changes() const;

  /// The next row, valid until the next call, or a null pointer after the last.
  const Row* next();

  Iterator begin() { return Iterator(*this); }
  static std::default_sentinel_t end() { return {}; }

 private:
  std::unique_ptr<Stream> stream_;
};

}  // namespace wend
