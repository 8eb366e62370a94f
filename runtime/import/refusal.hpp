// How an import says what is wrong with a file.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "wend/error.hpp"

namespace wend {

[[noreturn]] inline void refuseFile(std::string_view place, std::string_view cause,
                                    std::string hint = {}) {
  throw Error(ErrorKind::Import, fmt::format("{}: {}", place, cause), {}, std::move(hint));
}

[[noreturn]] inline void cannotRead(std::string_view path, std::string_view cause,
                                    std::string hint = {}) {
  refuseFile(fmt::format("cannot read {}", path), cause, std::move(hint));
}

}  // namespace wend
