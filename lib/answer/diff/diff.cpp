#include "answer/diff/diff.hpp"

#include "answer/diff/golden.hpp"
#include "answer/diff/item_terms.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

/// A stored hash may be of a term as it was written, or of its beta or beta-eta normal form. This
/// tries those in turn until one is `wanted`, and gives the last that it tried.
std::string hash_to_set_against(Job& job, const ParsedItem& item, const std::string& wanted,
                                const DiffRelation& relation) {
  if (!item.hash.empty()) return item.hash;
  Term term = only_term_of(job.store(), item);
  const auto hash = [&] { return hash_as_stored(job.store(), job.syntax(), item, term); };
  std::string found = hash();
  Reduction reduction = relation.reduction;
  for (const bool eta : {false, true}) {
    if (found == wanted || relation.equality == Equality::alpha || (eta && !relation.reduction.eta))
      break;
    reduction.eta = eta;
    term = normalise(job.store(), term, job.will_reduce_by(reduction),
                     job.stats().efforts.emplace_back());
    found = hash();
  }
  return found;
}

/// The normal forms if both come at once, and else the terms as they stand. Terms that are written
/// alike need no normal forms.
TermPair terms_to_compare(Job& job, const ParsedItem& left, const ParsedItem& right,
                          const DiffRelation& relation) {
  const auto try_on = [&](const ParsedItem& item) {
    return job.try_directly(item, relation.reduction, moves_before_comparing / 2);
  };
  const auto is_same = [](DeBruijn::Step one, DeBruijn::Step other) {
    return one.op == other.op && one.operand == other.operand;
  };
  const bool may_try = relation.equality != Equality::alpha &&
                       !std::ranges::equal(left.terms.steps, right.terms.steps, is_same);
  if (const DeBruijn* found = may_try ? try_on(left) : nullptr) {
    const DeBruijn left_normal = *found;
    if (const DeBruijn* right_normal = try_on(right))
      return {job.store(), left, left_normal, right, *right_normal};
  }
  return {job.store(), left, right};
}

std::string what_is_missing(const Question& question) {
  if (!question.defined_name.empty()) return "definition of " + quote(question.defined_name);
  return question.item.location.line == 0 ? "such file" : "such term";
}

} // namespace

/// Golden files may hold the results of any strategy, even one that stops short of normal forms.
DiffRelation::DiffRelation(const Session& session, const EqualitySettings& settings, bool golden)
    : equality(golden ? Equality::beta : settings.up_to),
      reduction(golden ? session.reduction(settings.steps())
                       : reduction_for_comparing(session, settings)),
      is_golden(golden) {}

PairVerdict diff(Job& job, const DiffRelation& relation) {
  const ParsedItem& item = job.item();
  const ParsedItem& other = *job.question().counterpart;
  if (other.role == ParsedItem::Role::notice) return {.how_they_differ = "", .is_paired = false};
  if (relation.is_golden) return judge_golden(job, relation.reduction);
  if (!item.hash.empty() || !other.hash.empty()) {
    const std::string left = hash_to_set_against(job, item, other.hash, relation);
    const std::string right = hash_to_set_against(job, other, item.hash, relation);
    job.caveats().has_different_normal_forms =
        left != right && relation.equality != Equality::alpha;
    return {left == right ? "" : join("in its hash: ", left, "  vs  ", right), std::nullopt};
  }
  const TermPair terms = terms_to_compare(job, item, other, relation);
  const std::optional<Mismatch> mismatch =
      judge(job, terms.scope, terms.left, terms.right, relation.equality, relation.reduction)
          .mismatch;
  return {mismatch ? mismatch->text() : "", mismatch};
}

void write(Reply& reply, const PairVerdict& verdict) {
  const Question& question = reply.job().question();
  Response& response = reply.response();
  const Location& other = question.counterpart->location;
  if (!verdict.is_paired) {
    response.reason = join("only here: ", other.source, " has no ", what_is_missing(question));
  } else if (!verdict.how_they_differ.empty()) {
    response.reason = join(question.defined_name.empty() ? "" : quote(question.defined_name) + ' ',
                           "differs from ", other.file_and_line(), ' ', verdict.how_they_differ);
  }
  const bool is_equal = response.reason.empty();
  if (!is_equal) response.outcome = Outcome::different;
  if (reply.style().json) {
    reply.write_line("verdict", is_equal ? "equal" : response.reason, [&](JsonObject& record) {
      record.add_boolean("equal", is_equal);
      record.add_string("other_source", other.source);
      if (verdict.is_paired) record.add_number("other_line", other.line);
      else record.add_null("other_line");
      if (!question.defined_name.empty()) record.add_string("definition", question.defined_name);
      if (verdict.mismatch) verdict.mismatch->add_to(record);
    });
  } else if (!is_equal) {
    reply.out().put(
        join(question.item.location.file_and_line(), ": ", printable(response.reason), '\n'));
  }
}

} // namespace codb
