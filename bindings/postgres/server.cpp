#include "bindings/postgres/server.hpp"

#include <utility>

#include "runtime/backend/postgres_connection.hpp"

namespace wend::postgres {
namespace {

ErrorData* currentFailure = nullptr;

/// Its memory outlives every subtransaction, and holds one error at a time.
void saveFailure() {
  static MemoryContext memory = nullptr;
  if (memory == nullptr) {
    memory = AllocSetContextCreate(TopMemoryContext, "wend failure", ALLOCSET_SMALL_SIZES);
  }
  currentFailure = nullptr;
  MemoryContextReset(memory);
  MemoryContextSwitchTo(memory);
  currentFailure = CopyErrorData();
  FlushErrorState();
  // That would be a place in wend's SQL, which a client would look for in its own.
  currentFailure->cursorpos = 0;
}

}  // namespace

const ErrorData* failure() { return currentFailure; }

void dismissFailure() { currentFailure = nullptr; }

bool isInterruption(const ErrorData& error) {
  const int category = ERRCODE_TO_CATEGORY(error.sqlerrcode);
  return category == ERRCODE_OPERATOR_INTERVENTION || category == ERRCODE_TRANSACTION_ROLLBACK;
}

void raiseFailure() {
  if (currentFailure != nullptr) ReThrowError(std::exchange(currentFailure, nullptr));
}

bool attempt(void (*call)(void*) noexcept, void* data) noexcept {
  MemoryContext memory = CurrentMemoryContext;
  volatile bool ended = false;
  PG_TRY();
  {
    call(data);
    ended = true;
  }
  PG_CATCH();
  { saveFailure(); }
  PG_END_TRY();
  MemoryContextSwitchTo(memory);
  return ended;
}

void throwFailure() {
  const ErrorData& error = *currentFailure;
  const std::string cause = error.message != nullptr ? error.message : "";
  if (isInterruption(error)) throw Error(ErrorKind::Cancelled, cause);
  throw postgresRefusal(unpack_sql_state(error.sqlerrcode), cause, {});
}

std::string_view fromServer(std::string_view text) {
  const char* converted = pg_server_to_any(text.data(), static_cast<int>(text.size()), PG_UTF8);
  return converted == text.data() ? text : converted;
}

const char* toServer(const std::string& text) {
  if (text.size() >= MaxAllocSize) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("PostgreSQL holds no value of a gigabyte or more"));
  }
  return pg_any_to_server(text.c_str(), static_cast<int>(text.size()), PG_UTF8);
}

}  // namespace wend::postgres
