#pragma once

#include "base/buffer.hpp"
#include "base/sizes.hpp"

#include <charconv>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace codb {

/// Text being written. It counts against the memory limit.
class Output {
public:
  void put(char byte) { bytes_.push(byte); }
  void put(std::string_view text) {
    char* const target = bytes_.extend(text.size());
    if (text.size() > 3) {
      std::memcpy(target, text.data(), text.size());
    } else if (!text.empty()) { // most names and signs, for which a call would cost more than the
                                // copy
      for (const std::size_t at : {std::size_t{0}, text.size() / 2, text.size() - 1})
        target[at] = text[at];
    }
  }
  /// Adds `count` bytes that the caller must fill in.
  [[nodiscard]] std::span<char> extend(std::size_t count) { return {bytes_.extend(count), count}; }
  void put_repeated(char byte, std::size_t count) {
    std::fill_n(bytes_.extend(count), count, byte);
  }
  void put_number(std::integral auto number) {
    constexpr std::size_t most_digits = 20;
    char* start = bytes_.extend(most_digits);
    bytes_.drop(most_digits - static_cast<std::size_t>(
                                  std::to_chars(start, start + most_digits, number).ptr - start));
  }
  /// Repeats `length` bytes that were written at `start`.
  void put_again(std::size_t start, std::size_t length) {
    char* target = bytes_.extend(length);
    std::memcpy(target, bytes_.begin() + start, length);
  }
  /// Repeats all that was written from `start` on, `times` more.
  void repeat_from(std::size_t start, std::size_t times) {
    constexpr std::size_t fits_cache = std::size_t{16} << 10U;
    std::size_t length = size() - start;
    const std::size_t added = capped_size(std::uint64_t{length} * times);
    bytes_.make_room(added);
    const std::size_t end = size() + added;
    while (size() < end) {
      put_again(start, std::min(length, end - size()));
      if (length < fits_cache) length *= 2;
    }
  }

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  /// Its size after `limit` more bytes, where 0 is no limit.
  [[nodiscard]] std::size_t size_after(std::uint64_t limit) const {
    return limit == 0 ? SIZE_MAX : size() + std::min(capped_size(limit), SIZE_MAX - size());
  }
  [[nodiscard]] std::string_view view() const { return {bytes_.begin(), bytes_.size()}; }
  void truncate(std::size_t size) { bytes_.truncate(size); }

private:
  Buffer<char> bytes_;
};

} // namespace codb
