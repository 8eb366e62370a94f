#include "core/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <thread>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

constexpr std::array<std::string_view, 10> kStrategies = {
    "auto",   "dijkstra",   "bidirectional", "set",       "bfs",
    "window", "supersteps", "segments",      "hierarchy", "restricted-bfs"};
constexpr std::array<std::string_view, 3> kStates = {"auto", "memory", "sql"};

constexpr std::array<std::string_view, 2> kSwitch = {"on", "off"};

struct Unit {
  std::string_view name;
  double size;
};
constexpr std::array<Unit, 5> kSizeUnits = {
    {{"TB", 0x1p40}, {"GB", 0x1p30}, {"MB", 0x1p20}, {"KB", 0x1p10}, {"B", 1}}};
constexpr std::array<Unit, 5> kTimeUnits = {
    {{"ms", 1}, {"s", 1e3}, {"m", 6e4}, {"min", 6e4}, {"h", 36e5}}};

[[noreturn]] void refuse(std::string_view option, std::string_view value, std::string hint) {
  throw Error(ErrorKind::Argument, fmt::format("the option {} cannot be `{}`", option, value), {},
              std::move(hint));
}

std::size_t choose(std::string_view option, std::string_view value,
                   std::span<const std::string_view> choices) {
  const auto found = std::find(choices.begin(), choices.end(), lowerAscii(value));
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  const std::vector<std::string> names(choices.begin(), choices.end());
  refuse(option, value, "use " + alternatives(names));
}

/// A positive number followed by one of the units, in the smallest of them.
std::optional<std::int64_t> quantity(std::string_view text, std::span<const Unit> units) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const auto number = parseFloat(text.substr(0, digits));
  const Unit* unit = findIf(
      units, [&](const Unit& u) { return equalsIgnoringCase(u.name, trim(text.substr(digits))); });
  if (!number || unit == nullptr || *number <= 0) return std::nullopt;
  constexpr double kLargest = 0x1p42;  // Over a century, and four terabytes.
  return static_cast<std::int64_t>(std::min(std::ceil(*number * unit->size), kLargest));
}

}  // namespace

std::string_view nameOf(Strategy strategy) {
  return kStrategies.at(static_cast<std::size_t>(strategy));
}
std::string_view nameOf(State state) { return kStates.at(static_cast<std::size_t>(state)); }

Options::Options() : threads(std::max(1U, std::thread::hardware_concurrency())) {}

void Options::set(std::string_view option, std::string_view value) {
  const std::string name = lowerAscii(option);
  if (name == "strategy") {
    strategy = static_cast<Strategy>(choose(name, value, kStrategies));
  } else if (name == "state") {
    state = static_cast<State>(choose(name, value, kStates));
  } else if (name == "index") {
    if (value.empty()) refuse(name, value, "use auto, none, or the name of a path index");
    useIndexes = !equalsIgnoringCase(value, "none");
    index = useIndexes && !equalsIgnoringCase(value, "auto") ? value : "";
  } else if (name == "rewrites") {
    rewrites = choose(name, value, kSwitch) == 0;
  } else if (name == "threads") {
    const auto count = parseInteger(value);
    if (!count || *count < 1) refuse(name, value, "use a whole number, 1 or more");
    threads = static_cast<std::size_t>(*count);
  } else if (name == "memory") {
    const auto bytes = quantity(value, kSizeUnits);
    if (!bytes) refuse(name, value, "use a size such as 64MB or 2GB");
    memoryBytes = static_cast<std::size_t>(*bytes);
  } else if (name == "timeout") {
    const auto time = quantity(value, kTimeUnits);
    if (!time && lowerAscii(value) != "none") {
      refuse(name, value, "use none, or a time such as 500ms or 30s");
    }
    timeout = time ? std::optional(std::chrono::milliseconds(*time)) : std::nullopt;
  } else {
    std::vector<std::string> names;
    for (const auto& entry : toMap()) names.push_back(entry.first);
    const std::string nearest = suggest(name, names);
    throw Error(ErrorKind::Argument, fmt::format("there is no option `{}`", option), {},
                nearest.empty() ? "use " + alternatives(names) : nearest);
  }
}

Map Options::toMap() const {
  return {{"strategy", nameOf(strategy)},
          {"state", nameOf(state)},
          {"index", index.empty() ? std::string(useIndexes ? "auto" : "none") : index},
          {"threads", std::to_string(threads)},
          {"rewrites", rewrites ? "on" : "off"},
          {"memory", formatSize(memoryBytes)},
          {"timeout", timeout ? fmt::format("{}ms", timeout->count()) : "none"}};
}

std::string formatSize(std::size_t bytes) {
  const Unit* unit = findIf(
      kSizeUnits, [&](const Unit& u) { return bytes % static_cast<std::size_t>(u.size) == 0; });
  return fmt::format("{}{}", bytes / static_cast<std::size_t>(unit->size), unit->name);
}

}  // namespace wend
