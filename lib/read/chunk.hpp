#pragma once

#include "read/item.hpp"

namespace codb {

/// Some lines that are cut from an input, so that several threads can parse it at once.
///
/// The cut is speculative. It guesses that an item starts where the lines end, and that none of
/// them changes how later text is read, as a definition does. Reading the chunk shows whether that
/// was right. If not, its items are dropped, and the input's own reader goes over the lines again.
struct Chunk {
  Offset start = 0; ///< in the input
  Offset length = 0;
  std::uint64_t next_line = 0; ///< the number of the line at its end
  /// Its text and one line more, in which its last item is seen to end.
  std::unique_ptr<Source> source;
  /// Fills in the fields below. Any thread may call it, with no lock.
  std::function<void(Chunk&)> read;

  bool is_valid = false; ///< the guess was right
  std::vector<ParsedItem> items;
  std::vector<std::pair<std::string, std::uint64_t>> free_names; ///< in order, for EarlyUses
};

/// Where to end a chunk.
struct Cut {
  static constexpr std::size_t most_bytes = std::size_t{64} << 10U;
  static constexpr std::size_t most_lines = 400;

  std::size_t bytes = 0;
  std::size_t lines = 0;
  std::size_t bytes_with_next_line = 0;
};

/// Cuts before the last line, within Cut's limits, that looks like the start of an item. Nothing if
/// no line after the first does.
[[nodiscard]] std::optional<Cut> choose_cut(std::string_view lines);

/// Exponential backoff, since a wrong cut wastes the work on its chunk. It allows a cut only after
/// a run of terms with no definition among them, and wants a longer run after each wrong one.
class ChunkBackoff {
public:
  [[nodiscard]] bool allows_cut() const { return terms_in_row_ >= terms_wanted_; }

  void note_term() { ++terms_in_row_; }
  void note_definition() { terms_in_row_ = 0; }
  void note_good_cut() { terms_wanted_ = std::max(terms_wanted_ / 2, fewest_terms); }
  void note_bad_cut() {
    terms_in_row_ = 0;
    terms_wanted_ *= 4;
  }

private:
  static constexpr std::uint64_t fewest_terms = 32;

  std::uint64_t terms_in_row_ = 0;
  std::uint64_t terms_wanted_ = fewest_terms;
};

} // namespace codb
