// SQLite's binary JSON, which jsonb() writes from version 3.45 on. wend reads and changes it by
// itself, since a file may hold it whichever SQLite wend runs on. sqlite.org/jsonb.html has the
// format: each element is a header, with its type and size, and then its text or its children.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "wend/value.hpp"

namespace wend {

/// The same JSON as text, or nothing if the bytes are not binary JSON.
std::optional<std::string> jsonbToText(std::string_view bytes);

/// The object with the members of `patch`, and without those that are null there. Its other members
/// keep their bytes. Nothing if it is no object.
std::optional<std::string> patchJsonb(std::string_view object, const Map& patch);

}  // namespace wend
