#include "app/commands/comparison.hpp"

#include "answer/term_writer.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/pool.hpp"
#include "app/output/files/report_file.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"
#include "reason/confluence/confluence.hpp"

#include <unistd.h>

namespace codb {
namespace {

constexpr std::size_t longest_subterm = 72;

std::string excerpt(Reply& reply, const Scope& scope, Term term) {
  return excerpt(reply, scope, term, reply.job().session().write_options(), longest_subterm);
}

/// Of two terms that differ. Two encodings of one value would look the same, so they are spelt out.
std::pair<std::string, std::string> excerpts(Reply& reply, const Scope& scope, Term left,
                                             Term right) {
  const bool printed_true_as_zero = reply.job().caveats().prints_true_as_zero;
  std::pair texts{excerpt(reply, scope, left), excerpt(reply, scope, right)};
  if (!reply.style().values || texts.first != texts.second) return texts;
  reply.job().caveats().prints_true_as_zero = printed_true_as_zero;
  const auto spelt_out = [&](Term term) {
    return excerpt_of({reply.job().store(), reply.job().syntax(), scope, term, true},
                      reply.job().session().write_options(), longest_subterm);
  };
  return {spelt_out(left), spelt_out(right)};
}

Mismatch mismatch_at(Reply& reply, const Scope& free, const Difference& found) {
  const auto [scope, difference] =
      reply.style().keep_names ? with_binders_named(found, free) : std::pair(free, found);
  auto [left, right] = excerpts(reply, scope, difference.left, difference.right);
  return {path_text(reply.job().syntax(), difference.path), std::move(left), std::move(right),
          std::nullopt};
}

void add_wholes_if_short(Reply& reply, const Scope& scope, Term left, Term right,
                         Mismatch& mismatch) {
  constexpr std::size_t longest_whole = 40;
  auto wholes = excerpts(reply, scope, left, right);
  const auto is_short = [](const std::string& text) {
    return shortened(text, longest_whole) == text;
  };
  if (is_short(wholes.first) && is_short(wholes.second)) mismatch.wholes = std::move(wholes);
}

/// Says nothing unless it finds a proof.
void warn_unless_confluent(Job& job) {
  const Session& session = job.session();
  Budget steps;
  const Confluence result = judge_confluence(
      job.store(), session.syntax(), session.stepwise_reduction({}).rules.value(), {}, steps);
  if (!result.counterexample) return;
  const Counterexample& found = *result.counterexample;
  const auto text_of = [&](Term term) {
    return excerpt_of({job.store(), session.syntax(), found.scope, term, true}, {},
                      longest_subterm);
  };
  const Location description = Location::of_input(session.description_name());
  session.report(
      {Severity::warning, description,
       join("these rules are not confluent, so terms that are called different may be equal by "
            "them: ",
            text_of(found.term), " reaches ", text_of(found.ways[0].back().result), " and ",
            text_of(found.ways[1].back().result)),
       Code::not_confluent});
}

void warn_unless_confluent(const Session& session) {
  try {
    Job job(session);
    job.start();
    job.run([&] { warn_unless_confluent(job); });
  } catch (const Failure&) {
    // The comparisons are done, and their verdicts stand.
  }
}

} // namespace

std::string excerpt(Reply& reply, const Scope& scope, Term term, const WriteOptions& options,
                    std::size_t characters) {
  std::optional<Folding> folding;
  if (auto folder = folder_for(reply.job(), scope)) folding = folder->folding_for(term);
  return excerpt_of(
      {reply.job().store(), reply.job().syntax(), scope, term, true, folding ? &*folding : nullptr},
      options, characters);
}

Mismatch mismatch_between(Reply& reply, const Scope& scope, Term left, Term right) {
  return mismatch_at(reply, scope, first_difference(reply.job().store(), left, right));
}

std::string stops_short(Strategy strategy) {
  return join("the strategy ", name_of(strategy),
              " stops short of the normal form, so it could call equal terms different");
}

std::string Mismatch::text() const {
  const bool says_more = wholes && *wholes != std::pair(left, right);
  return join("at ", path, ": ", left, "  vs  ", right,
              says_more ? join("; in full: ", wholes->first, " vs ", wholes->second) : "");
}

void Mismatch::add_to(JsonObject& record) const {
  record.add_string("path", path);
  record.add_string("left", left);
  record.add_string("right", right);
  if (!wholes) return;
  record.add_string("whole_left", wholes->first);
  record.add_string("whole_right", wholes->second);
}

Verdict judge(Reply& reply, const Scope& scope, Term left, Term right, Equality equality,
              const Reduction& reduction) {
  // An inequality that holds is just "ok", except in JSON.
  const bool must_differ = reply.job().item().role == ParsedItem::Role::inequality;
  const Reduction own =
      equality == Equality::alpha ? reduction : reply.job().will_reduce_by(reduction);
  const auto [are_equal, difference, common, whole_left, whole_right] =
      compare(reply.job().store(), left, right,
              {equality, own, !must_differ || reply.style().json, must_differ},
              reply.job().stats().efforts);
  if (are_equal) return {true, std::nullopt, must_differ ? excerpt(reply, scope, *common) : ""};
  reply.job().caveats().has_different_normal_forms = equality != Equality::alpha;
  if (must_differ && !reply.style().json) return {false, std::nullopt, ""};
  Mismatch mismatch = mismatch_at(reply, scope, *difference);
  if ((reply.style().fold || reply.style().values) && whole_left && whole_right)
    add_wholes_if_short(reply, scope, *whole_left, *whole_right, mismatch);
  return {false, std::move(mismatch), ""};
}

void ComparingCommand::declare(Options& options) {
  input_.declare(options);
  input_.declare_lines(options);
  declare_own(options);
  options.heading(Options::Heading::reduction);
  options.value("--up-to", "RELATION", "alpha, beta (default), eta or boehm",
                [this](auto& name, auto& text) {
                  up_to_ = static_cast<Equality>(choice_of(name, text, equality_names));
                });
  if (takes_steps()) reduction_.declare(options);
  else reduction_.declare(options, "auto (default), hereditary, lazy, normal or applicative");
  style_.declare(options);
  options.path("--junit", "FILE", "Also write a JUnit XML report; - for only that", junit_file_);
  limits_.declare(options);
}

Outcome ComparingCommand::run() {
  settle_defaults();
  return with_report_file(junit_file_, input_, [this] { return set_up_and_compare(); });
}

Outcome ComparingCommand::set_up_and_compare() {
  if (up_to_ == Equality::eta) reduction_.eta = true; // so that --syntax refuses both alike
  check_against_syntax(input_, style_, reduction_);
  check_operands();
  if (up_to_ == Equality::boehm) {
    refuse_if(!input_.syntax_file.empty(),
              "--up-to boehm is for the lambda calculus, and cannot go with --syntax");
    refuse_if(reduction_.eta, "--up-to boehm cannot go with --eta");
    refuse_if(reduction_.strategy != Strategy::automatic && reduction_.strategy != Strategy::lazy,
              "--up-to boehm reduces lazily, so it cannot go with another strategy");
  }
  refuse_if(!reaches_normal_form(reduction_.strategy) && !takes_steps(),
            stops_short(reduction_.strategy));
  style_.colour = wants_colour(STDOUT_FILENO);
  const auto session = open_session(input_, style_, limits_, needs_);
  Reduction reduction = session->reduction(reduction_);
  // A description may have named it, or it is only for the steps of chains.
  if (!reaches_normal_form(reduction.strategy)) reduction.strategy = Strategy::normal;
  return compare_all(*session, reduction);
}

ResultSink ComparingCommand::sink_for(std::span<const Input> inputs) const {
  ResultSink sink(input_, inputs);
  if (junit_file_ == "-") sink.discard_results(); // they would spoil the XML
  return sink;
}

Outcome ComparingCommand::run_comparisons(const Session& session, QuestionSource& entries,
                                          const Answer& answer, ResultSink& sink,
                                          const std::optional<std::string>& error_if_none) const {
  JunitReport report;
  bool has_difference = false;
  sink.also([&](const BatchEntry& entry) {
    has_difference = has_difference || entry.response.caveats.has_different_normal_forms;
    if (!junit_file_.empty()) report.add(entry);
  });
  run_batch(session, entries, answer, sink, limits_.threads);
  sink.also({});
  if (has_difference && !session.syntax().is_lambda()) warn_unless_confluent(session);

  Outcome outcome = sink.outcome();
  if (error_if_none && sink.total() == 0) {
    show_error(*error_if_none);
    report.add_error(*error_if_none);
    outcome = Outcome::bad_input;
  }
  try {
    if (!junit_file_.empty()) report.write(junit_file_);
  } catch (const Failure& failure) {
    show_error(failure.message());
    outcome = Outcome::bad_input;
  }
  return outcome;
}

void show_tally(const ResultSink& sink, std::string_view noun, std::string_view good,
                std::string_view bad, std::string_view advice) {
  std::string text =
      join("codb: ", counted(sink.total(), noun), ": ", sink.count(Outcome::success), ' ', good);
  const auto add = [&](Outcome outcome, std::string_view word) {
    if (sink.count(outcome) > 0) text += join(", ", sink.count(outcome), ' ', word);
  };
  add(Outcome::different, bad);
  add(Outcome::no_answer, "undecided");
  add(Outcome::bad_input, "with errors");
  write_standard_error(join(text, advice.empty() ? "" : "; ", advice, '\n'));
}

} // namespace codb
