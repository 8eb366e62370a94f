#include "gherkin.hpp"

#include <fstream>
#include <stdexcept>

namespace wend::tck {
namespace {

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\r");
  return first == std::string::npos
             ? ""
             : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

std::vector<std::string> cellsOf(const std::string& line) {
  std::vector<std::string> cells;
  std::string cell;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const char next = i + 1 < line.size() ? line[i + 1] : ' ';
    if (line[i] == '\\' && (next == '|' || next == '\\' || next == 'n')) {
      cell += next == 'n' ? '\n' : next;
      ++i;
    } else if (line[i] == '|') {
      cells.push_back(trimmed(cell));
      cell.clear();
    } else {
      cell += line[i];
    }
  }
  return cells;
}

void fillIn(std::string& text, const std::vector<std::string>& names,
            const std::vector<std::string>& values) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string hole = '<' + names[i] + '>';
    for (std::size_t at = text.find(hole); at != std::string::npos;
         at = text.find(hole, at + values.at(i).size())) {
      text.replace(at, hole.size(), values.at(i));
    }
  }
}

struct Outline {
  Scenario scenario;
  std::vector<Table> examples;

  void expand(std::vector<Scenario>& scenarios) const {
    if (examples.empty()) scenarios.push_back(scenario);
    int number = 0;
    for (const Table& table : examples) {
      for (std::size_t row = 1; row < table.size(); ++row) {
        Scenario& one = scenarios.emplace_back(scenario);
        one.name += " #" + std::to_string(++number);
        for (Step& step : one.steps) {
          fillIn(step.text, table[0], table[row]);
          fillIn(step.block, table[0], table[row]);
          for (auto& cells : step.table) {
            for (std::string& cell : cells) fillIn(cell, table[0], table[row]);
          }
        }
      }
    }
  }
};

}  // namespace

std::vector<Scenario> readFeature(const std::filesystem::path& file) {
  std::ifstream input(file);
  if (!input) throw std::runtime_error("cannot read " + file.string());
  std::vector<Outline> outlines(1);  // The first is the background.
  for (std::string line; std::getline(input, line);) {
    const std::string text = trimmed(line);
    const std::string word = text.substr(0, text.find_first_of(" :"));
    std::vector<Step>& steps = outlines.back().scenario.steps;
    if (word == "Scenario") {
      const std::string title = trimmed(text.substr(text.find(':') + 1));
      const std::string name = file.stem().string() + ' ' + title.substr(0, title.find("] ")) + ']';
      outlines.push_back({{name, title, outlines.front().scenario.steps}});
    } else if (word == "Examples") {
      outlines.back().examples.emplace_back();
    } else if (word == "Given" || word == "When" || word == "Then" || word == "And" ||
               word == "But") {
      steps.push_back({trimmed(text.substr(word.size()))});
    } else if (text.starts_with('|') && !steps.empty()) {
      std::vector<Table>& examples = outlines.back().examples;
      (examples.empty() ? steps.back().table : examples.back()).push_back(cellsOf(text));
    } else if (text == R"(""")" && !steps.empty()) {
      while (std::getline(input, line) && trimmed(line) != text) steps.back().block += line + '\n';
    }
  }
  std::vector<Scenario> scenarios;
  for (std::size_t i = 1; i < outlines.size(); ++i) outlines[i].expand(scenarios);
  return scenarios;
}

}  // namespace wend::tck
