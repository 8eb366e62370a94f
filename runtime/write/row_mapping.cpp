#include "runtime/write/row_mapping.hpp"

#include <fmt/format.h>

#include <cmath>

#include "codegen/keyed_query.hpp"
#include "core/compare.hpp"
#include "core/stored.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/postgres_text.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

std::optional<std::size_t> placeOf(const Column& column, const Columns& columns) {
  const auto found = std::ranges::find(columns, column);
  return found != columns.end() ? std::optional<std::size_t>(found - columns.begin())
                                : std::nullopt;
}

/// A column's value, where it is a property or a part of the key.
Value plainCell(const Element& element, const ElementTable& table, const Column& column) {
  if (const auto place = placeOf(column, table.properties)) return element.columns[*place];
  const auto part = placeOf(column, table.key);
  const auto key = unpackKey(element.key, table.key.size());
  return part && !key.empty() ? key[*part] : Value();
}

void requireText(const std::string& text) {
  if (validUtf8Length(text) != text.size())
    throw Error(ErrorKind::Argument, "a string to be stored must be valid UTF-8");
}

void requireStorable(const Value& value, const std::string& name, bool mapsToo) {
  if (const auto* text = value.getIf<std::string>()) return requireText(*text);
  if (const auto* items = value.getIf<List>()) {
    for (const Value& item : *items) requireStorable(item, name, mapsToo);
  } else if (mapsToo && value.type() == ValueType::Map) {
    for (const auto& entry : value.as<Map>()) requireStorable(entry.second, name, mapsToo);
  } else if (value.type() >= ValueType::Map && value.type() <= ValueType::Path) {
    throw Error(ErrorKind::Type,
                fmt::format("the property `{}` cannot hold {}", name, describe(value.type())), {},
                "store numbers, strings, booleans, temporal values, points, or lists of them");
  }
}

bool declaredAs(const Column& column, std::initializer_list<const char*> parts) {
  const std::string type = lowerAscii(column.sqlType);
  return anyOf(parts, [&](const char* part) { return type.find(part) != std::string::npos; });
}

/// Whether the column's type could only misread the value, or drop a part of it.
bool wouldLose(const Temporal& value, const Column& column) {
  if (!column.strict) return !declaredAs(column, {"date", "time"});
  constexpr auto kTypes =
      std::to_array<std::string_view>({"timestamptz", "timestamp", "date", "timetz", "time"});
  return column.sqlType != kTypes.at(static_cast<std::size_t>(value.kind));
}

/// A stored string comes from no column.
Value withoutOrigins(const Value& value) {
  const auto* items = value.getIf<List>();
  if (items == nullptr) return withOrigin(value, TextOrigin::Plain);
  List plain;
  for (const Value& item : *items) plain.push_back(withoutOrigins(item));
  return plain;
}

/// Unlike ==, it tells 1 from 1.0.
bool storedAlike(const Value& one, const Value& other) {
  return one.type() == other.type() && one == other &&
         toJson(toStored(one)) == toJson(toStored(other));
}

std::string labelsText(const std::vector<std::string>& labels) {
  std::string text;
  for (const std::string& label : labels) text += ':' + quoteName(label);
  return text;
}

/// Whether SQLite's join still finds the key once the end's affinity has converted it, and the
/// key's own has converted it again.
bool survivesAffinity(const Value& key, const Column& end, Affinity ofKey) {
  if (key.isNumber() && end.affinity == Affinity::Text) {
    return ofKey == Affinity::Numeric && key.type() == ValueType::Integer;
  }
  // A REAL column rounds an integer.
  if (key.isNumber()) return end.type != ColumnType::Float || Value(key.as<double>()) == key;
  const auto* text = key.getIf<std::string>();
  if (text == nullptr || end.affinity != Affinity::Numeric || !parseFloat(trim(*text))) return true;
  const auto integer = parseInteger(*text);
  return ofKey == Affinity::Text && end.type != ColumnType::Float && integer &&
         std::to_string(*integer) == *text;
}

}  // namespace

const ElementTable& tableForNode(const Graph& graph, const std::vector<std::string>& labels) {
  // Best is a table that gives the node just these labels, and of those the most particular.
  const ElementTable* best = nullptr;
  std::vector<const ElementTable*> possible;
  std::vector<std::string> known;
  for (const ElementTable& table : graph.nodeTables) {
    const std::vector<std::string>& own = table.shape->labels;
    known.push_back(fmt::format("`{}` ({})", table.shape->alias, labelsText(own)));
    if (!allOf(labels, [&](const std::string& label) { return table.mayHave(label); })) continue;
    possible.push_back(&table);
    const bool exact =
        allOf(own, [&](const std::string& label) { return contains(labels, label); });
    if (exact && (best == nullptr || own.size() > best->shape->labels.size())) best = &table;
  }
  if (best != nullptr) return *best;
  if (possible.size() == 1) return *possible.front();
  throw Error(ErrorKind::Data,
              fmt::format("{} of the graph `{}` can hold a node ({})",
                          possible.empty() ? "no table" : "more than one table", graph.name,
                          labelsText(labels)),
              {}, "its node tables are " + join(known, ", "));
}

const EdgeTable& tableForEdge(const Graph& graph, const std::string& type, const Node& start,
                              const Node& end) {
  const EdgeTable* best = nullptr;
  for (const EdgeTable& table : graph.edgeTables) {
    if (table.source.nodeTable != start.element().shape->table ||
        table.destination.nodeTable != end.element().shape->table)
      continue;
    if (table.alwaysHas(type)) return table;
    if (table.dynamicLabel && best == nullptr) best = &table;
  }
  if (best != nullptr) return *best;
  throw Error(
      ErrorKind::Data,
      fmt::format("no table of the graph `{}` can hold a relationship [{}] from `{}` to `{}`",
                  graph.name, labelsText({type}), start.element().shape->alias,
                  end.element().shape->alias),
      {}, "add an edge table to the graph's definition");
}

RowMapping::RowMapping(const Graph& graph, const Dialect& dialect, const ElementTable& table,
                       const EdgeTable* edges)
    : graph_(graph), dialect_(dialect), table_(table), edges_(edges) {
  if (table.implicit()) return;
  Columns all = table.properties;
  if (table.key != table.info->physicalId || table.info->physicalIdInIndexes)
    append(all, table.key);
  if (table.dynamicLabel) all.push_back(*table.dynamicLabel);
  if (table.dynamicProperties) all.push_back(*table.dynamicProperties);
  if (edges != nullptr) {
    append(all, edges->source.columns);
    append(all, edges->destination.columns);
  }
  for (const Column& column : all) {
    if (!column.generated) addUnique(columns_, column);
  }
}

void RowMapping::refuse(const std::string& what, std::string hint) const {
  const std::string subject = table_.implicit() ? "a node of a graph of edge tables alone"
                                                : fmt::format("table `{}`", table_.info->name.name);
  throw Error(ErrorKind::Data, subject + ' ' + what, {}, std::move(hint));
}

bool RowMapping::isKey(const Column& column) const {
  if (contains(table_.key, column) || contains(table_.locator, column)) return true;
  return edges_ == nullptr && anyOf(graph_.directedTables({}, Direction::Either),
                                    [&](const DirectedEdgeTable& directed) {
                                      return directed.near().nodeTable == table_.id() &&
                                             contains(directed.near().referenced, column);
                                    });
}

bool RowMapping::isDerived(const Column& column) const {
  return column.generated || column == table_.dynamicLabel || column == table_.dynamicProperties ||
         (edges_ != nullptr && (contains(edges_->source.columns, column) ||
                                contains(edges_->destination.columns, column)));
}

RowChange RowMapping::setProperty(Element& element, const std::string& name, const Value& value,
                                  bool hasRow) const {
  const Column* column = table_.column(name);
  requireStorable(value, name, column != nullptr && column->type == ColumnType::Json);
  RowChange change;
  const auto old = element.dynamicProperties.find(name);
  if (old != element.dynamicProperties.end() && table_.dynamicProperties) {
    change.columns.push_back(*table_.dynamicProperties);
    if (column == nullptr && storedAlike(old->second, value)) return change;
    change.members.insert(name);
    element.dynamicProperties.erase(old);
  }
  if (column != nullptr) {
    const Value fit = fitted(value, *column);
    const Value now = plainCell(element, table_, *column);
    if (isFixed(*column) && fit == now) return change;
    const bool mayHaveMoreDigits =
        column->type == ColumnType::Json || column->rounding != Column::Rounding::None;
    if (hasRow && mayHaveMoreDigits && !fit.isNull() && storedAlike(fit, now)) return change;
    if (isDerived(*column) || (hasRow && isKey(*column))) {
      refuse(fmt::format("cannot take {} for `{}`, which is {}", shortened(value.toString()), name,
                         isDerived(*column) ? "an end, a label or a generated column" : "its key"),
             "delete the element and create another, or use SQL");
    }
    show(element, *column, fit);
    change.columns.push_back(*column);
  } else if (value.isNull()) {
    return change;
  } else if (table_.dynamicProperties) {
    requireText(name);
    if (contains(name, '\0'))
      throw Error(ErrorKind::Argument, "a property's name cannot hold a zero byte");
    element.dynamicProperties[name] = withoutOrigins(value);
    change = {{*table_.dynamicProperties}, {name}};
  } else {
    const std::string nearest = suggest(name, table_.shape->properties);
    refuse(fmt::format("has no column for the property `{}`", name),
           nearest.empty() ? "add one with SQL, or give the table DYNAMIC PROPERTIES" : nearest);
  }
  return change;
}

RowChange RowMapping::setLabel(Element& element, const std::string& label, bool present) const {
  if (element.hasLabel(label) == present) return {};
  if (!table_.dynamicLabel || table_.alwaysHas(label) || label.empty()) {
    refuse(fmt::format("cannot {} the label `{}`", present ? "hold" : "drop", label),
           "labels can change only where a table has DYNAMIC LABEL");
  }
  std::erase(element.dynamicLabels, label);
  if (present) element.dynamicLabels.push_back(label);
  show(element, *table_.dynamicLabel, fitted(labelCell(element), *table_.dynamicLabel));
  return {{*table_.dynamicLabel}};
}

void RowMapping::show(Element& element, const Column& column, const Value& value) const {
  for (std::size_t i = 0; i < table_.properties.size(); ++i) {
    const Column& property = table_.properties[i];
    if (property != column) continue;
    element.columns[i] = property.isTime() ? withOrigin(value, property.origin) : value;
  }
}

void RowMapping::showEnds(Element& edge) const {
  if (edges_ == nullptr) return;
  for (const EdgeEnd* end : {&edges_->source, &edges_->destination}) {
    for (const Column& column : end->columns) show(edge, column, cell(edge, column));
  }
}

Value RowMapping::labelCell(const Element& element) const {
  const std::vector<std::string>& labels = element.dynamicLabels;
  const Column& column = table_.dynamicLabel.value();
  if (labels.empty() && !column.required) return {};
  if (column.type == ColumnType::Json) return List(labels.begin(), labels.end());
  if (labels.size() == 1 && !labels.front().starts_with('[')) return labels.front();
  return toJson(List(labels.begin(), labels.end()));
}

Value RowMapping::cell(const Element& element, const Column& column) const {
  if (column == table_.dynamicLabel) return labelCell(element);
  if (column == table_.dynamicProperties) {
    if (element.dynamicProperties.empty() && !column.required) return {};
    return toStored(element.dynamicProperties);
  }
  if (edges_ == nullptr) return plainCell(element, table_, column);
  for (const EdgeEnd* end : {&edges_->source, &edges_->destination}) {
    const auto part = placeOf(column, end->columns);
    if (!part) continue;
    const Node& node = end == &edges_->source ? element.start.value() : element.end.value();
    Value key =
        plainCell(node.element(), graph_.nodeTables[end->nodeTable], end->referenced[*part]);
    if (!column.strict) {
      const Column& own = end->referenced[*part];
      if (!survivesAffinity(
              key, column,
              graph_.nodeTables[end->nodeTable].implicit() ? Affinity::None : own.affinity)) {
        refuse(fmt::format("cannot hold the key {} in `{}`, whose type would change it",
                           shortened(key.toString()), column.name),
               "give the end the type of the nodes' key");
      }
      return key;
    }
    // The end's type may be another than the key's, as long as it holds the key exactly.
    const auto integer = column.type == ColumnType::Integer ? exactInteger(key) : std::nullopt;
    return fitted(integer ? Value(*integer) : key, column);
  }
  return plainCell(element, table_, column);
}

Value RowMapping::argument(const Element& element, const Column& column) const {
  Value value = cell(element, column);
  if (value.isNull() || (column.type != ColumnType::Json && column != table_.dynamicProperties))
    return value;
  const bool isArray = column.strict && column.sqlType.starts_with('_');
  return isArray ? toArray(value.as<List>()) : toJson(value);
}

Value RowMapping::patch(const Element& element, const std::set<std::string>& members) {
  Map patch;
  for (const std::string& name : members) {
    const auto found = element.dynamicProperties.find(name);
    patch[name] = found != element.dynamicProperties.end() ? toStored(found->second) : Value();
  }
  return toJson(patch);
}

Value RowMapping::fitted(const Value& given, const Column& column) const {
  const bool loose = dialect_.traits().dynamicTypes;
  if (const auto* text = given.getIf<std::string>(); text != nullptr && loose && column.isKey) {
    const bool wantsBytes =
        originOf(given) == TextOrigin::Bytes || declaredAs(column, {"blob", "binary"});
    if (wantsBytes && bytesOfHexText(*text)) return withOrigin(given, TextOrigin::Bytes);
  }
  Value value = withoutOrigins(given);
  const ValueType type = value.type();
  const auto* text = value.getIf<std::string>();

  bool fits = false;
  if (const auto* temporal = value.getIf<Temporal>();
      temporal != nullptr && !wouldLose(*temporal, column)) {
    Temporal plain = *temporal;
    if (column.strict) plain.zone.clear();
    return Value(plain).toString();
  }
  if (type == ValueType::Duration && declaredAs(column, {"interval"})) return value.toString();
  switch (column.type) {
    case ColumnType::Integer: fits = type == ValueType::Integer; break;
    case ColumnType::Decimal: fits = dialect_.keys().canSeek(column, value); break;
    case ColumnType::Boolean: fits = type == ValueType::Boolean; break;
    case ColumnType::Text: fits = text != nullptr && (loose || !contains(*text, '\0')); break;
    case ColumnType::Float:
      if (type == ValueType::Integer && Value(value.as<double>()) == value)
        return value.as<double>();
      // A numeric holds every integer, even one that it reads back rounded.
      fits = type == ValueType::Float ||
             (type == ValueType::Integer && column.rounding != Column::Rounding::None);
      break;
    case ColumnType::Json:
      fits = toStored(value) == value &&
             (type == ValueType::List || !column.strict || !column.sqlType.starts_with('_'));
      break;
    default:
      // A numeric affinity turns text that looks like a number into one.
      fits =
          value.isNumber() ||
          (text != nullptr && (column.affinity != Affinity::Numeric || !parseFloat(trim(*text))));
  }
  if (type == ValueType::Float && loose && std::isnan(value.as<double>())) fits = false;
  if (fits || value.isNull()) return value;
  refuse(fmt::format("cannot hold {}, which is {}, in its column `{}`{}",
                     shortened(value.toString()), describe(type), column.name,
                     column.sqlType.empty() ? "" : " of type " + column.sqlType),
         "convert it, as with toInteger() or toString()");
}

}  // namespace wend
