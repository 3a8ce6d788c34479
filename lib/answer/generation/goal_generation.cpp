#include "answer/generation/goal_generation.hpp"

#include "base/text.hpp"
#include "reason/cases/judge.hpp"
#include "reason/cases/random_cases.hpp"
#include "reason/cases/small_cases.hpp"

namespace codb {
namespace {

std::uint32_t size_of_answer(const Store& store, std::span<const Term> terms) {
  std::uint32_t largest = 0;
  for (const Term term : terms) largest = std::max(largest, store.tree_size(term.node));
  return largest;
}

/// Decides those cases that their own derivation has left in doubt. Most goals never need it.
class SecondOpinion {
public:
  SecondOpinion(Store& store, const cases::Goal& goal) : store_(store), goal_(goal) {}

  [[nodiscard]] cases::Verdict on(std::span<const Term> terms, cases::Verdict first) {
    constexpr std::uint64_t most_steps = 100'000;
    if (first != cases::Verdict::undecided) return first;
    if (!judge_) judge_.emplace(store_, goal_, most_steps);
    return judge_->verdict_on(terms);
  }

private:
  Store& store_;
  cases::Goal goal_;
  std::optional<cases::Judge> judge_;
};

} // namespace

GoalGeneration::GoalGeneration(Job& job, const InferenceSystem& system, GenerateSettings settings)
    : session_(job.session()), system_(system), item_(job.item()), settings_(std::move(settings)),
      premises_(premises_of_goal(item_, job.syntax())), shapes_(system.program),
      generators_([this] {
        TermGenerator generator = generator_for(session_);
        favour_literals(generator, item_.terms, premises_);
        return generator;
      }) {
  const Problem problem(job.store(), item_.scope, item_.is_declared, item_.terms);
  constants_ = problem.constants();
  asked_ = problem.asked();
  if (asked_.empty())
    throw Failure(Reason::bad_input, "this goal has no unknown, such as ?e, to make terms for");
  constexpr std::uint64_t attempts_for_any = 5000;
  if (!settings_.all) static_cast<void>(random_answer(job, 0, attempts_for_any));
}

std::uint64_t GoalGeneration::questions() const {
  const std::uint64_t count = settings_.count.value_or(GenerateSettings::usual_count);
  return settings_.all ? std::min<std::uint64_t>(count, 1) : count;
}

cases::Goal GoalGeneration::goal(const Reduction& reduction) const {
  return {system_.program, reduction, item_.scope, item_.is_declared, item_.terms, premises_};
}

std::vector<Term> GoalGeneration::random_answer(Job& job, std::uint64_t number,
                                                std::uint64_t most_attempts) const {
  constexpr std::uint64_t steps_for_each_attempt = 2000;
  const Reduction reduction = job.with_cache(system_.reduction);
  const std::uint64_t limit = session_.max_steps() == 0 ? UINT64_MAX : session_.max_steps();
  const std::uint64_t most_steps =
      std::min(limit, (steps_for_each_attempt + settings_.size) * most_attempts);
  Random random(settings_.seed, number);
  SecondOpinion opinion(job.store(), goal(reduction));
  std::optional<std::vector<Term>> latest;
  std::uint64_t found = 0; // by the latest attempt
  const cases::TakeCase take = [&](std::span<const Term> terms, cases::Verdict verdict) {
    if (opinion.on(terms, verdict) == cases::Verdict::holds && random.one_in(++found))
      latest.emplace(terms.begin(), terms.end());
    return true;
  };
  // Small answers are the easiest to find, so one that is far below the aim gets some rivals.
  constexpr std::uint32_t most_rivals = 6;
  constexpr std::uint64_t attempts_for_each_aim = 32;
  std::optional<std::vector<Term>> answer;
  const bool is_found = generators_.lend([&](TermGenerator& terms) {
    cases::RandomCases drawn(job.store(), goal(reduction), shapes_, terms, random);
    std::uint32_t aim = 0;
    std::uint32_t rivals = 0;
    for (std::uint64_t attempt = 0; attempt < most_attempts && drawn.steps() < most_steps;
         ++attempt) {
      check_budget();
      if (attempt % attempts_for_each_aim == 0) {
        if (answer) break;
        aim = 1 + random.below(settings_.size);
      }
      found = 0;
      drawn.change_style();
      drawn.draw({aim, settings_.size, most_steps / 100 + 1}, take);
      if (found == 0) continue;
      if (!answer || size_of_answer(job.store(), *latest) > size_of_answer(job.store(), *answer))
        answer = latest;
      if (size_of_answer(job.store(), *answer) >= aim - aim / 3 || ++rivals > most_rivals) break;
    }
    return answer.has_value();
  });
  if (is_found) return *answer;
  throw Failure(Reason::work_limit,
                join("found no answer whose terms have at most ", counted(settings_.size, "node")));
}

void GoalGeneration::list_answers(Job& job, const Take& take) const {
  Store& store = job.store();
  const Reduction reduction = job.with_cache(system_.reduction);
  TermEnumerator terms(session_.description()->syntax, settings_.size);
  cases::SmallCases small(store, goal(reduction), shapes_, terms);
  SecondOpinion opinion(store, goal(reduction));
  HashMap<TermKey, bool> seen;
  bool has_enough = false;
  std::uint64_t doubts = 0;
  const auto take_case = [&](std::span<const Term> found, cases::Verdict verdict) {
    if (verdict == cases::Verdict::error) return true; // so the goal does not hold of it
    if (verdict != cases::Verdict::limit && size_of_answer(store, found) != settings_.size) {
      return true;
    }
    verdict = opinion.on(found, verdict);
    if (verdict == cases::Verdict::undecided || verdict == cases::Verdict::limit) ++doubts;
    if (verdict != cases::Verdict::holds) return true;
    Term all = found.front();
    for (const Term term : found.subspan(1)) all = pair(store, Label::none, all, term);
    if (!std::exchange(seen.find_or_add(TermKey(all), false), true)) has_enough = !take(found);
    return !has_enough;
  };
  cases::SmallCases::Bound bound{.size = settings_.size};
  if (session_.max_steps() != 0) bound.steps = std::min(bound.steps, session_.max_steps());
  const bool is_complete = small.list(bound, {}, take_case);
  if (has_enough || (is_complete && doubts == 0)) return;
  if (small.steps() >= bound.steps) {
    throw Failure(Reason::step_limit, join("there may be more answers: step limit of ", bound.steps,
                                           " reached", Advice::raise_step_limit));
  }
  throw Failure(Reason::work_limit,
                is_complete
                    ? join("there may be more answers: ", counted(doubts, "case"), " undecided")
                    : "there may be more answers: a derivation goes on without building a term");
}

void GoalGeneration::write(Reply& reply) const {
  Job& job = reply.job();
  if (!settings_.all) {
    constexpr std::uint64_t attempts_once_one_is_found = 100'000;
    const std::uint64_t number = job.item().location.line - 1;
    return write_answer(reply, random_answer(job, number, attempts_once_one_is_found));
  }
  std::uint64_t left = settings_.count.value_or(UINT64_MAX);
  list_answers(job, [&](std::span<const Term> terms) {
    write_answer(reply, terms);
    reply.send();
    return --left > 0;
  });
}

void GoalGeneration::write_answer(Reply& reply, std::span<const Term> terms) const {
  const Term first = terms.front();
  const Kind& kind = asked_.front().kind;
  if (terms.size() == 1 && first.thinning.keeps_none() && kind.parameters.empty() &&
      !is_data(kind.result)) {
    return codb::write(reply, TermResult{in_scope(first, 0)});
  }
  Solution solution{Solution::Answer::yes};
  for (const Term term : terms) {
    solution.images.push_back(
        {asked_[solution.images.size()].name,
         {select(constants_, term.thinning), whole(term.node, term.thinning.kept())}});
  }
  if (terms.size() > 1) return write_solution(reply, solution, "derivation");
  const WrittenImages written(reply.job(), solution.images);
  reply.write_line("derivation", written.text_of(0),
                   [&](JsonObject& record) { written.add_to(record); });
}

} // namespace codb
