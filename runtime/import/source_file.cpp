#include "runtime/import/source_file.hpp"

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/preamble.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {

SourceFile::SourceFile(const ImportFile& file, bool holdsEdges, const ImportRequest& request,
                       const Interrupt& interrupt, std::vector<Notice>& notices)
    : label(file.label), holdsEdges_(holdsEdges), request_(request) {
  if (file.columns.empty()) {
    text_.emplace(file.path, request.encoding, interrupt, notices);
    preamble = preambleOf(*text_, holdsEdges, request, notices);
    columns = columnsOf(preamble.headings);
  } else {
    columns = held_.emplace(file, interrupt).columns();
    for (const SourceColumn& column : columns) preamble.headings.push_back(column.heading);
  }
  if (columns.size() > limits::kImportColumns) {
    throw Error(ErrorKind::Limit, fmt::format("{}: it has {} columns, and the limit is {}", path(),
                                              columns.size(), limits::kImportColumns));
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].role == ColumnRole::Key) key = i;
    if (columns[i].role == ColumnRole::From && holdsEdges) from = i;
    if (columns[i].role == ColumnRole::To && holdsEdges) to = i;
    if (columns[i].role == ColumnRole::Labels) labels = i;
  }
  if (!key) key = find("id");
  if (holdsEdges) {
    assignEnds(notices);
  } else if (!request.keyColumn.empty()) {
    key = find(request.keyColumn, "--key");
  } else if (!key) {
    const auto* named = findIf(columns, [](const SourceColumn& c) { return !c.heading.empty(); });
    key = named != nullptr ? static_cast<std::size_t>(named - columns.data()) : 0;
    keyByPlace = columns.size() > 1;
  }
  if (key && columns[*key].name.empty() && !find("id")) columns[*key].name = "id";
  if (held_) settleHeldKeys();
}

void SourceFile::settleHeldKeys() {
  HeldRows& held = held_.value();
  // Edges can do without a key of their own, and such a column then stays a property.
  if (holdsEdges_ && key && held.takeAsKeys(*key)) key.reset();
  for (const std::optional<std::size_t>& column : {key, from, to}) {
    if (!column) continue;
    held.requireKeys(*column);
    columns[*column].declared = held.typeOf(*column);
  }
}

std::optional<std::size_t> SourceFile::find(const std::string& name, std::string_view flag) const {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const SourceColumn& column : columns) names.push_back(column.name);
  auto found = findName(names, name);
  if (!found) found = findName(preamble.headings, name);
  if (found || flag.empty()) return found;
  refuseFile(path(), fmt::format("there is no column `{}` for {}", name, flag),
             "its columns are " + join(preamble.headings, ", "));
}

void SourceFile::assignEnds(std::vector<Notice>& notices) {
  if (columns.size() < 2) {
    if (held_) refuseFile(path(), "an edge needs two ends, but there is one column");
    refuseFile(path(), "an edge needs two ends, but the file has one column",
               "if its fields are divided in some other way, say how with --delimiter");
  }
  if (!request_.fromColumn.empty()) from = find(request_.fromColumn, "--from");
  if (!request_.toColumn.empty()) to = find(request_.toColumn, "--to");
  for (const auto& [start, end] : kEndNames) {
    if (!find(start) || !find(end)) continue;
    if (!from) from = find(start);
    if (!to) to = find(end);
  }
  // Else the first two, after any id and any column with no heading, if there are enough.
  const bool byPlace = !from || !to;
  std::size_t first = 0;
  while (first + 2 < columns.size() && (key == first || columns[first].heading.empty())) ++first;
  if (!from) from = to == first ? first + 1 : first;
  if (!to) to = from == first ? first + 1 : first;
  if (from == to) refuseFile(path(), "both ends of its edges are the same column");
  if (key == from || key == to) key.reset();
  const SourceColumn& start = columns[*from];
  const SourceColumn& end = columns[*to];
  if (!byPlace || (soundsLikeEnd(start) && soundsLikeEnd(end))) return;
  const auto* likelier = findIf(columns, [&](const SourceColumn& column) {
    return &column != &start && &column != &end && soundsLikeEnd(column);
  });
  if (likelier == nullptr) return;
  notices.push_back({fmt::format("{}: the edges are taken to run from `{}` to `{}`, and `{}` for a "
                                 "property",
                                 path(), start.heading, end.heading, likelier->heading),
                     {},
                     "if that is wrong, name the ends with --from and --to"});
}

bool SourceFile::strip(Record& record) const {
  std::vector<Field>& fields = record.fields;
  switch (preamble.format) {
    case FileFormat::Table: return true;
    case FileFormat::EdgeList: return !record.isComment();
    case FileFormat::Dimacs:
      if (fields[0].text == "c") return false;
      if (fields[0].text == (holdsEdges_ ? "a" : "v")) fields.erase(fields.begin());
      return true;
    case FileFormat::Tntp:
      if (fields[0].text.starts_with('~') || fields[0].text == ";") return false;
      if (fields.back().text.ends_with(';')) fields.back().text.remove_suffix(1);
      if (fields.back().text.empty()) fields.pop_back();
      return true;
  }
  return true;
}

Generator<Record> SourceFile::rows(std::string_view task) const {
  return held_ ? held_->records(task) : fileRows(task);
}

Generator<Record> SourceFile::fileRows(std::string_view task) const {
  const bool quotes =
      preamble.format == FileFormat::Table || preamble.format == FileFormat::EdgeList;
  for (Record& record : recordsOf(text_.value().chunks(task), path(), preamble.delimiter,
                                  quotes ? Quotes::Enclose : Quotes::Literal)) {
    // A quote that never closes has swallowed all later rows, even if it stands in a comment.
    if (!record.unclosed && (record.line < preamble.firstLine || !strip(record))) continue;
    std::vector<Field>& fields = record.fields;
    while (fields.size() > columns.size() && fields.back().text.empty()) fields.pop_back();
    for (const std::string& word : request_.nullWords) {
      for (std::size_t i = 0; i < fields.size(); ++i) {
        if (fields[i].text == word && !isKeyOrEnd(i)) fields[i] = {};
      }
    }
    co_yield record;
  }
}

std::string SourceFile::describeColumn(std::size_t column) const {
  const bool named = column < columns.size() && !columns[column].heading.empty() &&
                     (preamble.format == FileFormat::Table || !columns[column].name.empty());
  return fmt::format("column {}{}", column + 1, named ? ", `" + columns[column].heading + '`' : "");
}

std::string SourceFile::describeFormat() const {
  if (held_) return "in memory";
  if (preamble.format == FileFormat::Dimacs) return "DIMACS";
  if (preamble.format == FileFormat::Tntp) return "TNTP";
  constexpr std::array kNames = {"commas", "semicolons", "tabs", "bars", "spaces"};
  const std::size_t known = std::string_view(",;\t| ").find(preamble.delimiter);
  const std::string delimiters =
      known < kNames.size() ? kNames.at(known) : fmt::format("`{}`", preamble.delimiter);
  return fmt::format("{}, {}, with {}", text_.value().encoding(),
                     columns.size() == 1 ? "in one column" : "divided by " + delimiters,
                     preamble.format == FileFormat::Table
                         ? fmt::format("a header on line {}", preamble.firstLine - 1)
                         : "no header");
}

}  // namespace wend
