#include "runtime/write/table_writer.hpp"

#include "codegen/element_sql.hpp"
#include "codegen/write_sql.hpp"
#include "core/strings.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

bool keepsAsGiven(const Column& column) {
  if (column.hasDefault || column.generated) return false;
  if (column.type == ColumnType::Integer || column.type == ColumnType::Boolean) return true;
  if (column.rounding != Column::Rounding::None) return false;
  if (!column.strict) return column.type == ColumnType::Text || column.type == ColumnType::Float;
  return column.sqlType == "text" || column.sqlType == "float8";
}

}  // namespace

TableWriter::TableWriter(Context& context, Identities& identities, const ElementTable& table,
                         const EdgeTable* edges)
    : context_(context),
      identities_(identities),
      table_(table),
      mapping_(context.graph, context.dialect(), table, edges),
      keys_(context.connection, table) {
  const auto filled = [](const std::optional<Column>& column) {
    return column && column->hasDefault;
  };
  const bool moves = !table.implicit() && table.locator == table.info->physicalId &&
                     !table.info->physicalIdInIndexes;
  readsBack_ = moves || table.locator != table.key || !allOf(table.properties, keepsAsGiven) ||
               filled(table.dynamicLabel) || filled(table.dynamicProperties);
  if (!table.implicit() && table.info->opaque && !context.dialect().traits().returnsRowsOfViews) {
    readsBack_ = false;
  }
}

void TableWriter::insert(const Held& element) {
  identify(element);
  inserts_.push_back(element);
  unsaved_.insert(element.get());
}

void TableWriter::update(const Held& element, const RowChange& change) {
  if (change.columns.empty()) return;
  if (!hasRow(*element)) return identify(element);
  const auto [place, added] = updatePlaces_.try_emplace(element.get(), updates_.size());
  if (added) updates_.emplace_back(element, RowChange());
  RowChange& all = updates_[place->second].second;
  for (const Column& column : change.columns) addUnique(all.columns, column);
  all.members.insert(change.members.begin(), change.members.end());
}

void TableWriter::identify(const Held& element) {
  mapping_.showEnds(*element);
  List parts;
  for (const Column& column : table_.key) parts.push_back(mapping_.cell(*element, column));
  if (!contains(parts, Value())) {
    element->key = packKey(parts);
    keys_.avoid(element->key);
  } else if (const auto key = keys_.next()) {
    element->key = *key;
    mapping_.show(*element, table_.key.front(), *key);
  } else {
    element->key = {};
  }
  if (table_.locator == table_.key && !element->key.isNull()) {
    relocate(element, element->key);
  } else if (element->locator.isNull()) {
    relocate(element, Map{{"new", ++standIns_}});
  }
}

void TableWriter::relocate(const Held& element, Value locator) {
  if (element->locator == locator) return;
  if (!element->locator.isNull()) identities_.forget(element->locator);
  element->locator = std::move(locator);
  identities_.unify(element);
}

Columns TableWriter::columnsOf(const Element& element) const {
  Columns columns = mapping_.columns();
  std::erase_if(columns, [&](const Column& column) {
    return column.hasDefault && mapping_.cell(element, column).isNull();
  });
  return columns;
}

bool TableWriter::flush() {
  if (inserts_.empty() && updates_.empty()) return false;
  if (!updates_.empty() && !table_.info->isUnique(table_.locator)) {
    List locators;
    for (const auto& update : updates_) locators.push_back(update.first->locator);
    requireOneRowEach(locators);
  }
  for (const auto& [element, change] : updates_) updateRow(element, change);

  // A statement is dear only where it is a round trip. PostgreSQL takes 65,535 arguments.
  constexpr std::size_t kMostArguments = 2000;
  const bool bulk = context_.dialect().traits().hasRoundTrips;
  const auto sameColumns = [&](const Held& left, const Held& right) {
    return allOf(mapping_.columns(), [&](const Column& column) {
      return !column.hasDefault ||
             mapping_.cell(*left, column).isNull() == mapping_.cell(*right, column).isNull();
    });
  };
  for (const Held& element : inserts_) identify(element);
  for (std::span<const Held> rest(inserts_); !rest.empty();) {
    const Columns columns = columnsOf(*rest.front());
    std::size_t alike = 1;
    while (alike < rest.size() && sameColumns(rest.front(), rest[alike])) ++alike;
    const std::size_t most =
        bulk && !columns.empty() ? std::max<std::size_t>(1, kMostArguments / columns.size()) : 1;
    for (std::size_t first = 0; first < alike; first += most)
      insertRows(rest.subspan(first, std::min(most, alike - first)), columns);
    rest = rest.subspan(alike);
  }
  inserts_.clear();
  unsaved_.clear();
  updates_.clear();
  updatePlaces_.clear();
  return true;
}

void TableWriter::insertRows(std::span<const Held> elements, const Columns& columns) {
  bool readBack = readsBack_;
  List arguments;
  arguments.reserve(elements.size() * columns.size());
  for (const Held& element : elements) {
    readBack = readBack || element->key.isNull();
    for (const Column& column : columns) {
      arguments.push_back(mapping_.argument(*element, column));
      if (arguments.back().isNull() && mapping_.isFixed(column) && column != table_.dynamicLabel &&
          column != table_.dynamicProperties) {
        mapping_.refuse(
            fmt::format("needs a value for `{}`, which is a key or an end", column.name),
            "give it as a property");
      }
    }
  }
  if (lastInsert_.rows != elements.size() || lastInsert_.columns != columns ||
      lastInsert_.statement.columns.empty() == readBack) {
    lastInsert_ = {columns, elements.size(),
                   insertElements(context_.dialect(), table_, columns, elements.size(), readBack)};
  }
  send(lastInsert_.statement, arguments, elements);
}

void TableWriter::requireOneRowEach(const List& locators) {
  Lookup(context_, rowsPerLocator(context_.dialect(), table_))
      .find(locators, [&](std::size_t i, const List& row) {
        if (row[0] != Value(1)) throwDuplicateKey(table_, locators[i]);
      });
}

void TableWriter::updateRow(const Held& element, const RowChange& change) {
  const Columns& columns = change.columns;
  List arguments;
  for (const Column& column : columns) {
    arguments.push_back(column == table_.dynamicProperties
                            ? RowMapping::patch(*element, change.members)
                            : mapping_.argument(*element, column));
  }
  append(arguments, unpackKey(element->locator, table_.locator.size()));
  if (lastUpdate_.columns != columns)
    lastUpdate_ = {columns, 1, updateElement(context_.dialect(), table_, columns, readsBack_)};
  send(lastUpdate_.statement, arguments, std::span(&element, 1));
}

void TableWriter::send(const SqlStatement& statement, const List& arguments,
                       std::span<const Held> elements) {
  context_.interrupt.check();
  const auto what = [&] {
    const Held& first = elements.front();
    const std::string text = shortened(
        (mapping_.holdsEdges() ? Value(Relationship(first)) : Value(Node(first))).toString());
    return elements.size() == 1
               ? text
               : fmt::format("{} or one of the {} after it", text, elements.size() - 1);
  };
  std::vector<List> rows;
  std::int64_t changed = 0;
  try {
    changed =
        context_.connection.run(statement, arguments, [&](List& row) { rows.push_back(row); });
  } catch (const Error& error) {
    explain(error, what());
  }
  // A trigger or a policy may drop a row without a word. SQLite does not count the rows of a view.
  if (!statement.columns.empty()) changed = std::ssize(rows);
  if (changed != std::ssize(elements) && (!table_.info->opaque || !statement.columns.empty())) {
    mapping_.refuse(fmt::format("changed {} for {}", counted(changed, "row"), what()),
                    "look at its triggers and policies");
  }
  for (std::size_t i = 0; i < rows.size(); ++i) refresh(elements[i], rows[i]);
}

void TableWriter::refresh(const Held& element, std::span<Value> row) {
  Element stored = takeElement(table_, row);
  relocate(element, std::move(stored.locator));
  element->key = std::move(stored.key);
  element->columns = std::move(stored.columns);
  element->dynamicLabels = std::move(stored.dynamicLabels);
  element->dynamicProperties = std::move(stored.dynamicProperties);
}

void TableWriter::erase(const List& locators) {
  if (!table_.implicit()) {
    if (!table_.info->isUnique(table_.locator)) requireOneRowEach(locators);
    try {
      context_.connection.probe(deleteElements(context_.dialect(), table_), locators,
                                [](std::size_t, List&) {});
    } catch (const Error& error) {
      explain(error, "the deletion");
    }
  }
  for (const Value& locator : locators) identities_.forget(locator);
}

void TableWriter::explain(const Error& error, const std::string& what) const {
  if (error.kind() != ErrorKind::Database) throw error;
  const std::string cause = error.what();
  const auto mentions = [&](const std::string& words) {
    return cause.find(words) != std::string::npos;
  };
  const std::string refusal = fmt::format("table `{}` refuses {}", table_.info->name.name, what);
  for (const PropertyIndex& index : table_.propertyIndexes) {
    // SQLite names the columns of a plain index, and not the index.
    const Column* column = table_.column(index.property);
    if (!index.unique || !(mentions(index.sqlName) || (column != nullptr && mentions("UNIQUE") &&
                                                       mentions('.' + column->name))))
      continue;
    throw Error(ErrorKind::Data,
                fmt::format("{}: the constraint `{}` keeps `{}` unique for :{}", refusal,
                            index.name, index.property, quoteName(index.label)),
                {}, error.hint().empty() ? "use MERGE to find or create it" : error.hint());
  }
  throw Error(mentions("constraint") ? ErrorKind::Data : ErrorKind::Database,
              refusal + ": " + cause, {}, error.hint());
}

}  // namespace wend
