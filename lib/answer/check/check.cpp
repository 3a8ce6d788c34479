#include "answer/check/check.hpp"

#include "answer/check/chain.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

std::string verdict_word(bool holds, bool in_colour) {
  const std::string word = holds ? "ok" : "FAILED";
  return in_colour ? join(holds ? "\x1b[32m" : "\x1b[1;31m", word, "\x1b[0m") : word;
}

void add_judgement_fields(JsonObject& record, const Judgement& judgement, const Chain* chain) {
  record.add_boolean("holds", judgement.holds);
  if (judgement.are_equal) record.add_boolean("equal", *judgement.are_equal);
  if (chain != nullptr && chain->is_elsa()) record.add_string("name", chain->name);
  if (chain != nullptr && judgement.bad_link) {
    record.add_number("link", *judgement.bad_link + 1);
    record.add_number("link_line", chain->links[*judgement.bad_link].line);
  }
  if (!judgement.next_terms.empty()) {
    Output& out = record.field("reducts");
    write_json_array(out, judgement.next_terms,
                     [&](const std::string& text) { write_json_string(out, text); });
  }
  if (judgement.mismatch) judgement.mismatch->add_to(record);
}

} // namespace

Standards lenient_standards(const Job& job, const ReductionSettings& settings) {
  Standards standards(job.session(), {Equality::beta, settings});
  if (!reaches_normal_form(job.session().stepwise_reduction(settings).strategy))
    standards.reduction.strategy = Strategy::automatic;
  if (!job.item().chain) standards.strategy = Strategy::automatic;
  return standards;
}

Judgement judge_assertion(Job& job, const ParsedItem& item, const Standards& standards) {
  if (item.chain) return ChainJudge(job, item, standards).run();
  if (!reaches_normal_form(standards.strategy))
    throw Failure(Reason::bad_input, stops_short(standards.strategy));
  const std::vector<Term> sides =
      standards.equality == Equality::alpha
          ? job.terms_of(item)
          : job.terms_to_reduce(item, standards.reduction, moves_before_comparing);
  auto [are_equal, mismatch, common] =
      judge(job, item.scope, sides.front(), sides.back(), standards.equality, standards.reduction);
  const bool holds = are_equal != (item.role == ParsedItem::Role::inequality);
  std::string reason;
  if (!holds)
    reason = mismatch ? "the sides differ " + mismatch->text() : "both sides are " + common;
  return {holds, std::move(reason), are_equal, std::move(mismatch)};
}

void set_outcome(Reply& reply, const Judgement& judgement) {
  if (judgement.holds) return;
  reply.response().outcome = Outcome::different;
  reply.response().reason = judgement.reason;
}

void write(Reply& reply, const Judgement& judgement) {
  set_outcome(reply, judgement);
  const ParsedItem& item = reply.job().item();
  const std::string reason = judgement.holds ? "" : ": " + judgement.reason;
  if (reply.style().json) {
    return reply.write_line(
        "verdict", verdict_word(judgement.holds, false) + reason,
        [&](JsonObject& record) { add_judgement_fields(record, judgement, item.chain.get()); });
  }
  const std::string name =
      item.chain && item.chain->is_elsa() ? join(" (", item.chain->name, ')') : "";
  reply.out().put(join(item.location.file_and_line(), ": ",
                       verdict_word(judgement.holds, reply.style().colour),
                       printable(name + reason), '\n'));
}

} // namespace codb
