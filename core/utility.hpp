// Small things that the standard library of C++20 lacks.
#pragma once

#include <algorithm>
#include <iterator>

namespace wend {

/// Joins lambdas into one visitor for std::visit.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

template <class Range, class T>
bool contains(const Range& range, const T& item) {
  return std::find(std::begin(range), std::end(range), item) != std::end(range);
}

template <class Range, class Test>
bool anyOf(const Range& range, Test test) {
  return std::any_of(std::begin(range), std::end(range), test);
}

template <class Range, class Test>
bool allOf(const Range& range, Test test) {
  return std::all_of(std::begin(range), std::end(range), test);
}

/// The first item that passes the test, or a null pointer.
template <class Range, class Test>
auto* findIf(Range& range, Test test) {
  const auto found = std::find_if(std::begin(range), std::end(range), test);
  return found == std::end(range) ? nullptr : &*found;
}

template <class Vector, class Range>
void append(Vector& to, const Range& items) {
  to.insert(to.end(), std::begin(items), std::end(items));
}

template <class Vector, class T>
void addUnique(Vector& to, const T& item) {
  if (!contains(to, item)) to.push_back(item);
}

}  // namespace wend
