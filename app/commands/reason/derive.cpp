#include "app/commands/answers.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/per_term.hpp"
#include "app/options/quantities.hpp"
#include "app/output/derivation_writer.hpp"
#include "base/text.hpp"
#include "reason/derive/deepening.hpp"

namespace codb {
namespace {

using derive::Search;

struct SearchOptions {
  bool is_fair = false;
  bool shows_proof = false;
  std::uint64_t solutions = 1; ///< 0 for all
};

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

/// The work on one goal.
class GoalAnswerer {
public:
  GoalAnswerer(Reply& reply, const derive::Program& program, const Reduction& reduction,
               const SearchOptions& options)
      : reply_(reply), item_(reply.job().item()), options_(options),
        steps_({.steps = reduction.max_steps}),
        plain_premises_(item_.premises.empty() ? premises_of_plain(item_, program.syntax)
                                               : std::vector<Premise>()),
        problem_(reply.job().store(), item_.scope, item_.is_declared, item_.terms),
        goal_(derive::compile_goal(item_.premises.empty() ? plain_premises_ : item_.premises,
                                   item_.scope, problem_.constants())),
        reduction_(reply.job().with_cache(reduction)), query_{program, goal_, reduction_} {}

  void run() {
    const Search::DeadEnd blamed = write_solutions();
    if (solutions_ == 0 && has_equation_before_judgement()) write_solution_with_equations_last();
    if (reply_.job().session().limits().stats)
      reply_.job().stats().note = counted(steps_.steps(), "step");
    if (has_enough()) return;
    if (!doubt_.empty()) {
      const std::string_view start = solutions_ == 0 ? "" : "there may be more answers: ";
      answers().write_undecided(join(start, doubt_));
    } else if (solutions_ == 0) {
      write_failure(blamed);
    }
  }

private:
  [[nodiscard]] bool has_enough() const {
    return solutions_ > 0 && solutions_ == options_.solutions;
  }

  /// Among ebproof's trees, a line of text must be a comment.
  [[nodiscard]] AnswerWriter answers() {
    const Style& style = reply_.style();
    if (options_.shows_proof && style.to == Form::latex && !style.json) reply_.out().put("% ");
    return {reply_, problem_, "derivation"};
  }

  Search::DeadEnd write_solutions() {
    Search search(query_, problem_, steps_,
                  options_.shows_proof ? Search::Keeps::record : Search::Keeps::nothing);
    std::optional<derive::Deepening> deepening;
    if (options_.is_fair) deepening.emplace(search, steps_);
    while (!has_enough()) {
      const Search::Result result = deepening ? deepening->next() : search.next();
      if (result == Search::Result::derived) write_solution(search);
      else if (result != Search::Result::undecided) break;
      else if (doubt_.empty()) doubt_ = DerivationWriter(reply_, problem_, search).explain_doubt();
    }
    if (doubt_.empty() && search.conditions().may_have_missed()) {
      doubt_ = "a condition was solved while an unknown kept a rewrite rule from applying";
    }
    const Search::DeadEnd blamed = search.blamed_dead_end();
    search.restart(0);
    return blamed;
  }

  [[nodiscard]] bool has_equation_before_judgement() const {
    if (!query_.reduction.rules || query_.reduction.rules->empty()) return false;
    const auto equation = std::ranges::find_if(item_.premises, [](const Premise& premise) {
      return premise.op == Premise::Op::compare_terms && premise.relation == Relation::equal;
    });
    return std::any_of(equation, item_.premises.end(),
                       [](const Premise& premise) { return premise.op == Premise::Op::prove; });
  }

  /// An equation gives an unknown a normal form, but a judgement may hold only of a redex:
  /// `?x == z and q(?x)`, given `q(plus(z, z))`. Without its equations to guide it a search may
  /// never end, so this one has a bound.
  void write_solution_with_equations_last() {
    constexpr std::uint64_t least_steps = 10'000;
    Budget steps{{.steps = least_steps + steps_.steps()}};
    Search search(query_, problem_, steps,
                  options_.shows_proof ? Search::Keeps::record : Search::Keeps::nothing);
    search.defer_equations_of_goal();
    std::optional<derive::Deepening> deepening;
    if (options_.is_fair) deepening.emplace(search, steps);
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
      if (result == Search::Result::derived) write_solution(search);
      else if (result != Search::Result::undecided) break;
    }
    search.restart(0);
  }

  void write_solution(Search& search) {
    DerivationWriter writer(reply_, problem_, search);
    if (options_.shows_proof) writer.write_proof();
    else writer.write_answer();
    ++solutions_;
    // The search for the next may never end.
    if (!has_enough()) reply_.send();
  }

  void write_failure(Search::DeadEnd blamed) {
    Budget uncounted;
    Search search(query_, problem_, uncounted, Search::Keeps::record);
    search.stop_at(blamed);
    const bool has_stopped = search.next() == Search::Result::stopped;
    const std::string reason = has_stopped
                                   ? DerivationWriter(reply_, problem_, search).explain_failure()
                                   : "there is no derivation";
    answers().write_no(reason);
  }

  Reply& reply_;
  const ParsedItem& item_;
  const SearchOptions& options_;
  Budget steps_;
  std::vector<Premise> plain_premises_;
  Problem problem_;
  derive::Clause goal_;
  Reduction reduction_;
  derive::Query query_;
  std::uint64_t solutions_ = 0;
  std::string doubt_; ///< why the search may have missed a derivation
};

class DeriveCommand final : public PerTermCommand {
public:
  DeriveCommand() : PerTermCommand(derive_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"derive", "--syntax FILE [FILE...]",
            "Derive goals from a description's inference rules",
            R"(  codb derive --solutions 3 -e 'even(?n)' --syntax <(echo 'sort n = z | s(n)
    judgement even(n)   infer zero: even(z)   infer more: even(s(s(k))) if even(k)')
  codb derive --syntax samples/judgements/stlc.syn --proof -e 'of(lam(x. x), ?t)')",
            true};
  }

  Outcome run() override {
    refuse_if(input_.syntax_file.empty(),
              "derive needs --syntax FILE, a description with 'judgement' and 'infer'");
    check_against_syntax(input_, style_);
    const auto opened = open();
    const Session& session = *opened;
    const derive::Program program(session.syntax(), session.inferences());
    const Reduction reduction = session.reduction({});
    return answer_each_term(
        session, [&](Reply& reply) { GoalAnswerer(reply, program, reduction, search_).run(); });
  }

private:
  void declare_own(Options& options) override {
    options.heading(Options::Heading::reduction);
    options.flag("--fair", "Deepen step by step, and so find any derivation", search_.is_fair);
    options.value("--solutions", "N", "Print up to N answers; default 1, and 0 is all",
                  [this](auto& name, auto& text) { search_.solutions = read_count(name, text); });
    style_.declare_form(options);
    options.flag("--proof", "Show the derivation; with --to latex, for ebproof",
                 search_.shows_proof);
  }

  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return search_.shows_proof && style_.to == Form::latex ? ".tex" : ".answers";
  }

  SearchOptions search_;
};

} // namespace

void answer_derive(Reply& reply, bool shows_proof) {
  const Session& session = reply.job().session();
  const derive::Program program(session.syntax(), session.inferences());
  const Reduction reduction = session.reduction({});
  const SearchOptions options{.shows_proof = shows_proof};
  GoalAnswerer(reply, program, reduction, options).run();
}

std::unique_ptr<Command> derive_command() { return std::make_unique<DeriveCommand>(); }

} // namespace codb
