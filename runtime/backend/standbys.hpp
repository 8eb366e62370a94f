// Connections to the standbys of a PostgreSQL server.
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

/// Which database a server holds, and how far its log has come.
struct LogPosition {
  Value system;
  Value database;
  Value startTime;
  Value place;
  /// Which transactions have ended for the session.
  Value snapshot;
  /// Those of the session's settings by which values read differently, as a JSON object.
  Value settings;

  static LogPosition of(Connection& connection);
};

/// One of a connection's ReplicaLocations, in a transaction that sees all up to a position, under
/// the same settings. Its connection is kept for the next statement.
class Standby {
 public:
  /// Does not use the network yet.
  Standby(Connection& primary, std::size_t number);
  Standby(const Standby&) = delete;
  Standby& operator=(const Standby&) = delete;
  ~Standby();

  /// Any thread may call it. Throws if the server cannot be reached, is no copy of the database,
  /// or does not catch up within a second.
  Connection& begin(const LogPosition& position, const Interrupt& interrupt);

 private:
  using Idle = std::map<std::size_t, std::unique_ptr<Connection>>;

  bool hasReached(const LogPosition& position);

  Idle& idle_;
  std::size_t number_;
  std::string uri_;
  std::unique_ptr<Connection> connection_;
  std::optional<Transaction> transaction_;
};

}  // namespace wend
