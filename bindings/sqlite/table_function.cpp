// wend(query, parameters): a table-valued function of SQLite, with a JSON object for each row.
#include <fmt/core.h>
#include <sqlite3ext.h>

#include <array>
#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <thread>

#include "runtime/api/session.hpp"
#include "runtime/backend/sqlite.hpp"

const sqlite3_api_routines* sqlite3_api = nullptr;

namespace wend {
namespace {

enum ColumnNumber { kValue, kQuery, kParameters };

/// Tells whether the host has called sqlite3_interrupt(), while wend works in memory and runs no
/// SQL that would fail. The progress handler is the host's, and sqlite3_is_interrupted() needs
/// SQLite 3.41. But in every version, a new statement fails as long as an interrupted one is
/// running.
class InterruptProbe {
 public:
  explicit InterruptProbe(sqlite3* host) : host_(host) {}

  /// Called whenever the host calls wend, on the host's thread.
  void enter() {
    thread_ = std::this_thread::get_id();
    due_ = Clock::now() + kInterval;
  }

  /// Any thread may ask, but only the one that holds the host's connection learns of an interrupt.
  bool isInterrupted() {
    if (thread_ != std::this_thread::get_id() || Clock::now() < due_) return false;
    due_ = Clock::now() + kInterval;
    return sqlite3_exec(host_, "SELECT 1", nullptr, nullptr, nullptr) == SQLITE_INTERRUPT;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kInterval{20};

  sqlite3* host_;
  std::atomic<std::thread::id> thread_;
  Clock::time_point due_;
};

/// One for each of the host's connections, so options and temporary graphs last as long as that.
struct Table : sqlite3_vtab {
  explicit Table(sqlite3* host) : sqlite3_vtab(), probe(host) {}

  InterruptProbe probe;
  std::shared_ptr<Session> session;
  /// Whether wend is at work, further up the stack.
  bool busy = false;
};

struct Cursor : sqlite3_vtab_cursor {
  std::optional<Result> result;
  /// The arguments, as they were given.
  std::array<std::optional<std::string>, 2> arguments;
  /// The current row. Empty after the last.
  std::string json;
  sqlite3_int64 number = 0;
};

std::string messageOf(const Error& error) {
  const auto& at = error.position();
  return fmt::format("wend: {}{}: {}{}", describe(error.kind()),
                     at ? fmt::format(" at {}:{}", at->line, at->column) : "", error.what(),
                     error.hint().empty() ? "" : "; " + error.hint());
}

int fail(sqlite3_vtab* table, const std::string& message) {
  sqlite3_free(table->zErrMsg);
  table->zErrMsg = sqlite3_mprintf("%s", message.c_str());
  return SQLITE_ERROR;
}

/// No exception may reach SQLite.
template <class Work>
int guarded(sqlite3_vtab_cursor* cursor, Work work) noexcept {
  auto& table = *static_cast<Table*>(cursor->pVtab);
  if (std::exchange(table.busy, true)) return fail(&table, "wend: a graph's table calls wend()");
  table.probe.enter();
  int status = SQLITE_OK;
  try {
    work(*static_cast<Cursor*>(cursor), *table.session);
  } catch (const Error& error) {
    status =
        error.kind() == ErrorKind::Cancelled ? SQLITE_INTERRUPT : fail(&table, messageOf(error));
  } catch (const std::bad_alloc&) {
    status = SQLITE_NOMEM;
  } catch (const std::exception& error) {
    status = fail(&table, error.what());
  }
  table.busy = false;
  return status;
}

int connect(sqlite3* host, void* /*data*/, int /*count*/, const char* const* /*words*/,
            sqlite3_vtab** result, char** message) noexcept {
  const int status =
      sqlite3_declare_vtab(host, "CREATE TABLE x (value TEXT, query HIDDEN, parameters HIDDEN)");
  if (status != SQLITE_OK) return status;
  try {
    auto table = std::make_unique<Table>(host);
    // SQL may come from a view in a file of unknown origin, and must not reach other files.
    table->session = std::make_shared<Session>(
        [&](const Interrupt& interrupt) { return borrowSqlite(host, interrupt); },
        OpenOptions{.readOnly = true, .fileAccess = false});
    table->session->options().set("state", "memory");
    table->session->onPoll([self = table.get()] {
      if (self->probe.isInterrupted()) self->session->cancel();
    });
    *result = table.release();
    return SQLITE_OK;
  } catch (const std::exception& error) {
    *message = sqlite3_mprintf("wend: %s", error.what());
    return SQLITE_ERROR;
  }
}

/// Only a plan that knows all the arguments that are given will do.
int bestIndex(sqlite3_vtab* table, sqlite3_index_info* plan) noexcept {
  std::array<int, 3> constraintOn = {-1, -1, -1};
  for (int i = 0; i < plan->nConstraint; ++i) {
    const auto& constraint = plan->aConstraint[i];
    if (constraint.iColumn <= kValue || constraint.op != SQLITE_INDEX_CONSTRAINT_EQ) continue;
    if (constraint.usable == 0) return SQLITE_CONSTRAINT;
    constraintOn.at(constraint.iColumn) = i;
  }
  if (constraintOn[kQuery] < 0) return fail(table, "wend() needs a query");
  for (const int column : {kQuery, kParameters}) {
    if (constraintOn.at(column) >= 0) plan->aConstraintUsage[constraintOn.at(column)] = {column, 1};
  }
  // It is dear, so SQLite should not run it again for each row of a table that it is joined to.
  plan->estimatedCost = 1e6;
  return SQLITE_OK;
}

Map parametersOf(const std::optional<std::string>& json) {
  if (!json) return {};
  const Value object = fromJson(*json);
  if (const auto* map = object.getIf<Map>()) return *map;
  throw Error(ErrorKind::Argument,
              fmt::format("the parameters must be a JSON object, not {}", describe(object.type())));
}

void advance(Cursor& cursor, Session& /*session*/) {
  cursor.json.clear();
  ++cursor.number;
  const Row* row = cursor.result->next();
  if (row == nullptr) return;
  const std::vector<std::string>& columns = cursor.result->columns();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    cursor.json +=
        fmt::format("{}{}:{}", i == 0 ? '{' : ',', toJson(columns[i]), toJson((*row)[i]));
  }
  cursor.json += columns.empty() ? "{}" : "}";
}

int filter(sqlite3_vtab_cursor* base, int /*plan*/, const char* /*name*/, int count,
           sqlite3_value** values) noexcept {
  return guarded(base, [&](Cursor& cursor, Session& session) {
    cursor.result.reset();
    cursor.arguments = {};
    cursor.number = 0;
    for (int i = 0; i < count; ++i) {
      if (const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(values[i]))) {
        cursor.arguments.at(i).emplace(text, sqlite3_value_bytes(values[i]));
      }
    }
    const auto& [query, parameters] = cursor.arguments;
    if (!query) throw Error(ErrorKind::Argument, "the query is NULL");
    cursor.result = session.query(*query, parametersOf(parameters));
    if (session.inTransaction()) {
      session.query("ROLLBACK", {});
      throw Error(ErrorKind::Unsupported, "transactions belong to the host", {},
                  "write BEGIN in SQL");
    }
    advance(cursor, session);
  });
}

int column(sqlite3_vtab_cursor* base, sqlite3_context* context, int number) noexcept {
  const auto& cursor = *static_cast<Cursor*>(base);
  if (number != kValue && !cursor.arguments.at(number - kQuery)) return SQLITE_OK;
  const std::string& text = number == kValue ? cursor.json : *cursor.arguments.at(number - kQuery);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite's constant
  sqlite3_result_text64(context, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
  return SQLITE_OK;
}

// With no xCreate, the table exists under the module's name, and no other can be made.
constexpr sqlite3_module kModule = {
    .xConnect = connect,
    .xBestIndex = bestIndex,
    .xDisconnect =
        [](sqlite3_vtab* table) {
          delete static_cast<Table*>(table);
          return SQLITE_OK;
        },
    .xOpen =
        [](sqlite3_vtab* /*table*/, sqlite3_vtab_cursor** cursor) {
          *cursor = new (std::nothrow) Cursor();
          return *cursor != nullptr ? SQLITE_OK : SQLITE_NOMEM;
        },
    .xClose =
        [](sqlite3_vtab_cursor* cursor) {
          delete static_cast<Cursor*>(cursor);
          return SQLITE_OK;
        },
    .xFilter = filter,
    .xNext = [](sqlite3_vtab_cursor* cursor) { return guarded(cursor, advance); },
    .xEof =
        [](sqlite3_vtab_cursor* cursor) {
          return static_cast<Cursor*>(cursor)->json.empty() ? 1 : 0;
        },
    .xColumn = column,
    .xRowid =
        [](sqlite3_vtab_cursor* cursor, sqlite3_int64* number) {
          *number = static_cast<Cursor*>(cursor)->number;
          return SQLITE_OK;
        },
};

}  // namespace
}  // namespace wend

// NOLINTNEXTLINE(readability-identifier-naming): SQLite derives this name from the file's.
extern "C" int sqlite3_wend_init(sqlite3* host, char** message, const sqlite3_api_routines* api) {
  sqlite3_api = api;
  constexpr int kOldestVersion = 3'037'000;
  if (sqlite3_libversion_number() < kOldestVersion) {
    *message = sqlite3_mprintf("wend needs SQLite 3.37 or later, not %s", sqlite3_libversion());
    return SQLITE_ERROR;
  }
  return sqlite3_create_module(host, "wend", &wend::kModule, nullptr);
}
