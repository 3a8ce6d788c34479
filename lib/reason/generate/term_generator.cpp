#include "reason/generate/term_generator.hpp"

#include "base/budget.hpp"
#include "reason/generate/literals.hpp"

#include <algorithm>

namespace codb {

/// Fills in holes from left to right. Each gets a random part of the nodes that its parent has
/// left, so those that it does not spend go to the next.
class TermGenerator::Drawing {
public:
  using Choice = Choices::Choice;
  using Hole = Choices::Hole;
  using KindId = Heads::KindId;

  /// With no `random` it takes the first of the least choices.
  Drawing(TermGenerator& generator, Store& store, Random* random, std::span<const Kind> scope)
      : generator_(generator), choices_(generator.choices_), store_(store), random_(random) {
    for (const Kind& kind : scope) {
      const KindId id = choices_.heads().id_of(kind);
      context_ = choices_.with(context_, {&id, 1});
      add_variable(id);
    }
  }

  [[nodiscard]] Hole hole_for(const Kind& kind) {
    return choices_.hole_for(context_, {choices_.heads().id_of(kind)});
  }

  [[nodiscard]] std::optional<Term> fill(const Kind& kind, std::uint32_t size) {
    const Hole root = hole_for(kind);
    if (root.least == Choices::no_term) return std::nullopt;
    enter(root, std::clamp(size, root.least, Choices::no_term));
    fill_open_holes();
    return leave(root);
  }

  [[nodiscard]] Term least_with(const Choice& choice) {
    start(choice, choice.least);
    fill_open_holes();
    return terms_.pop();
  }

private:
  /// A head whose holes are being filled.
  struct OpenHead {
    const Choice* choice;
    Level variable;
    std::uint32_t filled;
    std::uint32_t end;      ///< `nodes_` may rise to this, less what the open holes need
    std::uint32_t appetite; ///< of the open holes
  };
  struct InScope {
    KindId kind;
    bool is_used;
  };

  [[nodiscard]] Width scope() const { return static_cast<Width>(variables_.size()); }
  [[nodiscard]] const Heads::KindFacts& kind_of(const Hole& hole) const {
    return choices_.heads()[hole.slot.kind];
  }
  void add_variable(KindId kind) {
    variables_.push({kind, false});
    ++unused_;
  }

  void fill_open_holes() {
    for (Pulse pulse; !heads_.empty(); pulse.beat()) {
      OpenHead& head = heads_.back();
      const std::vector<Hole>& holes = head.choice->holes;
      if (head.filled > 0) terms_.push(leave(holes[head.filled - 1]));
      if (head.filled == holes.size()) finish(heads_.pop());
      else enter_next_hole(head);
    }
  }

  void enter_next_hole(OpenHead& head) {
    const Hole& hole = head.choice->holes[head.filled++];
    const std::uint64_t spare = head.end - nodes_;
    std::uint64_t share = hole.appetite == 0 ? 0 : spare;
    if (random_ == nullptr) share = 0;
    else if (share > 0 && hole.appetite < head.appetite)
      share = std::min(spare, random_->below(2 * spare * hole.appetite / head.appetite + 1));
    head.appetite -= hole.appetite;
    head.end += hole.least;
    enter(hole, hole.least + static_cast<std::uint32_t>(share));
  }

  void enter(const Hole& hole, std::uint32_t size) {
    const Sort sort = kind_of(hole).result;
    for (const KindId parameter : kind_of(hole).parameters) add_variable(parameter);
    if (!is_data(sort)) return start(choose(choices_.of(hole.inside, sort), size), size);
    ++nodes_;
    Datum datum = hole.slot.count.value_or(0);
    if (!hole.slot.count && random_ != nullptr) datum = generator_.random_datum(*random_, sort);
    else if (sort == Sort::string) datum = std::string();
    terms_.push(closed(store_.add_datum(datum), scope()));
  }

  /// Takes the term that was made for `hole`, and binds that hole's variables in it.
  [[nodiscard]] Term leave(const Hole& hole) {
    const auto count = static_cast<Width>(kind_of(hole).parameters.size());
    for (Width left = count; left > 0; --left) unused_ -= variables_.pop().is_used ? 0U : 1U;
    return bind(store_, Label::none, count, terms_.pop());
  }

  void start(const Choice& choice, std::uint32_t size) {
    const Level variable = choice.variable ? use_variable(*choice.variable) : Level{};
    ++nodes_;
    heads_.push({&choice, variable, 0, nodes_ + size - choice.least, choice.appetite});
  }

  void finish(const OpenHead& head) {
    const std::span<const Term> arguments = terms_.last(head.filled);
    const Term term = head.choice->variable
                          ? apply_variable(store_, variable(head.variable, scope()), arguments)
                          : construct(store_, head.choice->head->label, arguments, scope());
    terms_.drop(head.filled);
    terms_.push(term);
  }

  /// Most often the innermost that has not been used yet. Only the nearest are looked at, so that a
  /// deep term takes linear time.
  [[nodiscard]] Level use_variable(KindId kind) {
    std::array<Width, 16> nearest{};
    std::size_t found = 0;
    for (Width level = scope(); level-- > 0 && found < nearest.size();) {
      if (variables_[level].kind == kind) nearest.at(found++) = level;
    }
    const std::span<const Width> levels(nearest.data(), found);
    const auto unused =
        std::ranges::find(levels, false, [&](Width level) { return variables_[level].is_used; });
    Width level = levels.front();
    if (random_ != nullptr)
      level = unused != levels.end() && !random_->one_in(4) ? *unused : random_->pick(levels);
    unused_ -= std::exchange(variables_[level].is_used, true) ? 0U : 1U;
    return Level{level};
  }

  [[nodiscard]] std::uint64_t weight_of(const Choice& choice, std::uint32_t size,
                                        std::size_t rivals) const {
    constexpr std::uint64_t usual = 1U << 14U;
    if (choice.least > size) return 0;
    // A leaf would waste the room, so it is taken early only if nothing else fits.
    if (choice.appetite == 0 && size > choice.least + 1) return 1;
    if (choice.variable) return usual * (unused_ > 0 ? rivals : 1 + rivals / 4);
    const bool has_too_many_binders = choice.binds && 2 * std::uint64_t{unused_} + 2 >= size;
    return usual / choice.head->variants / (has_too_many_binders ? 4 : 1);
  }

  [[nodiscard]] const Choice& choose(const std::vector<Choice>& choices, std::uint32_t size) {
    if (random_ == nullptr) return *std::ranges::min_element(choices, {}, &Choice::least);
    std::uint64_t total = 0;
    for (const Choice& choice : choices) total += weight_of(choice, size, choices.size());
    std::uint64_t ticket = random_->below(total);
    return *std::ranges::find_if(choices, [&](const Choice& choice) {
      const std::uint64_t weight = weight_of(choice, size, choices.size());
      return std::exchange(ticket, ticket - weight) < weight;
    });
  }

  const TermGenerator& generator_;
  Choices& choices_;
  Store& store_;
  Random* random_;
  Choices::Context context_ = Choices::Context::empty; ///< at the root
  Buffer<InScope> variables_;
  Width unused_ = 0;
  std::uint32_t nodes_ = 0;
  Buffer<OpenHead> heads_;
  Buffer<Term> terms_;
};

void TermGenerator::favour(const Datum& literal) {
  for_each_datum_near(literal, [&](Sort sort, const Datum& datum) {
    std::vector<Datum>& known = favoured_[sort];
    if (std::ranges::count(known, datum) == 0) known.push_back(datum);
  });
}

Datum TermGenerator::random_datum(Random& random, Sort sort) const {
  if (const auto known = favoured_.find(sort); known != favoured_.end() && random.one_in(3))
    return random.pick(known->second);
  if (sort == Sort::string) {
    constexpr std::array texts{"a", "a", "b", "b", "c", "ab"};
    return std::string(random.pick(texts));
  }
  constexpr std::array<std::int64_t, 6> bounds{2, 3, 3, 5, 10, 100};
  const std::int64_t number = random.below(random.pick(bounds));
  return sort == Sort::integer && random.one_in(4) ? -number : number;
}

std::optional<std::uint32_t> TermGenerator::least_size(std::span<const Kind> scope,
                                                       const Kind& kind) {
  std::vector<Heads::KindId> variables;
  for (const Kind& variable : scope) variables.push_back(choices_.heads().id_of(variable));
  const Choices::Context context = choices_.with(Choices::Context::empty, variables);
  const std::uint32_t least = choices_.hole_for(context, {choices_.heads().id_of(kind)}).least;
  return least == Choices::no_term ? std::nullopt : std::optional(least);
}

std::optional<Term> TermGenerator::random_term(Store& store, Random& random,
                                               std::span<const Kind> scope, const Kind& kind,
                                               std::uint32_t size) {
  return Drawing(*this, store, &random, scope).fill(kind, size);
}

std::optional<Term> TermGenerator::least_term(Store& store, std::span<const Kind> scope,
                                              const Kind& kind) {
  return Drawing(*this, store, nullptr, scope).fill(kind, 0);
}

std::vector<Term>
TermGenerator::least_with_each_constructor(Store& store, std::span<const Kind> scope, Sort sort) {
  Drawing drawing(*this, store, nullptr, scope);
  std::vector<Term> terms;
  for (const Choices::Choice& choice : choices_.of(drawing.hole_for({{}, sort}).inside, sort)) {
    if (!choice.variable) terms.push_back(drawing.least_with(choice));
  }
  return terms;
}

} // namespace codb
