#pragma once

#include "term/de_bruijn.hpp"

#include <memory>
#include <mutex>
#include <string>
#include <unordered_set>
#include <vector>

// What a reader passes on so that results can be folded: printed with names such as `true` or `3`
// in place of the subterms that they stand for.
namespace codb {

/// No larger numeral is read, so none is written as digits.
constexpr std::uint32_t largest_numeral = 20'000'000;

/// What a literal such as `2` stands for.
enum class Numerals : std::uint8_t { church, scott };

/// The closed definitions and the literals that one item mentions, the most preferred first. Where
/// two names have one meaning, as `K` and `true` do, a trace shows the one that the user wrote.
struct NamesUsed {
  std::vector<std::string> names;
  DeBruijn terms; ///< one for each name
};

struct PageIndex;

/// A run of consecutive definitions. It does not change, so many terms and threads can share it.
struct GlossaryPage {
  std::vector<std::string> names; ///< of the closed ones, the most preferred last
  std::size_t built_in = 0; ///< how many at the start are the prelude's, and yield to numerals
  DeBruijn terms;           ///< one for each name
  /// Every name that it defines, closed or not. Each hides the same name on earlier pages.
  std::unordered_set<std::string> defined;
  std::size_t covered = 0; ///< the length of the run, with any that a later one in it replaces

  /// Finds a name by its normal form. The first term that is folded makes it, for all the others.
  mutable std::shared_ptr<const PageIndex> index;
  mutable std::mutex index_mutex;
};

/// The definitions in force at an item, the most preferred last. Each page is at least twice as
/// long as the next, as in a binary counter, so there are few, and a new definition leaves most of
/// them and their indexes as they are.
struct Glossary {
  std::vector<std::shared_ptr<const GlossaryPage>> pages;
};

} // namespace codb
