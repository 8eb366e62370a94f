#include "runtime/import/survey.hpp"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

std::string shown(const std::string& text) {
  constexpr std::size_t kMostCharacters = 40;
  const auto all = characters(text);
  std::string start;
  for (std::size_t i = 0; i < std::min(all.size(), kMostCharacters); ++i) start += all[i];
  return Value(all.size() > kMostCharacters ? start + "..." : start).toString();
}

std::string faultOf(const Record& row, const SourceFile& source) {
  if (row.unclosed) return "a quote opens here and never closes";
  if (row.fields.size() != source.columns.size()) {
    return fmt::format("this row has {}, but the file has {}",
                       counted(std::ssize(row.fields), "field"),
                       counted(std::ssize(source.columns), "column"));
  }
  for (std::size_t i = 0; i < row.fields.size(); ++i) {
    const SourceColumn& column = source.columns[i];
    if (column.declared && !row.fields[i].isNull() &&
        !convertDeclared(row.fields[i].text, column)) {
      return fmt::format("{} is not of the type that the header gives `{}`",
                         shown(row.fields[i].text), column.name);
    }
  }
  return {};
}

void addKey(NodeKeys& keys, const std::string& key, std::size_t line) {
  if (keys.lines.try_emplace(key, line).second) keys.integers = keys.integers && plainInteger(key);
}

}  // namespace

Survey::Survey(const ImportRequest& request, const Interrupt& interrupt,
               std::vector<Notice>& notices)
    : request_(request), interrupt_(interrupt), notices_(notices) {
  for (const ImportFile& file : request.nodes) {
    surveyNodes(nodeFiles.emplace_back(SurveyedFile{{file, false, request, notices}}));
  }
  if (keys.empty()) keys.emplace_back();
  for (const ImportFile& file : request.edges) {
    surveyEdges(edgeFiles.emplace_back(SurveyedFile{{file, true, request, notices}}));
  }
}

template <class Check>
void Survey::survey(SurveyedFile& file, Check check) {
  const SourceFile& source = file.source;
  std::string firstFault;
  for (const Record& row : source.rows()) {
    interrupt_.check();
    std::string fault = faultOf(row, source);
    if (fault.empty()) fault = check(row);
    if (!fault.empty()) {
      fault = fmt::format("{}: {}", source.place(row.line), fault);
      // An open quote has swallowed all later rows, and skipping it would lose them unseen.
      if (row.unclosed) throw Error(ErrorKind::Import, fault);
      if (!request_.skipBadRows) {
        throw Error(ErrorKind::Import, fault, {},
                    "mend the row, or leave such rows out with --skip-bad-rows");
      }
      if (file.skipped.empty()) firstFault = fault;
      file.skipped.insert(row.line);
      continue;
    }
    for (std::size_t i = 0; i < row.fields.size(); ++i) {
      if (!row.fields[i].isNull()) file.guesses[i].see(row.fields[i].text);
    }
    if (source.labels && file.labels.size() < 2)
      file.labels.insert(row.fields[*source.labels].text);
  }
  if (!file.skipped.empty()) {
    notices_.push_back(
        {fmt::format("skipped {} of {}", counted(std::ssize(file.skipped), "bad row"), source.path),
         {},
         "the first is " + firstFault});
  }
  noticeTypes(file);
}

void Survey::noticeTypes(const SurveyedFile& file) {
  const SourceFile& source = file.source;
  for (std::size_t i = 0; i < source.columns.size(); ++i) {
    const TypeGuess& guess = file.guesses[i];
    const SourceColumn& column = source.columns[i];
    if (column.declared || !guess.mostlyNumbers() || guess.type() == ColumnType::Integer) continue;
    if (i == source.key || i == source.from || i == source.to) {
      notices_.push_back(
          {fmt::format("{}: the keys in column {} are text, since not all are plain integers",
                       source.path, i + 1),
           {},
           "a query has to quote them, as in {id: '1'}"});
      continue;
    }
    if (guess.type() != ColumnType::Text) continue;
    notices_.push_back(
        {fmt::format("{}: column `{}` is text, since {}", source.path, column.name,
                     guess.ambiguous() ? "its commas could mark decimals or thousands"
                                       : "not all of it is numbers"),
         {},
         fmt::format(
             "to have it read as decimal numbers, or told where it is not, head it {}:float",
             column.name)});
  }
}

void Survey::surveyNodes(SurveyedFile& file) {
  NodeKeys& own = keys.emplace_back();
  const std::size_t column = file.source.key.value();
  own.integers = file.source.columns[column].declared != ColumnType::Text;
  survey(file, [&](const Record& row) -> std::string {
    const Field& key = row.fields[column];
    if (key.isNull()) return "this node has no key";
    if (const auto earlier = own.lines.find(key.text); earlier != own.lines.end()) {
      return fmt::format("the key {} is a duplicate of that on line {}", shown(key.text),
                         earlier->second);
    }
    addKey(own, key.text, row.line);
    return {};
  });
}

std::vector<std::size_t> Survey::tablesOf(const std::string& key,
                                          const std::vector<std::size_t>& candidates) const {
  std::vector<std::size_t> tables;
  for (const std::size_t table : candidates) {
    if (keys[table].lines.contains(key)) tables.push_back(table);
  }
  return tables;
}

/// The tables that the end's heading names, or else those that hold all its values, or else all.
std::vector<std::size_t> Survey::candidatesFor(const SourceFile& edges, std::size_t end) const {
  if (keys.size() == 1) return {0};
  const std::string& space = edges.columns[end].space;
  std::vector<std::size_t> all;
  std::vector<std::size_t> named;
  for (const SurveyedFile& file : nodeFiles) {
    const SourceFile& nodes = file.source;
    if (!space.empty() && (nodes.columns[nodes.key.value()].space == space ||
                           equalsIgnoringCase(nodes.label, space))) {
      named.push_back(all.size());
    }
    all.push_back(all.size());
  }
  if (!named.empty()) return named;
  std::vector<std::size_t> complete = all;
  for (const Record& row : edges.rows()) {
    if (end < row.fields.size()) complete = tablesOf(row.fields[end].text, complete);
  }
  return complete.empty() ? all : complete;
}

std::string Survey::checkEnd(const Field& end, const std::vector<std::size_t>& candidates,
                             std::size_t& table) const {
  if (end.isNull()) return "this edge lacks an end";
  if (nodeFiles.empty()) return {};
  const std::vector<std::size_t> tables = tablesOf(end.text, candidates);
  if (tables.empty()) return fmt::format("no node has the key {}", shown(end.text));
  if (tables.size() > 1) {
    return fmt::format(
        "the key {} is in both {} and {}, and a heading such as :START_ID(Label) or "
        ":END_ID(Label) has to say which is meant",
        shown(end.text), nodeFiles[tables[0]].source.path, nodeFiles[tables[1]].source.path);
  }
  table = tables.front();
  return {};
}

void Survey::surveyEdges(SurveyedFile& file) {
  const SourceFile& source = file.source;
  const std::size_t from = source.from.value();
  const std::size_t to = source.to.value();
  file.fromTables = candidatesFor(source, from);
  file.toTables = candidatesFor(source, to);
  file.hasUniqueKey = source.key.has_value();
  absl::flat_hash_set<std::string> edgeKeys;
  survey(file, [&](const Record& row) -> std::string {
    std::pair<std::size_t, std::size_t> tables;
    std::string fault = checkEnd(row.fields[from], file.fromTables, tables.first);
    if (fault.empty()) fault = checkEnd(row.fields[to], file.toTables, tables.second);
    if (!fault.empty()) return fault;
    file.joins.insert(tables);
    if (nodeFiles.empty()) {
      for (const std::size_t end : {from, to}) addKey(keys.front(), row.fields[end].text, row.line);
    }
    if (file.hasUniqueKey) {
      const Field& key = row.fields[source.key.value()];
      file.hasUniqueKey = !key.isNull() && edgeKeys.insert(key.text).second;
    }
    return {};
  });
  if (file.joins.empty()) file.joins.emplace(file.fromTables.front(), file.toTables.front());
}

}  // namespace wend
