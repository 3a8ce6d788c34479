#pragma once

#include "term/de_bruijn.hpp"

#include <memory>
#include <mutex>
#include <string>
#include <unordered_set>
#include <vector>

namespace codb {

/// No larger numeral is read, so none is written as digits.
constexpr std::uint32_t largest_numeral = 20'000'000;

/// What a literal such as `2` stands for.
enum class Numerals : std::uint8_t { church, scott };

/// The closed definitions and the literals that one item was written with, the most preferred
/// first.
struct NamesUsed {
  std::vector<std::string> names;
  DeBruijn terms; ///< one for each name
};

struct PageIndex;

/// Some definitions that were made one after another. Many terms, on any thread, share a page.
struct GlossaryPage {
  std::vector<std::string> names; ///< of the closed ones, the most preferred last
  std::size_t built_in = 0;       ///< how many at the start yield to numerals
  DeBruijn terms;                 ///< one for each name
  /// The open ones too. These hide the same names on earlier pages.
  std::unordered_set<std::string> defined;
  std::size_t covered = 0; ///< how many definitions it stands for, with those that it hides

  /// Made by the first term that is folded, for all the others.
  mutable std::shared_ptr<const PageIndex> index;
  mutable std::mutex index_mutex;
};

/// The definitions that results can be shown by, the most preferred last. Each page covers at
/// least twice as many as the next, so there are few, and a new definition leaves most as they are.
struct Glossary {
  std::vector<std::shared_ptr<const GlossaryPage>> pages;
};

} // namespace codb
