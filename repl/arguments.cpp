#include "arguments.hpp"

#include <fmt/core.h>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <filesystem>
#include <sstream>

#include "inputs.hpp"

namespace wend::repl {
namespace {

namespace po = boost::program_options;

using Command = std::variant<QueryCommand, ImportCommand, Answer>;

constexpr unsigned kHelpWidth = 100;
constexpr const char* kNameTheFiles = "give each file with --nodes or --edges";

po::value_semantic* takes(const char* name) { return po::value<std::string>()->value_name(name); }

/// In the order given. The database is the one with no key, and `advice` is for whoever gives two.
std::vector<po::option> parse(const std::vector<std::string>& arguments,
                              const po::options_description& known, const std::string& advice) {
  namespace style = po::command_line_style;
  auto options = po::command_line_parser(arguments)
                     .options(known)
                     .style(style::default_style & ~style::allow_guessing)
                     .run()
                     .options;
  if (std::ranges::count(options, "", &po::option::string_key) > 1) {
    throw std::invalid_argument("there is more than one database; " + advice);
  }
  for (po::option& option : options) option.value.resize(1);
  return options;
}

Answer usageOf(std::string_view usage, const po::options_description& known) {
  std::ostringstream text;
  text << usage << '\n' << known;
  return {text.str()};
}

Command parseQueryCommand(const std::vector<std::string>& arguments) {
  po::options_description known("Options", kHelpWidth);
  // clang-format off
  known.add_options()
      ("command,c", takes("QUERY"), "run these statements")
      ("file,f", takes("FILE"), "run this script")
      ("format", takes("FORMAT"), formatNames().c_str())
      ("graph", takes("NAME"), "use this graph")
      ("param", takes("NAME=LITERAL"), "give $NAME a value, written in Cypher")
      ("params", takes("FILE"), "take parameters from a JSON object")
      ("set", takes("OPTION=VALUE"), "set strategy, state, threads, memory, timeout...")
      ("read-only", "have the database refuse every write")
      ("timing", "show how long each statement takes")
      ("keep-going", "go on after an error")
      ("replica", takes("URI"), "a PostgreSQL standby that shares bulk searches")
      ("version", "show the version")
      ("help,h", "show this");
  // clang-format on
  QueryCommand command;
  for (const po::option& option :
       parse(arguments, known, "give queries with -c, and scripts with -f")) {
    const std::string& key = option.string_key;
    const std::string& value = option.value.front();
    if (key == "help") {
      return usageOf(
          "Usage: wend [DATABASE] [options]\n"
          "       wend import DATABASE [options]    (see wend import --help)\n\n"
          "Cheapest-path queries in Cypher. DATABASE is a SQLite file, :memory: or a\n"
          "postgresql:// URI. With no -c or -f, a terminal gets a shell, and a pipe is a script.\n",
          known);
    }
    if (key == "version") return Answer{fmt::format("wend {}\n", version())};
    if (key.empty()) command.database = value;
    if (key == "command") command.inputs.push_back({"<command>", value});
    if (key == "file")
      command.inputs.push_back({value, readFile(value == "-" ? "/dev/stdin" : value)});
    if (key == "format") command.settings.format = &formatNamed(value);
    if (key == "graph") command.graph = value;
    if (key == "param") addParameter(value, command.settings.parameters);
    if (key == "params") addParameters(value, command.settings.parameters);
    if (key == "set") command.options.push_back(splitAssignment(value, "OPTION=VALUE"));
    if (key == "read-only") command.open.readOnly = true;
    if (key == "replica") command.open.replicas.push_back(value);
    if (key == "timing") command.settings.timing = true;
    if (key == "keep-going") command.settings.keepGoing = true;
  }
  return command;
}

/// [Label=]FILE. A file whose own name has an equals sign is still that file.
ImportFile fileOf(const std::string& argument) {
  const std::size_t equals = argument.find('=');
  std::error_code ignored;
  const bool labelled = equals < argument.find('/') && !std::filesystem::exists(argument, ignored);
  const std::string path = argument.substr(labelled ? equals + 1 : 0);
  return {path == "-" ? "/dev/stdin" : withHome(path), argument.substr(0, labelled ? equals : 0)};
}

/// As a Unix shell would.
std::vector<std::string> splitWords(std::string_view line) {
  try {
    return po::split_unix(std::string(line));
  } catch (const std::runtime_error& error) {
    throw std::invalid_argument(error.what());
  }
}

std::vector<std::string> splitNames(const std::string& list) {
  std::vector<std::string> names;
  std::istringstream text(list);
  for (std::string name; std::getline(text, name, ',');) names.emplace_back(trimmed(name));
  return names;
}

Command parseImportOptions(const std::vector<std::string>& arguments, std::string_view usage) {
  po::options_description known("Options", kHelpWidth);
  // clang-format off
  known.add_options()
      ("nodes", takes("[Label=]FILE"), "a file of nodes; without any, the edges' ends are the nodes")
      ("edges", takes("[TYPE=]FILE"), "a file of edges")
      ("graph", takes("NAME"), "the new graph's name")
      ("key", takes("COLUMN"), "the column of the nodes' keys")
      ("from", takes("COLUMN"), "the column at which edges start")
      ("to", takes("COLUMN"), "the column at which edges end")
      ("columns", takes("A,B,..."), "name the columns of edge files with no header")
      ("delimiter", takes("CHAR"), "what divides fields, if it is not found by itself")
      ("encoding", takes("NAME"), "the files' encoding, if it is not UTF-8 or marked")
      ("decimal", takes("point|comma"), "what marks decimals, if the numbers leave it open")
      ("null", takes("WORD"), "a further word for a missing value, such as NA")
      ("replace", "replace the graph of that name, and the tables that its import made")
      ("skip-bad-rows", "leave out rows that cannot be loaded, and say how many")
      ("help,h", "show this");
  // clang-format on
  ImportCommand command;
  ImportRequest& request = command.request;
  for (const po::option& option : parse(arguments, known, kNameTheFiles)) {
    const std::string& key = option.string_key;
    const std::string& value = option.value.front();
    if (key == "help") {
      return usageOf(
          fmt::format("Usage: {} [options]\n\n"
                      "Loads CSV, Gremlin or Neo4j CSV, edge lists, DIMACS or TNTP files, "
                      "plain or gzipped,\n"
                      "into new tables, and declares a graph over them, all or nothing. - "
                      "is standard input.\n",
                      usage),
          known);
    }
    if (key.empty()) command.database = value;
    if (key == "nodes") request.nodes.push_back(fileOf(value));
    if (key == "edges") request.edges.push_back(fileOf(value));
    if (key == "graph") request.graph = value;
    if (key == "key") request.keyColumn = value;
    if (key == "from") request.fromColumn = value;
    if (key == "to") request.toColumn = value;
    if (key == "columns") request.columns = splitNames(value);
    if (key == "delimiter") request.delimiter = value;
    if (key == "encoding") request.encoding = value;
    if (key == "decimal") request.decimal = value;
    if (key == "null") request.nullWords.push_back(value);
    if (key == "replace") request.replace = true;
    if (key == "skip-bad-rows") request.skipBadRows = true;
  }
  if (request.nodes.empty() && request.edges.empty()) {
    throw std::invalid_argument("an import needs files, with --nodes or --edges");
  }
  return command;
}

}  // namespace

Command parseArguments(std::vector<std::string> arguments) {
  if (arguments.empty() || arguments.front() != "import") return parseQueryCommand(arguments);
  arguments.erase(arguments.begin());
  Command command = parseImportOptions(arguments, "wend import DATABASE");
  const auto* import = std::get_if<ImportCommand>(&command);
  if (import != nullptr && import->database.empty()) {
    throw std::invalid_argument("an import needs a database");
  }
  return command;
}

std::variant<ImportRequest, Answer> parseImportLine(std::string_view line) {
  Command command = parseImportOptions(splitWords(line), ":import");
  if (auto* answer = std::get_if<Answer>(&command)) return std::move(*answer);
  auto& [database, request] = std::get<ImportCommand>(command);
  if (!database.empty()) throw std::invalid_argument(kNameTheFiles);
  return std::move(request);
}

}  // namespace wend::repl
