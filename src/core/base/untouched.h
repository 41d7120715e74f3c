// A vector that grows without writing its values. The first touch of new memory is slow, and this
// lets the threads share it. For plain structs and numbers, each written before it is read.
#ifndef MULTIRECIP_CORE_BASE_UNTOUCHED_H
#define MULTIRECIP_CORE_BASE_UNTOUCHED_H

#include <memory>
#include <new>
#include <type_traits>
#include <vector>

namespace multirecip {

template <class Value>
struct UntouchingAllocator : std::allocator<Value> {
  static_assert(std::is_trivially_copyable_v<Value>);
  template <class Other>
  struct rebind {
    using other = UntouchingAllocator<Other>;
  };

  void construct(Value* /*place*/) {}
  void construct(Value* place, const Value& value) { new (place) Value(value); }
};

template <class Value>
using Untouched = std::vector<Value, UntouchingAllocator<Value>>;

}  // namespace multirecip

#endif
