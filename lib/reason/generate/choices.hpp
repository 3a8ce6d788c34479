#pragma once

#include "reason/generate/heads.hpp"

namespace codb {

/// The heads that can start a term in each place, and the least size of a term with each. That
/// depends on which kinds of variable are in scope: `app` needs five nodes in a closed lambda term,
/// and three under a binder. Contexts are worked out as they are met.
class Choices {
public:
  using KindId = Heads::KindId;
  /// Stands for a set of kinds of variable.
  enum class Context : std::uint32_t { empty };
  /// The size of a term that does not exist.
  static constexpr std::uint32_t no_term = UINT32_MAX / 2;

  /// An argument to be filled in.
  struct Hole {
    Heads::Slot slot;
    Context inside; ///< its binders
    std::uint32_t least;
    std::uint32_t appetite; ///< its claim on the nodes beyond the least; 0 if it cannot grow
  };
  struct Choice {
    const Heads::Head* head;
    std::optional<KindId> variable; ///< its kind, if the head is one
    std::vector<Hole> holes{};
    std::uint32_t least = 1;
    std::uint32_t appetite = 0; ///< of all its holes
    bool binds = false;
  };

  explicit Choices(const Syntax& syntax);

  [[nodiscard]] Heads& heads() { return heads_; }
  [[nodiscard]] Context with(Context context, std::span<const KindId> variables);
  [[nodiscard]] Hole hole_for(Context context, Heads::Slot slot);
  /// Only those that some term has.
  [[nodiscard]] const std::vector<Choice>& of(Context context, Sort sort);

private:
  using Sizes = std::vector<std::uint32_t>; ///< by sort

  /// How many binders of new kinds are looked under to find a least size. With no bound, many sorts
  /// that bind each other would take exponential time. Beyond it a size may be too large, which is
  /// safe.
  static constexpr std::size_t lookahead = 2;

  struct ContextFacts {
    std::vector<KindId> kinds; ///< in order
    std::array<Sizes, lookahead + 1> least{};
    std::vector<std::optional<std::vector<Choice>>> choices{};
  };

  [[nodiscard]] ContextFacts& facts_of(Context context) {
    return contexts_[static_cast<std::size_t>(context)];
  }
  [[nodiscard]] const Sizes& least_sizes(Context context, std::size_t depth);
  [[nodiscard]] std::uint32_t least_with(const Heads::Head& head, Context context,
                                         std::size_t depth, const Sizes& so_far);
  [[nodiscard]] Choice choice_for(Context context, Sort sort, const Heads::Head& head);

  Heads heads_;
  std::vector<bool> can_grow_; ///< by sort: whether some constructor has a term in it
  std::deque<ContextFacts> contexts_;
  std::map<std::vector<KindId>, Context> ids_;
};

} // namespace codb
