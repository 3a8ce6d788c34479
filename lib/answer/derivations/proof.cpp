#include "answer/derivations/proof.hpp"

#include "base/text.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

std::string_view word_for(ProofLine::By by) {
  constexpr std::array<std::string_view, 3> words{"rule", "hypothesis", "condition"};
  return words.at(static_cast<std::size_t>(by));
}

void check_room_for_proof(Reply& reply) {
  check_budget();
  const std::uint64_t limit = reply.job().session().limits().max_output;
  if (limit != 0 && reply.out().size() > limit) throw answer_too_large(limit);
}

void write_inference(Output& out, const ProofLine& line, std::uint32_t premises) {
  out.put(line.by == ProofLine::By::condition ? "  \\hypo" : join("  \\infer{", premises, '}'));
  if (line.by == ProofLine::By::rule) out.put(join("[{", latex_text(line.rule), "}]"));
  out.put('{');
  for (const ProofLine::Assumption& hypothesis : line.assumptions)
    out.put(join(hypothesis.text, &hypothesis == &line.assumptions.back() ? " \\vdash " : ",\\; "));
  out.put(line.text);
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

Proof::Proof(Job& job, const Problem& problem, const derive::Record& record, UnknownNamer& namer)
    : form_(job.style().to), record_(record), namer_(namer), terms_(job),
      context_(job, problem, record) {
  using enum Premise::Op;
  // Arithmetic in a term gets no line, since the term shows its result.
  for (std::uint32_t at = 0; at < record.steps.size(); ++at) {
    const Premise::Op op = record.steps[at].op();
    if (op == prove || op == compare_terms || op == compare_data) steps_.push(at);
  }
}

std::uint32_t Proof::parent_of(std::uint32_t place) const {
  const std::uint32_t parent = record_.steps[steps_[place]].parent;
  if (parent == derive::Record::none) return no_parent;
  return static_cast<std::uint32_t>(std::lower_bound(steps_.begin(), steps_.end(), parent) -
                                    steps_.begin());
}

std::string Proof::text_of(Term term) {
  Output out;
  terms_.write(out, namer_.name(term, context_.variables()), form_);
  return std::string(out.view());
}

ProofLine Proof::line(std::uint32_t place, Shows shows) {
  const derive::Record::Step& step = record_.steps[steps_[place]];
  context_.move_to(steps_[place]);
  ProofLine line{ProofLine::By::hypothesis, {}};
  if (step.op() != Premise::Op::prove) line.by = ProofLine::By::condition;
  else if (step.rule != nullptr) line = {ProofLine::By::rule, step.rule->origin.name};

  std::span<const std::uint32_t> entries = context_.entries();
  if (shows == Shows::all_hypotheses && line.by == ProofLine::By::condition) entries = {};
  if (shows == Shows::new_assumptions && step.parent != derive::Record::none)
    entries = {std::ranges::upper_bound(entries, step.parent), entries.end()};
  const auto is_variable = [&](std::uint32_t entry) { return context_.is_variable(entry); };
  auto variable = context_.variables().end() - std::ranges::count_if(entries, is_variable);
  for (const std::uint32_t entry : entries) {
    if (!is_variable(entry))
      line.assumptions.push_back({false, text_of(record_.terms_of(entry).front())});
    else if (shows == Shows::new_assumptions)
      line.assumptions.push_back({true, (variable++)->name});
  }
  line.text = context_.text_of(
      steps_[place], [&](Term term) { return text_of(term); }, form_ == Form::latex);
  return line;
}

void write_proof_tree(Reply& reply, Proof& proof) {
  Output& out = reply.out();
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
    reply.end_line();
    check_room_for_proof(reply);
  }
}

/// ebproof takes the premises before their conclusion.
void write_proof_in_latex(Reply& reply, Proof& proof) {
  struct Unfinished {
    std::uint32_t place;
    std::uint32_t premises;
  };
  std::vector<Unfinished> path;
  const auto finish_down_to = [&](std::uint32_t parent) {
    for (; !path.empty() && path.back().place != parent; path.pop_back()) {
      write_inference(reply.out(), proof.line(path.back().place, Proof::Shows::all_hypotheses),
                      path.back().premises);
      check_room_for_proof(reply);
      if (path.size() == 1) reply.out().put("\\end{prooftree}\n");
    }
  };
  for (std::uint32_t at = 0; at < proof.size(); ++at) {
    finish_down_to(proof.parent_of(at));
    if (path.empty()) reply.out().put("\\begin{prooftree}\n");
    else ++path.back().premises;
    path.push_back({at, 0});
  }
  finish_down_to(Proof::no_parent);
}

void add_proof_table(Reply& reply, JsonObject& record, Proof& proof) {
  Output& out = record.field("proof");
  out.put('[');
  for (std::uint32_t at = 0; at < proof.size(); ++at) {
    const ProofLine line = proof.line(at, Proof::Shows::new_assumptions);
    if (at > 0) out.put(',');
    JsonObject row(out);
    row.add_number("id", at);
    if (proof.parent_of(at) == Proof::no_parent) row.add_null("parent");
    else row.add_number("parent", proof.parent_of(at));
    row.add_string("by", word_for(line.by));
    if (line.by == ProofLine::By::rule) row.add_string("rule", line.rule);
    else row.add_null("rule");
    add_assumptions(row, "variables", line, true);
    add_assumptions(row, "hypotheses", line, false);
    row.add_string("text", line.text);
    row.close();
    check_room_for_proof(reply);
  }
  out.put(']');
}

} // namespace codb
