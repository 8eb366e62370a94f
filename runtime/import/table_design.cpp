#include "runtime/import/table_design.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

constexpr std::string_view kNodeLabel = "Node";
constexpr std::string_view kEdgeType = "EDGE";

/// Always in backticks, which keep a name's case and let it be a keyword.
std::string quoted(std::string_view name) {
  std::string text = "`";
  for (const char c : name) text.append(c == '`' ? 2 : 1, c);
  return text + '`';
}

/// A node's labels have semicolons between them.
std::vector<std::string> labelsOf(const std::string& text, bool ofEdge) {
  std::vector<std::string> labels;
  if (ofEdge && !text.empty()) return {text};
  for (const Record& record : recordsOf(text, ';', Quotes::Literal)) {
    for (const Field& field : record.fields) {
      if (!field.text.empty()) labels.push_back(field.text);
    }
  }
  if (labels.empty()) labels.emplace_back(ofEdge ? kEdgeType : kNodeLabel);
  return labels;
}

class Designer {
 public:
  Designer(const SurveyedFile& file, bool holdsEdges) : file_(file), holdsEdges_(holdsEdges) {}

  TableDesign table;

  /// `wish` names the column if it is no property.
  std::size_t add(std::optional<std::size_t> field, const std::string& wish, ColumnType type,
                  bool notNull) {
    std::string property = field ? file_.source.columns[*field].name : "";
    const std::string written = property;
    for (int n = 2; !property.empty() && contains(table.properties, property); ++n) {
      property = fmt::format("{}_{}", written, n);
    }
    table.columns.push_back({names_.take(property.empty() ? wish : property), type, {}, notNull});
    table.fields.push_back(field);
    table.properties.push_back(std::move(property));
    return table.columns.size() - 1;
  }

  void addTheRest() {
    const SourceFile& source = file_.source;
    for (std::size_t i = 0; i < source.columns.size(); ++i) {
      const SourceColumn& column = source.columns[i];
      if (column.name.empty() || i == source.labels || contains(table.fields, i)) continue;
      add(i, {},
          column.isList ? ColumnType::Json : column.declared.value_or(file_.guesses[i].type()),
          false);
    }
    if (!source.label.empty()) table.labels = {source.label};
    if (holdsEdges_ && !table.labels.empty()) return;
    if (file_.labels.size() > 1) {
      table.dynamicLabel = add(source.labels, "label", ColumnType::Text, false);
    } else if (!file_.labels.empty() || table.labels.empty()) {
      const std::string only = file_.labels.empty() ? "" : *file_.labels.begin();
      for (const std::string& label : labelsOf(only, holdsEdges_)) addUnique(table.labels, label);
    }
  }

 private:
  const SurveyedFile& file_;
  bool holdsEdges_;
  // PostgreSQL keeps these for its system columns.
  NameSupply names_{{"ctid", "tableoid", "xmin", "xmax", "cmin", "cmax"}};
};

}  // namespace

NameSupply::NameSupply(const std::vector<std::string>& taken) {
  for (const std::string& name : taken) taken_.insert(lowerAscii(name));
}

std::string NameSupply::take(const std::string& wish) {
  constexpr std::size_t kMostBytes = 50;
  std::string stem = wish.substr(0, kMostBytes);
  stem.resize(validUtf8Length(stem));
  std::string name = stem;
  for (int n = 2; !taken_.insert(lowerAscii(name)).second; ++n)
    name = fmt::format("{}_{}", stem, n);
  return name;
}

List TableDesign::convert(const Record& row, const SourceFile& file, std::int64_t number) const {
  List values;
  values.reserve(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!fields[i]) {
      values.emplace_back(number);
      continue;
    }
    const Field& field = row.fields[*fields[i]];
    if (i == dynamicLabel) {
      const std::vector<std::string> all = labelsOf(field.text, from.has_value());
      const bool plain = all.size() == 1 && !all[0].starts_with('[');
      values.emplace_back(plain ? all[0] : toJson(List(all.begin(), all.end())));
    } else if (field.isNull()) {
      values.emplace_back();
    } else if (columns[i].type == ColumnType::Json) {
      values.push_back(convertDeclared(field.text, file.columns[*fields[i]]).value());
    } else {
      values.push_back(convertField(field.text, columns[i].type).value());
    }
  }
  return values;
}

std::string TableDesign::definition() const {
  const auto column = [&](std::size_t i) { return quoted(columns[i].name); };
  std::string text = fmt::format("{} KEY ({})", quoted(name), column(key));
  if (from && to) {
    text +=
        fmt::format(" SOURCE KEY ({}) REFERENCES {} DESTINATION KEY ({}) REFERENCES {}",
                    column(*from), quoted(source->name), column(*to), quoted(destination->name));
  }
  for (const std::string& label : labels) text += " LABEL " + quoted(label);
  if (dynamicLabel) text += fmt::format(" DYNAMIC LABEL ({})", column(*dynamicLabel));
  // With no list, a column that is added later shows as a property too.
  std::vector<std::string> exposed;
  bool asTheyAre = true;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const bool renamed = properties[i] != columns[i].name;
    asTheyAre = asTheyAre && !renamed;
    if (properties[i].empty()) continue;
    exposed.push_back(renamed ? column(i) + " AS " + quoted(properties[i]) : column(i));
  }
  if (asTheyAre) return text;
  return text + (exposed.empty() ? " NO PROPERTIES" : " PROPERTIES (" + join(exposed, ", ") + ')');
}

TableDesign designNodes(const SurveyedFile& file, const NodeKeys& keys) {
  Designer designer(file, false);
  designer.add(file.source.key, "wend_id", keys.type(), true);
  designer.addTheRest();
  return std::move(designer.table);
}

TableDesign designEnds(const NodeKeys& keys) {
  return {{}, {{"id", keys.type(), {}, true}}, {0}, {"id"}, {std::string(kNodeLabel)}};
}

TableDesign designEdges(const SurveyedFile& file, const TableDesign& source,
                        const TableDesign& destination) {
  const SourceFile& edges = file.source;
  Designer designer(file, true);
  TableDesign& table = designer.table;
  if (file.hasUniqueKey) {
    const bool integers = file.guesses[edges.key.value()].type() == ColumnType::Integer;
    designer.add(edges.key, "wend_id", integers ? ColumnType::Integer : ColumnType::Text, true);
  } else {
    designer.add(std::nullopt, "wend_id", ColumnType::Integer, true);
  }
  table.from = designer.add(edges.from, "source", source.columns[source.key].type, true);
  table.to = designer.add(edges.to, "target", destination.columns[destination.key].type, true);
  table.source = &source;
  table.destination = &destination;
  designer.addTheRest();
  return std::move(table);
}

}  // namespace wend
