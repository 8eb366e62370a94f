// Takes doctest's own options, and --backend=sqlite or --backend=postgres. With the latter,
// --through=extension has the oracle judge the server's extension.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdio>
#include <cstdlib>

#include "core/utility.hpp"
#include "tests/support/test_database.hpp"

int main(int argc, char** argv) {
  constexpr int kSkipped = 77;
  const std::vector<std::string_view> arguments(argv + 1, argv + argc);
  const auto lacks = [&](std::string_view argument, const char* variable) {
    if (!wend::contains(arguments, argument) || std::getenv(variable) != nullptr) return false;
    std::printf("skipped: %s is not set\n", variable);
    return true;
  };
  if (lacks("--backend=postgres", "WEND_POSTGRES") || lacks("--test-suite=data", "WEND_DATA")) {
    return kSkipped;
  }
  wend::test::onPostgres = wend::contains(arguments, "--backend=postgres");
  wend::test::throughExtension = wend::contains(arguments, "--through=extension");
  doctest::Context context(argc, argv);
  if (!wend::anyOf(arguments,
                   [](auto argument) { return argument.starts_with("--test-suite="); })) {
    context.addFilter("test-suite-exclude",
                      wend::test::onPostgres ? "sqlite,data,cluster" : "postgres,data,cluster");
  }
  return context.run();
}
