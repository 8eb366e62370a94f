#include "planner/pattern_binder.hpp"

#include <fmt/core.h>

#include "core/utility.hpp"

namespace wend {
namespace {

class PatternBinder {
 public:
  PatternBinder(const ast::Match& match, Binder& binder)
      : match_(match), binder_(binder), firstOwnSlot_(binder.nextSlot()) {}

  /// Variables come first, since a condition may name one that stands further right.
  BoundMatch bind() {
    for (const ast::Pattern& syntax : match_.patterns) declare(syntax);
    for (BoundPattern& pattern : result_.patterns) {
      for (std::size_t i = 0; i < pattern.nodes.size(); ++i) {
        constrainNode(pattern.syntax->nodes[i], pattern.nodes[i]);
      }
      for (std::size_t i = 0; i < pattern.edges.size(); ++i) {
        constrainEdge(pattern.syntax->edges[i], pattern.edges[i]);
      }
    }
    return std::move(result_);
  }

 private:
  /// Whether an earlier clause declared it.
  bool isEarlier(const Variable& variable) const { return variable.slot < firstOwnSlot_; }

  void declare(const ast::Pattern& syntax) {
    BoundPattern pattern{&syntax};
    pattern.isSearch = syntax.shortest || (match_.cheapest && &syntax == &match_.patterns.back());
    for (const ast::NodePattern& node : syntax.nodes) pattern.nodes.push_back(declareNode(node));
    for (const ast::EdgePattern& edge : syntax.edges) {
      pattern.edges.push_back(declareEdge(edge, pattern.isSearch));
    }
    if (syntax.variable) pattern.path = binder_.declare(*syntax.variable, VariableKind::Path);
    result_.patterns.push_back(std::move(pattern));
  }

  /// The variable if it exists already, in which case it must be of the right kind.
  const Symbol* existing(const ast::Name& name, VariableKind wanted) const {
    const Symbol* symbol = binder_.find(name.text);
    if (symbol != nullptr && !mayBe(symbol->kind, wanted)) {
      throw Error(ErrorKind::Type,
                  fmt::format("`{}` is {}, and cannot also be {}", name.text,
                              describe(symbol->kind), describe(wanted)),
                  name.position, "choose another name");
    }
    return symbol;
  }

  Variable declareNode(const ast::NodePattern& node) {
    if (!node.variable) return binder_.hidden();
    const ast::Name& name = *node.variable;
    if (const Symbol* symbol = existing(name, VariableKind::Node)) return symbol->variable;
    if (node.bare) {
      throw Error(ErrorKind::Syntax, "only a node that is already bound may drop its parentheses",
                  name.position, fmt::format("write ({})", name.text));
    }
    return binder_.declare(name, VariableKind::Node);
  }

  BoundEdge declareEdge(const ast::EdgePattern& syntax, bool isSearch) {
    const bool many = isSearch || syntax.hops;
    const VariableKind kind = many ? VariableKind::EdgeList : VariableKind::Edge;
    BoundEdge edge{{}, {syntax.direction}, syntax.hops};
    if (!syntax.variable) {
      edge.variable = binder_.hidden();
    } else if (const Symbol* symbol = existing(*syntax.variable, kind);
               symbol != nullptr && !isSearch && isEarlier(symbol->variable)) {
      edge.variable = binder_.hidden();
      require(Expr::of(ExprKind::Equal, {edge.variable.expression(), symbol->variable.expression()},
                       syntax.position));
    } else {
      edge.variable = binder_.declare(*syntax.variable, kind);
    }
    edge.choice.edge = edge.variable;
    if (many) edge.choice.edge = binder_.symbol(edge.variable.name, VariableKind::Edge).variable;
    return edge;
  }

  void require(Expr condition, bool isSelector = false) {
    result_.conditions.push_back({std::move(condition), isSelector});
  }

  std::vector<Expr> equalities(const ast::BoxedExpr& properties, const Variable& owner,
                               VariableKind kind) {
    requireMapLiteral(properties);
    std::vector<Expr> all;
    for (std::size_t i = 0; properties && i < properties->names.size(); ++i) {
      const std::string& name = properties->names[i];
      binder_.checkProperty({name, properties->position}, kind);
      all.push_back(Expr::of(ExprKind::Equal,
                             {Expr::property(owner.expression(), name, properties->position),
                              binder_.bind(properties->operands[i])},
                             properties->position));
    }
    return all;
  }

  void constrainNode(const ast::NodePattern& syntax, const Variable& node) {
    // An earlier clause may have left null here, or no node at all. A test for no labels in
    // particular drops the first and refuses the second.
    Expr labels = Expr::of(ExprKind::HasLabels, {node.expression()},
                           syntax.variable ? syntax.variable->position : Position());

    for (const ast::Name& label : syntax.labels) {
      binder_.checkLabel(label, false);

      const auto has = [&](const ElementTable& table) { return table.alwaysHas(label.text); };
      if (!allOf(binder_.graph().nodeTables, has)) labels.names.push_back(label.text);
    }
    if (isEarlier(node) || !labels.names.empty()) require(std::move(labels));
    if (syntax.labelTest) {
      require(binder_.bind(*syntax.labelTest, [&](const Expr& part) {
        return part.kind == ExprKind::Variable ? std::optional(node.expression()) : std::nullopt;
      }));
    }
    for (Expr& equality : equalities(syntax.properties, node, VariableKind::Node)) {
      require(std::move(equality));
    }
    if (!syntax.where) return;
    for (Expr& part : separateConditions(binder_.bindCondition(*syntax.where))) {
      require(std::move(part));
    }
  }

  void constrainEdge(const ast::EdgePattern& syntax, BoundEdge& edge) {
    for (const ast::Name& type : syntax.types) {
      binder_.checkLabel(type, true);
      addUnique(edge.choice.types, type.text);
    }
    std::vector<Expr> selectors =
        equalities(syntax.properties, edge.choice.edge, VariableKind::Edge);
    const std::size_t firstWritten = selectors.size();
    if (syntax.selector) {
      append(selectors,
             separateConditions(bindPerEdge(*syntax.selector, syntax, edge.choice.edge, binder_)));
    }
    if (edge.choice.edge.slot != edge.variable.slot) {
      edge.choice.selectors = std::move(selectors);
      return;
    }
    for (std::size_t i = 0; i < selectors.size(); ++i) require(selectors[i], i >= firstWritten);
  }

  const ast::Match& match_;
  Binder& binder_;
  const Slot firstOwnSlot_;
  BoundMatch result_;
};

}  // namespace

void requireMapLiteral(const ast::BoxedExpr& properties) {
  if (!properties || properties->kind == ExprKind::Map) return;
  throw Error(ErrorKind::Semantic, "a parameter cannot stand for all of a pattern's properties",
              properties->position, "name each one, as in {id: $id}");
}

BoundMatch bindPatterns(const ast::Match& match, Binder& binder) {
  return PatternBinder(match, binder).bind();
}

Expr bindPerEdge(const Expr& expression, const ast::EdgePattern& syntax, const Variable& edge,
                 Binder& binder) {
  const auto bindPart =
      expression.kind == ExprKind::Pattern ? &Binder::bindCondition : &Binder::bind;
  if (!syntax.variable) return (binder.*bindPart)(expression, {});
  const std::string& name = syntax.variable->text;
  Scope::node_type outer = binder.scope().extract(name);
  binder.scope()[name] = {edge, VariableKind::Edge};
  Expr bound = (binder.*bindPart)(expression, {});
  binder.scope().erase(name);
  binder.scope().insert(std::move(outer));
  return bound;
}

}  // namespace wend
