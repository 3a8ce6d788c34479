#include "answer/check/chain.hpp"

#include "base/text.hpp"
#include "reason/steps/successors.hpp"

#include <map>

namespace codb {
namespace {

/// A step of a search costs as much as a hundred steps of an engine, so its default limit is lower.
std::uint64_t search_limit(const Settings& settings) {
  return settings.limits.max_steps.value_or(
      std::min<std::uint64_t>(settings.needs.default_steps / 100, 1'000'000));
}

/// An item of Elsa's has its defined names as variables, and their `values` after its own terms.
ElsaJudge::Definitions definitions_of(const ParsedItem& item, std::span<const Term> values) {
  const auto width = static_cast<Width>(item.scope.size());
  std::map<Level, Term> by_level;
  for (std::size_t at = 0; at < values.size(); ++at)
    by_level.emplace(item.replaced[at], values[at]);
  ElsaJudge::Definitions definitions{Thinning::none(width), {}};
  for (const auto& [level, value] : by_level) {
    definitions.defined = unite(definitions.defined, Thinning::only(level, width));
    definitions.values.push_back(value);
  }
  definitions.have_names = std::ranges::none_of(item.terms.steps, [](DeBruijn::Step step) {
    return step.is_numeral() || (step.op == DeBruijn::Op::lambda && step.operand == 0);
  });
  return definitions;
}

constexpr std::size_t longest_shown_term = 160;

} // namespace

std::string takes_no_steps(Strategy strategy) {
  return join("the strategy ", name_of(strategy),
              " takes no single steps; expected normal, applicative, head, name or value");
}

bool rules_out_a_verdict(const Failure& failure) {
  check_budget();
  return failure.status() == Status::error || dynamic_cast<const OutOfMemory*>(&failure) != nullptr;
}

ChainJudge::ChainJudge(Job& job, const ParsedItem& item, const Standards& standards)
    : job_(job), item_(item), chain_(*item.chain), standards_(standards),
      rules_{standards.reduction, standards.strategy, search_limit(job.session().settings())},
      terms_(job.terms_of(item)), hints_(job.store()) {
  if (!chain_.is_elsa()) return;
  definitions_ = definitions_of(item, std::span(terms_).last(item.replaced.size()));
  elsa_.emplace(job.store(), item.scope, *definitions_, rules_, job.stats().efforts);
}

Term ChainJudge::unfolded(std::size_t at) {
  if (!definitions_) return terms_[at];
  return Substituter(job_.store())
      .substitute(terms_[at], definitions_->defined, definitions_->values);
}

Term ChainJudge::bare(Term term) { return {hints_.erase(term.node), term.thinning}; }

Judgement ChainJudge::run() {
  Judgement judgement = judge_each_link(&ChainJudge::judge_as_written);
  if (!judgement.holds || !chain_.must_end_normal) return judgement;
  const std::optional<Flaw> flaw = elsa_->flaw_of_end(terms_[chain_.links.size()]);
  if (!flaw) return {};
  const std::string next = text_of(flaw->results.front());
  return {.holds = false,
          .reason = join("the last term can be reduced further, to ", next),
          .next_terms = {next}};
}

Judgement ChainJudge::run_as_full_reduction() {
  Judgement judgement = judge_each_link(&ChainJudge::judge_as_single_step);
  if (!judgement.holds) return judgement;
  const Term last = unfolded(chain_.links.size());
  if (is_final(last)) return {};
  const std::vector<Term> next = claims().some_results_of(last, Flaw::most_results);
  return {.holds = false,
          .reason = join("it ends before a normal form, at ", text_of(last), "; ",
                         what_a_step_gives(next, {}))};
}

bool ChainJudge::is_final(Term term) {
  if (rules_.strategy != Strategy::automatic) return claims().some_results_of(term, 1).empty();
  Budget meter{{.steps = rules_.reduction.max_steps}};
  const Successors::Found found =
      Successors(job_.store(), rules_.reduction, meter).of(bare(term), 1);
  if (!found.steps.empty() || found.are_all) return found.steps.empty();
  throw Failure(Reason::work_limit,
                "whether the last term is normal is undecided: a rule's condition "
                "could not be decided within the work limit");
}

/// A link that is undecided leaves the later ones their chance to fail.
Judgement ChainJudge::judge_each_link(Judgement (ChainJudge::*judge_link)(std::size_t)) {
  std::optional<Failure> undecided;
  for (std::size_t at = 0; at < chain_.links.size(); ++at) {
    try {
      Judgement judgement = (this->*judge_link)(at);
      if (judgement.holds) continue;
      judgement.bad_link = at;
      judgement.reason = join(place_of(at), ": ", judgement.reason);
      return judgement;
    } catch (const Failure& failure) {
      if (rules_out_a_verdict(failure)) throw;
      if (!undecided)
        undecided.emplace(failure.reason(),
                          join(place_of(at), " is undecided: ", failure.message()));
    }
  }
  if (undecided) throw Failure(*undecided);
  return {};
}

std::string ChainJudge::place_of(std::size_t at) const {
  const std::uint64_t line = chain_.links[at].line;
  return join("link ", at + 1, line == item_.location.line ? "" : join(" on line ", line));
}

Judgement ChainJudge::judge_as_written(std::size_t at) {
  const Link& link = chain_.links[at];
  const Term from = terms_[at];
  const Term to = terms_[at + 1];
  if (link.kind == Link::Kind::equal) {
    Verdict verdict = judge(job_, item_.scope, from, to, standards_.equality, standards_.reduction);
    if (verdict.are_equal) return {};
    return {false,
            join(does_not_follow(to), "the sides differ ", verdict.mismatch->text()),
            {},
            std::move(verdict.mismatch)};
  }
  const std::optional<Flaw> flaw = elsa_ ? elsa_->flaw_of(link, from, to) : flaw_of(link, from, to);
  return flaw ? in_words(*flaw, link, to) : Judgement();
}

/// A link that only unfolds or renames is allowed, since it skips no step. A step of Elsa's must
/// hold in Elsa's sense, and also be a step of the user's strategy.
Judgement ChainJudge::judge_as_single_step(std::size_t at) {
  using enum Link::Kind;
  const Link& link = chain_.links[at];
  const Term from = unfolded(at);
  const Term to = unfolded(at + 1);
  const auto is_among = [&](std::initializer_list<Link::Kind> kinds) {
    return std::ranges::count(kinds, link.kind) > 0;
  };
  if (link.kind == equal && bare(from) == bare(to)) return {};
  if (is_among({step, alpha, definitions})) return judge_as_written(at);
  if (link.is_backwards || !is_among({beta, eta, normal_step, applicative_step})) {
    return {.holds = false,
            .reason = join("it leaps to ", text_of(terms_[at + 1]), "; write each step, with ",
                           elsa_ ? "'=b>'" : "'->'")};
  }
  if (Judgement judgement = judge_as_written(at); !judgement.holds) return judgement;
  const Link plain_step{.kind = step};
  const std::optional<Flaw> flaw = flaw_of(plain_step, from, to);
  return flaw ? in_words(*flaw, plain_step, terms_[at + 1]) : Judgement();
}

ReductionClaims ChainJudge::claims() {
  if (!takes_single_steps(rules_.strategy))
    throw Failure(Reason::bad_input, takes_no_steps(rules_.strategy));
  return {job_.store(), rules_, job_.stats().efforts};
}

std::optional<Flaw> ChainJudge::flaw_of(const Link& link, Term from, Term to) {
  ReductionClaims judged = claims();
  Flaw flaw{Flaw::Kind::not_one_step, from, to};
  if (link.kind == Link::Kind::step) {
    if (judged.holds_in_one_step(from, to)) return std::nullopt;
  } else {
    const ReductionClaims::Reach reach = judged.reach(from, to);
    if (reach == ReductionClaims::Reach::reached) return std::nullopt;
    flaw.kind = reach == ReductionClaims::Reach::unequal ? Flaw::Kind::not_convertible
                                                         : Flaw::Kind::not_reached;
  }
  flaw.results = judged.some_results_of(from, Flaw::most_results);
  return flaw;
}

std::string ChainJudge::does_not_follow(Term written) {
  return text_of(written) + " does not follow; ";
}

Judgement ChainJudge::in_words(const Flaw& flaw, const Link& link, Term written) {
  Judgement judgement{.holds = false};
  for (const Term result : flaw.results) judgement.next_terms.push_back(result_text_of(result));
  const std::string from = text_of(flaw.from);
  const std::string to = text_of(flaw.to);
  const std::string steps = what_a_step_gives(flaw.results, link);
  switch (flaw.kind) {
  case Flaw::Kind::not_one_step:
    judgement.reason = does_not_follow(link.is_backwards ? flaw.to : written) +
                       (steps.empty() ? join(from, " has no ", step_name(link)) : steps);
    if (flaw.has_met_capture)
      judgement.reason += "; a redex would capture a variable, so rename first by =a>";
    break;
  case Flaw::Kind::not_reached:
  case Flaw::Kind::not_convertible:
    judgement.reason =
        join(from, " never reduces to ", to,
             flaw.kind == Flaw::Kind::not_convertible ? ", and is not equal to it" : "",
             steps.empty() ? "" : "; ", steps);
    break;
  case Flaw::Kind::not_the_same:
    judgement.mismatch = mismatch_between(job_, item_.scope, flaw.from, flaw.to);
    judgement.reason =
        join(does_not_follow(written), "the sides differ ", judgement.mismatch->text());
    break;
  case Flaw::Kind::other_names:
    judgement.reason = join(does_not_follow(link.is_backwards ? flaw.to : written), "it gives ",
                            from, ", with other bound names; rename by =a>");
    break;
  case Flaw::Kind::not_normal:
    constexpr std::array forms{"", "", "weak ", "head "};
    judgement.reason =
        join(to, " is not in ", forms.at(static_cast<std::size_t>(flaw.ending)), "normal form");
  }
  return judgement;
}

std::string ChainJudge::step_name(const Link& link) const {
  switch (link.kind) {
  case Link::Kind::beta: return "beta step";
  case Link::Kind::eta: return "eta step";
  case Link::Kind::normal_step: return "step in normal order";
  case Link::Kind::applicative_step: return "step in applicative order";
  default: break;
  }
  return rules_.strategy == Strategy::automatic
             ? "step"
             : join("step of the strategy ", name_of(rules_.strategy));
}

std::string ChainJudge::what_a_step_gives(std::span<const Term> results, const Link& link) {
  if (results.empty()) return "";
  std::string text = join("one ", step_name(link), " gives ", text_of(results.front()));
  for (std::size_t at = 1; at < results.size(); ++at)
    text += join("  or  ", at + 1 == Flaw::most_results ? "others" : text_of(results[at]));
  return text;
}

std::string ChainJudge::text_of(Term term) {
  WriteOptions options = job_.session().write_options();
  options.keeps_names = options.keeps_names || chain_.is_elsa() || !job_.style().is_naming_given;
  return excerpt(job_, item_.scope, term, options, longest_shown_term);
}

std::string ChainJudge::result_text_of(Term term) {
  WriteOptions options = job_.session().write_options();
  options.keeps_names = options.keeps_names || chain_.is_elsa();
  return excerpt(job_, item_.scope, term, options, longest_shown_term);
}

} // namespace codb
