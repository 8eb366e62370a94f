#include "runtime/backend/standbys.hpp"

#include <thread>

#include "runtime/backend/postgres.hpp"

namespace wend {
namespace {

// A transaction that commits with synchronous_commit off is visible before its record is flushed.
// So the position is the end of all that has been put in the log.
constexpr const char* kPosition = R"(
SELECT system_identifier::text, current_database()::text,
       extract(epoch FROM pg_postmaster_start_time())::text,
       CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn()
            ELSE pg_current_wal_insert_lsn() END::text,
       pg_current_snapshot()::text,
       (SELECT json_object_agg(name, current_setting(name))::text
        FROM unnest(ARRAY['TimeZone', 'lc_monetary', 'bytea_output']) name)
FROM pg_control_system())";

// The log's last records may belong to no commit, and then may stay unsent for many seconds. So it
// is also enough that every transaction that had ended for the snapshot has ended on the standby.
// Those below the standby's own xmin have, and the rest are looked up, unless they are too many.
constexpr const char* kHasReplayed = R"(
SELECT CASE WHEN pg_last_wal_replay_lsn() >= $1::pg_lsn THEN TRUE
            WHEN reached < horizon OR horizon - oldest > 10000 THEN FALSE
            ELSE NOT EXISTS (
              SELECT FROM generate_series(oldest, horizon - 1) id
              WHERE pg_visible_in_snapshot(id::text::xid8, $2::pg_snapshot)
                AND pg_xact_status(id::text::xid8) = 'in progress') END
FROM (SELECT pg_snapshot_xmin(own)::text::bigint, pg_snapshot_xmax(own)::text::bigint,
             pg_snapshot_xmax($2::pg_snapshot)::text::bigint
      FROM pg_current_snapshot() own) ids (oldest, reached, horizon)
WHERE pg_is_in_recovery())";

constexpr const char* kAdoptSettings =
    "SELECT set_config(key, value, TRUE) FROM json_each_text($1::json) "
    "WHERE current_setting(key) <> value";

}  // namespace

LogPosition LogPosition::of(Connection& connection) {
  const List row = connection.rows({kPosition, {}, std::vector(6, ColumnType::Text), true}).at(0);
  return {row[0], row[1], row[2], row[3], row[4], row[5]};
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
                                            {position.place, position.snapshot});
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
  connection_->rows({kAdoptSettings, {}, {ColumnType::Text}, true}, {position.settings});
  return *connection_;
}

}  // namespace wend
