#include "runtime/import/bulk_load.hpp"

#include <array>

#include "codegen/schema_sql.hpp"

namespace wend {
namespace {

constexpr int kLoadingCacheKb = 32'768;
/// SQLite sorts in runs as large as its cache, and fastest in those that fit the processor's.
constexpr int kSortingCacheKb = 2048;

SqlStatement insertRows(const Dialect& dialect, const std::string& table, const Columns& columns,
                        std::size_t count) {
  SqlList rows;
  rows.reserve(count);
  for (std::size_t row = 0; row < count; ++row) {
    SqlList values;
    for (const Column& column : columns) {
      values.push_back(Sql::argument(row * columns.size() + values.size(), column.type));
    }
    rows.push_back(sql("({})", values));
  }
  // On a failure the whole import is rolled back, so SQLite need keep no journal of the statement.
  return sql("INSERT OR FAIL INTO {} VALUES {}", Sql::name(table), rows).render(dialect);
}

}  // namespace

BulkLoad::BulkLoad(Connection& connection)
    : connection_(connection), traits_(connection.dialect().traits()) {
  if (!traits_.hasPragmas) return;
  // A mapped file would count as the process's memory.
  constexpr auto kSettings =
      std::to_array<std::pair<std::string_view, int>>({{"mmap_size", 0},
                                                       {"cache_size", -kLoadingCacheKb},
                                                       {"threads", 2},
                                                       {"analysis_limit", 2000}});
  for (const auto& [name, value] : kSettings) {
    const auto old = connection.rows({fmt::format("PRAGMA {}", name), {}, {ColumnType::Integer}});
    if (old.empty()) continue;
    undo_.push_back({fmt::format("PRAGMA {} = {}", name, old[0][0].toString())});
    connection.run({fmt::format("PRAGMA {} = {}", name, value)});
  }
}

BulkLoad::~BulkLoad() {
  try {
    for (const SqlStatement& statement : undo_) connection_.run(statement);
  } catch (const Error&) {
    // The connection stays right, and only slower.
  }
}

void BulkLoad::addRows(const std::string& table, const Columns& columns, Generator<List> rows) {
  if (traits_.loadsByCopy) return connection_.load(table, typesOf(columns), rows);
  constexpr std::size_t kValuesPerStatement = 256;
  constexpr std::size_t kMostBytes = std::size_t{4} << 20U;
  const std::size_t width = columns.size();
  const std::size_t count = std::max<std::size_t>(1, kValuesPerStatement / width);
  const SqlStatement many = insertRows(connection_.dialect(), table, columns, count);
  const SqlStatement one = insertRows(connection_.dialect(), table, columns, 1);
  List batch;
  std::size_t bytes = 0;
  const auto flush = [&] {
    const bool full = batch.size() == count * width;
    if (full) connection_.run(many, batch);
    for (std::size_t i = 0; !full && i < batch.size(); i += width) {
      connection_.run(one, std::span(batch).subspan(i, width), {});
    }
    batch.clear();
    bytes = 0;
  };
  for (List& row : rows) {
    for (Value& value : row) {
      if (const auto* text = value.getIf<std::string>()) bytes += text->size();
      batch.push_back(std::move(value));
    }
    if (batch.size() == count * width || bytes > kMostBytes) flush();
  }
  flush();
}

void BulkLoad::addIndex(const SqlStatement& statement) {
  if (traits_.hasPragmas)
    connection_.run({fmt::format("PRAGMA cache_size = -{}", kSortingCacheKb)});
  connection_.run(statement);
  if (traits_.hasPragmas)
    connection_.run({fmt::format("PRAGMA cache_size = -{}", kLoadingCacheKb)});
}

std::int64_t BulkLoad::addEnds(const std::string& nodes, const std::string& edges,
                               const Column& from, const Column& to, bool isFirst) {
  // In order, the two indexes can be merged, and the new rows go to the table's end.
  return connection_.run(
      sql("INSERT INTO {} SELECT {} FROM {} UNION SELECT {} FROM {}{} ORDER BY 1", Sql::name(nodes),
          Sql::name(from.name), Sql::name(edges), Sql::name(to.name), Sql::name(edges),
          isFirst ? Sql() : sql(" EXCEPT SELECT * FROM {}", Sql::name(nodes)))
          .render(connection_.dialect()));
}

}  // namespace wend
