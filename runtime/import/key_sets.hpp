// The keys that an import has met, in a bounded amount of memory.
#pragma once

#include <memory>
#include <string_view>

#include "core/interrupt.hpp"

namespace wend {

/// Numbered sets of keys, each as it is written. A small integer takes a bit. Other keys are packed
/// in memory up to the budget, and the rest go to a temporary file.
class KeySets {
 public:
  static constexpr std::size_t kUsualBudget = std::size_t{80} << 20U;

  explicit KeySets(const Interrupt& interrupt, std::size_t budget = kUsualBudget);
  KeySets(const KeySets&) = delete;
  KeySets& operator=(const KeySets&) = delete;
  ~KeySets();

  /// Says whether the key is new to the set.
  bool insert(std::size_t set, std::string_view key);
  bool contains(std::size_t set, std::string_view key);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace wend
