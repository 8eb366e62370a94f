// Runs every scenario under a folder, and says which fail. scripts/tck describes the arguments.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "scenario.hpp"

namespace wend::tck {
namespace {

using Settings = std::map<std::string, std::string>;

std::vector<Scenario> scenariosIn(const std::filesystem::path& features) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(features)) {
    if (entry.path().extension() == ".feature") files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  std::vector<Scenario> scenarios;
  for (const auto& file : files) {
    for (Scenario& scenario : readFeature(file)) scenarios.push_back(std::move(scenario));
  }
  if (scenarios.empty()) throw std::runtime_error("there are no scenarios in " + features.string());
  return scenarios;
}

Subject open(Settings& settings) {
  Subject subject(settings["--database"], settings["--through"] == "extension");
  subject.set("rewrites", settings["--rewrites"]);
  subject.set("timeout", "60s");
  if (!subject.ask("SHOW PROPERTY GRAPHS").rows.empty()) {
    throw std::runtime_error("the database must have no graph");
  }
  return subject;
}

int runAll(const std::filesystem::path& folder, Settings& settings) {
  int passed = 0;
  int failed = 0;
  Subject subject = open(settings);
  for (const Scenario& scenario : scenariosIn(folder / "features")) {
    if (scenario.name.find(settings["--only"]) == std::string::npos) continue;
    const bool declaresProcedure =
        std::any_of(scenario.steps.begin(), scenario.steps.end(),
                    [](const Step& step) { return step.text.starts_with("there exists"); });
    if (declaresProcedure && subject.isExtension()) {
      fmt::print("SKIPPED {}\n", scenario.name);
      continue;
    }
    try {
      runScenario(scenario, subject, folder / "graphs");
      ++passed;
    } catch (const std::exception& error) {
      fmt::print("FAILED {}\n  {}\n  {}\n", scenario.name, scenario.title, error.what());
      ++failed;
    }
    subject.ask("DROP PROPERTY GRAPH IF EXISTS default");
    // Procedures last as long as their connection.
    if (declaresProcedure) subject = open(settings);
  }
  fmt::print("{} passed, {} failed\n", passed, failed);
  return failed == 0 ? 0 : 1;
}

}  // namespace
}  // namespace wend::tck

int main(int argc, char** argv) {
  wend::tck::Settings settings = {
      {"--database", ":memory:"}, {"--rewrites", "on"}, {"--only", ""}, {"--through", "library"}};
  std::vector<std::string> others;
  for (const std::string& argument : std::vector<std::string>(argv + 1, argv + argc)) {
    const std::size_t equals = argument.find('=');
    if (equals != std::string::npos && settings.contains(argument.substr(0, equals))) {
      settings[argument.substr(0, equals)] = argument.substr(equals + 1);
    } else {
      others.push_back(argument);
    }
  }
  try {
    if (others.size() == 1) return wend::tck::runAll(others.front(), settings);
    fmt::print(stderr,
               "usage: scripts/tck [--postgres|--extension] [--rewrites=on|off] "
               "[--only=PART_OF_A_NAME] DIR\n");
  } catch (const std::exception& error) {
    fmt::print(stderr, "tck: {}\n", error.what());
  }
  return 2;
}
