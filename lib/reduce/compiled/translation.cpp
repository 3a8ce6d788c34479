#include "reduce/compiled/translation.hpp"

#include "reduce/lazy/spines.hpp"
#include "term/lambda.hpp"

#include <ranges>

namespace codb::compiled {
namespace {

/// Whether a subterm may stand outside all the binders of a term whose scope is `outer`. A closed
/// one is a constant, and is shared as it is.
bool can_float(const Store& store, Term subterm, Width outer) {
  return is_app(store, subterm.node) && !subterm.thinning.keeps_none() &&
         split(subterm.thinning, subterm.scope() - outer).local.keeps_none();
}

/// The subterms that occur twice and can float, inner ones first.
std::vector<Term> repeated_in(const Store& store, Term term) {
  std::vector<Term> repeated;
  HashMap<TermKey, std::uint32_t> counts;
  Buffer<Term> waiting;
  for (waiting.push(term); !waiting.empty();) {
    Term next = waiting.pop();
    if (can_float(store, next, term.scope())) {
      const std::uint32_t count = ++counts.find_or_add(TermKey(in_scope(next, term.scope())), 0);
      if (count == 2) repeated.push_back(in_scope(next, term.scope()));
      if (count > 1) continue;
    }
    for (; is_app(store, next.node); next = left_of(store, next))
      waiting.push(right_of(store, next));
    if (is_lam(store, next.node)) waiting.push(body_of(store, next));
  }
  std::ranges::stable_sort(repeated, {}, &Term::node);
  return repeated;
}

/// Replaces the proper subterms that have `names` by those variables.
Term with_names(Store& store, Term term, const HashMap<TermKey, Level>& names) {
  struct NamingVisit {
    Term term;
    bool has_parts;
  };
  Buffer<NamingVisit> tasks;
  Buffer<Term> results;
  for (tasks.push({term, false}); !tasks.empty();) {
    const auto [next, has_parts] = tasks.pop();
    const bool may_be_named = next != term && !has_parts && can_float(store, next, term.scope());
    if (const Level* name =
            may_be_named ? names.find(TermKey(in_scope(next, term.scope()))) : nullptr) {
      results.push(variable(*name, next.scope()));
    } else if (has_parts && is_app(store, next.node)) {
      const Term argument = results.pop();
      results.back() = app(store, results.back(), argument);
    } else if (has_parts) {
      results.back() = lam(store, results.back(), store.hint(next.node));
    } else if (is_app(store, next.node)) {
      tasks.push({next, true});
      tasks.push({right_of(store, next), false});
      tasks.push({left_of(store, next), false});
    } else if (is_lam(store, next.node)) {
      tasks.push({next, true});
      tasks.push({body_of(store, next), false});
    } else {
      results.push(next);
    }
  }
  return results.back();
}

} // namespace

// An atom holds twice its arity, and one more if it is inert.

Operator operator_of(const Store& store, NodeId atom) {
  const auto code = std::get<std::int64_t>(store.datum(store.body(atom)));
  return {store.label(atom), static_cast<std::uint32_t>(code / 2), code % 2 == 1};
}

Term atom_for(Store& store, Operator head, Width scope) {
  const NodeId code = store.add_datum(std::int64_t{head.arity} * 2 + (head.is_inert ? 1 : 0));
  return closed(store.add_binder(head.label, Thinning(), code, Hint::none), scope);
}

Term Translator::translate(Term term) {
  return {rewriter_.run(term.node, [&](NodeId node) { return translate_root(node); }),
          term.thinning};
}

NodeId Translator::translate_root(NodeId node) {
  const Label label = store_.label(node);
  if (is_abstraction(store_, node)) return closure_for(node);
  if (label == Label::none) return node;
  const Term term = whole(node, support_of(store_, node));
  members_.clear();
  if (store_.shape(node) == Shape::binder) {
    members_.push({closure_for(node), term.thinning});
  } else if (label == Label::spine) {
    add_members(store_, right_of(store_, term), members_);
  } else if (store_.shape(node) == Shape::pair) {
    add_members(store_, left_of(store_, term), members_);
    members_.push(right_of(store_, term));
  }
  Term result =
      label == Label::spine
          ? left_of(store_, term)
          : atom_for(store_, {label, static_cast<std::uint32_t>(members_.size())}, term.scope());
  for (const Term member : members_) result = app(store_, result, member);
  return result.node;
}

NodeId Translator::closure_for(NodeId binder) {
  const Thinning usage = store_.usage(binder);
  if (passes_closures_ && usage.keeps_all() && store_.hint(binder) == Hint::none) {
    NodeId function = store_.body(binder);
    Width left = usage.width();
    for (; left > 0; --left, function = store_.left(function)) {
      const NodeId lambda =
          store_.add_binder(Label::lam, Thinning::identity(1), function, Hint::none);
      if (!is_eta_redex(store_, lambda)) break;
    }
    if (left == 0 && function == NodeId::variable) return function;
  }
  return lazy::as_lambdas(store_, binder);
}

void add_unopened(Store& store, Term term, Buffer<Term>& members) {
  if (store.shape(term.node) == Shape::pair) {
    add_members(store, left_of(store, term), members);
    members.push(right_of(store, term));
  } else if (store.shape(term.node) == Shape::binder) {
    members.push(bind(store, Label::none, store.usage(term.node).width(), body_of(store, term)));
  }
}

Term with_sharing(Store& store, Term term) {
  const std::vector<Term> repeated = repeated_in(store, term);
  if (repeated.empty()) return term;
  const Width outer = term.scope();
  const Width scope = outer + static_cast<Width>(repeated.size());
  HashMap<TermKey, Level> names;
  for (const Term value : repeated) {
    names.find_or_add(TermKey(in_scope(value, scope)), Level{outer + names.size()});
  }
  Term body = with_names(store, in_scope(term, scope), names);
  for (const Term value : std::views::reverse(repeated)) {
    body = lam(store, body);
    body =
        app(store, body, in_scope(with_names(store, in_scope(value, scope), names), body.scope()));
  }
  return body;
}

} // namespace codb::compiled
