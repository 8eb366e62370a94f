#include "runtime/store/identities.hpp"

namespace wend {

std::shared_ptr<const Element> Identities::unify(const std::shared_ptr<const Element>& element) {
  if (known_.size() >= nextSweep_) {
    absl::erase_if(known_, [](const auto& entry) { return entry.second.expired(); });
    nextSweep_ = 2 * known_.size() + 4096;
  }
  std::weak_ptr<const Element>& known = known_[element->locator];
  if (auto earlier = known.lock()) return earlier;
  known = element;
  return element;
}

}  // namespace wend
