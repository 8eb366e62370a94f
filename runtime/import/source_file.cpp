#include "runtime/import/source_file.hpp"

#include <fmt/core.h>

#include <array>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/text_file.hpp"

namespace wend {
namespace {

[[noreturn]] void refuse(const std::string& place, const std::string& cause,
                         std::string hint = {}) {
  throw Error(ErrorKind::Import, fmt::format("{}: {}", place, cause), {}, std::move(hint));
}

bool isComment(const Record& record) {
  const Field& first = record.fields.front();
  return !first.quoted && (first.text.starts_with('#') || first.text.starts_with('%'));
}

std::size_t filledFields(const Record& record) {
  return static_cast<std::size_t>(
      std::ranges::count_if(record.fields, [](const Field& field) { return !field.text.empty(); }));
}

/// The line `p sp nodes arcs`, if the text is in the format of the 9th DIMACS challenge.
std::optional<Record> dimacsProblem(std::string_view text) {
  for (const Record& record : recordsOf(text, kWhiteSpace, Quotes::Literal)) {
    const std::vector<Field>& fields = record.fields;
    if (fields[0].text == "c") continue;
    const bool problem =
        fields[0].text == "p" && fields.size() >= 4 && parseInteger(fields.back().text);
    return problem ? std::optional(record) : std::nullopt;
  }
  return std::nullopt;
}

std::optional<ColumnType> typeNamed(const std::string& name) {
  const auto among = [&](std::initializer_list<const char*> names) {
    return contains(names, name);
  };
  if (among({"int", "integer", "long", "short", "byte"})) return ColumnType::Integer;
  if (among({"float", "double"})) return ColumnType::Float;
  if (among({"bool", "boolean"})) return ColumnType::Boolean;
  if (among({"string", "char", "date", "datetime", "localdatetime", "time", "localtime", "duration",
             "point"})) {
    return ColumnType::Text;
  }
  return std::nullopt;
}

}  // namespace

SourceFile::SourceFile(const ImportFile& file, bool holdsEdges, const ImportRequest& request,
                       std::vector<Notice>& notices)
    : path(file.path), label(file.label), text_(readTextFile(path, request.encoding, notices)) {
  if (dimacsProblem(text_)) {
    readDimacs(holdsEdges);
    return;
  }
  chooseDelimiter(request.delimiter);
  headings_ = readHeader(holdsEdges, request);
  for (const std::string& heading : headings_) addColumn(heading);
  assignRoles(holdsEdges, request);
}

std::string SourceFile::place(std::size_t line) const { return fmt::format("{}:{}", path, line); }

void SourceFile::readDimacs(bool holdsEdges) {
  const Record problem = dimacsProblem(text_).value();
  delimiter = kWhiteSpace;
  firstLine_ = problem.line + 1;
  marker_ = holdsEdges ? "a" : "v";
  if (holdsEdges) {
    columns = {{}, {}, {"weight"}};
    from = 0;
    to = 1;
  } else {
    columns = {{"id"}, {"x"}, {"y"}};
    key = 0;
  }
  std::int64_t count = 0;
  for (Generator<Record> all = rows(); all.next() != nullptr;) ++count;
  if (parseInteger(problem.fields.back().text) > count) {
    refuse(place(problem.line),
           fmt::format("this line promises {} rows, but the file has {}",
                       problem.fields.back().text, count),
           "the file may be cut short; if not, correct the number");
  }
}

void SourceFile::chooseDelimiter(const std::string& asked) {
  // Excel writes its delimiter on a first line of its own.
  const std::string_view first = std::string_view(text_).substr(0, text_.find('\n'));
  const bool declared = first.size() == 5 && lowerAscii(first).starts_with("sep=");
  if (declared) firstLine_ = 2;
  if (asked.empty()) {
    delimiter = declared ? first.back() : sniffDelimiter(text_);
  } else if (asked == "\\t" || equalsIgnoringCase(asked, "tab")) {
    delimiter = '\t';
  } else if (asked.size() == 1 && asked != "\"" && asked != "\n") {
    delimiter = asked.front();
  } else {
    refuse("--delimiter", fmt::format("`{}` cannot divide fields", asked),
           "give one character, or tab");
  }
}

/// Makes up the headings of a file that has none.
std::vector<std::string> SourceFile::readHeader(bool holdsEdges, const ImportRequest& request) {
  constexpr std::size_t kLookAhead = 20;
  std::vector<Record> first;
  for (const Record& record : recordsOf(text_, delimiter)) {
    if (record.line >= firstLine_ && !(first.empty() && isComment(record))) first.push_back(record);
    if (first.size() == kLookAhead) break;
  }
  if (first.empty()) refuse(path, "the file is empty");
  // A title fills one field, above a header that fills more.
  const Record* wide = findIf(first, [](const Record& record) { return filledFields(record) > 1; });
  const Record& top = wide != nullptr ? *wide : first.front();
  if (top.unclosed) refuse(place(top.line), "a quote opens here and never closes");
  const auto isNumber = [&](std::size_t i) {
    return i < top.fields.size() && parseFloat(top.fields[i].text);
  };
  const bool weighted = holdsEdges && top.fields.size() == 3 && isNumber(2);
  hasHeader_ = (!holdsEdges || request.columns.empty()) && !isNumber(0) && !weighted;
  firstLine_ = top.line + (hasHeader_ ? 1 : 0);
  if (holdsEdges && !request.columns.empty()) return request.columns;

  std::vector<std::string> headings;
  if (!hasHeader_) {
    headings = holdsEdges ? std::vector<std::string>{"~from", "~to", "weight"}
                          : std::vector<std::string>{"id"};
  }
  for (const Field& field : std::span(top.fields).first(hasHeader_ ? top.fields.size() : 0)) {
    headings.emplace_back(trim(field.text));
  }
  headings.resize(top.fields.size());
  return headings;
}

/// Reads Gremlin's `~id` and Neo4j's `name:ID(space)`, and the `name:type` of both.
void SourceFile::addColumn(const std::string& heading) {
  const std::size_t place = columns.size();
  SourceColumn& column = columns.emplace_back();
  const std::size_t mark = heading.starts_with('~') ? 0 : heading.rfind(':');
  std::string suffix = mark == std::string::npos ? "" : heading.substr(mark + 1);
  if (const std::size_t open = suffix.find('(');
      open != std::string::npos && suffix.back() == ')') {
    column.space = suffix.substr(open + 1, suffix.size() - open - 2);
    suffix.resize(open);
  }
  // A plain name such as `osm:id` or `road:type` has no role, so Neo4j's are taken in capitals
  // only, unless they stand alone.
  const std::string role = mark == 0 ? upperAscii(suffix) : suffix;
  column.name = heading.substr(0, mark);
  if (role == "ID") {
    key = place;
  } else if (role == "FROM" || role == "START_ID") {
    from = place;
  } else if (role == "TO" || role == "END_ID") {
    to = place;
  } else if (role == "LABEL" || role == "TYPE") {
    labels = place;
  } else if (role == "IGNORE") {
    column.name.clear();
  } else {
    column.isList = suffix.ends_with("[]");
    column.declared =
        typeNamed(lowerAscii(suffix.substr(0, suffix.size() - (column.isList ? 2 : 0))));
    if (!column.declared) column = {heading.empty() ? fmt::format("column{}", place + 1) : heading};
    // LDBC's headers name the nodes' label, as in Person.id.
    if (heading.ends_with(".id")) column.space = heading.substr(0, heading.size() - 3);
  }
}

std::optional<std::size_t> SourceFile::find(const std::string& name, std::string_view flag) const {
  std::vector<std::string> names;
  for (const SourceColumn& column : columns) names.push_back(column.name);
  auto found = findName(names, name);
  if (!found) found = findName(headings_, name);
  if (found || flag.empty()) return found;
  refuse(path, fmt::format("there is no column `{}` for {}", name, flag),
         "its columns are " + join(headings_, ", "));
}

void SourceFile::assignRoles(bool holdsEdges, const ImportRequest& request) {
  if (!key) key = find("id", "");
  if (!holdsEdges) {
    if (!request.keyColumn.empty()) key = find(request.keyColumn, "--key");
    if (!key) key = 0;
  } else {
    if (columns.size() < 2) {
      refuse(path, "an edge needs two ends, but the file has one column",
             "if its fields are divided in some other way, say how with --delimiter");
    }
    if (!request.fromColumn.empty()) from = find(request.fromColumn, "--from");
    if (!request.toColumn.empty()) to = find(request.toColumn, "--to");
    using Names = std::array<const char*, 2>;
    for (const auto& [start, end] : {Names{"source", "target"}, {"src", "dst"}, {"from", "to"}}) {
      if (!find(start, "") || !find(end, "")) continue;
      if (!from) from = find(start, "");
      if (!to) to = find(end, "");
    }
    // Else the first two, after an id if there are enough.
    const std::size_t first = key == 0 && columns.size() > 2 ? 1 : 0;
    if (!from) from = to == first ? first + 1 : first;
    if (!to) to = from == first ? first + 1 : first;
    if (from == to) refuse(path, "both ends of its edges are the same column");
    if (key == from || key == to) key.reset();
  }
  if (key && columns[*key].name.empty() && !find("id", "")) columns[*key].name = "id";
}

Generator<Record> SourceFile::rows() const {
  const Quotes quotes = marker_.empty() ? Quotes::Enclose : Quotes::Literal;
  for (Record& record : recordsOf(text_, delimiter, quotes)) {
    if (record.line < firstLine_) continue;
    if (marker_.empty() ? !hasHeader_ && isComment(record) : record.fields[0].text == "c") continue;
    if (!marker_.empty() && record.fields[0].text == marker_)
      record.fields.erase(record.fields.begin());
    while (record.fields.size() > columns.size() && record.fields.back().text.empty()) {
      record.fields.pop_back();
    }
    co_yield record;
  }
}

}  // namespace wend
