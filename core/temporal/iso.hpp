// Temporal values and durations in ISO 8601. The parsers throw Error.
#pragma once

#include <string>
#include <string_view>

#include "wend/temporal.hpp"

namespace wend {

std::string toIso(const Temporal& value);
std::string toIso(const Duration& duration);
/// "Z" or "+01:00".
std::string offsetText(std::int32_t offset);

/// What the text leaves out is the first month or day, midnight, and UTC.
Temporal parseTemporal(std::string_view text, Temporal::Kind kind);
Duration parseDuration(std::string_view text);
/// The present instant, in the zone that an offset or a name gives.
Temporal parseZone(std::string_view text);

}  // namespace wend
