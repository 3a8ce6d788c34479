#include "answer/derivations/proof.hpp"

#include "base/text.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

std::string_view word_for(ProofLine::By by) {
  constexpr std::array<std::string_view, 7> words{"rule",     "hypothesis", "condition", "step",
                                                  "negation", "fails",      "postponed"};
  return words.at(static_cast<std::size_t>(by));
}

/// Arithmetic in a term gets no line, since the term shows its result.
bool has_line(Premise::Op op) {
  using enum Premise::Op;
  return op == prove || op == compare_terms || op == compare_data || op == step || op == deny;
}

void write_inference(Output& out, const ProofLine& line, std::uint32_t premises) {
  const bool has_bar = line.by <= ProofLine::By::hypothesis || !line.rule.empty() || premises > 0;
  out.put(has_bar ? join("  \\infer{", premises, '}') : "  \\hypo");
  if (!line.rule.empty()) out.put(join("[{", latex_text(line.rule), "}]"));
  out.put('{');
  for (const ProofLine::Assumption& hypothesis : line.assumptions)
    out.put(join(hypothesis.text, &hypothesis == &line.assumptions.back() ? " \\vdash " : ",\\; "));
  out.put(line.text);
  if (line.by >= ProofLine::By::failure) out.put(join(" \\quad \\mbox{(", word_for(line.by), ")}"));
  out.put("}\n");
}

void add_assumptions(JsonObject& row, std::string_view name, const ProofLine& line,
                     bool wants_variables) {
  std::vector<std::string_view> texts;
  for (const auto& [is_variable, text] : line.assumptions) {
    if (is_variable == wants_variables) texts.emplace_back(text);
  }
  Output& out = row.field(name);
  write_json_array(out, texts, [&](std::string_view text) { write_json_string(out, text); });
}

} // namespace

Proof::Proof(Job& job, Problem& problem, const derive::Record& record, UnknownNamer& namer,
             std::uint32_t failed_step)
    : max_output_(job.session().limits().max_output), failed_step_(failed_step),
      form_(job.style().to), record_(record), namer_(namer), terms_(job),
      context_(job, problem, record, namer) {
  find_places();
  // The reason for a failure shows this line first, so its unknowns get the same numbers there.
  const auto* failed = std::ranges::find(places_, failed_step, &Place::step);
  if (failed == places_.end()) return;
  context_.move_to(failed_step);
  static_cast<void>(context_.text_of(failed_step, std::bind_front(&Proof::text_of, this), false));
}

/// The record is in the order of the lines, except that a goal that has waited has a later step,
/// which takes the place of its first.
void Proof::find_places() {
  constexpr std::uint32_t none = derive::Record::none;
  struct Links {
    std::uint32_t latest = none;
    std::uint32_t first_premise = none;
    std::uint32_t next_premise = none;
  };
  Buffer<Links> links(record_.steps.size(), Links{});
  std::uint32_t first_root = none;
  for (auto at = static_cast<std::uint32_t>(links.size()); at-- > 0;) {
    const derive::Record::Step& step = record_.steps[at];
    std::uint32_t& latest = links[step.original == none ? at : step.original].latest;
    if (latest == none) latest = at;
    if (step.original != none || (!has_line(step.op()) && at != failed_step_)) continue;
    links[at].next_premise =
        std::exchange(step.parent == none ? first_root : links[step.parent].first_premise, at);
  }
  Buffer<Place> unvisited;
  for (unvisited.push({first_root, no_parent}); !unvisited.empty();) {
    const auto [first, parent] = unvisited.pop();
    if (first == none) continue;
    const std::uint32_t step = links[first].latest;
    if (step == failed_step_) unvisited.clear();
    else unvisited.push({links[first].next_premise, parent});
    unvisited.push({links[step].first_premise, size()});
    places_.push({step, parent});
  }
}

void Proof::check_room(const Output& out) const {
  check_budget();
  if (max_output_ != 0 && out.size() > max_output_) throw answer_too_large(max_output_);
}

std::string Proof::text_of(Term term, const Scope& variables) {
  Output out;
  terms_.write(out, namer_.name(term, variables), form_);
  return std::string(out.view());
}

ProofLine Proof::reason_for(std::uint32_t step) const {
  using By = ProofLine::By;
  const derive::Record::Step& noted = record_.steps[step];
  if (step == failed_step_) return {By::failure, {}};
  if (noted.waits) return {By::postponement, {}};
  if (noted.op() == Premise::Op::deny) return {By::negation, {}};
  if (noted.op() == Premise::Op::step) return {By::step, noted.rewrite->name};
  if (noted.op() != Premise::Op::prove) return {By::condition, {}};
  if (noted.rule == nullptr) return {By::hypothesis, {}};
  return {By::rule, noted.rule->origin.name};
}

ProofLine Proof::line(std::uint32_t place, Shows shows) {
  const std::uint32_t at = places_[place].step;
  const derive::Record::Step& step = record_.steps[at];
  context_.move_to(at);
  ProofLine line = reason_for(at);

  std::span<const std::uint32_t> entries = context_.entries();
  const bool uses_hypotheses = step.op() == Premise::Op::prove || step.op() == Premise::Op::deny;
  if (shows == Shows::all_hypotheses && !uses_hypotheses) entries = {};
  if (shows == Shows::new_assumptions && step.parent != derive::Record::none)
    entries = {std::ranges::upper_bound(entries, step.parent), entries.end()};
  const auto is_variable = [&](std::uint32_t entry) { return context_.is_variable(entry); };
  auto variable = context_.variables().end() - std::ranges::count_if(entries, is_variable);
  for (const std::uint32_t entry : entries) {
    if (!is_variable(entry))
      line.assumptions.push_back(
          {false, text_of(record_.terms_of(entry).front(), context_.variables())});
    else if (shows == Shows::new_assumptions)
      line.assumptions.push_back({true, (variable++)->name});
  }
  line.text = context_.text_of(at, std::bind_front(&Proof::text_of, this), form_ == Form::latex);
  return line;
}

void write_proof_tree(Output& out, Proof& proof) {
  Buffer<std::uint32_t> depths(proof.size(), 1);
  for (std::uint32_t at = 0; at < proof.size(); ++at) {
    const std::uint32_t parent = proof.parent_of(at);
    if (parent != Proof::no_parent) depths[at] = depths[parent] + 1;
    const ProofLine line = proof.line(at, Proof::Shows::new_assumptions);
    out.put_repeated(' ', std::size_t{2} * depths[at]);
    for (const auto& [is_variable, text] : line.assumptions)
      out.put(is_variable ? join("all ", text, ". ") : text + " => ");
    out.put(line.text);
    out.put(join("  -- ", line.by == ProofLine::By::rule ? line.rule : word_for(line.by)));
    if (line.by == ProofLine::By::step) out.put(join(" by ", line.rule));
    out.put('\n');
    proof.check_room(out);
  }
}

/// ebproof takes the premises before their conclusion.
void write_proof_in_latex(Output& out, Proof& proof) {
  struct Unfinished {
    std::uint32_t place;
    std::uint32_t premises;
  };
  std::vector<Unfinished> path;
  const auto finish_down_to = [&](std::uint32_t parent) {
    for (; !path.empty() && path.back().place != parent; path.pop_back()) {
      write_inference(out, proof.line(path.back().place, Proof::Shows::all_hypotheses),
                      path.back().premises);
      proof.check_room(out);
      if (path.size() == 1) out.put("\\end{prooftree}\n");
    }
  };
  for (std::uint32_t at = 0; at < proof.size(); ++at) {
    finish_down_to(proof.parent_of(at));
    if (path.empty()) out.put("\\begin{prooftree}\n");
    else ++path.back().premises;
    path.push_back({at, 0});
  }
  finish_down_to(Proof::no_parent);
}

void write_proof_table(Output& out, Proof& proof) {
  out.put('[');
  for (std::uint32_t at = 0; at < proof.size(); ++at) {
    const ProofLine line = proof.line(at, Proof::Shows::new_assumptions);
    if (at > 0) out.put(',');
    JsonObject row(out);
    row.add_number("id", at);
    if (proof.parent_of(at) == Proof::no_parent) row.add_null("parent");
    else row.add_number("parent", proof.parent_of(at));
    row.add_string("by", word_for(line.by));
    if (!line.rule.empty()) row.add_string("rule", line.rule);
    else row.add_null("rule");
    add_assumptions(row, "variables", line, true);
    add_assumptions(row, "hypotheses", line, false);
    row.add_string("text", line.text);
    row.close();
    proof.check_room(out);
  }
  out.put(']');
}

} // namespace codb
