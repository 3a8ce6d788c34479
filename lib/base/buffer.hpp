#pragma once

#include "base/memory.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace codb {

/// A vector of plain values whose memory counts against the limit. Unlike std::vector it grows
/// in place and in small steps when large, and leaves new room untouched.
template <class T> class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

public:
  Buffer() = default;
  Buffer(std::size_t size, T value) { resize(size, value); }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~Buffer() { memory::release(block_); }

  [[nodiscard]] T* begin() { return static_cast<T*>(block_.data); }
  [[nodiscard]] const T* begin() const { return static_cast<const T*>(block_.data); }
  [[nodiscard]] T* end() { return end_; }
  [[nodiscard]] const T* end() const { return end_; }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - begin()); }
  [[nodiscard]] bool empty() const { return end_ == begin(); }

  [[nodiscard]] T& operator[](std::size_t at) {
    assert(at < size());
    return begin()[at];
  }
  [[nodiscard]] const T& operator[](std::size_t at) const {
    assert(at < size());
    return begin()[at];
  }
  [[nodiscard]] T& back() {
    assert(!empty());
    return end_[-1];
  }
  [[nodiscard]] const T& back() const { return (*this)[size() - 1]; }
  [[nodiscard]] std::span<const T> last(std::size_t count) const { return {end_ - count, count}; }

  void push(T value) {
    if (end_ == limit_) [[unlikely]]
      grow(1);
    *end_++ = value;
  }
  T pop() {
    assert(!empty());
    return *--end_;
  }
  /// Adds `count` elements that the caller must fill in.
  T* extend(std::size_t count) {
    make_room(count);
    return std::exchange(end_, end_ + count);
  }
  void make_room(std::size_t count) {
    if (static_cast<std::size_t>(limit_ - end_) < count) [[unlikely]]
      grow(count);
  }
  void resize(std::size_t count, T value) {
    if (count <= size()) return truncate(count);
    const std::size_t added = count - size();
    std::fill_n(extend(added), added, value);
  }
  /// Also takes in elements that were written into the room past the end.
  void truncate(std::size_t count) {
    assert(begin() + count <= limit_);
    end_ = begin() + count;
  }
  void drop(std::size_t count) { truncate(size() - count); }
  void clear() { end_ = begin(); }

  void swap(Buffer& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
  }

private:
  [[gnu::noinline]] void grow(std::size_t count) {
    constexpr std::size_t smallest = 512;
    constexpr std::size_t large = std::size_t{8} << 20U;
    const std::size_t kept = size();
    const std::size_t step = block_.bytes < large ? block_.bytes : block_.bytes / 4;
    const std::uint64_t needed = (std::uint64_t{kept} + count) * sizeof(T);
    memory::grow(block_, std::max<std::uint64_t>({smallest, needed, block_.bytes + step}));
    end_ = begin() + kept;
    limit_ = begin() + block_.bytes / sizeof(T);
  }

  memory::Block block_;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

} // namespace codb
