#include "formats/format.hpp"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace wend::repl {
namespace {

constexpr auto kFormats = std::to_array<Format>({{"table", openTable},
                                                 {"csv", openCsv},
                                                 {"tsv", openTsv},
                                                 {"json", openJson},
                                                 {"jsonl", openJsonLines},
                                                 {"markdown", openMarkdown},
                                                 {"dot", openDot},
                                                 {"geojson", openGeoJson}});

}  // namespace

std::span<const Format> formats() { return kFormats; }

std::string formatNames() {
  std::string names;
  for (const Format& format : kFormats) (names += names.empty() ? "" : ", ") += format.name;
  return names;
}

const Format& formatNamed(std::string_view name) {
  for (const Format& format : kFormats) {
    if (format.name == name) return format;
  }
  throw std::invalid_argument(
      fmt::format("there is no format `{}`; use one of {}", name, formatNames()));
}

}  // namespace wend::repl
