#include "core/element.hpp"

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "wend/error.hpp"

namespace wend {

std::optional<std::size_t> ElementShape::find(std::string_view name) const {
  return findName(properties, name);
}

bool Element::hasLabel(std::string_view label) const {
  return contains(shape->labels, label) || contains(dynamicLabels, label);
}

void requireAlive(const Element& element) {
  if (!element.deleted) return;
  throw Error(
      ErrorKind::Data,
      std::string("this ") + (element.start ? "relationship" : "node") + " has been deleted", {},
      "take what you need of it in a WITH before the DELETE");
}

const Entity* entityOf(const Value& value) {
  if (const auto* node = value.getIf<Node>()) return node;
  return value.getIf<Relationship>();
}

std::string Entity::elementId() const {
  const auto* text = element_->key.getIf<std::string>();
  // Quoting keeps the text '7' apart from the integer 7, and a colon in the alias from the next.
  const bool plain = text != nullptr && !text->starts_with('\'') && !parseInteger(*text);
  const std::string& alias = element_->shape->alias;
  return (contains(alias, ':') ? Value(alias).toString() : alias) + ':' +
         (plain ? *text : element_->key.toString());
}

Value Entity::id() const {
  return element_->shape->keyIsUniqueInGraph ? element_->key : Value(elementId());
}

Value Entity::property(std::string_view name) const {
  const auto dynamic = element_->dynamicProperties.find(name);
  if (dynamic != element_->dynamicProperties.end()) return dynamic->second;
  const auto column = element_->shape->find(name);
  return column ? element_->columns[*column] : Value();
}

Map Entity::properties() const {
  Map all = element_->dynamicProperties;
  for (std::size_t i = 0; i < element_->columns.size(); ++i) {
    const Value& value = element_->columns[i];
    if (!value.isNull()) all.emplace(element_->shape->properties[i], value);
  }
  return all;
}

std::vector<std::string> Node::labels() const {
  std::vector<std::string> all = element().shape->labels;
  for (const std::string& label : element().dynamicLabels) addUnique(all, label);
  return all;
}

const std::string& Relationship::type() const {
  static const std::string kNoType;
  if (!element().dynamicLabels.empty()) return element().dynamicLabels.front();
  return element().shape->labels.empty() ? kNoType : element().shape->labels.front();
}

const Node& Relationship::start() const { return element().start.value(); }
const Node& Relationship::end() const { return element().end.value(); }

}  // namespace wend
