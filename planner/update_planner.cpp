// Plans the clauses that write.
#include <fmt/format.h>

#include "core/limits.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"
#include "planner/pattern_binder.hpp"
#include "planner/rules/rules.hpp"

namespace wend {
namespace {

using Kind = VariableKind;

[[noreturn]] void refuse(Position position, const std::string& message, std::string hint = {}) {
  throw Error(ErrorKind::Semantic, message, position, std::move(hint));
}

Expr bindAs(const Expr& expression, std::initializer_list<Kind> kinds, std::string_view rule,
            Binder& binder) {
  Expr bound = binder.bind(expression);
  const Kind kind = binder.kindOf(bound);
  if (anyOf(kinds, [&](Kind wanted) { return mayBe(kind, wanted); })) return bound;
  throw Error(ErrorKind::Type, fmt::format("{}, not {}", rule, describe(kind)),
              expression.position);
}

/// Lists the elements of a pattern that do not exist yet.
class Creation {
 public:
  /// `matched` holds the variables that the match of a MERGE has declared for those elements.
  Creation(Create& create, Binder& binder, const Scope* matched = nullptr)
      : create_(create), binder_(binder), matched_(matched) {}

  void add(const ast::Pattern& pattern) {
    if (pattern.shortest)
      refuse(pattern.position, "a shortest path can be matched, but not created");
    std::vector<Variable> nodes;
    nodes.reserve(pattern.nodes.size());
    for (const ast::NodePattern& node : pattern.nodes) nodes.push_back(addNode(node, pattern));
    BuildPath path{{}, nodes.front().slot};
    for (std::size_t i = 0; i < pattern.edges.size(); ++i) {
      path.edges.push_back(addEdge(pattern.edges[i], nodes[i], nodes[i + 1]));
    }
    if (!pattern.variable) return;
    path.path = declare(pattern.variable, Kind::Path);
    create_.paths.push_back(std::move(path));
  }

 private:
  Variable declare(const std::optional<ast::Name>& name, Kind kind) {
    if (!name) return binder_.hidden();
    if (matched_ == nullptr || binder_.find(name->text) != nullptr)
      return binder_.declare(*name, kind);
    return (binder_.scope()[name->text] = matched_->at(name->text)).variable;
  }

  /// A script may hold a million maps of literals, each of which is then one value.
  Expr propertiesOf(const ast::BoxedExpr& properties) {
    static const Value kNone = Map();
    if (!properties) return Expr::literal(kNone);
    const auto literal = [](const Expr& value) { return value.kind == ExprKind::Literal; };
    if (properties->kind != ExprKind::Map || !allOf(properties->operands, literal)) {
      return bindAs(*properties, {Kind::Map}, "properties are a map", binder_);
    }
    Map map;
    for (std::size_t i = 0; i < properties->names.size(); ++i)
      map[properties->names[i]] = properties->operands[i].value;
    return Expr::literal(std::move(map), properties->position);
  }

  Variable addNode(const ast::NodePattern& node, const ast::Pattern& pattern) {
    const Position position = node.variable ? node.variable->position : pattern.position;
    if (node.where || node.labelTest) refuse(position, "a node that is created takes no condition");
    if (node.variable && (node.bare || binder_.find(node.variable->text) != nullptr)) {
      const std::string& name = node.variable->text;
      const Expr old = bindAs(Expr::variable(name, 0, position), {Kind::Node},
                              "a relationship joins nodes", binder_);
      if (pattern.edges.empty() || !node.labels.empty() || node.properties) {
        refuse(position, fmt::format("the variable `{}` is already defined", name),
               "choose another name, or change the node with SET");
      }
      return {name, old.slots.front()};
    }
    NewElement element{position, {}, {}, propertiesOf(node.properties)};
    element.variable = declare(node.variable, Kind::Node);
    for (const ast::Name& label : node.labels) addUnique(element.labels, label.text);
    return create_.elements.emplace_back(std::move(element)).variable;
  }

  Slot addEdge(const ast::EdgePattern& edge, const Variable& left, const Variable& right) {
    NewElement element{edge.position, {}, {}, propertiesOf(edge.properties), {left, right}};
    element.variable = declare(edge.variable, Kind::Edge);
    if (edge.hops || edge.selector)
      refuse(edge.position, "a relationship that is created takes no length and no selector");
    if (edge.types.size() != 1)
      refuse(edge.position, "a new relationship needs exactly one type", "write -[:TYPE]->");
    if (edge.direction == Direction::Either && matched_ == nullptr) {
      refuse(edge.position, "a new relationship needs one direction", "write -[...]-> or <-[...]-");
    }
    if (edge.direction == Direction::In) std::swap(element.ends[0], element.ends[1]);
    element.labels = {edge.types.front().text};
    return create_.elements.emplace_back(std::move(element)).variable.slot;
  }

  Create& create_;
  Binder& binder_;
  const Scope* matched_;
};

ast::Set bindSet(const ast::Set& set, Binder& binder) {
  using SetKind = ast::SetItem::Kind;
  ast::Set bound;
  for (const ast::SetItem& item : set.items) {
    const bool labels = item.kind >= SetKind::AddLabels;
    const bool whole = item.kind == SetKind::AllProperties || item.kind == SetKind::SomeProperties;
    bound.items.push_back(
        {item.kind,
         labels ? bindAs(item.target, {Kind::Node}, "labels belong to a node", binder)
                : bindAs(item.target, {Kind::Node, Kind::Edge},
                         "only a node or a relationship can be changed", binder),
         binder.bind(item.key),
         whole ? bindAs(item.value, {Kind::Map, Kind::Node, Kind::Edge}, "properties are a map",
                        binder)
               : binder.bind(item.value),
         item.labels});
  }
  return bound;
}

ast::Delete bindDelete(const ast::Delete& deletion, Binder& binder) {
  ast::Delete bound{{}, deletion.detach};
  for (const Expr& target : deletion.targets) {
    if (target.kind == ExprKind::HasLabels)
      refuse(target.position, "DELETE takes no label", "use REMOVE");
    bound.targets.push_back(bindAs(target, {Kind::Node, Kind::Edge, Kind::Path, Kind::List},
                                   "DELETE takes nodes, relationships and paths", binder));
  }
  return bound;
}

/// Names every element of the pattern, so that matching and creating fill the same slots. Gives the
/// variables that it uses, which in a long script are few of all.
Scope nameElements(ast::Pattern& pattern, Binder& binder, std::vector<std::string>& invented) {
  Scope used;
  const auto use = [&](const std::string& name) {
    if (const Symbol* symbol = binder.find(name)) used[name] = *symbol;
  };
  const auto visit = [&](auto& element) {
    requireMapLiteral(element.properties);
    if (!element.variable) {
      element.variable = {invented.emplace_back(" " + binder.hidden().name), pattern.position};
    }
    use(element.variable->text);
    if (!element.properties) return;
    anyPart(*element.properties, [&](const Expr& part) {
      if (part.kind == ExprKind::Variable) use(part.name);
      return false;
    });
  };
  std::ranges::for_each(pattern.nodes, visit);
  std::ranges::for_each(pattern.edges, visit);
  return used;
}

void findIdentity(Merge& merge) {
  if (merge.create.elements.size() != 1) return;
  const NewElement& element = merge.create.elements.front();
  const auto changesOther = [&](const ast::SetItem& item) {
    return !item.target.isVariable(element.variable.slot);
  };
  if (anyOf(merge.onCreate.items, changesOther) || anyOf(merge.onMatch.items, changesOther) ||
      !isDeterministic(element.properties) || hasSubquery(element.properties)) {
    return;
  }
  merge.identity = {element.properties};
  for (const Variable& end : element.ends) merge.identity.push_back(end.expression());
}

Merge planMerge(const ast::Merge& clause, Binder& binder) {
  ast::Match match{.patterns = {clause.pattern}};
  ast::Pattern& pattern = match.patterns.front();
  std::vector<std::string> invented;
  Scope matched = nameElements(pattern, binder, invented);
  Branch search;
  std::swap(binder.scope(), matched);
  const std::size_t unconfirmed = binder.plan().unconfirmedLabels.size();
  planMatch(match, binder, search.steps);
  binder.plan().unconfirmedLabels.resize(unconfirmed);  // A label that is missing will be created.
  std::swap(binder.scope(), matched);
  for (const auto& entry : matched) search.columns.push_back(entry.second.variable);
  if (search.steps.size() > limits::kPlanSteps / 2)
    binder.countSteps(2 * search.steps.size(), pattern.position);
  rewrite(search, binder.graph(), binder.environment().rewrites);

  Merge merge{std::move(search.steps)};
  Creation(merge.create, binder, &matched).add(pattern);
  for (const std::string& name : invented) binder.scope().erase(name);
  merge.onCreate = bindSet(clause.onCreate, binder);
  merge.onMatch = bindSet(clause.onMatch, binder);
  merge.eitherWay = !pattern.edges.empty() && pattern.edges.front().direction == Direction::Either;
  merge.origin = binder.hidden().slot;
  findIdentity(merge);
  return merge;
}

/// Takes out of the scope the pattern's variables whose slots are `first` or later.
void forgetVariables(const ast::Pattern& pattern, Slot first, Binder& binder) {
  const auto forget = [&](const auto& part) {
    const Symbol* symbol = part.variable ? binder.find(part.variable->text) : nullptr;
    if (symbol != nullptr && symbol->variable.slot >= first)
      binder.scope().erase(part.variable->text);
  };
  forget(pattern);
  std::ranges::for_each(pattern.nodes, forget);
  std::ranges::for_each(pattern.edges, forget);
}

/// What the body declares ends with it. A script may have many variables and many loops, so the
/// scope is put back name by name, and not from a copy.
Foreach planForeach(const ast::Foreach& clause, Binder& binder) {
  Foreach loop{bindAs(clause.list, {Kind::List}, "FOREACH takes a list", binder)};
  Scope::node_type hidden = binder.scope().extract(clause.variable.text);
  loop.item = binder.declare(clause.variable, Kind::Unknown);
  for (const ast::Clause& inner : clause.clauses) loop.body.push_back(planMutation(inner, binder));
  for (const ast::Clause& inner : clause.clauses) {
    if (const auto* merge = std::get_if<ast::Merge>(&inner.body)) {
      forgetVariables(merge->pattern, loop.item.slot, binder);
    } else if (const auto* create = std::get_if<ast::Create>(&inner.body)) {
      for (const ast::Pattern& pattern : create->patterns) {
        forgetVariables(pattern, loop.item.slot, binder);
      }
    }
  }
  binder.scope().erase(clause.variable.text);
  binder.scope().insert(std::move(hidden));
  return loop;
}

}  // namespace

Mutation planMutation(const ast::Clause& clause, Binder& binder) {
  const auto& body = clause.body;
  if (const auto* merge = std::get_if<ast::Merge>(&body)) return {planMerge(*merge, binder)};
  if (const auto* set = std::get_if<ast::Set>(&body)) return {bindSet(*set, binder)};
  if (const auto* deletion = std::get_if<ast::Delete>(&body))
    return {bindDelete(*deletion, binder)};
  if (const auto* loop = std::get_if<ast::Foreach>(&body)) return {planForeach(*loop, binder)};
  Create create;
  for (const ast::Pattern& pattern : std::get<ast::Create>(body).patterns)
    Creation(create, binder).add(pattern);
  return {std::move(create)};
}

}  // namespace wend
