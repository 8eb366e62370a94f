#include "runtime/api/stream.hpp"

#include "core/strings.hpp"

namespace wend {

Result::Stream::Stream(std::vector<std::string> columns, std::deque<List> rows,
                       std::vector<Notice> notices, const Changes& changes, bool isPlan)
    : columns_(std::make_shared<const std::vector<std::string>>(std::move(columns))),
      isPlan_(isPlan),
      notices_(std::move(notices)),
      changes_(changes),
      ready_(std::move(rows)) {}

Result::Stream::Stream(std::shared_ptr<Session> session, std::shared_ptr<Snapshot> snapshot,
                       std::unique_ptr<RunningQuery> query, bool isPlan)
    : session_(std::move(session)),
      snapshot_(std::move(snapshot)),
      query_(std::move(query)),
      columns_(std::make_shared<const std::vector<std::string>>(query_->columns())),
      isPlan_(isPlan) {
  snapshot_->readers.push_back(this);
}

void Result::Stream::close() {
  if (!query_) return;
  notices_ = query_->notices();
  query_.reset();
  std::erase(snapshot_->readers, this);
  snapshot_.reset();
}

bool Result::Stream::pull() {
  try {
    if (List* values = query_->next()) {
      ready_.push_back(std::move(*values));
      return true;
    }
  } catch (const Error& error) {
    snapshot_->failed = snapshot_->failed || error.kind() >= ErrorKind::Connection;
    failure_ = std::current_exception();
  } catch (const std::bad_alloc&) {
    failure_ = std::make_exception_ptr(Error(ErrorKind::Limit, "the process ran out of memory"));
  }
  close();
  return false;
}

const Row* Result::Stream::next() {
  if (ready_.empty() && query_) pull();
  if (ready_.empty()) {
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return nullptr;
  }
  row_ = Row(columns_, std::move(ready_.front()));
  ready_.pop_front();
  return &row_;
}

void Result::Stream::detach() {
  const std::size_t limit = query_->budget().limit();
  for (std::size_t bytes = 0; pull(); bytes += approximateBytes(ready_.back())) {
    if (bytes <= limit) continue;
    failure_ = std::make_exception_ptr(OverBudget("a result that was left unread", limit));
    return close();
  }
}

Result::Result(std::unique_ptr<Stream> stream) : stream_(std::move(stream)) {}
Result::Result(Result&&) noexcept = default;
Result& Result::operator=(Result&&) noexcept = default;
Result::~Result() = default;

const std::vector<std::string>& Result::columns() const { return stream_->columns(); }
bool Result::isPlan() const { return stream_->isPlan(); }
const std::vector<Notice>& Result::notices() const { return stream_->notices(); }
const Changes& Result::changes() const { return stream_->changes(); }
const Row* Result::next() { return stream_->next(); }

const Value& Row::operator[](std::string_view column) const {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if ((*columns_)[i] == column) return values_[i];
  }
  throw Error(ErrorKind::Argument, fmt::format("the result has no column `{}`", column), {},
              columns_ ? "it has " + join(*columns_, ", ") : "");
}

const Value& Row::operator[](std::size_t index) const {
  if (index < values_.size()) return values_[index];
  throw Error(ErrorKind::Argument,
              fmt::format("there is no column {} in a row of {}", index, values_.size()));
}

}  // namespace wend
