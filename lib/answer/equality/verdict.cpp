#include "answer/equality/verdict.hpp"

#include "answer/term_writer.hpp"
#include "base/text.hpp"
#include "reason/confluence/confluence.hpp"

namespace codb {
namespace {

constexpr std::size_t longest_subterm = 72;

/// Of two terms that differ. If values are printed, Church's 2 and Scott's would both be `2`, so
/// terms that would look the same are spelt out.
std::pair<std::string, std::string> excerpts(Job& job, const Scope& scope, Term left, Term right) {
  const bool printed_true_as_zero = job.caveats().prints_true_as_zero;
  std::pair texts{excerpt(job, scope, left), excerpt(job, scope, right)};
  if (!job.style().values || texts.first != texts.second) return texts;
  job.caveats().prints_true_as_zero = printed_true_as_zero;
  const auto spelt_out = [&](Term term) {
    return excerpt_of({job.store(), job.syntax(), scope, term, true}, job.session().write_options(),
                      longest_subterm);
  };
  return {spelt_out(left), spelt_out(right)};
}

Mismatch mismatch_at(Job& job, const Scope& free, const Difference& found) {
  const auto [scope, difference] =
      job.style().keep_names ? with_binders_named(found, free) : std::pair(free, found);
  auto [left, right] = excerpts(job, scope, difference.left, difference.right);
  return {path_text(job.syntax(), difference.path), std::move(left), std::move(right),
          std::nullopt};
}

void add_wholes_if_short(Job& job, const Scope& scope, Term left, Term right, Mismatch& mismatch) {
  constexpr std::size_t longest_whole = 40;
  auto wholes = excerpts(job, scope, left, right);
  const auto is_short = [](const std::string& text) {
    return shortened(text, longest_whole) == text;
  };
  if (is_short(wholes.first) && is_short(wholes.second)) mismatch.wholes = std::move(wholes);
}

void report_counterexample_to_confluence(Job& job) {
  const Session& session = job.session();
  Budget steps;
  const Confluence result = judge_confluence(
      job.store(), session.syntax(), session.stepwise_reduction({}).rules.value(), {}, steps);
  if (!result.counterexample) return;
  const Counterexample& found = *result.counterexample;
  const auto text_of = [&](Term term) {
    return excerpt_of({job.store(), session.syntax(), found.scope, term, true},
                      {.own_notations = session.write_options().own_notations}, longest_subterm);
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

} // namespace

std::string excerpt(Job& job, const Scope& scope, Term term, const WriteOptions& options,
                    std::size_t characters) {
  std::optional<Folding> folding;
  if (auto folder = folder_for(job, scope)) folding = folder->folding_for(term);
  return excerpt_of({job.store(), job.syntax(), scope, term, true, folding ? &*folding : nullptr},
                    options, characters);
}

std::string excerpt(Job& job, const Scope& scope, Term term) {
  return excerpt(job, scope, term, job.session().write_options(), longest_subterm);
}

Mismatch mismatch_between(Job& job, const Scope& scope, Term left, Term right) {
  return mismatch_at(job, scope, first_difference(job.store(), left, right));
}

Reduction reduction_for_comparing(const Session& session, const EqualitySettings& settings) {
  Reduction reduction = session.reduction(settings.steps());
  if (!reaches_normal_form(reduction.strategy)) reduction.strategy = Strategy::normal;
  return reduction;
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

Verdict judge(Job& job, const Scope& scope, Term left, Term right, Equality equality,
              const Reduction& reduction) {
  // An inequality that holds is just "ok", except in JSON.
  const bool must_differ = job.item().role == ParsedItem::Role::inequality;
  const Reduction own = equality == Equality::alpha ? reduction : job.will_reduce_by(reduction);
  const auto [are_equal, difference, common, whole_left, whole_right] =
      compare(job.store(), left, right,
              {equality, own, !must_differ || job.style().json, must_differ}, job.stats().efforts);
  if (are_equal) return {true, std::nullopt, must_differ ? excerpt(job, scope, *common) : ""};
  job.caveats().has_different_normal_forms = equality != Equality::alpha;
  if (must_differ && !job.style().json) return {false, std::nullopt, ""};
  Mismatch mismatch = mismatch_at(job, scope, *difference);
  if ((job.style().fold || job.style().values) && whole_left && whole_right)
    add_wholes_if_short(job, scope, *whole_left, *whole_right, mismatch);
  return {false, std::move(mismatch), ""};
}

void warn_unless_confluent(const Session& session) {
  if (session.syntax().is_lambda()) return;
  try {
    Job job(session);
    job.start();
    job.run([&] { report_counterexample_to_confluence(job); });
  } catch (const Failure&) {
    // The comparisons are done, and their verdicts stand.
  }
}

} // namespace codb
