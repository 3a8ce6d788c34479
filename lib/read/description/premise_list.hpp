#pragma once

#include "language/inference.hpp"
#include "read/resolve/symbols.hpp"
#include "read/source/source.hpp"

namespace codb {

/// The flat list of premises while it is read. It knows what is open, and adds the steps that close
/// it: `all`, `some`, `not` and `=>` reach over one premise, and `or` to the end of its brackets.
class PremiseList {
public:
  PremiseList() = default;
  PremiseList(const PremiseList&) = delete;
  PremiseList& operator=(const PremiseList&) = delete;
  /// Unbinds the variables after an error, since the builder does not track them.
  ~PremiseList();

  void add(Premise premise) { premises_.push_back(std::move(premise)); }
  /// Adds a step that stands before one premise.
  void open(Premise prefix);
  /// Until the innermost of those is closed, `name` means the free variable in `slot`.
  void bind(Symbol& name, std::uint32_t slot);
  /// A judgement, a condition or a group is complete.
  void end_premise();

  void open_group(Span bracket);
  /// At an `or`.
  void start_alternative();
  void close_group();

  [[nodiscard]] std::size_t groups() const { return groups_.size() - 1; }
  [[nodiscard]] Span innermost_bracket() const { return groups_.back().bracket; }
  [[nodiscard]] bool is_under_negation() const { return negations_ > 0; }

  /// Takes the list, and starts a new one.
  [[nodiscard]] std::vector<Premise> finish();

private:
  struct Prefix {
    Premise::Op closer;
    Symbol* variable = nullptr;
    std::uint32_t hidden_slot = Symbol::none;
  };
  struct Group {
    Span bracket{};
    std::size_t first_premise = 0;
    std::size_t outer_prefixes = 0;
    bool has_alternatives = false;
  };

  void drop_prefix();

  std::vector<Premise> premises_;
  std::vector<Prefix> prefixes_;
  std::vector<Group> groups_{Group{}}; ///< the first is the whole list
  /// Where an `either` belongs. To insert each at once would be quadratic in nested groups.
  std::vector<std::size_t> eithers_;
  std::size_t negations_ = 0;
};

} // namespace codb
