#include "runtime/store/labels.hpp"

#include <set>

#include "codegen/element_sql.hpp"
#include "runtime/store/elements.hpp"

namespace wend {

Generator<std::string> labelsOf(Context& context, bool ofEdges) {
  std::set<std::string> seen;
  const std::vector<const ElementTable*> tables = context.graph.tables(ofEdges);
  for (const ElementTable* table : tables) {
    for (std::string label : table->shape->labels) {
      if (seen.insert(label).second) co_yield label;
    }
  }
  for (const ElementTable* table : tables) {
    if (!table->dynamicLabel) continue;
    for (const List& row : context.connection.stream(dynamicLabelsOf(context.dialect(), *table))) {
      for (std::string& label : labelsIn(row[0])) {
        if (seen.insert(label).second) co_yield label;
      }
    }
  }
}

Generator<std::string> propertyKeysOf(Context& context) {
  std::set<std::string> seen;
  std::vector<const ElementTable*> tables = context.graph.tables(false);
  append(tables, context.graph.tables(true));
  for (const ElementTable* table : tables) {
    for (std::string name : table->shape->properties) {
      if (seen.insert(name).second) co_yield name;
    }
  }
  for (const ElementTable* table : tables) {
    if (!table->dynamicProperties) continue;
    for (List& row : context.connection.stream(allRowsOf(context.dialect(), *table))) {
      context.interrupt.check();
      std::span<Value> columns(row);
      const Element element = takeElement(*table, columns);
      for (const auto& entry : element.dynamicProperties) {
        std::string name = entry.first;
        if (seen.insert(name).second) co_yield name;
      }
    }
  }
}

}  // namespace wend
