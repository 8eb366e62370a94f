// Reads as much of Gherkin as the TCK's feature files use.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace wend::tck {

using Table = std::vector<std::vector<std::string>>;

struct Step {
  std::string text;  ///< Without its Given, When, Then or And.
  std::string block;
  Table table;
};

struct Scenario {
  /// Such as "Match1 [7]", or "Match1 [7] #2" for the second row of an outline.
  std::string name;
  std::string title;
  std::vector<Step> steps;
};

/// One scenario for each row of an outline, each with the background's steps first.
std::vector<Scenario> readFeature(const std::filesystem::path& file);

}  // namespace wend::tck
