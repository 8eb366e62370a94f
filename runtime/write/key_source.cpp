#include "runtime/write/key_source.hpp"

#include "codegen/write_sql.hpp"

namespace wend {

std::optional<std::int64_t> KeySource::next() {
  const Column& key = table_.key.front();
  if (table_.key.size() != 1 || key.type != ColumnType::Integer || key.generated)
    return std::nullopt;
  const Dialect& dialect = connection_.dialect();
  if (key.hasDefault) return dialect.traits().hasSequences ? draw() : std::nullopt;
  if (!std::exchange(asked_, true)) {
    const bool recorded = !dialect.traits().hasSequences && connection_.exists("sqlite_sequence");
    avoid(connection_.rows(highestKey(dialect, table_.info->name, key, recorded))[0][0]);
  }
  return highest_ < INT64_MAX ? std::optional(++highest_) : std::nullopt;
}

void KeySource::avoid(const Value& key) {
  if (const auto* integer = key.getIf<std::int64_t>()) highest_ = std::max(highest_, *integer);
}

/// In blocks that grow with the number used, so that few are wasted and few round trips are made.
std::optional<std::int64_t> KeySource::draw() {
  constexpr std::int64_t kMostAtOnce = 4096;
  if (drawn_.empty()) {
    const Value count = std::clamp<std::int64_t>(given_ / 4, 1, kMostAtOnce);
    connection_.run(nextKeys(connection_.dialect(), table_.info->name, table_.key.front()),
                    std::span(&count, 1), [&](List& row) { drawn_.push_back(row[0]); });
  }
  if (drawn_.front().isNull()) return std::nullopt;
  const auto key = drawn_.front().as<std::int64_t>();
  drawn_.pop_front();
  ++given_;
  return key;
}

}  // namespace wend
