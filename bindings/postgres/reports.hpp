// wend's errors and notices as the server's.
#pragma once

#include <vector>

#include "bindings/postgres/server.hpp"

namespace wend::postgres {

/// The text of a query.
struct QueryText {
  std::string utf8;
  /// As the caller gave it.
  const char* original = nullptr;
};

/// Makes the exception that is being handled the failure, unless there is one already. The server's
/// own error has the SQLSTATE and the fields that its clients look for.
void failWithCurrentException(const QueryText& query) noexcept;
/// Takes the place of the cancel by which an Alarm has stopped the server.
void failWithTimeout() noexcept;

/// One statement of the client's may call wend for each of many rows, so it gets each notice once.
void announce(const std::vector<Notice>& notices, const QueryText& query);

}  // namespace wend::postgres
