#pragma once

#include <cstddef>

namespace codb::lazy {

/// Decides when the heap does better without generations.
///
/// Once the tail of a lazy stream is old, each minor collection promotes all the cells made since,
/// though they are dead: the old thunk seems to hold them, and the new tail is old in its turn.
/// This *nepotism* shows when minor collections copy more than is alive. It is then cheaper to copy
/// all that is alive each time, and promote nothing. Sizes are in words.
class Promotion {
public:
  [[nodiscard]] bool is_suspended() const { return suspended_for_ > 0; }

  void note_minor_collection(std::size_t promoted) {
    promoted_ += promoted;
    ++minor_collections_;
  }

  void note_full_collection(std::size_t live) {
    usually_promoted_ = minor_collections_ == 0 ? 0 : promoted_ / minor_collections_;
    promoted_ = minor_collections_ = 0;
    suspended_for_ = live < usually_promoted_ ? longest_suspension : 0;
  }

  void note_collection_without_promotion(std::size_t live) {
    suspended_for_ = is_suspended() && live < usually_promoted_ * 2 ? suspended_for_ - 1 : 0;
  }

private:
  /// In collections. The program may have gone on to work that promotes little.
  static constexpr std::size_t longest_suspension = 128;

  std::size_t promoted_ = 0; ///< since the last full collection
  std::size_t minor_collections_ = 0;
  std::size_t usually_promoted_ = 0;
  std::size_t suspended_for_ = 0;
};

} // namespace codb::lazy
