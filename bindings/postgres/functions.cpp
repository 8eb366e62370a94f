// wend(query, parameters) and wend_rows(query, parameters): the engine, inside a PostgreSQL
// backend.
#include <map>

#include "bindings/postgres/reports.hpp"
#include "bindings/postgres/row_store.hpp"
#include "bindings/postgres/settings.hpp"
#include "bindings/postgres/spi_connection.hpp"

namespace wend::postgres {
namespace {

/// A session, with its temporary graphs, its USE and all that its connection keeps.
class Engine {
 public:
  Engine() {
    const auto open = [&](const Interrupt& interrupt) {
      auto connection = std::make_unique<SpiConnection>(interrupt);
      connection_ = connection.get();
      return connection;
    };
    session_ = std::make_shared<Session>(open, OpenOptions{.fileAccess = false});
    session_->onPoll([session = session_.get()] {
      if (InterruptPending != 0) cleanUp([] { CHECK_FOR_INTERRUPTS(); });
      if (failure() != nullptr && isInterruption(*failure())) session->cancel();
    });
  }

  bool isBusy() const { return busy_; }

  /// Leaves a failure if it does not succeed.
  void answer(const QueryText& query, const Map& parameters, RowStore& rows) noexcept {
    busy_ = true;
    try {
      connection_->beginCall();
      applySettings(*session_);
      const SpiScope spi;
      Result result = start(query.utf8, parameters);
      rows.fill(result);
      spi.close();
      announce(result.notices(), query);
    } catch (...) {
      failWithCurrentException(query);
    }
    if (connection_->endCall()) failWithTimeout();
    busy_ = false;
  }

 private:
  /// Under READ COMMITTED, a write that meets another's starts again, as one in SQL would.
  Result start(const std::string& query, const Map& parameters) {
    constexpr int kMostTries = 1000;
    for (int tries = 1;; ++tries) {
      try {
        return session_->query(query, parameters);
      } catch (const Error&) {
        if (tries == kMostTries || !connection_->recoverFromConflict()) throw;
      }
    }
  }

  SpiConnection* connection_ = nullptr;
  std::shared_ptr<Session> session_;
  bool busy_ = false;
};

/// Code that runs with its owner's rights has an engine of its own. Otherwise a caller's temporary
/// graph could take the place of the one that it means, and have it read any of the owner's tables.
Engine& usualEngine() {
  // They are never destroyed, since the server may exit in the middle of a call.
  static auto* const kEngines = new std::map<Oid, Engine>();
  const bool asOwner = InLocalUserIdChange() || InSecurityRestrictedOperation();
  return (*kEngines)[asOwner ? GetUserId() : InvalidOid];
}

QueryText queryOf(FunctionCallInfo fcinfo) {
  QueryText query;
  query.utf8 = callServer([&] {
    if (PG_ARGISNULL(0)) {
      ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("the query is null"));
    }
    query.original = text_to_cstring(PG_GETARG_TEXT_PP(0));
    return fromServer(query.original);
  });
  return query;
}

Map parametersOf(FunctionCallInfo fcinfo) {
  if (PG_ARGISNULL(1)) return {};
  const Value object = fromJson(callServer([&] {
    Jsonb* given = PG_GETARG_JSONB_P(1);
    return fromServer(JsonbToCString(nullptr, &given->root, static_cast<int>(VARSIZE(given))));
  }));
  if (const auto* map = object.getIf<Map>()) return *map;
  throw Error(ErrorKind::Argument,
              fmt::format("the parameters must be a JSON object, not {}", describe(object.type())));
}

void answerCall(FunctionCallInfo call, RowForm form) noexcept {
  try {
    const QueryText query = queryOf(call);
    const Map parameters = parametersOf(call);
    RowStore rows(call, form);
    Engine& engine = usualEngine();
    // A view or a trigger of the graph's own tables may call wend in turn.
    if (engine.isBusy()) return Engine().answer(query, parameters, rows);
    engine.answer(query, parameters, rows);
  } catch (...) {
    failWithCurrentException({});
  }
}

Datum serve(FunctionCallInfo call, RowForm form) {
  check_stack_depth();
  answerCall(call, form);
  raiseFailure();
  return 0;
}

}  // namespace
}  // namespace wend::postgres

// NOLINTBEGIN(readability-identifier-naming, bugprone-reserved-identifier): the server's names.
extern "C" {

PG_MODULE_MAGIC;
PG_FUNCTION_INFO_V1(wend_objects);
PG_FUNCTION_INFO_V1(wend_rows);

PGDLLEXPORT void _PG_init() {
  wend::postgres::defineSettings();
  wend::postgres::followServer();
}

Datum wend_objects(PG_FUNCTION_ARGS) {
  return wend::postgres::serve(fcinfo, wend::postgres::RowForm::Object);
}

Datum wend_rows(PG_FUNCTION_ARGS) {
  return wend::postgres::serve(fcinfo, wend::postgres::RowForm::Columns);
}
}
// NOLINTEND(readability-identifier-naming, bugprone-reserved-identifier)
