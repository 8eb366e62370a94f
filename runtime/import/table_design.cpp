#include "runtime/import/table_design.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

constexpr std::string_view kNodeLabel = "Node";
constexpr std::string_view kEdgeType = "EDGE";

/// Always in backticks, which keep a name's case and let it be a keyword.
std::string inQuotes(std::string_view name) {
  std::string text = "`";
  for (const char c : name) text.append(c == '`' ? 2 : 1, c);
  return text + '`';
}

/// A node's labels have semicolons between them.
std::vector<std::string> labelsOf(std::string_view text, bool ofEdge) {
  if (ofEdge && !text.empty()) return {std::string(text)};
  const auto items = itemsOf(text, ";");
  std::vector<std::string> labels(items.begin(), items.end());
  if (labels.empty()) labels.emplace_back(ofEdge ? kEdgeType : kNodeLabel);
  return labels;
}

class Designer {
 public:
  Designer(const SurveyedFile& file, bool holdsEdges) : file_(file), holdsEdges_(holdsEdges) {}

  TableDesign table;

  /// `wish` names the column if it is no property.
  std::size_t add(std::optional<std::size_t> field, const std::string& wish, FieldReading reading,
                  bool notNull) {
    const ColumnType type = reading.isList ? ColumnType::Json : reading.type;
    std::string property = field ? file_.source.columns[*field].name : "";
    const std::string written = property;
    for (int n = 2; !property.empty() && contains(table.properties, property); ++n) {
      property = fmt::format("{}_{}", written, n);
    }
    table.columns.push_back({names_.take(property.empty() ? wish : property), type, {}, notNull});
    table.fields.push_back(field);
    table.readings.push_back(reading);
    table.properties.push_back(std::move(property));
    return table.columns.size() - 1;
  }

  void addTheRest() {
    const SourceFile& source = file_.source;
    for (std::size_t i = 0; i < source.columns.size(); ++i) {
      const SourceColumn& column = source.columns[i];
      if (column.name.empty() || i == source.labels || contains(table.fields, i)) continue;
      if (!column.heading.empty() || source.isHeld() || !file_.guesses[i].empty()) {
        add(i, {}, file_.readings[i], false);
      }
    }
    if (!source.label.empty()) table.labels = {source.label};
    if (holdsEdges_ && !table.labels.empty()) return;
    if (file_.labels.size() > 1) {
      table.dynamicLabel = add(source.labels, "label", {}, false);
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

bool TableDesign::convert(const Record& row, std::int64_t number, List& values) const {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!fields[i]) {
      values[i] = number;
    } else if (const Field& field = row.fields[*fields[i]]; i == dynamicLabel) {
      const auto all = labelsOf(field.isNull() ? "" : field.text, from.has_value());
      const bool plain = all.size() == 1 && !all[0].starts_with('[');
      values[i] = plain ? all[0] : toJson(List(all.begin(), all.end()));
    } else if (!readings[i].read(field, values[i])) {
      return false;
    }
  }
  return true;
}

std::string TableDesign::definition() const {
  const auto column = [&](std::size_t i) { return inQuotes(columns[i].name); };
  std::string text = fmt::format("{} KEY ({})", inQuotes(name), column(key));
  if (from && to) {
    text += fmt::format(" SOURCE KEY ({}) REFERENCES {} DESTINATION KEY ({}) REFERENCES {}",
                        column(*from), inQuotes(source->name), column(*to),
                        inQuotes(destination->name));
  }
  for (const std::string& label : labels) text += " LABEL " + inQuotes(label);
  if (dynamicLabel) text += fmt::format(" DYNAMIC LABEL ({})", column(*dynamicLabel));
  // With a list or without, a column that is added later shows too; see Catalog::load().
  std::vector<std::string> exposed;
  bool asTheyAre = true;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const bool renamed = properties[i] != columns[i].name;
    asTheyAre = asTheyAre && !renamed;
    if (properties[i].empty()) continue;
    exposed.push_back(renamed ? column(i) + " AS " + inQuotes(properties[i]) : column(i));
  }
  if (asTheyAre) return text;
  return text + (exposed.empty() ? " NO PROPERTIES" : " PROPERTIES (" + join(exposed, ", ") + ')');
}

TableDesign designNodes(const SurveyedFile& file) {
  Designer designer(file, false);
  designer.add(file.source.key, "wend_id", {file.keyType.value()}, true);
  designer.addTheRest();
  return std::move(designer.table);
}

TableDesign designEnds(ColumnType type) {
  return {.columns = {{"id", type, {}, true}},
          .properties = {"id"},
          .labels = {std::string(kNodeLabel)}};
}

TableDesign designEdges(const SurveyedFile& file, const TableDesign& source,
                        const TableDesign& destination) {
  const SourceFile& edges = file.source;
  Designer designer(file, true);
  TableDesign& table = designer.table;
  designer.add(file.keyType ? edges.key : std::nullopt, "wend_id",
               {file.keyType.value_or(ColumnType::Integer)}, true);
  table.from = designer.add(edges.from, "source", {source.columns[source.key].type}, true);
  table.to = designer.add(edges.to, "target", {destination.columns[destination.key].type}, true);
  table.source = &source;
  table.destination = &destination;
  designer.addTheRest();
  return std::move(table);
}

}  // namespace wend
