// The memory that one statement may hold.
#pragma once

#include <fmt/core.h>

#include <atomic>
#include <cstddef>
#include <string_view>
#include <utility>

#include "core/options.hpp"
#include "wend/error.hpp"

namespace wend {

class OverBudget : public Error {
 public:
  OverBudget(std::string_view holder, std::size_t limit)
      : Error(ErrorKind::Limit,
              fmt::format("{} outgrew the memory budget of {}", holder, formatSize(limit)), {},
              "raise the option `memory`, as in CYPHER memory=4GB MATCH ..."),
        limit_(limit) {}

  std::size_t limit() const { return limit_; }

 private:
  std::size_t limit_;
};

/// Any thread may draw on it.
class Budget {
 public:
  explicit Budget(std::size_t limit) : limit_(limit) {}

  std::size_t limit() const { return limit_; }
  std::size_t left() const { return limit_ - std::min(limit_, used_.load()); }

 private:
  friend class Reservation;
  std::size_t limit_;
  std::atomic<std::size_t> used_ = 0;
};

/// What one structure holds of the budget, until it is destroyed.
class Reservation {
 public:
  /// `holder` names the structure in the error, and must outlive this.
  Reservation(Budget& budget, std::string_view holder) : budget_(budget), holder_(holder) {}
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() { budget_.used_ -= bytes_; }

  /// Both throw OverBudget.
  void add(std::size_t bytes) { set(bytes_ + bytes); }
  void set(std::size_t bytes) {
    const bool grows = bytes > bytes_;
    note(bytes);
    if (grows && budget_.left() == 0) throw OverBudget(holder_, budget_.limit_);
  }
  /// For a holder that watches the budget itself, and can give way.
  void note(std::size_t bytes) {
    if (bytes != bytes_) budget_.used_ += bytes - std::exchange(bytes_, bytes);
  }

  std::size_t bytes() const { return bytes_; }

 private:
  Budget& budget_;
  std::string_view holder_;
  std::size_t bytes_ = 0;
};

}  // namespace wend
