// Update: CREATE, MERGE, SET, REMOVE, DELETE and FOREACH, each over all rows before the next.
#include "runtime/eval/operations.hpp"
#include "runtime/operators/mutations.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/write/writer.hpp"

namespace wend {
namespace {

/// Gives an error that has no place yet this one.
template <class Work>
void at(Execution& execution, Position position, Work work) {
  execution.context.interrupt.check();
  try {
    work();
  } catch (const Error& error) {
    if (error.position() || execution.context.interrupt.raised()) throw;
    throw Error(error.kind(), error.what(), position, error.hint());
  }
}

void setOne(Execution& execution, const ast::SetItem& item, List& row) {
  using Kind = ast::SetItem::Kind;
  const Evaluator& evaluator = execution.evaluator;
  const Value target = evaluator.value(item.target, row);
  if (target.isNull()) return;
  if (entityOf(target) == nullptr) {
    throw Error(ErrorKind::Type, fmt::format("only a node or a relationship can be changed, not {}",
                                             describe(target.type())));
  }
  const Value value = evaluator.value(item.value, row);
  if (item.kind == Kind::Property) {
    const Value key = evaluator.value(item.key, row);
    execution.writer->setProperty(target, key.as<std::string>(), value);
  } else if (item.kind == Kind::AllProperties || item.kind == Kind::SomeProperties) {
    const Value properties = propertiesOf(value);
    execution.writer->setProperties(target, properties.as<Map>(), item.kind == Kind::AllProperties);
  }
  for (const std::string& label : item.labels) {
    execution.writer->setLabel(target.as<Node>(), label, item.kind == Kind::AddLabels);
  }
}

void gatherDoomed(const Value& value, List& doomed) {
  if (const auto* path = value.getIf<Path>()) {
    append(doomed, path->relationships);
    append(doomed, path->nodes);
  } else if (const auto* items = value.getIf<List>()) {
    for (const Value& item : *items) gatherDoomed(item, doomed);
  } else if (entityOf(value) != nullptr) {
    doomed.push_back(value);
  } else if (!value.isNull()) {
    throw Error(ErrorKind::Type, fmt::format("DELETE takes nodes, relationships and paths, not {}",
                                             describe(value.type())));
  }
}

class Mutator {
 public:
  Mutator(Execution& execution, std::vector<List>& rows, Reservation& memory)
      : execution_(execution), rows_(rows), memory_(memory) {}

  void apply(const std::vector<Mutation>& mutations) const {
    for (const Mutation& mutation : mutations) std::visit(*this, mutation.action);
  }

  void operator()(const Create& clause) const {
    for (List& row : rows_) memory_.add(create(execution_, clause, row, false));
  }

  void operator()(const Merge& clause) const {
    rows_ = merge(execution_, clause, std::move(rows_), memory_);
  }

  void operator()(const ast::Set& clause) const {
    for (List& row : rows_) set(execution_, clause, row);
  }

  void operator()(const ast::Delete& clause) const {
    List doomed;
    for (List& row : rows_) {
      for (const Expr& target : clause.targets) {
        const std::size_t before = doomed.size();
        at(execution_, target.position,
           [&] { gatherDoomed(execution_.evaluator.value(target, row), doomed); });
        memory_.add((doomed.size() - before) * sizeof(Value));
      }
    }
    execution_.writer->remove(doomed, clause.detach);
  }

  /// The body runs for one item after another. A single clause does that of itself, given several.
  void operator()(const Foreach& loop) const {
    const std::size_t atOnce =
        loop.body.size() == 1 ? std::max<std::size_t>(1, 32'768 / execution_.slots) : 1;
    std::vector<List> turns;
    const auto runBody = [&] {
      Reservation memory(execution_.context.budget, "FOREACH");
      Mutator(execution_, turns, memory).apply(loop.body);
      turns.clear();
    };
    for (List& row : rows_) {
      // The list may depend on what the body has done.
      if (!turns.empty() && anyPart(loop.list, [](const Expr& part) {
            return part.kind != ExprKind::Literal && part.kind != ExprKind::Variable;
          }))
        runBody();
      const Value list = execution_.evaluator.value(loop.list, row);
      if (list.isNull()) continue;
      at(execution_, loop.list.position, [&] {
        for (const Value& item : list.as<List>()) {
          turns.emplace_back(row)[loop.item.slot] = item;
          if (turns.size() == atOnce) runBody();
        }
      });
    }
    runBody();
  }

 private:
  Execution& execution_;
  std::vector<List>& rows_;
  Reservation& memory_;
};

Value createOne(Execution& execution, const NewElement& element, List& row, bool merging) {
  const Value given = execution.evaluator.value(element.properties, row);
  const Map& properties = given.as<Map>();
  for (const auto& [name, value] : properties) {
    if (!merging || !value.isNull()) continue;
    throw Error(ErrorKind::Semantic,
                fmt::format("MERGE cannot look for the property `{}` being null", name), {},
                "filter such rows out first, or set it with ON CREATE SET");
  }
  if (element.ends.empty()) return execution.writer->createNode(element.labels, properties);
  for (const Variable& end : element.ends) {
    if (row[end.slot].type() == ValueType::Node) continue;
    throw Error(ErrorKind::Type, fmt::format("a relationship joins nodes, but `{}` is {}", end.name,
                                             describe(row[end.slot].type())));
  }
  return execution.writer->createEdge(element.labels.front(), row[element.ends[0].slot].as<Node>(),
                                      row[element.ends[1].slot].as<Node>(), properties);
}

}  // namespace

std::size_t create(Execution& execution, const Create& clause, List& row, bool merging) {
  std::size_t bytes = 0;
  for (const NewElement& element : clause.elements) {
    at(execution, element.position,
       [&] { row[element.variable.slot] = createOne(execution, element, row, merging); });
    bytes += approximateBytes(row[element.variable.slot]);
  }
  for (const BuildPath& path : clause.paths) buildPath(path, row);
  return bytes;
}

void set(Execution& execution, const ast::Set& clause, List& row) {
  for (const ast::SetItem& item : clause.items)
    at(execution, item.target.position, [&] { setOne(execution, item, row); });
}

Rows run(Execution& execution, const Update& step, Rows input) {
  constexpr std::size_t kPartBytes = std::size_t{4} << 20U;
  Budget& budget = execution.context.budget;
  const std::size_t part = step.streams ? std::min(kPartBytes, budget.limit() / 16) : SIZE_MAX;
  for (bool more = true; more;) {
    Reservation memory(budget, "the rows of a write");
    std::vector<List> rows;
    more = takeRows(input, rows, memory, part);
    Mutator(execution, rows, memory).apply(step.mutations);
    execution.writer->flush();
    for (List& row : rows) co_yield row;
  }
}

}  // namespace wend
