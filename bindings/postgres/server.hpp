// The boundary between wend's C++ and the server's C.
//
// The server reports an error by a long jump, and wend by an exception. Neither may cross the
// other's frames, so each call into the server that can fail goes through callServer(). That stops
// the jump, saves the error as the *failure*, and throws.
//
// An error leaves the server half-way through its work, with locks and pins that only an abort
// releases. Invariant: while there is a failure, callServer() calls nothing. The failure ends in
// one of two ways: a subtransaction around it is rolled back, or it is raised again once all of
// wend's frames are gone. So the engine cannot swallow one.
#pragma once

// These come first, since the server's headers redefine some of their names.
#include <fmt/core.h>

#include <string>
#include <string_view>
#include <type_traits>

#include "wend/error.hpp"

extern "C" {
#include <postgres.h>
// The other headers need postgres.h before them.
#include <access/htup_details.h>
#include <access/xact.h>
#include <catalog/pg_type.h>
#include <commands/trigger.h>
#include <executor/spi.h>
#include <fmgr.h>
#include <funcapi.h>
#include <mb/pg_wchar.h>
#include <miscadmin.h>
#include <parser/analyze.h>
#include <storage/latch.h>
#include <storage/lock.h>
#include <storage/sinval.h>
#include <tcop/tcopprot.h>
#include <utils/array.h>
#include <utils/builtins.h>
#include <utils/guc.h>
#include <utils/inval.h>
#include <utils/jsonb.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <utils/snapmgr.h>
#include <utils/syscache.h>
#include <utils/timeout.h>
#include <utils/tuplestore.h>
}

// The headers of wend, of abseil and of the standard library use these names too.
#undef Abs
#undef Max
#undef Min
#undef dgettext
#undef dngettext
#undef fprintf
#undef gettext
#undef makeNode
#undef ngettext
#undef printf
#undef snprintf
#undef sprintf
#undef strerror
#undef vfprintf
#undef vprintf
#undef vsnprintf
#undef vsprintf

namespace wend::postgres {

/// The failure, or a null pointer.
const ErrorData* failure();
/// Ends the failure. The caller must have rolled back a subtransaction around it, or must raise
/// another error in its place. Its data stays valid until the next one is saved.
void dismissFailure();
/// Whether the failure stops the whole statement, as a cancel or a deadlock does.
bool isInterruption(const ErrorData& error);
/// Jumps if there is a failure. No frame of the caller's may have anything to destroy.
void raiseFailure();

/// Runs `call(data)` whether or not there is a failure, and says whether it ended without an error.
bool attempt(void (*call)(void*) noexcept, void* data) noexcept;
[[noreturn]] void throwFailure();

template <class Call>
bool attempt(Call call) noexcept {
  return attempt([](void* data) noexcept { (*static_cast<Call*>(data))(); }, &call);
}

/// The server may jump out of `call`, which therefore must hold nothing with a destructor, and must
/// not throw. The current memory context is the same afterwards.
template <class Call>
auto callServer(Call call) {
  using Returned = std::invoke_result_t<Call>;
  if constexpr (std::is_void_v<Returned>) {
    if (failure() != nullptr || !attempt(call)) throwFailure();
  } else {
    static_assert(std::is_trivially_destructible_v<Returned>);
    Returned returned{};
    callServer([&] { returned = call(); });
    return returned;
  }
}

/// For destructors. After a failure, the abort cleans up in its place.
template <class Call>
void cleanUp(Call call) noexcept {
  if (failure() == nullptr) attempt(call);
}

// wend's text is UTF-8, and the server's is in the database's encoding. Both of these may jump, and
// may give text in the current memory context.

std::string_view fromServer(std::string_view text);
const char* toServer(const std::string& text);

}  // namespace wend::postgres
