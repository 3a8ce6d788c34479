#include "app/commands/check/verdict.hpp"

#include "app/commands/check/chain.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

#include <unistd.h>

namespace codb {
namespace {

std::string verdict_word(bool holds) {
  static const bool in_colour = wants_colour(STDOUT_FILENO);
  const std::string word = holds ? "ok" : "FAILED";
  return in_colour ? join(holds ? "\x1b[32m" : "\x1b[1;31m", word, "\x1b[0m") : word;
}

void add_details(JsonObject& record, const Judgement& judgement, const Chain* chain) {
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

/// Only the messages about chains need them, and they keep equal subterms from sharing a node.
void forget_binder_names(DeBruijn& terms) {
  using enum DeBruijn::Op;
  for (auto& [op, operand] : terms.steps) {
    if (op == lambda || op == recursive || op == abstract) operand = 0;
  }
  terms.hints = {};
}

} // namespace

Judgement judge_assertion(Workspace& work, const ParsedItem& item, const Standards& standards) {
  if (item.chain) return ChainJudge(work, item, standards).run();
  if (!reaches_normal_form(standards.strategy))
    throw Failure(Status::error, stops_short(standards.strategy));
  const std::vector<Term> sides = work.terms_of(item);
  auto [are_equal, mismatch, common] =
      judge(work, item.scope, sides.front(), sides.back(), standards.equality, standards.reduction);
  const bool holds = are_equal != (item.role == ParsedItem::Role::inequality);
  std::string reason;
  if (!holds)
    reason = mismatch ? "the sides differ " + mismatch->text() : "both sides are " + common;
  return {holds, std::move(reason), are_equal, std::move(mismatch)};
}

void answer_check(Workspace& work, const Standards& standards) {
  ParsedItem& item = work.entry().item;
  if (!item.chain && !work.style().keep_names) forget_binder_names(item.terms);
  const Judgement judgement = judge_assertion(work, item, standards);
  if (!judgement.holds) {
    work.entry().outcome = Outcome::different;
    work.entry().reason = judgement.reason;
  }
  const std::string reason = judgement.holds ? "" : ": " + judgement.reason;
  if (work.style().json) {
    JsonObject record = work.start_record();
    record.add_string("form", "verdict");
    record.add_string("text", (judgement.holds ? "ok" : "FAILED") + reason);
    add_details(record, judgement, item.chain.get());
    record.close();
  } else {
    const std::string name =
        item.chain && item.chain->is_elsa() ? join(" (", item.chain->name, ')') : "";
    work.out().put(join(item.location.file_and_line(), ": ", verdict_word(judgement.holds),
                        printable(name + reason)));
  }
  work.end_line();
}

} // namespace codb
