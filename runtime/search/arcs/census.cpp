#include "runtime/search/arcs/census.hpp"

#include "codegen/census_sql.hpp"

namespace wend {
namespace {

/// A row has only the low 32 bits of an id, which put ids in order up to 2^31 apart.
constexpr std::int64_t kComparableIds = std::int64_t{1} << 30U;

struct TableDefinitions {
  Value text;
  std::int64_t oldestRunning;
  std::int64_t nextId;
};

std::optional<TableDefinitions> readDefinitions(Connection& connection, Census::Tables tables) {
  const std::vector<List> rows = connection.rows(tableDefinitionsSql(connection.dialect(), tables));
  // A server that has lost commits gives their transaction ids out again.
  const std::optional<std::string> history = connection.history();
  if (rows.empty() || !history) return std::nullopt;
  return {{rows[0][0].as<std::string>() + *history, rows[0][1].as<std::int64_t>(),
           rows[0][2].as<std::int64_t>()}};
}

/// Nothing if any row was written from the horizon on.
std::optional<std::int64_t> countOldRows(Connection& connection, const TableInfo& table,
                                         std::int64_t horizon, std::int64_t nextId) {
  const auto lowBits = [](std::int64_t id) {
    return std::to_string(static_cast<std::uint32_t>(id));
  };
  const List counts = connection.rows(rowVersionsSql(connection.dialect(), table),
                                      {lowBits(horizon), lowBits(nextId)})[0];
  if (counts[1].as<std::int64_t>() > 0) return std::nullopt;
  return counts[0].as<std::int64_t>();
}

}  // namespace

std::optional<Census> Census::take(Connection& connection, Tables tables) {
  const std::optional<TableDefinitions> now = readDefinitions(connection, tables);
  if (!now) return std::nullopt;
  Census census;
  census.definitions_ = now->text;
  census.horizon_ = now->oldestRunning;
  for (const TableInfo* table : tables) {
    const std::optional<std::int64_t> rows =
        countOldRows(connection, *table, census.horizon_, now->nextId);
    if (!rows) return std::nullopt;
    census.rows_.push_back(*rows);
  }
  return census;
}

bool Census::confirm(Connection& connection, Tables tables) {
  const std::optional<TableDefinitions> now = readDefinitions(connection, tables);
  if (!now || now->text != definitions_ || now->nextId - horizon_ > kComparableIds) return false;
  assert(tables.size() == rows_.size());  // The definitions name them.
  for (std::size_t i = 0; i < tables.size(); ++i) {
    if (countOldRows(connection, *tables[i], horizon_, now->nextId) != rows_[i]) return false;
  }
  horizon_ = now->oldestRunning;
  ++confirmations_;
  return true;
}

}  // namespace wend
