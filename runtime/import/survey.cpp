#include "runtime/import/survey.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

void widen(ColumnType& type, std::string_view key) {
  if (type == ColumnType::Integer && !plainInteger(key)) type = ColumnType::Text;
}

/// Reads the file again, which is worth it for the one duplicate that is reported.
std::size_t firstLineWith(const SourceFile& nodes, std::string_view key) {
  const std::size_t column = nodes.key.value();
  for (const Record& row : nodes.rows()) {
    if (column < row.fields.size() && row.fields[column].text == key) return row.line;
  }
  return 0;
}

}  // namespace

Survey::Survey(const ImportRequest& request, const Interrupt& interrupt,
               std::vector<Notice>& notices)
    : request_(request), notices_(notices), keys_(interrupt) {
  for (const ImportFile& file : request.nodes) {
    surveyNodes(nodeFiles.emplace_back(SurveyedFile{{file, false, request, interrupt, notices}}));
  }
  for (const ImportFile& file : request.edges) {
    surveyEdges(edgeFiles.emplace_back(SurveyedFile{{file, true, request, interrupt, notices}}));
  }
  if (allOf(edgeFiles, [](const SurveyedFile& file) { return file.joins.size() == 1; })) {
    keys_.reset();
  }
}

void Survey::surveyNodes(SurveyedFile& file) {
  const std::size_t set = nodeFiles.size() - 1;
  const std::size_t column = file.source.key.value();
  const bool text = file.source.columns[column].declared == ColumnType::Text;
  ColumnType type = text ? ColumnType::Text : ColumnType::Integer;
  const auto check = [&](const Record& row) -> RowFault {
    const Field& key = row.fields[column];
    if (key.isNull()) return {column, "this node has no key, but " + shownField(key.text)};
    if (!keys_->insert(set, key.text)) {
      return {column,
              fmt::format("the key {} is a duplicate of that {} {}", shownField(key.text),
                          file.source.isHeld() ? "in row" : "on line",
                          file.skippedRows == 0 ? firstLineWith(file.source, key.text) : 0)};
    }
    widen(type, key.text);
    return {};
  };
  file.survey(request_, check, notices_);
  file.keyType = type;
}

/// The tables that the end's heading names, or else those that hold all its values, or else all.
std::vector<std::size_t> Survey::candidatesFor(const SourceFile& edges, std::size_t end) {
  if (nodeFiles.size() <= 1) return {0};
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
  for (const Record& row : edges.rows("matching")) {
    if (end >= row.fields.size()) continue;
    std::erase_if(complete,
                  [&](std::size_t i) { return !keys_->contains(i, row.fields[end].text); });
    if (complete.empty()) return all;
  }
  return complete;
}

RowFault Survey::checkEnd(const Record& row, std::size_t end,
                          const std::vector<std::size_t>& candidates, std::size_t& table) {
  const std::string_view key = row.fields[end].text;
  if (row.fields[end].isNull()) return {end, "this edge lacks an end, and has " + shownField(key)};
  if (nodeFiles.empty()) return {};
  bool found = false;
  for (const std::size_t candidate : candidates) {
    if (!keys_->contains(candidate, key)) continue;
    if (std::exchange(found, true)) {
      return {end, fmt::format("the key {} is in both {} and {}, and a heading such as "
                               ":START_ID(Label) or :END_ID(Label) has to say which is meant",
                               shownField(key), nodeFiles[table].source.path(),
                               nodeFiles[candidate].source.path())};
    }
    table = candidate;
  }
  return found ? RowFault() : RowFault{end, "no node has the key " + shownField(key)};
}

void Survey::surveyEdges(SurveyedFile& file) {
  const SourceFile& source = file.source;
  const std::size_t set = nodeFiles.size() + edgeFiles.size() - 1;
  const std::size_t from = source.from.value();
  const std::size_t to = source.to.value();
  file.fromTables = candidatesFor(source, from);
  file.toTables = candidatesFor(source, to);
  if (source.key)
    file.keyType = source.holdsText(*source.key) ? ColumnType::Text : ColumnType::Integer;
  if (source.holdsText(from) || source.holdsText(to)) endType = ColumnType::Text;
  const auto check = [&](const Record& row) -> RowFault {
    std::pair<std::size_t, std::size_t> tables;
    RowFault fault = checkEnd(row, from, file.fromTables, tables.first);
    if (fault.cause.empty()) fault = checkEnd(row, to, file.toTables, tables.second);
    if (!fault.cause.empty()) return fault;
    file.joins.insert(tables);
    if (nodeFiles.empty()) {
      for (const std::size_t end : {from, to}) widen(endType, row.fields[end].text);
    }
    if (file.keyType) {
      const Field& key = row.fields[source.key.value()];
      widen(*file.keyType, key.text);
      if (key.isNull() || !keys_->insert(set, key.text)) file.keyType.reset();
    }
    return {};
  };
  file.survey(request_, check, notices_);
  if (file.joins.empty()) file.joins.emplace(file.fromTables.front(), file.toTables.front());
}

bool Survey::joins(const SurveyedFile& edges, const Record& row, std::size_t from, std::size_t to) {
  return edges.joins.size() == 1 ||
         (keys_->contains(from, row.fields[edges.source.from.value()].text) &&
          keys_->contains(to, row.fields[edges.source.to.value()].text));
}

}  // namespace wend
