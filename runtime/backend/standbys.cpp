#include "runtime/backend/standbys.hpp"

#include <thread>

#include "runtime/backend/postgres.hpp"

namespace wend {
namespace {

constexpr const char* kPosition = R"(
SELECT system_identifier::text, current_database()::text,
       extract(epoch FROM pg_postmaster_start_time())::text,
       CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn()
            ELSE pg_current_wal_flush_lsn() END::text,
       pg_snapshot_xmax(pg_current_snapshot())::text
FROM pg_control_system())";

// An idle server may flush its log to the middle of a record, which no standby can replay until the
// rest follows. So it is also enough that all transactions before the horizon have ended there.
constexpr const char* kHasReplayed = R"(
SELECT pg_last_wal_replay_lsn() >= $1::pg_lsn OR pg_snapshot_xmin(pg_current_snapshot()) >= $2::xid8
WHERE pg_is_in_recovery())";

}  // namespace

LogPosition LogPosition::of(Connection& connection) {
  const List row = connection.rows({kPosition, {}, std::vector(5, ColumnType::Text), true}).at(0);
  return {row[0], row[1], row[2], row[3], row[4]};
}

Standby::Standby(Connection& primary, std::size_t number)
    : idle_(primary.attached<Idle>()),
      number_(number),
      uri_(primary.attached<ReplicaLocations>().uris.at(number)),
      connection_(std::move(idle_[number])) {}

Standby::~Standby() {
  if (!transaction_) return;
  transaction_.reset();
  idle_[number_] = std::move(connection_);
}

bool Standby::hasReached(const LogPosition& position) {
  const LogPosition own = LogPosition::of(*connection_);
  if (own.system == position.system && own.database == position.database) {
    if (own.startTime == position.startTime) return true;  // It is the very same server.
    const auto replayed = connection_->rows({kHasReplayed, {}, {ColumnType::Boolean}},
                                            {position.place, position.horizon});
    if (!replayed.empty()) return replayed[0][0] == Value(true);
  }
  throw Error(ErrorKind::Database, "it is no standby of this database");
}

Connection& Standby::begin(const LogPosition& position, const Interrupt& interrupt) {
  try {
    if (connection_) LogPosition::of(*connection_);
  } catch (const Error&) {
    connection_.reset();  // The server may have been restarted since.
  }
  if (!uri_.starts_with("postgresql://") && !uri_.starts_with("postgres://")) {
    throw Error(ErrorKind::Connection, "its location is no postgresql:// URI");
  }
  if (!connection_) connection_ = openPostgres(uri_, true, interrupt);
  constexpr std::chrono::milliseconds kPause(10);
  constexpr int kTries = 100;
  for (int tries = 1; !hasReached(position); ++tries) {
    if (tries == kTries) throw Error(ErrorKind::Database, "it lags behind by over a second");
    std::this_thread::sleep_for(kPause);
  }
  transaction_.emplace(*connection_, Access::Read);
  return *connection_;
}

}  // namespace wend
