// One object for each row, so that a change to an element shows wherever a statement holds it.
#pragma once

#include "core/element.hpp"
#include "runtime/store/lookup.hpp"

namespace wend {

/// For the elements of one table. It keeps none of them alive.
class Identities {
 public:
  /// The object that stands for the element's row: an earlier one, or from now on this one.
  std::shared_ptr<const Element> unify(const std::shared_ptr<const Element>& element);
  /// Frees the locator, which the database may give to another row.
  void forget(const Value& locator) { known_.erase(locator); }

 private:
  ValueMap<std::weak_ptr<const Element>> known_;
  std::size_t nextSweep_ = 0;
};

}  // namespace wend
