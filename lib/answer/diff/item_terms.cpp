#include "answer/diff/item_terms.hpp"

#include "compare/compare.hpp"
#include "term/graph.hpp"
#include "write/write.hpp"

namespace codb {

TermPair::TermPair(Store& store, const ParsedItem& left_item, const ParsedItem& right_item)
    : scope(joint_scope(left_item.scope, right_item.scope)),
      left(move_to_scope(store, only_term_of(store, left_item), left_item.scope, scope)),
      right(move_to_scope(store, only_term_of(store, right_item), right_item.scope, scope)) {}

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
