#include "bindings/postgres/reports.hpp"

#include <set>

#include "bindings/postgres/settings.hpp"
#include "core/strings.hpp"
#include "runtime/store/budget.hpp"

namespace wend::postgres {
namespace {

int stateOf(const Error& error) {
  const auto mentions = [&](std::string_view word) {
    return std::string_view(error.what()).find(word) != std::string_view::npos;
  };
  switch (error.kind()) {
    case ErrorKind::Syntax: return ERRCODE_SYNTAX_ERROR;
    case ErrorKind::Semantic: return ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION;
    case ErrorKind::Unsupported: return ERRCODE_FEATURE_NOT_SUPPORTED;
    case ErrorKind::Type: return ERRCODE_DATATYPE_MISMATCH;
    case ErrorKind::Argument: return ERRCODE_INVALID_PARAMETER_VALUE;
    case ErrorKind::Arithmetic:
      return mentions("zero") ? ERRCODE_DIVISION_BY_ZERO : ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;
    case ErrorKind::Data:
    case ErrorKind::Import: return ERRCODE_DATA_EXCEPTION;
    // Only the temporary file of a search can fail in these ways.
    case ErrorKind::Connection:
    case ErrorKind::Database: return ERRCODE_SYSTEM_ERROR;
    case ErrorKind::Limit:
      if (mentions("past its timeout")) return ERRCODE_QUERY_CANCELED;
      return mentions("memory") ? ERRCODE_OUT_OF_MEMORY : ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case ErrorKind::Cancelled: return ERRCODE_QUERY_CANCELED;
  }
  return ERRCODE_INTERNAL_ERROR;
}

/// A message may quote a string that the server could not hold.
std::string wellFormed(std::string_view text) {
  std::string clean;
  while (!text.empty()) {
    const std::size_t length = std::min(validUtf8Length(text), text.find('\0'));
    clean += text.substr(0, length);
    if (length < text.size()) clean += '?';
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return clean;
}

/// In characters, from 1.
int offsetOf(const Position& position, std::string_view query) {
  std::size_t lineStart = 0;
  for (std::size_t line = 1; line < position.line; ++line) {
    lineStart = std::min(query.find('\n', lineStart), query.size() - 1) + 1;
  }
  return static_cast<int>(characterCount(query.substr(0, lineStart)) + position.column);
}

/// Throws for an error.
void report(int level, int state, const Notice& notice, const QueryText& query) {
  const std::string message = wellFormed(notice.message);
  const std::string hint = wellFormed(notice.hint);
  const Position place = notice.position.value_or(Position());
  const int offset = notice.position ? offsetOf(place, query.utf8) : 0;
  callServer([&] {
    const char* ownMessage = toServer(message);
    const char* ownHint = toServer(hint);
    ereport(level, errcode(state), errmsg_internal("%s", ownMessage),
            hint.empty() ? 0 : errhint("%s", ownHint),
            offset == 0 ? 0 : internalerrquery(query.original), internalerrposition(offset),
            offset == 0
                ? 0
                : errcontext("line %zu, column %zu of the Cypher query", place.line, place.column));
  });
}

/// Needs nothing of the server but its memory for errors, so it works after a failure.
void failPlainly(int state, const char* message, const char* hint = nullptr) noexcept {
  attempt([&] {
    ereport(ERROR, errcode(state), errmsg_internal("%s", message),
            hint == nullptr ? 0 : errhint("%s", hint));
  });
}

void reportError(const Error& error, const QueryText& query) {
  Notice notice{error.what(), error.position(), error.hint()};
  const auto* overBudget = dynamic_cast<const OverBudget*>(&error);
  if (overBudget != nullptr && overBudget->limit() >= mostMemory()) {
    notice.hint =
        "that is all that the setting wend.max_memory allows, which a superuser can raise";
  }
  report(ERROR, stateOf(error), notice, query);
}

}  // namespace

void failWithCurrentException(const QueryText& query) noexcept {
  if (failure() != nullptr) return;
  try {
    try {
      throw;
    } catch (const Error& error) {
      reportError(error, query);
    }
  } catch (const std::bad_alloc&) {
    failPlainly(ERRCODE_OUT_OF_MEMORY, "the process ran out of memory");
  } catch (const std::exception& error) {
    if (failure() == nullptr) failPlainly(ERRCODE_INTERNAL_ERROR, error.what());
  } catch (...) {
    failPlainly(ERRCODE_INTERNAL_ERROR, "wend failed for an unknown reason");
  }
}

void failWithTimeout() noexcept {
  failPlainly(ERRCODE_QUERY_CANCELED, "the statement ran past its timeout",
              "raise the option `timeout`, or set it to none");
}

void announce(const std::vector<Notice>& notices, const QueryText& query) {
  // A notice may quote a value that differs in every call, so they are not all remembered.
  constexpr std::size_t kMostRemembered = 1000;
  static TimestampTz statementStart = 0;
  static std::set<std::string> given;
  if (notices.empty()) return;
  const TimestampTz start = GetCurrentStatementStartTimestamp();
  if (std::exchange(statementStart, start) != start || given.size() > kMostRemembered)
    given.clear();
  for (const Notice& notice : notices) {
    if (given.insert(notice.message + '\n' + notice.hint).second) {
      report(NOTICE, ERRCODE_SUCCESSFUL_COMPLETION, notice, query);
    }
  }
}

}  // namespace wend::postgres
