#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>

namespace vitrail {

/// A vector of plain values that grows with `realloc`. For a large one the system then moves pages and not bytes, so
/// adding a node to a huge scene neither stalls a frame nor needs twice the memory.
template <class Value>
class FlatArray {
 public:
  void push_back(Value value) {  // NOLINT(readability-identifier-naming): it stands in for a vector.
    if (size_ == capacity_) reserve(std::max<std::size_t>(16, 2 * capacity_));
    std::construct_at(values_.get() + size_++, value);
  }
  void reserve(std::size_t count) {
    static_assert(std::is_trivially_copyable_v<Value> && alignof(Value) <= alignof(std::max_align_t));
    if (count <= capacity_) return;
    Value* old = values_.release();
    void* grown = std::realloc(old, count * sizeof(Value));
    values_.reset(grown ? static_cast<Value*>(grown) : old);
    if (!grown) throw std::bad_alloc();
    capacity_ = count;
  }
  void clear() { size_ = 0; }

  Value& operator[](std::size_t index) { return values_.get()[index]; }
  const Value& operator[](std::size_t index) const { return values_.get()[index]; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }

 private:
  struct Free {
    void operator()(Value* values) const { std::free(values); }
  };

  std::unique_ptr<Value, Free> values_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace vitrail
