#include "reason/overlaps/unique_normal_forms.hpp"
#include "reason/steps/reducts.hpp"
#include "reduce/compiled/engine.hpp"
#include "reduce/normalise.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/conditional.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// Random rules whose conditions match, bind, name data and are negated. The rules for `f`, `g` and
/// `h` mostly call only the earlier heads, so that most terms have a normal form.
class RandomMatchingRules {
public:
  using Tree = naive::Tree;

  explicit RandomMatchingRules(unsigned seed) : random_(seed), has_binders_(seed % 3 != 0) {
    for (const char head : {'f', 'g', 'h'}) {
      add_rules(head);
      ++heads_;
    }
    names_ = {{"u", "v"}, {}, {}};
  }

  [[nodiscard]] const std::vector<naive::ConditionalRule>& rules() const { return rules_; }
  [[nodiscard]] bool has_binders() const { return has_binders_; }

  [[nodiscard]] std::string description() const {
    std::string text = "sort tm = a | b | s(tm) | p(tm, tm) | n(int) | l([tm]tm) | f(tm, tm) | "
                       "g(tm, tm) | h(tm, tm)";
    for (const naive::ConditionalRule& rule : rules_)
      text += join("\nrule r", text.size(), ": ", naive::text(rule));
    return text;
  }

  Tree call(std::size_t depth) {
    return made(std::string(1, "fgh"[random_.below(heads_)]), {term(depth), term(depth)});
  }

private:
  struct Metavariables {
    naive::Names terms;
    naive::Names closures;
    naive::Names numbers;
  };

  static Tree made(std::string head, std::vector<Tree> arguments = {}) {
    return {std::move(head), false, std::move(arguments), {}};
  }

  void add_rules(char head) {
    names_ = {{"t", "e"}, {}, {}};
    naive::ConditionalRule rule{
        made(std::string(1, head), {naive::var("t"), naive::var("e")}), {}, {}};
    for (std::size_t left = 1 + random_.below(5) / 3; left > 0; --left) add_condition(rule);
    rule.right = term(2);
    rules_.push_back(rule);
    if (random_.one_in(2)) return;
    // Another case of the same subject, which may be the opposite of the first.
    names_ = {{"t", "e"}, {}, {}};
    rule.conditions.resize(1);
    if (random_.one_in(2)) rule.conditions.front().relation = "!=";
    else rule.conditions.front() = match(rule.conditions.front().subject, "==");
    rule.right = term(2);
    rules_.push_back(rule);
  }

  void add_condition(naive::ConditionalRule& rule) {
    const Tree subject = random_.one_in(3) ? term(1) : naive::var(random_.pick(names_.terms));
    rule.conditions.push_back(match(subject, random_.one_in(6) ? "!=" : "=="));
    if (names_.numbers.empty() || random_.one_in(2)) return;
    const Tree number = naive::var(random_.pick(names_.numbers));
    if (random_.one_in(2)) return rule.conditions.push_back({number, "<", made("1"), {}});
    const std::string name = names_.numbers.emplace_back(join('i', ++serial_));
    rule.conditions.push_back({number, "+", naive::var(name), {name}});
  }

  naive::Condition match(Tree subject, const std::string& relation) {
    fresh_ = {};
    naive::Condition condition{std::move(subject), relation, pattern(2, true), {}};
    condition.is_pattern_first = random_.one_in(3);
    for (const auto list :
         {&Metavariables::terms, &Metavariables::closures, &Metavariables::numbers}) {
      std::ranges::copy(fresh_.*list, std::back_inserter(condition.fresh));
      if (relation == "==") std::ranges::copy(fresh_.*list, std::back_inserter(names_.*list));
    }
    return condition;
  }

  std::string fresh(naive::Names& names) {
    if (!names.empty() && random_.one_in(6)) return names.back();
    return names.emplace_back(join('m', ++serial_));
  }

  Tree abstraction(auto body) {
    const std::string name = locals_.emplace_back(join('x', locals_.size()));
    Tree inside = body();
    locals_.pop_back();
    inside.binders = {name};
    return made("l", {std::move(inside)});
  }

  Tree pattern(std::size_t depth, bool is_root = false) {
    const std::size_t shapes = has_binders_ ? 8 : 6;
    switch (depth > 0 && (is_root || random_.one_in(4)) ? random_.below(shapes) : shapes) {
    case 0: return made("s", {pattern(depth - 1)});
    case 1:
    case 2: return made("p", {pattern(depth - 1), pattern(depth - 1)});
    case 3: return made("n", {random_.one_in(4) ? number() : naive::var(fresh(fresh_.numbers))});
    case 4:
      if (random_.one_in(2)) return made("f", {pattern(0), pattern(0)});
      [[fallthrough]];
    case 5: return naive::var(fresh(fresh_.terms));
    default: break;
    }
    if (has_binders_ && depth > 0 && (is_root || random_.one_in(8)))
      return abstraction([&] { return pattern(depth - 1); });
    if (random_.one_in(5)) return term(random_.below(2));
    if (locals_.empty() || random_.one_in(4)) return naive::var(fresh(fresh_.terms));
    return {fresh(fresh_.closures), true, {naive::var(random_.pick(locals_))}, {}};
  }

  Tree number() {
    if (names_.numbers.empty()) return made(join(random_.below(2)));
    return naive::var(random_.pick(names_.numbers));
  }

  Tree term(std::size_t depth) {
    if (depth == 0) {
      if (!locals_.empty() && random_.one_in(2)) return naive::var(random_.pick(locals_));
      if (random_.one_in(4)) return made("a");
      return naive::var(random_.one_in(2) ? names_.terms.back() : random_.pick(names_.terms));
    }
    switch (random_.below(has_binders_ ? 11 : 7)) {
    case 0: return made("n", {number()});
    case 1: return made("s", {term(depth - 1)});
    case 2: return made("p", {term(depth - 1), term(depth - 1)});
    case 3: return made("p", std::vector<Tree>(2, term(depth - 1)));
    case 4: return term(0);
    case 5:
    case 6: return heads_ == 0 ? term(0) : call(depth - 1);
    case 7:
    case 8:
      if (!names_.closures.empty())
        return {random_.pick(names_.closures), true, {term(depth - 1)}, {}};
      [[fallthrough]];
    default: return abstraction([&] { return term(depth - 1); });
    }
  }

  naive::Random random_;
  bool has_binders_;
  std::vector<naive::ConditionalRule> rules_;
  std::size_t heads_ = 0; ///< that may be called
  Metavariables names_;   ///< that are bound
  Metavariables fresh_;   ///< of the present pattern
  naive::Names locals_;
  unsigned serial_ = 0;
};

/// One term under one set of rules, in codb and in the reference.
class MatchingCase {
public:
  MatchingCase(const RandomMatchingRules& random, const Description& description, naive::Tree tree)
      : random_(random), description_(description), tree_(std::move(tree)), term_(read(tree_)) {}

  [[nodiscard]] Term term() const { return term_; }

  std::optional<Term> by_reference(Strategy strategy) {
    const auto result = naive::reduce(random_.rules(), std::string(name_of(strategy)), tree_);
    return result ? std::optional(read(*result)) : std::nullopt;
  }

  Term by_stepper(Strategy strategy) {
    Effort effort;
    return reduce_in_steps(store_, term_, {strategy, false, most_steps, description_.rules}, effort,
                           {});
  }

  /// Alone, since in `normalise` the stepper would hide its faults.
  std::optional<Term> by_machine(compiled::Evaluation evaluation, bool collects_always) {
    Budget steps{{.steps = most_steps}};
    return compiled::Engine(store_, term_, description_.rules, evaluation, steps,
                            collects_always ? lazy::Collection::always
                                            : lazy::Collection::when_full)
        .advance(1'000'000);
  }

  /// By any rules, in any order.
  std::vector<Term> some_normal_forms() {
    Budget budget;
    Successors successors(store_, {Strategy::automatic, false, 0, description_.rules}, budget);
    Reducts reducts(successors, term_);
    reducts.explore(12);
    return {reducts.normal_forms().begin(), reducts.normal_forms().end()};
  }

private:
  static constexpr std::uint64_t most_steps = 100'000;

  Term read(const naive::Tree& tree) {
    ReadOptions options;
    options.syntax = &description_.syntax;
    return read_term(store_, "u: tm, v: tm |- " + naive::text(tree), options).term;
  }

  const RandomMatchingRules& random_;
  const Description& description_;
  Store store_;
  naive::Tree tree_;
  Term term_;
};

void check_each_strategy(MatchingCase& sample, bool has_binders, bool collects_always) {
  for (const Strategy strategy :
       {Strategy::normal, Strategy::applicative, Strategy::head, Strategy::name, Strategy::value}) {
    CAPTURE(name_of(strategy));
    const std::optional<Term> expected = sample.by_reference(strategy);
    if (!expected) continue;
    CHECK((sample.by_stepper(strategy) == expected));
    if (strategy == Strategy::applicative && !has_binders)
      CHECK((sample.by_machine(compiled::Evaluation::eager, collects_always) == expected));
  }
}

/// For rules that are proved to have unique normal forms.
void check_every_order(MatchingCase& sample, Term normal, bool collects_always) {
  CHECK((sample.by_machine(compiled::Evaluation::lazy, collects_always) == normal));
  for (const Term other : sample.some_normal_forms()) CHECK((other == normal));
  if (const auto innermost = sample.by_reference(Strategy::applicative)) {
    CHECK((innermost == normal));
    CHECK((sample.by_machine(compiled::Evaluation::eager, collects_always) == normal));
  }
}

TEST_CASE("conditions that match and bind give the naive reference's result under each strategy") {
  unsigned rewritten = 0;
  unsigned unique = 0;
  for (unsigned seed = 0; seed < naive::seeds(400); ++seed) {
    RandomMatchingRules random(seed);
    const std::string source = random.description();
    CAPTURE(source);
    const Description description = description_in(source);
    const bool is_unique = prove_unique_normal_forms(description.rules).is_proved();
    for (int left = 4; left > 0; --left) {
      const naive::Tree tree = random.call(2);
      CAPTURE(naive::text(tree));
      MatchingCase sample(random, description, tree);
      const bool collects_always = seed % 4 == 0;
      check_each_strategy(sample, random.has_binders(), collects_always);
      const std::optional<Term> normal = sample.by_reference(Strategy::normal);
      if (!normal) continue;
      if (is_unique) check_every_order(sample, *normal, collects_always);
      if (normal == sample.term()) continue;
      ++rewritten;
      if (is_unique) ++unique;
    }
  }
  CHECK(rewritten > naive::enough(500));
  CHECK(unique > naive::enough(200));
}

} // namespace
} // namespace codb::testing
