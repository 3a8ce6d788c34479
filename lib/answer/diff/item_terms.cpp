#include "answer/diff/item_terms.hpp"

#include "compare/compare.hpp"
#include "term/graph.hpp"
#include "write/write.hpp"

namespace codb {
namespace {

Term term_in_scope(Store& store, const DeBruijn& program, const Scope& own, const Scope& wider) {
  const Term term = to_co_de_bruijn(store, program, static_cast<Width>(own.size())).front();
  return move_to_scope(store, term, own, wider);
}

} // namespace

TermPair::TermPair(Store& store, const ParsedItem& left_item, const ParsedItem& right_item)
    : TermPair(store, left_item, left_item.terms, right_item, right_item.terms) {}

TermPair::TermPair(Store& store, const ParsedItem& left_item, const DeBruijn& left_program,
                   const ParsedItem& right_item, const DeBruijn& right_program)
    : scope(joint_scope(left_item.scope, right_item.scope)),
      left(term_in_scope(store, left_program, left_item.scope, scope)),
      right(term_in_scope(store, right_program, right_item.scope, scope)) {}

Term only_term_of(Store& store, const ParsedItem& item) {
  return to_co_de_bruijn(store, item.terms, static_cast<Width>(item.scope.size())).front();
}

std::string hash_as_stored(Store& store, const Syntax& syntax, const ParsedItem& item, Term term) {
  term.node = HintEraser(store).erase(term.node);
  const Scope scope = item.is_declared ? item.scope : select(item.scope, term.thinning);
  if (!item.is_declared) term = whole(term.node, term.thinning.kept());
  Output out;
  write_term(out, {store, syntax, scope, term}, {.form = Form::hash});
  return std::string(out.view());
}

} // namespace codb
