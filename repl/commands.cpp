// The colon commands.
#include <fmt/core.h>

#include <array>
#include <stdexcept>

#include "inputs.hpp"
#include "runner.hpp"
#include "terminal.hpp"

namespace wend::repl {
namespace {

struct Command {
  std::string_view name;
  std::string_view arguments;
  std::string_view purpose;
  void (*run)(Runner& runner, std::string_view argument);
};

void list(const Map& entries) {
  for (const auto& [name, value] : entries)
    print(printable(name + " = " + value.toString()) + '\n');
}

void help(Runner& runner, std::string_view argument);

void param(Runner& runner, std::string_view argument) {
  if (argument.empty()) return list(runner.settings.parameters);
  addParameter(argument, runner.settings.parameters);
}

void set(Runner& runner, std::string_view argument) {
  if (argument.empty()) return list(runner.database.options());
  std::string assignment(argument);
  const std::size_t space = assignment.find(' ');
  if (space != std::string::npos && assignment.find('=') == std::string::npos)
    assignment[space] = '=';
  const auto [option, value] = splitAssignment(assignment, "OPTION=VALUE");
  runner.database.set(option, value);
}

void source(Runner& runner, std::string_view argument) {
  constexpr int kMostNesting = 20;
  if (runner.nesting == kMostNesting)
    throw std::invalid_argument("scripts source one another too deeply");
  const std::string text = readFile(std::string(argument));
  Script script(runner, std::string(argument));
  ++runner.nesting;
  script.add(text);
  script.finish();
  --runner.nesting;
}

void timing(Runner& runner, std::string_view argument) {
  if (!argument.empty() && argument != "on" && argument != "off") {
    throw std::invalid_argument(":timing takes on or off");
  }
  runner.settings.timing = argument.empty() ? !runner.settings.timing : argument == "on";
}

void quit(Runner& runner, std::string_view /*argument*/) { runner.quit = true; }

constexpr auto kCommands = std::to_array<Command>({
    {":format", "FORMAT", "choose how rows are written",
     [](Runner& runner, std::string_view name) { runner.settings.format = &formatNamed(name); }},
    {":help", "", "show this", help},
    {":param", "[NAME=VALUE]", "give $NAME a value, or list the parameters", param},
    {":quit", "", "leave, as Ctrl-D does", quit},
    {":set", "[OPTION=VALUE]", "set an option, or list them", set},
    {":source", "FILE", "run a script", source},
    {":timing", "[on|off]", "show how long each statement takes", timing},
    {":use", "GRAPH", "choose the graph",
     [](Runner& runner, std::string_view name) { runner.database.use(std::string(name)); }},
    {":exit", "", "", quit},
    {":q", "", "", quit},
});

void help(Runner& /*runner*/, std::string_view /*argument*/) {
  print(
      "End a statement with a semicolon. Ctrl-C cancels it. For example:\n\n"
      "  SHOW PROPERTY GRAPHS;\n"
      "  MATCH p = (a {id: 1})-[e]->(b {id: 2}) CHEAPEST 3 SUM e.weight AS d RETURN d, p;\n\n");
  for (const Command& command : kCommands) {
    if (command.purpose.empty()) continue;
    print(fmt::format("  {:<8}{:<16}{}\n", command.name, command.arguments, command.purpose));
  }
}

}  // namespace

void Runner::runCommand(const Source& source) {
  std::string_view line = trimmed(source.text);
  if (line.ends_with(';')) line.remove_suffix(1);
  const std::string_view name = line.substr(0, line.find_first_of(" \t"));
  try {
    for (const Command& command : kCommands) {
      if (command.name != name) continue;
      command.run(*this, trimmed(line.substr(name.size())));
      return flushOutput();
    }
    throw Error(ErrorKind::Syntax, fmt::format("there is no command `{}`", name), {},
                ":help lists them");
  } catch (const Error& error) {
    report(error, source);
  } catch (const std::invalid_argument& error) {
    report(Error(ErrorKind::Argument, error.what()), source);
  }
  failed = true;
}

}  // namespace wend::repl
