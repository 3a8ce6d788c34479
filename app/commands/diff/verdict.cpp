#include "app/commands/diff/verdict.hpp"

#include "app/commands/diff/golden.hpp"
#include "base/text.hpp"
#include "term/graph.hpp"

namespace codb {
namespace {

/// The item's hash; `wanted`, if the term has that at any stage on the way to its normal form.
std::string hash_to_set_against(Reply& reply, const ParsedItem& item, const std::string& wanted,
                                const DiffRelation& relation) {
  if (!item.hash.empty()) return item.hash;
  Term term = only_term_of(reply.job().store(), item);
  const auto hash = [&] {
    return hash_as_stored(reply.job().store(), reply.job().syntax(), item, term);
  };
  std::string found = hash();
  Reduction reduction = relation.reduction;
  for (const bool eta : {false, true}) {
    if (found == wanted || relation.equality == Equality::alpha || (eta && !relation.reduction.eta))
      break;
    reduction.eta = eta;
    term = normalise(reply.job().store(), term, reply.job().will_reduce_by(reduction),
                     reply.job().stats().efforts.emplace_back());
    found = hash();
  }
  return found;
}

PairVerdict judge_pair(Reply& reply, const DiffRelation& relation) {
  if (relation.is_golden) return judge_golden(reply, relation.reduction);
  const ParsedItem& item = reply.job().item();
  const ParsedItem& other = *reply.job().question().counterpart;
  if (!item.hash.empty() || !other.hash.empty()) {
    const std::string left = hash_to_set_against(reply, item, other.hash, relation);
    const std::string right = hash_to_set_against(reply, other, item.hash, relation);
    reply.job().caveats().has_different_normal_forms =
        left != right && relation.equality != Equality::alpha;
    return {left == right ? "" : join("in its hash: ", left, "  vs  ", right), std::nullopt};
  }
  const TermPair terms(reply.job().store(), item, other);
  const std::optional<Mismatch> mismatch =
      judge(reply, terms.scope, terms.left, terms.right, relation.equality, relation.reduction)
          .mismatch;
  return {mismatch ? mismatch->text() : "", mismatch};
}

std::string what_is_missing(const Question& entry) {
  if (!entry.defined_name.empty()) return "definition of " + quote(entry.defined_name);
  return entry.item.location.line == 0 ? "such file" : "such term";
}

} // namespace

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

void answer_diff(Reply& reply, const DiffRelation& relation) {
  const Question& entry = reply.job().question();
  Response& response = reply.response();
  const Location& other = entry.counterpart->location;
  const bool is_paired = entry.counterpart->role != ParsedItem::Role::notice;
  const PairVerdict verdict = is_paired ? judge_pair(reply, relation) : PairVerdict{};
  if (!is_paired) {
    response.reason = join("only here: ", other.source, " has no ", what_is_missing(entry));
  } else if (!verdict.how_they_differ.empty()) {
    response.reason = join(entry.defined_name.empty() ? "" : quote(entry.defined_name) + ' ',
                           "differs from ", other.file_and_line(), ' ', verdict.how_they_differ);
  }
  const bool is_equal = response.reason.empty();
  if (!is_equal) response.outcome = Outcome::different;
  if (reply.style().json) {
    JsonObject record = reply.start_record();
    record.add_string("form", "verdict");
    record.add_string("text", is_equal ? "equal" : response.reason);
    record.add_boolean("equal", is_equal);
    record.add_string("other_source", other.source);
    if (is_paired) record.add_number("other_line", other.line);
    else record.add_null("other_line");
    if (!entry.defined_name.empty()) record.add_string("definition", entry.defined_name);
    if (verdict.mismatch) verdict.mismatch->add_to(record);
    record.close();
    reply.end_line();
  } else if (!is_equal) {
    reply.out().put(join(entry.item.location.file_and_line(), ": ", printable(response.reason)));
    reply.end_line();
  }
}

} // namespace codb
