#include "runtime/backend/postgres_link.hpp"

#include <fmt/core.h>
#include <libpq-fe.h>

#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <unordered_map>

#include "core/strings.hpp"
#include "runtime/backend/postgres_connection.hpp"
#include "runtime/backend/postgres_text.hpp"
#include "runtime/backend/pqxx_versions.hpp"

namespace wend {
namespace {

/// The first line of a server's message, without its "ERROR:".
std::string causeOf(const std::exception& error) {
  std::string_view text = error.what();
  text = text.substr(0, text.find('\n'));
  for (const std::string_view prefix : {"ERROR:", "FATAL:"}) {
    if (text.starts_with(prefix)) text.remove_prefix(prefix.size());
  }
  return std::string(trim(text));
}

/// Such as the key that breaks a constraint.
std::string detailOf(const std::exception& error) {
  constexpr std::string_view kMark = "\nDETAIL:";
  std::string_view text = error.what();
  const std::size_t mark = text.find(kMark);
  if (mark == std::string_view::npos) return {};
  text.remove_prefix(mark + kMark.size());
  return std::string(trim(text.substr(0, text.find('\n'))));
}

/// The error for a statement that the server refused.
Error refusalOf(const std::exception& error) {
  const auto* refusal = dynamic_cast<const pqxx::sql_error*>(&error);
  return postgresRefusal(refusal != nullptr ? std::string(refusal->sqlstate()) : "", causeOf(error),
                         detailOf(error));
}

/// libpq quotes the URI when it cannot parse it, and takes part of a password for the host, the
/// port or the database if an @ or a / in it is not encoded.
bool mayLeakPassword(const std::string& uri) {
  char* message = nullptr;
  PQconninfoOption* options = PQconninfoParse(uri.c_str(), &message);
  PQconninfoFree(options);
  PQfreemem(message);
  const std::string_view rest = std::string_view(uri).substr(uri.find("://") + 3);
  const std::size_t at = rest.rfind('@');
  return options == nullptr ||
         (at != std::string::npos && rest.find(':') < at && rest.find_first_of("@/") < at);
}

std::unique_ptr<pqxx::connection> open(const std::string& uri) {
  // Defaults go first, so that the URI's own parameters override them.
  const std::size_t query = uri.find('?', uri.substr(0, uri.find('/', uri.find("://") + 3)).size());
  std::string defaults =
      "fallback_application_name=wend&keepalives_idle=10&keepalives_interval=5&keepalives_count=4";
  if (std::getenv("PGCONNECT_TIMEOUT") == nullptr) defaults += "&connect_timeout=10";
  const std::size_t mark = query != std::string::npos ? query : uri.find('?', uri.rfind('@') + 1);
  const std::string full = mark == std::string::npos
                               ? uri + '?' + defaults
                               : uri.substr(0, mark + 1) + defaults + '&' + uri.substr(mark + 1);
  try {
    auto connection = std::make_unique<pqxx::connection>(full);
    forbidReconnecting(*connection);
    return connection;
  } catch (const std::exception& error) {
    if (!mayLeakPassword(uri)) {
      throw Error(ErrorKind::Connection, "cannot connect to PostgreSQL: " + causeOf(error));
    }
    throw Error(ErrorKind::Connection, "cannot connect to PostgreSQL: the URI seems malformed", {},
                "write postgresql://user:password@host:port/database, and percent-encode any "
                "@, / or % in the password");
  }
}

}  // namespace

struct PostgresLink::State {
  State(const std::string& uri, const Interrupt& watched)
      : interrupt(watched), connection(open(uri)), session(*connection) {}

  /// Runs a call into libpqxx, and turns whatever it throws into an Error.
  template <class Call>
  auto translating(Call call) {
    try {
      if (!lost) return call();
    } catch (const Error&) {
      throw;
    } catch (const std::exception& error) {
      lost = !connection->is_open() || dynamic_cast<const pqxx::broken_connection*>(&error);
      if (!lost) interrupt.check();
      if (!lost) throw refusalOf(error);
    }
    throw Error(ErrorKind::Connection, "the connection to PostgreSQL was lost", {},
                "any open transaction is rolled back; open the database again");
  }

  /// The same, for a call that the watcher may cancel.
  template <class Call>
  auto watched(Call call) {
    interrupt.check();
    setBusy(true);
    const auto idle = [](State* state) { state->setBusy(false); };
    const std::unique_ptr<State, decltype(idle)> guard(this, idle);
    return translating(call);
  }

  void setBusy(bool value) {
    const std::lock_guard lock(mutex);
    busy = value;
  }

  void watch(const std::stop_token& stop) {
    std::unique_lock lock(mutex);
    constexpr std::chrono::milliseconds kPoll(50);
    while (!wake.wait_for(lock, stop, kPoll, [&] { return stop.stop_requested(); })) {
      try {
        if (busy && interrupt.raised()) connection->cancel_query();
      } catch (const std::exception&) {
        // The statement itself will find that the server is gone.
      }
    }
  }

  const Interrupt& interrupt;
  std::unique_ptr<pqxx::connection> connection;
  pqxx::nontransaction session;
  bool lost = false;
  bool pooled = false;
  /// By its text and the types of its columns, each statement's name, which is empty until it is
  /// prepared.
  std::unordered_map<std::string, std::string> statements;
  std::size_t prepared = 0;

  std::mutex mutex;
  std::condition_variable_any wake;
  bool busy = false;
  std::jthread watcher{[this](const std::stop_token& stop) { watch(stop); }};
};

PostgresLink::PostgresLink(const std::string& uri, const Interrupt& interrupt)
    : state_(std::make_unique<State>(uri, interrupt)) {
  // A pool greets its clients with a process id of its own making.
  state_->translating([&] {
    const pqxx::result row =
        state_->session.exec("SET client_encoding = 'UTF8'; SELECT pg_backend_pid()");
    state_->pooled = row[0][0].c_str() != std::to_string(state_->connection->backendpid());
  });
}

bool PostgresLink::pooled() const { return state_->pooled; }

std::size_t PostgresLink::statements() const { return state_->statements.size(); }

PostgresLink::~PostgresLink() = default;

void PostgresLink::control(const std::string& statements) {
  state_->translating([&] { state_->session.exec(statements); });
}

std::int64_t PostgresLink::run(const std::string& text, const Arguments& arguments,
                               const std::vector<ColumnType>& columns, const RowSink& sink) {
  const pqxx::result result = state_->watched([&] {
    constexpr std::size_t kLongestPrepared = 32'768;
    if (pooled() || text.size() > kLongestPrepared)
      return execText(state_->session, text, arguments);
    std::string key = text;
    for (const ColumnType type : columns) key += static_cast<char>(type);
    const auto [entry, first] = state_->statements.try_emplace(std::move(key));
    if (first) return execText(state_->session, text, arguments);
    if (entry->second.empty()) {
      // The name is recorded last, since preparing can fail or be cancelled.
      std::string name = fmt::format("wend_{}", ++state_->prepared);
      state_->connection->prepare(name, text);
      entry->second = std::move(name);
    }
    return execPrepared(state_->session, entry->second, arguments);
  });
  List row(columns.size());
  for (pqxx::result::size_type i = 0; sink && i < result.size(); ++i) {
    const auto source = result[i];
    for (std::size_t j = 0; j < columns.size(); ++j) {
      const auto field = source[static_cast<pqxx::row::size_type>(j)];
      row[j] = field.is_null() ? Value() : fromPostgres({field.c_str(), field.size()}, columns[j]);
    }
    sink(row);
  }
  return static_cast<std::int64_t>(result.affected_rows());
}

void PostgresLink::forgetStatements() {
  for (const auto& entry : std::exchange(state_->statements, {})) {
    if (entry.second.empty()) continue;
    state_->translating([&] { state_->connection->unprepare(entry.second); });
  }
}

void PostgresLink::copy(const std::string& table, Generator<List>& rows) {
  state_->watched([&] {
    auto copy = beginCopy(state_->session, table);
    try {
      PostgresTexts fields;
      for (const List& row : rows) {
        fields.clear();
        for (const Value& value : row) fields.push_back(toPostgres(value));
        writeCopyRow(copy, fields);
      }
    } catch (...) {
      // If the destructor ended the COPY and the server refused it, libpqxx would raise that error
      // from the next statement, which is the ROLLBACK.
      try {
        copy.complete();
      } catch (const std::exception&) {
        // The first error is the one to report.
      }
      throw;
    }
    copy.complete();
  });
}

}  // namespace wend
