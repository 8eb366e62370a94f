#include "bindings/postgres/settings.hpp"

#include <array>
#include <utility>

#include "bindings/postgres/server.hpp"

namespace wend::postgres {
namespace {

constexpr std::string_view kPrefix = "wend.";

struct Setting {
  const char* name;
  const char* initial;
  const char* description;
  char* value = nullptr;

  std::string_view option() const { return std::string_view(name).substr(kPrefix.size()); }
};

std::array<Setting, 7> optionSettings = {{
    {"wend.index", "auto", "The path index that searches use: auto, none or a name."},
    {"wend.memory", "1GB", "The memory that one statement may hold."},
    {"wend.rewrites", "on", "Whether the planner rewrites queries."},
    {"wend.state", "auto", "Where a search keeps its visited nodes: auto, memory or sql."},
    {"wend.strategy", "auto", "How a search chooses each round's frontier."},
    {"wend.threads", "1", "Has no effect: inside the server, a statement has one thread."},
    {"wend.timeout", "none", "The time that one statement may take."},
}};

constexpr int kKilobyte = 1024;
constexpr int kUsualMostKilobytes = 4 * kKilobyte * kKilobyte;
int mostKilobytes = kUsualMostKilobytes;

/// Why the option cannot have the value, or a null pointer. It is valid until the next call.
const char* objectionTo(std::string_view option, const char* value) noexcept {
  static std::string objection;
  try {
    try {
      Options().set(option, value != nullptr ? value : "");
      return nullptr;
    } catch (const Error& error) {
      return (objection = error.hint()).c_str();
    }
  } catch (const std::exception&) {
    return "the process ran out of memory";
  }
}

/// The server does not tell a hook which setting it checks, so each has its own.
template <std::size_t Place>
bool checkSetting(char** value, void** /*extra*/, GucSource /*source*/) {
  const char* objection = objectionTo(optionSettings[Place].option(), *value);
  if (objection != nullptr) GUC_check_errhint("%s", objection);
  return objection == nullptr;
}

template <std::size_t... Places>
void defineOptionSettings(std::index_sequence<Places...> /*places*/) {
  const auto define = [](Setting& setting, GucStringCheckHook check) {
    DefineCustomStringVariable(setting.name, setting.description, nullptr, &setting.value,
                               setting.initial, PGC_USERSET, 0, check, nullptr, nullptr);
  };
  (define(optionSettings[Places], checkSetting<Places>), ...);
}

}  // namespace

void defineSettings() {
  defineOptionSettings(std::make_index_sequence<std::tuple_size_v<decltype(optionSettings)>>());
  DefineCustomIntVariable("wend.max_memory", "The most memory that a statement may ask for.",
                          nullptr, &mostKilobytes, kUsualMostKilobytes, 1, MAX_KILOBYTES, PGC_SUSET,
                          GUC_UNIT_KB, nullptr, nullptr, nullptr);
  MarkGUCPrefixReserved("wend");
}

void applySettings(Session& session) {
  for (const Setting& setting : optionSettings)
    session.options().set(setting.option(), setting.value);
  // The server's signal handlers may run on any thread, and it may exit in the middle of a call.
  // Neither is safe beside a second thread.
  session.confine({.mostMemory = mostMemory(), .mostThreads = 1, .controlsTransactions = false});
}

std::size_t mostMemory() { return static_cast<std::size_t>(mostKilobytes) * kKilobyte; }

}  // namespace wend::postgres
