#pragma once

#include "reason/cases/guided_search.hpp"
#include "reason/generate/term_enumerator.hpp"

#include <memory>

namespace codb::cases {

/// Lists all the cases within a bound, with the rules in their written order. A case that has
/// several derivations comes once for each.
class SmallCases {
public:
  struct Bound {
    /// What the rules build, and what blanks get beyond their least terms. The numbers 0, 1, -1, 2
    /// count as 0, 1, 2, 3. If there is no such bound, data are those of a TermEnumerator.
    std::optional<std::uint32_t> nodes{};
    std::uint32_t most_extra = UINT32_MAX; ///< for all the blanks together
    std::uint64_t size = UINT32_MAX;       ///< of each term
    std::uint64_t steps = UINT64_MAX / 2;
  };

  /// All the arguments must outlive it.
  SmallCases(Store& store, const Goal& goal, const RuleShapes& shapes, TermEnumerator& terms)
      : store_(store), goal_(goal), shapes_(shapes), terms_(terms), run_(store, goal, shapes) {}

  /// False if `take` or the bound on steps has cut the list short. With no bound on `nodes`, so
  /// does a derivation that seems to have no end.
  bool list(const Bound& bound, const Given& given, const TakeCase& take);

  /// For the case that is being taken.
  void for_each_rule_used(auto visit) {
    SmallCases* finder = this;
    while (finder->has_delegated_) finder = finder->delegate_.get();
    finder->run_.for_each_rule_used(visit);
  }
  /// Whether, in the last list, some derivation has left one of the goal's unknowns wholly open.
  [[nodiscard]] bool has_left_one_open() const { return has_left_one_open_; }
  [[nodiscard]] std::uint64_t steps() { return run_.steps().steps(); }

private:
  /// A blank, and how far it has got through its values.
  struct Dial {
    Blank blank;
    derive::Search::Checkpoint before;
    std::uint32_t spent_before; ///< by the dials before it
    std::uint32_t most_extra;
    std::uint32_t least = 0; ///< the size of its least value, once that is known
    std::uint32_t extra = 0;
    std::uint64_t number = 0;
  };

  [[nodiscard]] bool fill_in_every_way();
  [[nodiscard]] bool go_deeper(std::uint32_t spent);
  [[nodiscard]] bool delegate(const Given& given);
  [[nodiscard]] std::optional<Term> next_value(Dial& dial);

  Store& store_;
  Goal goal_;
  const RuleShapes& shapes_;
  TermEnumerator& terms_;
  GuidedSearch run_;
  std::unique_ptr<SmallCases> delegate_; ///< for when the search has to start again
  bool has_delegated_ = false;

  // Of the present list.
  Bound bound_;
  const Given* given_ = nullptr;
  const TakeCase* take_ = nullptr;
  std::uint64_t last_step_ = 0;
  std::uint32_t spare_ = 0; ///< for the blanks of the present derivation
  bool has_left_one_open_ = false;
  std::vector<Dial> dials_;
};

} // namespace codb::cases
