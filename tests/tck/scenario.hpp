// Runs the steps of one scenario.
#pragma once

#include "gherkin.hpp"
#include "subject.hpp"

namespace wend::tck {

/// The database must be empty. Throws an exception that says why, if the scenario fails.
void runScenario(const Scenario& scenario, Subject& subject, const std::filesystem::path& graphs);

}  // namespace wend::tck
