#include "commands.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <stdexcept>

#include "arguments.hpp"
#include "inputs.hpp"
#include "reports.hpp"
#include "script.hpp"

namespace wend::repl {
namespace {

void list(Runner& runner, const Map& entries) {
  for (const auto& [name, value] : entries) {
    runner.console.write(printable(name + " = " + value.toString()) + '\n');
  }
}

/// Without any quotes around it.
std::string nameOf(std::string_view argument) {
  const bool quoted = argument.size() > 1 && argument.front() == argument.back() &&
                      argument.find_first_of("'\"`") == 0;
  return std::string(quoted ? argument.substr(1, argument.size() - 2) : argument);
}

void toggle(bool& setting, std::string_view argument) {
  if (!argument.empty() && argument != "on" && argument != "off") {
    throw std::invalid_argument(fmt::format("expected on or off, but got `{}`", argument));
  }
  setting = argument.empty() ? !setting : argument == "on";
}

void help(Runner& runner, std::string_view argument);

void format(Runner& runner, std::string_view name) {
  if (name.empty()) {
    runner.console.write(
        fmt::format("{}; there are {}\n", runner.settings.format->name, formatNames()));
  } else {
    runner.settings.format = &formatNamed(name);
  }
}

void import(Runner& runner, std::string_view arguments) {
  const auto parsed = parseImportLine(arguments);
  if (const auto* answer = std::get_if<Answer>(&parsed)) return runner.console.write(answer->text);
  runner.target.create();
  Database& database = runner.database();
  database.use(importAndReport(database, std::get<ImportRequest>(parsed), runner.console));
}

void output(Runner& runner, std::string_view argument) {
  if (argument.empty() || argument == "-" || argument == "stdout") return runner.file.reset();
  const std::string path = withHome(nameOf(argument));
  std::error_code ignored;
  if (std::filesystem::equivalent(path, runner.target.location(), ignored)) {
    throw std::invalid_argument(fmt::format("{} is the database, and would be overwritten", path));
  }
  runner.file = Output(path);
}

void param(Runner& runner, std::string_view argument) {
  if (argument.empty()) return list(runner, runner.settings.parameters);
  addParameter(argument, runner.settings.parameters);
}

void schema(Runner& runner, std::string_view argument) {
  runner.target.require();
  const std::vector<std::string> names =
      argument.empty() ? graphNames(runner.database()) : std::vector{nameOf(argument)};
  runner.console.paged([&] {
    for (const std::string& name : names)
      showSchema(runner.database().schema(name), runner.console);
    if (names.empty()) runner.console.write("There is no graph. CREATE or :import makes one.\n");
  });
  if (names.empty()) runner.suggestGraph();
}

void set(Runner& runner, std::string_view argument) {
  if (argument.empty()) return list(runner, runner.database().options());
  std::string assignment(argument);
  const std::size_t space = assignment.find(' ');
  if (space != std::string::npos && assignment.find('=') == std::string::npos)
    assignment[space] = '=';
  const auto [option, value] = splitAssignment(assignment, "OPTION=VALUE");
  runner.target.set(option, value);
}

void source(Runner& runner, std::string_view argument) {
  constexpr int kMostNesting = 20;
  if (runner.nesting == kMostNesting)
    throw std::invalid_argument("scripts source one another too deeply");
  const std::string text = readFile(withHome(nameOf(argument)));
  runner.target.createFor(text);
  Script script(runner, nameOf(argument));
  ++runner.nesting;
  script.add(text);
  script.finish();
  --runner.nesting;
}

void use(Runner& runner, std::string_view name) {
  runner.target.require();
  runner.database().use(nameOf(name));
}

void quit(Runner& runner, std::string_view /*argument*/) { runner.quit = true; }

constexpr auto kCommands = std::to_array<ColonCommand>({
    {":help", "[COMMAND]", "show this", help},
    {":schema", "[GRAPH]", "show labels, types and properties", schema},
    {":use", "GRAPH", "choose the graph", use},
    {":import", "OPTIONS", "load files as a graph; see :import --help", import},
    {":param", "[NAME=VALUE]", "give $NAME a value, or list the parameters", param},
    {":set", "[OPTION=VALUE]", "set an option, or list them", set},
    {":source", "FILE", "run a script", source},
    {":format", "[FORMAT]", "choose how rows are written", format},
    {":output", "[FILE]", "send rows to a file, or to the screen again", output},
    {":pager", "[on|off]", "page tables that are longer than the screen",
     [](Runner& runner, std::string_view argument) { toggle(runner.console.usesPager, argument); }},
    {":timing", "[on|off]", "show how long each statement takes",
     [](Runner& runner, std::string_view argument) { toggle(runner.settings.timing, argument); }},
    {":begin", "", "start a transaction, for :commit or :rollback to end",
     [](Runner& runner, std::string_view /*argument*/) { runner.database().query("BEGIN"); }},
    {":quit", "", "leave, as Ctrl-D does", quit},
    {":commit", "", "",
     [](Runner& runner, std::string_view /*argument*/) { runner.database().query("COMMIT"); }},
    {":rollback", "", "",
     [](Runner& runner, std::string_view /*argument*/) { runner.database().query("ROLLBACK"); }},
    {":params", "", "", param},
    {":exit", "", "", quit},
    {":q", "", "", quit},
});

void help(Runner& runner, std::string_view argument) {
  std::string lines;
  for (const ColonCommand& command : kCommands) {
    const bool asked =
        argument.empty() || command.name == argument || command.name.substr(1) == argument;
    if (command.purpose.empty() || !asked) continue;
    lines += fmt::format("  {:<9}{:<16}{}\n", command.name, command.arguments, command.purpose);
  }
  if (lines.empty()) throw std::invalid_argument(fmt::format("there is no help on `{}`", argument));
  if (argument.empty()) {
    runner.console.write(
        "End a statement with a semicolon. Tab completes, and Ctrl-C cancels. For example:\n\n"
        "  MATCH p = (a {id: 1})-[e]->(b {id: 2})\n"
        "  CHEAPEST 3 SUM e.weight AS d RETURN d, p;\n\n");
  }
  runner.console.write(lines);
}

}  // namespace

std::span<const ColonCommand> colonCommands() { return kCommands; }

std::vector<std::string> graphNames(Database& database) {
  std::vector<std::string> names;
  for (const Row& row : database.query("SHOW PROPERTY GRAPHS"))
    names.push_back(row["name"].as<std::string>());
  return names;
}

void runCommand(Runner& runner, const Source& source) {
  std::string_view line = trimmed(source.text);
  if (line.ends_with(';')) line.remove_suffix(1);
  const std::string_view name = line.substr(0, line.find_first_of(" \t"));
  try {
    for (const ColonCommand& command : kCommands) {
      if (command.name != name) continue;
      const std::string_view argument = trimmed(line.substr(name.size()));
      if (argument.empty() && !command.arguments.empty() && !command.arguments.starts_with('[')) {
        throw std::invalid_argument(fmt::format("write {} {}", name, command.arguments));
      }
      command.run(runner, argument);
      return runner.console.flush();
    }
    throw Error(ErrorKind::Syntax, fmt::format("there is no command `{}`", name), {},
                ":help lists them");
  } catch (const Error& error) {
    report(Error(error.kind(), error.what(), {}, error.hint()), source);
  } catch (const std::logic_error& error) {
    report(Error(ErrorKind::Argument, error.what()), source);
  }
  runner.failed = true;
}

}  // namespace wend::repl
