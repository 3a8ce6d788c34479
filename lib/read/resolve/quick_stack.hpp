#pragma once

#include <algorithm>
#include <memory>
#include <utility>

namespace codb {

/// A stack of plain values, for a loop that moves it into a local variable. Unlike a std::vector it
/// passes its address to no function when it grows, so the compiler can keep it in registers.
template <class T> class QuickStack {
  static_assert(std::is_trivially_copyable_v<T>);

public:
  QuickStack() = default;
  QuickStack(QuickStack&& other) noexcept : room_(std::exchange(other.room_, {})) {}
  QuickStack& operator=(QuickStack&& other) noexcept {
    std::swap(room_, other.room_);
    return *this;
  }
  ~QuickStack() { release(room_.begin, room_.limit); }

  [[nodiscard]] const T* begin() const { return room_.begin; }
  [[nodiscard]] const T* end() const { return room_.end; }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end() - begin()); }
  [[nodiscard]] bool empty() const { return end() == begin(); }
  [[nodiscard]] T& operator[](std::size_t at) { return room_.begin[at]; }
  [[nodiscard]] T& back() { return room_.end[-1]; }
  [[nodiscard]] const T& back() const { return room_.end[-1]; }

  void push(const T& value) {
    if (room_.end == room_.limit) [[unlikely]]
      room_ = doubled(room_.begin, room_.limit);
    std::construct_at(room_.end++, value);
  }
  void pop() { --room_.end; }

private:
  struct Room {
    T* begin = nullptr;
    T* end = nullptr;
    T* limit = nullptr;
  };

  [[gnu::noinline]] static Room doubled(T* begin, T* limit) {
    constexpr std::ptrdiff_t smallest = 32;
    const std::ptrdiff_t size = std::max(smallest, 2 * (limit - begin));
    T* const larger = std::allocator<T>().allocate(static_cast<std::size_t>(size));
    T* const end = std::uninitialized_copy(begin, limit, larger);
    release(begin, limit);
    return {larger, end, larger + size};
  }
  static void release(T* begin, T* limit) {
    if (begin != nullptr)
      std::allocator<T>().deallocate(begin, static_cast<std::size_t>(limit - begin));
  }

  Room room_;
};

} // namespace codb
