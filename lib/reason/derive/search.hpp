#pragma once

#include "reason/derive/clauses/clause_index.hpp"
#include "reason/derive/conditions/conditions.hpp"
#include "reason/derive/conditions/single_steps.hpp"
#include "reason/derive/guide.hpp"
#include "reason/derive/record.hpp"

namespace codb::derive {

/// What a search is for.
struct Query {
  const ClauseSet& clause_set;
  const Clause& goal;
  const Reduction& reduction;
};

/// Depth-first search for derivations, on stacks as in Warren's machine: a frame for each use of a
/// rule with premises to come, a choice point wherever the keys let a second clause fit, and a call
/// for each goal whose derivation has not ended or may be resumed. An `or`, a `not` and a `->`
/// make choice points too (connectives.cpp and negation.cpp).
class Search {
public:
  enum class Result : std::uint8_t {
    derived,
    undecided, ///< derived, except that some equations or conditions still wait
    exhausted,
    stopped, ///< by `stop_after` or `stop_at`
  };
  enum class Keeps : std::uint8_t { nothing, record };

  /// What garbage collection may drop although backtracking could want it.
  enum class Forgets : std::uint8_t { nothing, calls, calls_and_choices };
  /// `next` throws this if it does want that. The search must then be made again with `nothing`.
  struct Forgotten : std::exception {};

  /// A *dead end* is a goal that no clause fitted, or a condition that failed. They are numbered
  /// from 1 as the search meets them.
  using DeadEnd = std::uint64_t;

  /// The clause that comes nearest to fitting a goal.
  struct NearMiss {
    const Clause* rule;
    Term hypothesis; ///< if there is no rule
  };

  Search(const Query& query, Problem& problem, Budget& steps, Keeps keeps);

  /// From now on, `next` frees the nodes and unknowns that are made later and that the search does
  /// not need. So its client may keep none of those from one call to the next. Not with a record.
  void collect_garbage(Forgets forgets);

  /// Goes on to the next derivation, and leaves the unknowns as it has them.
  [[nodiscard]] Result next();

  /// Starts afresh, and goes no deeper than `most_depth`.
  void restart(std::uint32_t most_depth);
  [[nodiscard]] std::uint32_t most_depth() const { return most_depth_; }
  [[nodiscard]] bool was_cut() const { return was_cut_; }
  /// Of the present derivation.
  [[nodiscard]] std::uint32_t height() const { return state_.height; }
  /// Makes `next` say `stopped` once the steps taken are so many.
  void stop_after(std::uint64_t steps) { most_steps_ = steps; }

  /// Lets the goal's judgements choose images before its equations do. Only with rewrite rules.
  void defer_equations_of_goal() { conditions_.defer_equations_of_goal(); }

  [[nodiscard]] const Record& record() const { return record_; }
  [[nodiscard]] Unifier& unifier() { return unifier_; }
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }

  // For a client that generates terms (guided.cpp). None of this goes with garbage collection.

  /// What a client may change between one derivation and the next.
  struct Checkpoint {
    Unifier::Mark unifier;
    Conditions::Mark conditions;
  };

  /// `guide` must outlive the search.
  void guide_by(Guide& guide) { guide_ = &guide; }
  [[nodiscard]] Guide::Mark guide_mark() const { return state_.guide; }
  /// Whether some equation or condition waits.
  [[nodiscard]] bool is_waiting() const { return waiting() > 0; }
  [[nodiscard]] Checkpoint checkpoint() const { return {unifier_.mark(), conditions_.mark()}; }
  void undo(const Checkpoint& checkpoint);
  /// After `next` has thrown, lets it go on as if the branch at hand had failed.
  void give_up_branch();
  /// Whether, since this was last asked, `conditions().may_have_missed()` some solution.
  [[nodiscard]] bool has_newly_missed() { return conditions_.exchange_may_have_missed(false); }
  /// Adds an equation to the present derivation. False if that fails, or wakes a condition that
  /// does. A `not` or a `->` goes on waiting.
  [[nodiscard]] bool impose(const Equation& equation);
  /// What the present derivation then is: `derived`, `undecided`, or if it is none, `exhausted`.
  [[nodiscard]] Result conclude();

  // A failure is blamed on the deepest dead end that is not *moot*. One is moot if it is in or
  // beneath a premise that the same use of a rule has proved, earlier or later: in `p(?x) and q`,
  // nothing under `p` is to blame once `q` has been reached. Backtracking has undone the blamed
  // dead end by the time that the search fails, so a second search keeps a record and stops there.

  [[nodiscard]] DeadEnd blamed_dead_end() const { return blame_.dead_end; }
  void stop_at(DeadEnd dead_end) { last_dead_end_ = dead_end; }
  /// Once stopped, the step of the record that failed.
  [[nodiscard]] std::uint32_t failed_step() const { return failed_step_; }
  /// If that step is a judgement, the clause that comes nearer to fitting it than any other.
  [[nodiscard]] std::optional<NearMiss> near_miss();
  /// Tries that clause again, so that the unifier can say why it fails.
  [[nodiscard]] Unification fail_again(const NearMiss& miss);
  /// If that step is `a -> b`, a term that `a` does step to.
  [[nodiscard]] std::optional<Term> missed_reduct() const { return missed_reduct_; }
  /// Takes back what the failed step has solved, and notes in the record which conditions wait.
  void settle_record();

  /// Whether the goal at hand is within a `not`. To leave out a clause there would be unsound.
  [[nodiscard]] bool is_under_negation() const { return !negations_.empty(); }

private:
  using Place = ClauseIndex::Place;
  static constexpr std::uint32_t no_frame = UINT32_MAX;
  static constexpr Conditions::Number no_goal = UINT32_MAX;
  static constexpr RuleNumber no_rewrite = UINT32_MAX;

  /// What is still to be done: from this instruction on, and then what the frame's caller has left.
  struct Continuation {
    std::uint32_t frame;
    std::uint32_t instruction;
  };

  struct Blame {
    DeadEnd dead_end = 0;
    std::uint32_t depth = 0;
    std::uint32_t progress = 0;
  };

  struct RuleFrame {
    const Clause* clause;
    Continuation caller;
    std::uint32_t first_slot;
    Width scope;
    std::uint32_t depth;
    std::uint32_t step;
    std::uint32_t reached; ///< the most instructions ever started, even before backtracking
    Blame blame_before;
    std::uint32_t end;                    ///< the instruction at which the caller goes on
    Conditions::Number resumes = no_goal; ///< if it is only for a `not` or a `->` that has waited
  };

  /// What a goal has in it when it is posed.
  enum class GoalHas : std::uint8_t { no_unknown, unknown_perhaps_solved, open_unknown };

  /// A goal, with the sizes of the stacks when it was posed.
  struct Call {
    std::uint32_t outer;
    std::uint32_t depth;
    std::uint32_t choices;
    std::uint32_t waiting;          ///< conditions and equations
    std::uint32_t end_of_arguments; ///< in `call_arguments_`, which has those with unknowns
    GoalHas has;
    bool is_moot;
    bool is_last_premise;
    bool stands_for_more; ///< garbage collection has merged inner calls with it
    Unknowns::Mark unknowns;
  };

  /// The state at the end of a goal's derivation, kept if that has left choice points.
  struct Exit {
    std::uint32_t call;
    std::uint32_t choices;
    ClauseIndex::Mark hypotheses;
    Unknowns::Mark unknowns;
    std::uint64_t derived;
    std::uint64_t undecided;
    bool may_be_needless; ///< or else it is only kept for the calls that this one stands for
  };

  /// The registers of the machine, which a choice point saves by copying.
  struct State {
    Continuation rest{0, 0};
    Label judgement{}; ///< of the goal at hand
    Width scope = 0;
    std::uint32_t depth = 0;
    std::uint32_t height = 0;
    std::uint32_t context = Record::none;
    std::uint32_t progress = 0; ///< the premises that have been started on
    std::uint32_t call = 0;     ///< the innermost whose derivation has not ended
    Guide::Mark guide{};
  };

  /// How much of the stacks of frames and slots is still needed.
  struct Live {
    std::uint32_t frames;
    std::uint32_t slots;
  };

  struct ChoicePoint {
    State state;
    Keys keys;
    Place clause; ///< none if it is for an instruction, at which `state.rest` then stands
    ClauseIndex::Cursor cursor;
    Unifier::Mark unifier;
    ClauseIndex::Mark hypotheses;
    Conditions::Mark conditions;
    std::uint32_t first_argument;
    Live live;
    std::uint32_t calls;
    std::uint32_t steps;
    RuleNumber rewrite = no_rewrite; ///< for `a -> b`, whose arguments are a reduct and `b`
  };

  /// Places in the trail, and among the watches of conditions and of equations.
  struct Traces {
    std::size_t changes;
    std::uint32_t condition_watches;
    std::uint32_t equation_watches;
  };

  /// A `not` whose inner search is under way. The unknowns that were there before are *outer*.
  struct Negation {
    const Instruction* instruction;
    std::uint32_t frame;
    std::uint32_t step;
    std::uint32_t choices;       ///< the place of its own choice point
    std::uint32_t first_awaited; ///< in `awaited_`
    std::size_t outer_unknowns;
    Traces clean; ///< up to which the branch at hand has nothing about an outer unknown
    std::uint32_t height;
    // To be put back at its end.
    Blame blame;
    bool was_cut;
    bool may_have_missed;

    bool is_doubtful = false;
    std::uint32_t effort = 0; ///< spent on what may prove needless once more is known
  };

  [[nodiscard]] bool advance();
  [[nodiscard]] bool finish();
  void reach(RuleFrame& frame, std::uint32_t instruction, bool follows_failure);
  [[nodiscard]] bool perform(const RuleFrame& frame, const Instruction& instruction);
  void take_goal(const ClauseUse& use, const Instruction& instruction);
  [[nodiscard]] bool prove();
  [[nodiscard]] bool try_from(Place clause, ClauseIndex::Cursor cursor, bool has_fitted);
  [[nodiscard]] bool enter(const ClauseIndex::Candidate& entry);
  [[nodiscard]] std::span<const OpenedTerm> arguments_of(const ClauseIndex::Candidate& hypothesis);
  [[nodiscard]] bool retry_conditions();
  [[nodiscard]] bool backtrack();
  [[nodiscard]] Live live() const;
  void push_choice(Place clause, ClauseIndex::Cursor cursor);
  void undo_to(const ChoicePoint& choice);
  void pop_choice();
  void note_dead_end(std::uint32_t depth, std::uint32_t step);
  std::uint32_t note_step(const RuleFrame& frame, const Instruction& instruction,
                          std::span<const OpenedTerm> terms);
  [[nodiscard]] std::uint32_t last_step() const {
    return static_cast<std::uint32_t>(record_.steps.size()) - 1;
  }

  // In calls.cpp.
  void start_call(bool is_last_premise);
  void end_calls(std::uint32_t depth);
  void skip_needless_choices();
  [[nodiscard]] bool is_needless_to_resume(const Exit& exit);
  [[nodiscard]] bool has_solved_outer_unknown(const Exit& exit);
  [[nodiscard]] std::uint32_t waiting() const {
    return static_cast<std::uint32_t>(conditions_.waiting() + unifier_.postponed().size());
  }

  // In garbage.cpp.
  [[nodiscard]] std::size_t bytes_on_stacks() const;
  [[nodiscard]] std::size_t bytes_held() const {
    return unknowns_.store().bytes() + bytes_on_stacks();
  }
  [[nodiscard]] std::size_t bytes_surely_alive() const;
  [[gnu::noinline]] void make_room();
  [[nodiscard]] std::uint32_t choices_worth_keeping() const;
  void forget_choices(std::uint32_t count);
  void compact();
  void compact_frames();
  [[nodiscard]] bool may_merge_with_outer(const Call& call) const;
  void compact_calls();
  void compact_hypotheses();
  void renumber_changes(const Survivors& changes);
  void show_roots(Compaction& compaction);

  // In connectives.cpp.
  [[nodiscard]] std::uint32_t number_of_frame(const RuleFrame& frame) const {
    return static_cast<std::uint32_t>(&frame - frames_.begin());
  }
  [[nodiscard]] Continuation after(const RuleFrame& frame, const Instruction& instruction) const {
    return instruction.next == frame.end ? frame.caller
                                         : Continuation{number_of_frame(frame), instruction.next};
  }
  [[nodiscard]] bool perform_connective(const RuleFrame& frame, const Instruction& instruction);
  void push_alternative(const RuleFrame& frame, std::uint32_t instruction,
                        std::initializer_list<Term> arguments = {});
  [[nodiscard]] bool take_alternative(RuleNumber rewrite);
  [[nodiscard]] bool pose_step(const RuleFrame& frame, const Instruction& instruction);
  [[nodiscard]] bool take_step(RuleNumber rewrite, Term reduct, Term wanted);
  [[nodiscard]] bool is_resumed(const RuleFrame& frame, const Instruction& instruction) const;
  std::uint32_t note_goal(const RuleFrame& frame, const Instruction& instruction,
                          std::span<const OpenedTerm> terms);
  void postpone(const RuleFrame& frame, const Instruction& instruction, std::span<const Term> terms,
                std::span<const Unknown> watched);
  void resume_goals();

  // In negation.cpp.
  void start_negation(const RuleFrame& frame, const Instruction& instruction);
  void assume_only(std::span<const Term> hypotheses);
  [[nodiscard]] bool advance_under_negation(bool has_failed);
  [[nodiscard]] bool may_go_on(Negation& negation);
  [[nodiscard]] Traces traces() const;
  void rewind_negation();
  [[nodiscard]] bool is_tentative(Negation& negation);
  [[nodiscard]] bool is_outer_change(const Negation& negation, std::size_t change) const;
  [[nodiscard]] bool has_solved_outer(const Negation& negation) const;
  void note_doubt(Negation& negation);
  [[nodiscard]] bool refute_negation(const RuleFrame& frame);
  [[nodiscard]] bool end_negation(const RuleFrame& frame);
  Negation pop_negation();

  // In guided.cpp.
  [[nodiscard]] bool prove_as_guided(const Clause& owner, const Instruction& premise);
  [[nodiscard]] bool is_guided() const { return guide_ != nullptr && !is_under_negation(); }
  [[nodiscard]] std::uint32_t alternative_as_guided(const RuleFrame& frame,
                                                    const Instruction& branch);
  void leave_woken_goals_waiting();

  // In near_miss.cpp.
  [[nodiscard]] std::pair<std::size_t, Unification> unify_in_turn(const NearMiss& clause);

  Unknowns& unknowns_;
  Budget& steps_;
  bool keeps_record_;
  Unifier unifier_;
  Instantiator instantiator_;
  ClauseIndex index_;
  Conditions conditions_;
  SingleSteps single_steps_;
  Record record_;
  Guide* guide_ = nullptr;

  State state_;
  Buffer<OpenedTerm> arguments_; ///< of the goal at hand
  Keys keys_{};
  Buffer<RuleFrame> frames_;
  Buffer<OpenedTerm> slots_;    ///< one not yet filled has an old value, so all can be traced
  Buffer<ChoicePoint> choices_; ///< the first is for `restart`
  Buffer<OpenedTerm> saved_arguments_;
  Buffer<Call> calls_; ///< the first is for the whole goal
  Buffer<Term> call_arguments_;
  Buffer<Exit> exits_;
  Buffer<Negation> negations_;
  Buffer<Unknown> awaited_;           ///< on which the verdicts of those depend
  std::size_t last_outer_change_ = 0; ///< where `has_solved_outer_unknown` looks first
  std::uint64_t derived_ = 0;         ///< how often `next` has said so
  std::uint64_t undecided_ = 0;       ///< likewise
  Pulse pulse_;

  std::optional<Collector> collector_;
  Forgets forgets_ = Forgets::nothing;
  std::uint32_t choices_kept_ = 0; ///< by each garbage collection; 0 for all
  bool has_forgotten_choices_ = false;
  bool has_resumed_goal_ = false; ///< its frame holds its number, which collection would change

  bool is_under_way_ = false;
  bool is_stopped_ = false;
  bool was_cut_ = false;
  std::uint32_t most_depth_ = UINT32_MAX;
  std::uint64_t most_steps_ = UINT64_MAX;
  DeadEnd dead_ends_ = 0;
  DeadEnd last_dead_end_ = 0;
  Blame blame_;
  bool is_moot_ = false; ///< whether a dead end here would be moot
  std::uint32_t failed_step_ = Record::none;
  std::optional<Term> missed_reduct_;
  Unifier::Mark before_goal_{}; ///< while a record is kept
};

} // namespace codb::derive
