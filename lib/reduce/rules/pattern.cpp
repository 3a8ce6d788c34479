#include "reduce/rules/pattern.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace codb {
namespace {

constexpr Term no_image{no_node, Thinning()};

/// The variable `m` of which `argument` is the eta-long form `x y. m[x, y]`, if there is one.
/// The recursion is as deep as that variable's kind.
std::optional<Level> as_variable(const Store& store, const Argument& argument,
                                 std::uint32_t depth) {
  if (depth > deepest_kind || !has_variable_head(store, argument.body.node)) return std::nullopt;
  const Width outer = argument.body.scope() - argument.binds();
  const Level head = head_of(store, argument.body);
  Buffer<Argument> spine;
  if (number_of(head) >= outer || add_arguments(store, argument.body, spine) != argument.binds()) {
    return std::nullopt;
  }
  for (Width position = 0; position < argument.binds(); ++position) {
    if (as_variable(store, spine[position], depth + 1) != Level{outer + position})
      return std::nullopt;
  }
  return head;
}

[[noreturn]] void refuse(Pattern::Role role, const std::string& reason) {
  throw Failure(Code::bad_rule,
                join(role == Pattern::Role::left_side ? "the left side"
                                                      : "a condition's side with new metavariables",
                     " is not a pattern: ", reason));
}

} // namespace

Pattern::Pattern(const Store& store, Term side, const Scope& metavariables, Role role)
    : metavariables_(side.scope()) {
  if (role == Role::left_side && has_variable_head(store, side.node))
    refuse(role, "expected a constructor at its head");
  struct Place {
    Term term;
    std::uint32_t depth;
  };
  Buffer<Place> waiting;
  waiting.push({side, 0});
  while (!waiting.empty()) {
    const auto [term, depth] = waiting.pop();
    const Label label = store.label(term.node);
    reach_ = std::max(reach_, depth);
    if (has_variable_head(store, term.node) && number_of(head_of(store, term)) < metavariables_) {
      tests_.push_back({Expect::anything, label, 0, depth});
      add_hole(store, term, metavariables, role);
      continue;
    }
    if (term.node == NodeId::variable) {
      tests_.push_back({Expect::bound_variable, label,
                        number_of(term.thinning.first()) - metavariables_, depth});
    } else if (store.shape(term.node) == Shape::pair) {
      tests_.push_back({Expect::pair, label, 0, depth});
      waiting.push({right_of(store, term), depth + 1});
      waiting.push({left_of(store, term), depth + 1});
    } else if (store.shape(term.node) == Shape::binder) {
      tests_.push_back({Expect::binder, label, store.usage(term.node).width(), depth});
      waiting.push({body_of(store, term), depth + 1});
    } else {
      tests_.push_back({Expect::same_node, label, number_of(term.node), depth});
    }
  }
}

void Pattern::add_hole(const Store& store, Term term, const Scope& metavariables, Role role) {
  const Width locals = term.scope() - metavariables_;
  Hole hole{head_of(store, term), {}, Thinning::none(locals), true};
  const auto name = [&] { return quote(metavariables.at(number_of(hole.metavariable)).name); };
  Buffer<Argument> spine;
  add_arguments(store, term, spine);
  for (const Argument& argument : spine) {
    const auto given = as_variable(store, argument, 0);
    if (!given || number_of(*given) < metavariables_) {
      refuse(role, join("expected only bound variables as the arguments of ", name()));
    }
    const Level local{number_of(*given) - metavariables_};
    if (hole.allowed.keeps(local))
      refuse(role, join("expected distinct variables as the arguments of ", name()));
    hole.allowed = unite(hole.allowed, Thinning::only(local, locals));
    hole.given.push_back(local);
  }
  hole.is_in_order = std::ranges::is_sorted(hole.given);
  holes_.push_back(std::move(hole));
}

void Pattern::show_roots(Compaction& compaction) {
  for (Test& test : tests_) {
    if (test.expect != Expect::same_node) continue;
    NodeId node{test.number};
    compaction.visit(node);
    test.number = number_of(node);
  }
  for (Hole& hole : holes_) compaction.visit(hole.allowed);
}

Match Matcher::match(const Pattern& pattern, Term term) {
  if (!has_shape(pattern, term)) return {};
  images_.clear();
  images_.resize(pattern.metavariables_, no_image);
  for (std::size_t at = 0; at < pattern.holes_.size(); ++at) {
    const Pattern::Hole& hole = pattern.holes_[at];
    // "x does not occur" is a test on a thinning.
    const Thinning used = split(in_holes_[at].thinning, hole.allowed.width()).local;
    if (unite(used, hole.allowed) != hole.allowed) return {false, true};

    const Term image = image_for(hole, in_holes_[at], term.scope());
    Term& earlier = images_[number_of(hole.metavariable)];
    if (earlier == no_image) earlier = image;
    // A repeated metavariable is a comparison of nodes.
    if (earlier.thinning != image.thinning ||
        hints_.erase(earlier.node) != hints_.erase(image.node)) {
      const std::uint32_t one = store_.tree_size(earlier.node);
      const std::uint32_t other = store_.tree_size(image.node);
      return {false, false, std::max(one, other) - std::min(one, other)};
    }
  }
  return {true};
}

std::optional<Matcher::Lack> Matcher::match_but_for_lack(const Pattern& pattern, Term term) {
  if (!has_shape(pattern, term)) return std::nullopt;
  std::optional<Lack> first;
  Pattern generous = pattern;
  for (std::size_t at = 0; at < generous.holes_.size(); ++at) {
    Pattern::Hole& hole = generous.holes_[at];
    const Thinning needed =
        unite(hole.allowed, split(in_holes_[at].thinning, hole.allowed.width()).local);
    if (needed == hole.allowed) continue;
    if (!first) first = Lack{at, needed};
    needed.for_each_kept([&](Level level) {
      if (!hole.allowed.keeps(level)) hole.given.push_back(level);
    });
    hole.allowed = needed;
    hole.is_in_order = std::ranges::is_sorted(hole.given);
  }
  return first && match(generous, term).found ? first : std::nullopt;
}

bool Matcher::has_shape(const Pattern& pattern, Term term) {
  waiting_.clear();
  in_holes_.clear();
  waiting_.push(term);
  return std::ranges::all_of(pattern.tests_, [&](const Pattern::Test& test) {
    return passes(test, waiting_.pop(), term.scope());
  });
}

bool Matcher::passes(const Pattern::Test& test, Term term, Width scope) {
  const auto is_a = [&](Shape shape) {
    return store_.shape(term.node) == shape && store_.label(term.node) == test.label;
  };
  switch (test.expect) {
  case Pattern::Expect::pair:
    if (!is_a(Shape::pair)) return false;
    waiting_.push(right_of(store_, term));
    waiting_.push(left_of(store_, term));
    return true;
  case Pattern::Expect::binder:
    if (!is_a(Shape::binder) || store_.usage(term.node).width() != test.number) return false;
    waiting_.push(body_of(store_, term));
    return true;
  case Pattern::Expect::same_node: return term.node == NodeId{test.number};
  case Pattern::Expect::bound_variable:
    return term.node == NodeId::variable && term.thinning.first() == Level{scope + test.number};
  case Pattern::Expect::anything: in_holes_.push(term); return true;
  }
  return false;
}

/// `subterm` as an abstraction over the variables that its metavariable is given.
Term Matcher::image_for(const Pattern::Hole& hole, Term subterm, Width scope) {
  const auto count = static_cast<Width>(hole.given.size());
  if (count == 0) return in_scope(subterm, scope);
  if (!hole.is_in_order) {
    // A thinning cannot reorder, so the i-th variable given is renamed to the i-th allowed.
    std::vector<Term> renamed(count);
    std::size_t position = 0;
    hole.allowed.for_each_kept([&](Level target) {
      renamed[hole.allowed.kept_before(hole.given[position++])] =
          variable(Level{scope + number_of(target)}, subterm.scope());
    });
    subterm =
        substituter_.substitute(subterm, concatenate(Thinning::none(scope), hole.allowed), renamed);
  }
  const Thinning visible = concatenate(Thinning::identity(scope), hole.allowed);
  return bind(store_, Label::none, count, {subterm.node, select(subterm.thinning, visible)});
}

} // namespace codb
