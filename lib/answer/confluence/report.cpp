#include "answer/confluence/confluence.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

using Standing = CriticalPair::Standing;

std::string_view word_for(Confluence::Answer answer) {
  constexpr std::array<std::string_view, 3> words{"yes", "no", "maybe"};
  return words.at(static_cast<std::size_t>(answer));
}

std::string_view word_for(Standing standing) {
  constexpr std::array<std::string_view, 5> words{"open", "excluded", "trivial", "joins", "apart"};
  return words.at(static_cast<std::size_t>(standing));
}

std::string_view phrase_for(const CriticalPair& pair) {
  switch (pair.standing) {
  case Standing::excluded: return "excluded by the conditions";
  case Standing::trivial: return "joins trivially";
  case Standing::joins: return "joins";
  case Standing::apart: return "does not join: the sides reach different normal forms";
  default: return "not known to join";
  }
}

/// Arguments count from 1 here, as they do in the paths of `diff`.
void write_json_position(Output& out, std::span<const std::uint32_t> position) {
  write_json_array(out, position, [&](std::uint64_t argument) { out.put_number(argument + 1); });
}

/// Puts the answer for one description into words.
class ConfluenceReport {
public:
  ConfluenceReport(Reply& reply, const ConfluenceResult& result)
      : reply_(reply), description_(result.description), result_(result.confluence),
        lists_pairs_(result.lists_pairs) {
    if (!lists_pairs_) return;
    pairs_ = result_.pairs;
    with_operators_ = with_operators(description_.syntax);
  }

  void write_lines();
  void write_for_competition();
  void write_record();

private:
  [[nodiscard]] std::string reason() const;
  [[nodiscard]] std::string text_of(const Scope& scope, Term term,
                                    bool has_arithmetic = false) const;
  [[nodiscard]] std::string reduct_text(const CriticalPair& pair, Term reduct) const;
  [[nodiscard]] const std::string& rule_name(RuleNumber number) const {
    return description_.rules[number].name;
  }
  void write_line(std::string_view line);
  void write_pairs();
  void add_counterexample(JsonObject& record, const Counterexample& found);
  void write_pair_record(const CriticalPair& pair);

  Reply& reply_;
  const Description& description_;
  const Confluence& result_;
  std::span<const CriticalPair> pairs_; ///< those to be listed
  bool lists_pairs_;
  Syntax with_operators_; ///< can show the arithmetic that a pair has left undone
};

std::string ConfluenceReport::text_of(const Scope& scope, Term term, bool has_arithmetic) const {
  WriteOptions options = reply_.job().session().write_options();
  options.notations =
      has_arithmetic ? nullptr : description_.notations.get(); // they have none for it
  Output out;
  write_term(out,
             {reply_.job().store(), lists_pairs_ ? with_operators_ : description_.syntax, scope,
              term, true},
             options);
  return std::string(out.view());
}

std::string ConfluenceReport::reduct_text(const CriticalPair& pair, Term reduct) const {
  const Term shown = with_operators(reply_.job().store(), description_.syntax, reduct);
  return text_of(pair.scope, shown, shown.node != reduct.node);
}

std::string ConfluenceReport::reason() const {
  if (!result_.counterexample) return reply_.job().session().worded(result_.reason);
  const auto& [scope, term, ways] = *result_.counterexample;
  return join(text_of(scope, term), " reaches ", text_of(scope, ways[0].back().result), " and ",
              text_of(scope, ways[1].back().result));
}

void ConfluenceReport::write_line(std::string_view line) {
  reply_.out().put(line);
  reply_.end_line();
  const std::uint64_t limit = reply_.job().session().limits().max_output;
  if (limit != 0 && reply_.out().size() > limit) throw OutputTooLarge(limit);
}

void ConfluenceReport::write_pairs() {
  for (const CriticalPair& pair : pairs_) {
    write_line(join("  ", rule_name(pair.outer), ", ", rule_name(pair.inner), ": ",
                    text_of(pair.scope, pair.term), " gives ", reduct_text(pair, pair.outer_reduct),
                    " and ", reduct_text(pair, pair.inner_reduct),
                    pair.has_conditions && pair.standing != Standing::excluded
                        ? " if the conditions hold: "
                        : ": ",
                    phrase_for(pair)));
  }
}

void ConfluenceReport::write_lines() {
  write_line(join(printable(reply_.job().item().location.source), ": ", word_for(result_.answer),
                  ": ", reason()));
  write_pairs();
}

void ConfluenceReport::write_for_competition() {
  constexpr std::array<std::string_view, 3> words{"YES", "NO", "MAYBE"};
  write_line(words.at(static_cast<std::size_t>(result_.answer)));
  write_line(reason());
  if (const auto& found = result_.counterexample) {
    for (const std::vector<RewriteStep>& way : found->ways) {
      write_line("  " + text_of(found->scope, found->term));
      for (const RewriteStep& step : way)
        write_line(
            join("  -> ", text_of(found->scope, step.result), "  by ", rule_name(step.rule)));
    }
  }
  write_pairs();
}

void ConfluenceReport::add_counterexample(JsonObject& record, const Counterexample& found) {
  Output& out = reply_.out();
  record.add_string("term", text_of(found.scope, found.term));
  write_json_array(record.field("normal_forms"), found.ways, [&](const auto& way) {
    write_json_string(out, text_of(found.scope, way.back().result));
  });
  write_json_array(record.field("reductions"), found.ways, [&](const auto& way) {
    write_json_array(out, way, [&](const RewriteStep& step) {
      JsonObject object(out);
      object.add_string("rule", rule_name(step.rule));
      write_json_position(object.field("position"), step.position);
      object.add_string("text", text_of(found.scope, step.result));
      object.close();
    });
  });
}

void ConfluenceReport::write_pair_record(const CriticalPair& pair) {
  JsonObject object(reply_.out());
  object.add_string("outer_rule", rule_name(pair.outer));
  object.add_string("inner_rule", rule_name(pair.inner));
  write_json_position(object.field("position"), pair.position);
  object.add_string("term", text_of(pair.scope, pair.term));
  object.add_string("outer", reduct_text(pair, pair.outer_reduct));
  object.add_string("inner", reduct_text(pair, pair.inner_reduct));
  object.add_boolean("conditional", pair.has_conditions);
  object.add_string("standing", word_for(pair.standing));
  object.close();
}

void ConfluenceReport::write_record() {
  JsonObject record = reply_.start_record();
  record.add_string("form", "confluence");
  record.add_string("text", join(word_for(result_.answer), ": ", reason()));
  record.add_string("answer", word_for(result_.answer));
  record.add_boolean("holds", result_.answer == Confluence::Answer::yes);
  if (result_.counterexample) add_counterexample(record, *result_.counterexample);
  if (lists_pairs_) {
    write_json_array(record.field("pairs"), pairs_,
                     [&](const CriticalPair& pair) { write_pair_record(pair); });
  }
  record.close();
  write_line("");
}

} // namespace

void write(Reply& reply, const ConfluenceResult& result) {
  ConfluenceReport report(reply, result);
  if (reply.style().json) report.write_record();
  else report.write_lines();
  const Confluence::Answer answer = result.confluence.answer;
  if (answer == Confluence::Answer::no) reply.response().outcome = Outcome::different;
  if (answer == Confluence::Answer::maybe) reply.response().outcome = Outcome::no_answer;
}

void write_for_competition(Reply& reply, ConfluenceQuestion question) {
  try {
    const ConfluenceResult result = confluence_of(reply.job(), question);
    ConfluenceReport(reply, result).write_for_competition();
  } catch (const Failure& failure) {
    if (failure.status() == Status::error) throw;
    reply.out().truncate(0);
    reply.out().put(join("MAYBE\n", reply.job().session().worded(failure.message()), '\n'));
  }
}

} // namespace codb
