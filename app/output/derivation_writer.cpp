#include "app/output/derivation_writer.hpp"

#include "base/text.hpp"
#include "write/condition.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

constexpr std::uint32_t no_step = derive::Record::none;
constexpr std::size_t longest_condition = 160;

std::string_view name_of_reason(const derive::Record::Step& step) {
  if (step.op() != Premise::Op::prove) return "condition";
  return step.rule == nullptr ? "hypothesis" : "rule";
}

} // namespace

DerivationWriter::DerivationWriter(Reply& reply, Problem& problem, derive::Search& search)
    : reply_(reply), problem_(problem), search_(search), record_(search.record()),
      answers_(reply, problem, "derivation") {}

void DerivationWriter::write_answer() { answers_.write_yes(); }

void DerivationWriter::write_proof() {
  settle();
  is_latex_ = reply_.style().to == Form::latex;
  if (reply_.style().json)
    return answers_.write_yes([&](JsonObject& record) { write_table(record); });
  if (is_latex_) reply_.out().put("% ");
  answers_.write_yes();
  if (is_latex_) write_latex();
  else write_tree();
}

/// Resolving one term may solve unknowns of another, which must not happen once they have names.
void DerivationWriter::settle() {
  problem_.unknowns().leave_all();
  for (const Variable& constant : problem_.constants()) taken_.insert(constant.name);
}

void DerivationWriter::enter_context(std::uint32_t context) {
  std::vector<std::uint32_t> entered;
  // An outer entry is an earlier step, so the later of the two cannot be common to both.
  while (context != (context_.empty() ? no_step : context_.back())) {
    if (context != no_step && (context_.empty() || context > context_.back())) {
      entered.push_back(std::exchange(context, record_.steps[context].context));
      continue;
    }
    if (record_.steps[context_.back()].op() == Premise::Op::introduce) {
      taken_.erase(locals_.back().name);
      locals_.pop_back();
    }
    context_.pop_back();
  }
  for (; !entered.empty(); entered.pop_back()) {
    context_.push_back(entered.back());
    const Step& step = record_.steps[entered.back()];
    if (step.op() != Premise::Op::introduce) continue;
    locals_.push_back(variable_for(step));
    taken_.insert(locals_.back().name);
  }
}

/// It has the name of the binder that it stands for, or else the one in the rule.
Variable DerivationWriter::variable_for(const Step& step) const {
  const std::string& own = step.instruction->premise->names.front();
  const auto& source = step.instruction->name_source;
  std::string name(written_name(own));
  if (source && step.names != Hint::none)
    name = reply_.job().store().names(step.names)[source->parameter];
  const auto is_taken = [&] {
    return taken_.contains(name) || reply_.job().syntax().find_constructor(name);
  };
  if (is_taken()) name += std::to_string(locals_.size() + 1);
  while (is_taken()) name += '\'';
  return {std::move(name), step.instruction->introduced};
}

std::string DerivationWriter::show(Term term) { return answers_.text_of(term, locals_); }

std::string DerivationWriter::text_of(std::uint32_t step, const Show& show) {
  const Premise& premise = *record_.steps[step].instruction->premise;
  std::vector<std::string> texts;
  for (const Term term : record_.terms_of(step)) texts.push_back(show(term));
  if (premise.op < Premise::Op::compare_terms) return std::move(texts.front());
  return text_of_condition(premise, texts, is_latex_);
}

/// The `all x.` and `J =>` that lie between a premise and the judgement that it serves.
void DerivationWriter::for_each_new_entry(std::uint32_t step, const TakeEntry& take) {
  const std::uint32_t parent = record_.steps[step].parent;
  const auto first =
      parent == no_step ? context_.begin() : std::ranges::upper_bound(context_, parent);
  const auto is_variable = [&](std::uint32_t at) {
    return record_.steps[at].op() == Premise::Op::introduce;
  };
  auto variable = locals_.end() - std::count_if(first, context_.end(), is_variable);
  for (auto entry = first; entry != context_.end(); ++entry) {
    take(record_.steps[*entry].op(),
         is_variable(*entry) ? (variable++)->name : show(record_.terms_of(*entry).front()));
  }
}

/// Judgements and conditions. Arithmetic in a term shows as its result.
std::vector<std::uint32_t> DerivationWriter::shown_steps() const {
  std::vector<std::uint32_t> shown;
  for (std::uint32_t at = 0; at < record_.steps.size(); ++at) {
    const Premise::Op op = record_.steps[at].op();
    if (op == Premise::Op::prove || op == Premise::Op::compare_terms ||
        op == Premise::Op::compare_data)
      shown.push_back(at);
  }
  return shown;
}

void DerivationWriter::check_room() {
  check_budget();
  const std::uint64_t limit = reply_.job().session().limits().max_output;
  if (limit == 0 || reply_.out().size() <= limit) return;
  throw Failure(Reason::size_limit,
                join("output limit of ", size_text(limit), " reached; raise --max-output"));
}

void DerivationWriter::write_tree() {
  Output& out = reply_.out();
  Buffer<std::uint32_t> depths(record_.steps.size(), 1);
  for (const std::uint32_t at : shown_steps()) {
    const Step& step = record_.steps[at];
    if (step.parent != no_step) depths[at] = depths[step.parent] + 1;
    enter_context(step.context);
    out.put_repeated(' ', std::size_t{2} * depths[at]);
    for_each_new_entry(at, [&](Premise::Op op, const std::string& text) {
      out.put(op == Premise::Op::introduce ? join("all ", text, ". ") : text + " => ");
    });
    out.put(text_of(at, std::bind_front(&DerivationWriter::show, this)));
    out.put(join("  -- ", step.rule == nullptr ? name_of_reason(step) : step.rule->origin.name));
    reply_.end_line();
    check_room();
  }
}

/// ebproof takes the premises first.
void DerivationWriter::write_latex() {
  struct Unfinished {
    std::uint32_t step;
    std::uint32_t premises;
  };
  std::vector<Unfinished> path;
  const auto finish_down_to = [&](std::uint32_t parent) {
    for (; !path.empty() && path.back().step != parent; path.pop_back()) {
      write_inference(path.back().step, path.back().premises);
      if (path.size() == 1) reply_.out().put("\\end{prooftree}\n");
    }
  };
  for (const std::uint32_t at : shown_steps()) {
    finish_down_to(record_.steps[at].parent);
    if (path.empty()) reply_.out().put("\\begin{prooftree}\n");
    else ++path.back().premises;
    path.push_back({at, 0});
  }
  finish_down_to(no_step);
}

void DerivationWriter::write_inference(std::uint32_t step, std::uint32_t premises) {
  const Step& shown = record_.steps[step];
  const bool is_condition = shown.op() != Premise::Op::prove;
  Output& out = reply_.out();
  enter_context(shown.context);
  out.put(is_condition ? "  \\hypo" : join("  \\infer", '{', premises, '}'));
  if (shown.rule != nullptr) out.put(join("[{", latex_text(shown.rule->origin.name), "}]"));
  out.put('{');
  std::string_view separator;
  for (const std::uint32_t entry : context_) {
    if (is_condition || record_.steps[entry].op() != Premise::Op::assume) continue;
    out.put(join(std::exchange(separator, ",\\; "), show(record_.terms_of(entry).front())));
  }
  if (!separator.empty()) out.put(" \\vdash ");
  out.put(text_of(step, std::bind_front(&DerivationWriter::show, this)));
  out.put("}\n");
  check_room();
}

void DerivationWriter::write_table(JsonObject& record) {
  Output& out = record.field("proof");
  Buffer<std::uint32_t> rows(record_.steps.size(), 0);
  std::uint32_t count = 0;
  write_json_array(out, shown_steps(), [&](std::uint32_t at) {
    const Step& step = record_.steps[at];
    enter_context(step.context);
    JsonObject row(out);
    row.add_number("id", rows[at] = count++);
    if (step.parent == no_step) row.add_null("parent");
    else row.add_number("parent", rows[step.parent]);
    row.add_string("by", name_of_reason(step));
    if (step.rule == nullptr) row.add_null("rule");
    else row.add_string("rule", step.rule->origin.name);
    write_new_context(row, at);
    row.add_string("text", text_of(at, std::bind_front(&DerivationWriter::show, this)));
    row.close();
    check_room();
  });
}

void DerivationWriter::write_new_context(JsonObject& row, std::uint32_t step) {
  std::vector<std::string> variables;
  std::vector<std::string> hypotheses;
  for_each_new_entry(step, [&](Premise::Op op, std::string text) {
    (op == Premise::Op::introduce ? variables : hypotheses).push_back(std::move(text));
  });
  const auto write_string = [&](const std::string& text) { write_json_string(reply_.out(), text); };
  write_json_array(row.field("variables"), variables, write_string);
  write_json_array(row.field("hypotheses"), hypotheses, write_string);
}

std::string DerivationWriter::explain_failure() {
  const std::uint32_t at = search_.failed_step();
  const Step& step = record_.steps[at];
  const bool is_judgement = step.op() == Premise::Op::prove;
  const auto miss = is_judgement ? search_.near_miss() : std::nullopt;
  settle();
  enter_context(step.context);
  const Show excerpt = [&](Term term) { return answers_.excerpt(term, locals_); };
  std::string text = shortened(text_of(at, excerpt), longest_condition);
  text = is_judgement ? "cannot derive " + text : text + " is false";
  if (step.parent != no_step) {
    text += join(", which the rule ", quote(step.owner->origin.name), " needs for ",
                 text_of(step.parent, excerpt));
  }
  if (is_judgement) return join(text, ": ", explain_misfit(miss));
  const std::optional<Unification> outcome = search_.conditions().last_unification();
  return outcome ? join(text, ": ", answers_.explain(search_.unifier(), *outcome, locals_)) : text;
}

std::string DerivationWriter::explain_misfit(const std::optional<derive::Search::NearMiss>& miss) {
  std::string none = "no rule or hypothesis fits it";
  if (!miss) return none;
  const std::string clause = miss->rule != nullptr
                                 ? "the rule " + quote(miss->rule->origin.name)
                                 : "the hypothesis " + answers_.excerpt(miss->hypothesis, locals_);
  const Unification outcome = search_.fail_again(*miss);
  if (!has_failed(outcome)) return none;
  return join("with ", clause, ", ", answers_.explain(search_.unifier(), outcome, locals_));
}

std::string DerivationWriter::explain_doubt() {
  settle();
  const derive::Conditions& conditions = search_.conditions();
  if (conditions.waiting() == 0) return answers_.explain(search_.unifier(), Unification::postponed);
  const derive::Conditions::Posed& condition = conditions.first_waiting();
  std::vector<std::string> texts;
  for (const Term term : conditions.terms_of(condition)) texts.push_back(answers_.excerpt(term));
  const std::string& rule = condition.clause->origin.name;
  return join("too little is known to decide ",
              shortened(text_of_condition(*condition.instruction->premise, texts, false),
                        longest_condition),
              rule.empty() ? "" : ", in the rule " + quote(rule));
}

} // namespace codb
