// A coroutine that yields references one at a time, until std::generator arrives.
#pragma once

#include <coroutine>
#include <exception>
#include <iterator>
#include <utility>
#include <vector>

namespace wend {

/// A yielded object is lent, not given: it is valid until the generator resumes. Exceptions pass
/// to whoever asked for the next item.
template <class T>
class Generator {
 public:
  // NOLINTBEGIN(readability-identifier-naming, readability-convert-member-functions-to-static):
  // the language fixes this protocol.
  struct promise_type {
    T* current = nullptr;

    Generator get_return_object() { return Generator(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(T& value) noexcept {
      current = &value;
      return {};
    }
    void return_void() noexcept {}
    void unhandled_exception() { throw; }
  };
  // NOLINTEND(readability-identifier-naming, readability-convert-member-functions-to-static)

  struct Iterator {
    Generator* generator;
    T* current;

    T& operator*() const { return *current; }
    void operator++() { current = generator->next(); }
    bool operator==(std::default_sentinel_t /*end*/) const { return current == nullptr; }
  };

  Generator() = default;
  Generator(Generator&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Generator& operator=(Generator&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Generator() {
    if (handle_) handle_.destroy();
  }

  /// The next item, or a null pointer after the last.
  T* next() {
    if (!handle_ || handle_.done()) return nullptr;
    handle_.resume();
    return handle_.done() ? nullptr : handle_.promise().current;
  }

  Iterator begin() { return {this, next()}; }
  static std::default_sentinel_t end() { return {}; }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Generator(Handle handle) : handle_(handle) {}

  Handle handle_;
};

/// The items must outlive the generator.
template <class T>
Generator<T> eachOf(std::vector<T>& items) {
  for (T& item : items) co_yield item;
}

}  // namespace wend
