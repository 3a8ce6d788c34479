#include "reduce/head/wildcards.hpp"

namespace codb {
namespace {

constexpr Work patience_for_wildcard = 100;

bool has_level_in(Term head, Width first, Width end) {
  if (head.node != NodeId::variable) return false;
  return number_of(head.thinning.first()) >= first && number_of(head.thinning.first()) < end;
}

} // namespace

// A wildcard is a negative number, since `hide_spines` uses the other numbers.

Wildcards::Stuck Wildcards::meaning_of(NodeId head) const {
  if (store_.shape(head) != Shape::datum) return {};
  const auto code = static_cast<std::uint32_t>(
      std::max<std::int64_t>(0, -1 - std::get<std::int64_t>(store_.datum(head))));
  return {code % (most_lambdas + 1), code / std::uint32_t{most_lambdas + 1}};
}

bool Wildcards::needs_argument(NodeId head, std::size_t position) const {
  const Stuck stuck = meaning_of(head);
  return head != any_ && (position >= stuck.lambdas || (stuck.needed >> position & 1U) != 0);
}

NodeId Wildcards::for_term(Term term) {
  HeadForm form(store_, term);
  reducer_.advance(form, reducer_.work_done() + patience_for_wildcard);
  const Term head = form.head();
  if (form.progress() != HeadForm::Progress::normal || head.node == any_ ||
      has_level_in(head, term.scope(), head.scope())) {
    return any_;
  }
  // A wildcard at the head may have lambdas that no argument has met.
  const Stuck inner = meaning_of(head.node);
  const std::size_t met = std::min(inner.lambdas, form.argument_count());
  const std::size_t lambdas = form.binders().size() + inner.lambdas - met;
  if (lambdas > most_lambdas) return any_;
  const std::uint32_t needed = met < inner.lambdas ? inner.needed >> met << form.binders().size()
                                                   : needed_variables(form, term.scope());
  return store_.add_datum(-1 - static_cast<std::int64_t>(needed * (most_lambdas + 1) + lambdas));
}

/// Which of the variables that the form binds are sure to be leaves of its Böhm tree, whatever
/// replaces the others: `x` in `\x y z. n x (y z)`, but not `z`.
std::uint32_t Wildcards::needed_variables(const HeadForm& stuck, Width outer) {
  constexpr std::size_t most_subterms = 32;
  const Width end = stuck.head().scope();
  Buffer<Term> needs;
  const auto add_needs = [&](const HeadForm& form) {
    for (std::size_t at = 0; at < std::min(form.argument_count(), most_subterms); ++at) {
      if (needs_argument(form.head().node, at)) needs.push(form.argument(at));
    }
  };
  add_needs(stuck);
  std::uint32_t needed = 0;
  for (std::size_t next = 0; next < std::min(needs.size(), most_subterms); ++next) {
    HeadForm form(store_, needs[next]);
    reducer_.advance(form, reducer_.work_done() + patience_for_wildcard);
    if (form.progress() != HeadForm::Progress::normal) continue;
    if (!has_level_in(form.head(), outer, end)) {
      add_needs(form);
    } else if (form.argument_count() == 0) {
      needed |= 1U << (number_of(form.head().thinning.first()) - outer);
    }
  }
  return needed;
}

} // namespace codb
