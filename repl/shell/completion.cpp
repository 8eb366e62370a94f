#include "shell/completion.hpp"

#include <algorithm>
#include <filesystem>

#include "commands.hpp"
#include "inputs.hpp"
#include "wend/text.hpp"
#include "words.hpp"

namespace wend::repl {
namespace {

using Words = std::vector<std::string>;

/// Adds those that start with what was typed, in any letter case.
void offer(Completions& completions, const Words& words, std::string_view suffix = {}) {
  const std::string typed = capitals(completions.typed);
  for (const std::string& word : words) {
    if (capitals(word.substr(word.starts_with('`') ? 1 : 0)).starts_with(typed)) {
      completions.choices.push_back(word + std::string(suffix));
    }
  }
}

Words keysOf(const Map& map) {
  Words keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

void offerFiles(Completions& completions) {
  const std::string folder = completions.typed.substr(0, completions.typed.rfind('/') + 1);
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(withHome(folder + '.'), ignored)) {
    const std::string path = folder + entry.path().filename().string();
    if (!path.starts_with(completions.typed)) continue;
    completions.choices.push_back(path + (entry.is_directory(ignored) ? '/' : ' '));
  }
}

/// The last bracket that is still open, or a space.
char innermostBracket(std::string_view code) {
  std::string open = " ";
  for (const char c : code) {
    if (c == '(' || c == '[' || c == '{') open += c;
    if ((c == ')' || c == ']' || c == '}') && open.size() > 1) open.pop_back();
  }
  return open.back();
}

std::string_view lastWord(std::string_view code, bool withDots) {
  std::size_t start = code.size();
  while (start > 0 && (isWordPart(code[start - 1]) || (withDots && code[start - 1] == '.')))
    --start;
  return code.substr(start);
}

}  // namespace

const Completer::Names& Completer::names() {
  if (names_) return *names_;
  Names& names = names_.emplace();
  const auto add = [&](const std::vector<TableSchema>& tables, Words& labels) {
    for (const TableSchema& table : tables) {
      for (const std::string& label : table.labels) labels.push_back(quoteName(label));
      for (const auto& property : table.properties)
        names.properties.push_back(quoteName(property.name));
    }
  };
  try {
    const Words graphs = graphNames(runner_.database());
    for (const std::string& graph : graphs) names.graphs.push_back(quoteName(graph));
    for (const std::string& graph : graphs) {
      const Schema schema = runner_.database().schema(graph);
      add(schema.nodes, names.labels);
      add(schema.edges, names.types);
    }
  } catch (const Error&) {
    // What cannot be read is not offered, and the statement will say why.
  }
  return names;
}

Completions Completer::completeCommand(std::string_view line) {
  Completions result{std::string(line.substr(line.find_last_of(" =") + 1))};
  const std::string_view name = line.substr(0, line.find(' '));
  if (name == line || name == ":help") {
    for (const ColonCommand& command : colonCommands()) {
      offer(result, {std::string(command.name)}, " ");
    }
  } else if (name == ":format") {
    for (const Format& format : formats()) offer(result, {std::string(format.name)});
  } else if (name == ":use" || name == ":schema") {
    offer(result, names().graphs);
  } else if (name == ":set" && line.find('=') == std::string_view::npos) {
    offer(result, keysOf(runner_.database().options()), "=");
  } else if (name == ":timing" || name == ":pager") {
    offer(result, {"on", "off"});
  } else if (name == ":source" || name == ":output" || name == ":import") {
    offerFiles(result);
  }
  return result;
}

Completions Completer::completeStatement(std::string_view text) {
  const std::string code = ' ' + codeOf(text);
  if (code.ends_with('"')) return {};
  const std::string_view word = lastWord(code, false);
  const std::string_view before =
      trimmed(std::string_view(code).substr(0, code.size() - word.size()));
  const char mark = before.empty() ? ' ' : before.back();
  const char bracket = innermostBracket(code);
  const std::string previous = capitals(lastWord(before, false));
  Completions result{std::string(word)};
  if (mark == '$') {
    offer(result, keysOf(runner_.settings.parameters));
  } else if (mark == '.') {
    Completions dotted{std::string(lastWord(code, true))};
    offer(dotted, vocabulary().functions, "(");
    offer(dotted, vocabulary().procedures, "(");
    if (!dotted.choices.empty()) return dotted;
    offer(result, names().properties);
  } else if (bracket == '[' && (mark == ':' || mark == '|')) {
    offer(result, names().types);
  } else if (bracket != '{' && mark == ':') {
    offer(result, names().labels);
  } else if (bracket == '{' && (mark == '{' || mark == ',')) {
    offer(result, names().properties, ": ");
  } else if (previous == "USE" || previous == "GRAPH") {
    offer(result, names().graphs);
  } else if (previous == "CALL") {
    offer(result, vocabulary().procedures, "(");
  }
  // After a bar or a brace, an expression or a subquery may come as well.
  const bool named = std::string_view("$.").find(mark) != std::string_view::npos ||
                     (mark == ':' && bracket != '{');
  if (!named && result.choices.empty() && !word.empty()) {
    offer(result, vocabulary().keywords, " ");
    if (!before.empty()) offer(result, vocabulary().functions, "(");
  }
  return result;
}

Completions Completer::complete(std::string_view text) {
  const std::size_t first = std::min(text.find_first_not_of(" \t"), text.size());
  Completions result = text.substr(first).starts_with(':') ? completeCommand(text.substr(first))
                                                           : completeStatement(text);
  Words& choices = result.choices;
  std::ranges::sort(choices);
  choices.erase(std::unique(choices.begin(), choices.end()), choices.end());
  // A name could hold anything, and the terminal gets what is inserted.
  std::erase_if(choices, [](const std::string& choice) { return printable(choice) != choice; });
  return result;
}

}  // namespace wend::repl
