#include "answer/derivations/derive.hpp"

#include "answer/derivations/explanation.hpp"
#include "answer/derivations/partial_proof.hpp"
#include "base/text.hpp"
#include "reason/derive/deepening.hpp"

#include <unordered_set>

namespace codb {
namespace {

using derive::Search;

const Syntax& syntax_with_judgements(const Session& session) {
  if (session.syntax().is_lambda() || !session.settings().needs.has_goals)
    throw Failure(Reason::bad_input, "a goal needs a description with 'judgement' and 'infer'");
  return session.syntax();
}

/// The forms without names have no premises, only a judgement or one comparison.
std::vector<Premise> premises_of_plain(const ParsedItem& item, const Syntax& syntax) {
  if (item.chain) throw Failure(Reason::bad_input, "expected a goal, but this is a chain");
  if (item.is_assertion()) {
    const bool is_equality = item.role == ParsedItem::Role::equality;
    return {{Premise::Op::compare_terms, 0, is_equality ? Relation::equal : Relation::unequal}};
  }
  Store store;
  const Term term =
      to_co_de_bruijn(store, item.terms, static_cast<Width>(item.scope.size())).front();
  const Label label = store.label(term.node);
  if (label < Label::first_described || syntax.constructor(label).sort != judgement_sort(syntax))
    throw Failure(Reason::bad_input, "expected a judgement or a condition, but this is a term");
  return {{Premise::Op::prove}};
}

/// The searches for one goal: the main one, and those that follow if it finds nothing.
class GoalSolver {
public:
  GoalSolver(Job& job, const InferenceSystem& system, const DeriveSettings& settings,
             const std::function<void(const Derivation&)>& observe)
      : job_(job), item_(job.item()), settings_(settings), observe_(observe),
        steps_(job.step_budget()),
        plain_premises_(item_.premises.empty() ? premises_of_plain(item_, job.syntax())
                                               : std::vector<Premise>()),
        problem_(job.store(), item_.scope, item_.is_declared, item_.terms),
        goal_(derive::compile_goal(item_.premises.empty() ? plain_premises_ : item_.premises,
                                   item_.scope, problem_.constants())),
        reduction_(job.with_cache(system.reduction)), query_{system.program, goal_, reduction_} {}

  void run() {
    const BlamedDeadEnd blamed = search_in_order();
    if (solutions_ == 0 && derive::has_equation_before_judgement(item_.premises, reduction_))
      search_with_equations_last();
    if (job_.session().limits().stats) job_.stats().note = counted(steps_.steps(), "step");
    if (has_enough()) return;
    if (!doubt_.empty()) {
      const std::string_view start = solutions_ == 0 ? "" : "there may be more answers: ";
      observe_({{Solution::Answer::undecided, join(start, doubt_)}});
    } else if (solutions_ == 0) {
      hand_over_failure(blamed);
    }
  }

private:
  [[nodiscard]] bool has_enough() const {
    const bool can_only_repeat = settings_.is_distinct && problem_.asked().empty();
    return solutions_ > 0 && (solutions_ == settings_.solutions || can_only_repeat);
  }

  [[nodiscard]] Search::Keeps what_to_keep() const {
    return settings_.shows_proof ? Search::Keeps::record : Search::Keeps::nothing;
  }

  /// A search for more than one answer, or for the lowest, is sure to come back to its choices.
  BlamedDeadEnd search_in_order() {
    const bool wants_first = settings_.solutions == 1 && !settings_.is_fair;
    const Unknowns::Mark start = problem_.unknowns().mark();
    try {
      return search_in_order(wants_first ? Search::Forgets::calls_and_choices
                                         : Search::Forgets::calls);
    } catch (const Search::Forgotten&) {
      problem_.unknowns().undo(start);
      steps_ = job_.step_budget();
      return search_in_order(Search::Forgets::nothing);
    }
  }

  BlamedDeadEnd search_in_order(Search::Forgets forgets) {
    Search search(query_, problem_, steps_, what_to_keep());
    if (!settings_.shows_proof) search.collect_garbage(forgets);
    // Those that the search before this one has handed over. Distinct ones are known by their text.
    std::uint64_t repeats = settings_.is_distinct ? 0 : solutions_;
    std::optional<derive::Deepening> deepening;
    if (settings_.is_fair) deepening.emplace(search, steps_);
    while (!has_enough()) {
      const Search::Result result = deepening ? deepening->next() : search.next();
      if (result == Search::Result::derived && repeats > 0) --repeats;
      else if (result == Search::Result::derived) hand_over_solution(search);
      else if (result != Search::Result::undecided) break;
      else if (doubt_.empty()) doubt_ = explain_undecided(job_, problem_, search);
    }
    if (doubt_.empty() && search.conditions().may_have_missed()) {
      doubt_ = "a condition was solved while an unknown kept a rewrite rule from applying";
    }
    const BlamedDeadEnd blamed(search);
    search.restart(0);
    return blamed;
  }

  /// An equation gives an unknown a normal form, but a judgement may hold only of a redex:
  /// `?x == z and q(?x)`, given `q(plus(z, z))`. Without its equations to guide it a search may
  /// never end, so this one has a bound.
  void search_with_equations_last() {
    constexpr std::uint64_t least_steps = 10'000;
    Budget steps{{.steps = least_steps + steps_.steps()}};
    Search search(query_, problem_, steps, what_to_keep());
    search.defer_equations_of_goal();
    std::optional<derive::Deepening> deepening;
    if (settings_.is_fair) deepening.emplace(search, steps);
    const auto next = [&] {
      try {
        return deepening ? deepening->next() : search.next();
      } catch (const Failure&) {
        check_budget();
        return Search::Result::stopped;
      }
    };
    while (!has_enough()) {
      const Search::Result result = next();
      if (result == Search::Result::derived) hand_over_solution(search);
      else if (result != Search::Result::undecided) break;
    }
    search.restart(0);
  }

  void hand_over_solution(const Search& search) {
    UnknownNamer namer(problem_, job_.syntax(), UnknownNamer::Names::canonical);
    std::optional<Proof> proof;
    if (settings_.shows_proof) {
      // Resolving one term may solve unknowns of another, which must not happen once they have
      // names.
      problem_.unknowns().leave_all();
      proof.emplace(job_, problem_, search.record(), namer);
    }
    Solution solution = solution_of(problem_, namer);
    if (settings_.is_distinct && !is_new(solution)) return;
    ++solutions_;
    observe_({std::move(solution), proof ? &*proof : nullptr, !has_enough()});
  }

  /// Up to the names of binders and of open unknowns. Answers are remembered as text, since the
  /// search may drop their nodes.
  bool is_new(const Solution& solution) {
    HintEraser hints(job_.store());
    NamedTermWriter terms(job_);
    Output text;
    for (const auto& [unknown, image] : solution.images) {
      terms.write(text, {image.scope, {hints.erase(image.term.node), image.term.thinning}},
                  Form::named);
      text.put('\n');
    }
    constexpr std::size_t bytes_per_entry = 64;
    if (!answers_.emplace(text.view()).second) return false;
    answers_charge_.add(text.size() + bytes_per_entry);
    return true;
  }

  /// Searches again, this time with a record, as far as the dead end that is to blame.
  void hand_over_failure(BlamedDeadEnd blamed) {
    Solution no{Solution::Answer::no, "there is no derivation"};
    revisit_dead_end(query_, problem_, blamed,
                     [&](Search& search) { no.reason = explain_dead_end(job_, problem_, search); });
    const auto with_proof = [&](Proof& proof) { observe_({no, &proof}); };
    if (!settings_.shows_proof || !with_partial_proof(job_, query_, problem_, blamed, with_proof))
      observe_({no});
  }

  Job& job_;
  const ParsedItem& item_;
  const DeriveSettings& settings_;
  const std::function<void(const Derivation&)>& observe_;
  Budget steps_;
  std::vector<Premise> plain_premises_;
  Problem problem_;
  derive::Clause goal_;
  Reduction reduction_;
  derive::Query query_;
  std::uint64_t solutions_ = 0;
  std::unordered_set<std::string> answers_; ///< if they are to be distinct
  memory::Charge answers_charge_;
  std::string doubt_; ///< why the search may have missed a derivation
};

} // namespace

InferenceSystem::InferenceSystem(const Session& session)
    : program(syntax_with_judgements(session), session.inferences()),
      reduction(session.reduction({})) {}

std::vector<Premise> premises_of_goal(const ParsedItem& item, const Syntax& syntax) {
  return item.premises.empty() ? premises_of_plain(item, syntax) : item.premises;
}

void find_derivations(Job& job, const InferenceSystem& system, const DeriveSettings& settings,
                      const std::function<void(const Derivation&)>& observe) {
  GoalSolver(job, system, settings, observe).run();
}

void write_derivations(Reply& reply, const InferenceSystem& system,
                       const DeriveSettings& settings) {
  const Style& style = reply.style();
  const bool is_for_ebproof = settings.shows_proof && style.to == Form::latex && !style.json;
  find_derivations(reply.job(), system, settings, [&](const Derivation& found) {
    if (is_for_ebproof) reply.out().put("% "); // among the trees, a line of text must be a comment
    write_solution(reply, found.solution, "derivation", [&](JsonObject& record) {
      if (found.proof != nullptr) write_proof_table(record.field("proof"), *found.proof);
    });
    if (found.proof != nullptr && !style.json)
      (is_for_ebproof ? write_proof_in_latex : write_proof_tree)(reply.out(), *found.proof);
    if (found.search_goes_on) reply.send();
  });
}

} // namespace codb
