#pragma once

#include "reduce/compiled/code_cache.hpp"
#include "reduce/direct/rewriter.hpp"
#include "session/question.hpp"
#include "session/session.hpp"
#include "session/slow_rules_watch.hpp"

namespace codb {

/// What the work on a question has cost besides time and memory. It is filled in even if that
/// fails.
struct Stats {
  std::vector<Effort> efforts;
  std::string_view step = "beta step"; ///< what the efforts count, in the lambda calculus
  std::string note;
  std::string_view obstacle_to_lazy; ///< why `auto` has to mean `normal`, if it does
};

/// What a job has found that a whole run should warn of, but only once.
struct Caveats {
  bool has_different_normal_forms = false; ///< which says little if the rules are not confluent
  bool prints_true_as_zero = false;        ///< `\a b. a` is both `true` and Scott's zero
};

/// The work on one question: its store, its forest of wide thinnings, its memory account and its
/// budget. A job owns all of them, so it may be made on one thread, run on a second and freed on a
/// third, one at a time.
///
///   Job job(session);
///   job.start(question);
///   const TermResult result = job.run([&] { return normal_form(job, reduction); });
///
/// Whatever uses the job's terms must do so inside `run`. To start again keeps the free blocks, the
/// direct evaluator's arrays and the compiled rules, which matters for small terms, but no result.
class Job {
public:
  /// `meanwhile` is called now and then during long work. The session must outlive the job.
  explicit Job(const Session& session, std::function<void()> meanwhile = {});
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  /// With an empty store, and the whole of the session's limits. `question` must stay as it is
  /// until the job is finished.
  void start(const Question& question);
  /// Likewise, for work that is not on any one question.
  void start();
  /// Frees the store.
  void finish();

  /// Calls `task` within the job's limits. Throws Failure when one is reached, or if the session
  /// is cancelled.
  auto run(auto task) {
    const InForce in_force(*this);
    return task();
  }

  [[nodiscard]] const Session& session() const { return session_; }
  [[nodiscard]] const Style& style() const { return session_.style(); }
  [[nodiscard]] const Syntax& syntax() const { return session_.syntax(); }
  [[nodiscard]] const Question& question() const { return *question_; }
  [[nodiscard]] const ParsedItem& item() const { return question_->item; }
  [[nodiscard]] Store& store() { return store_ ? *store_ : make_store(); }

  /// The terms of `item`, in the store.
  [[nodiscard]] std::vector<Term> terms_of(const ParsedItem& item);
  [[nodiscard]] Term term() { return terms_of(item()).front(); }

  /// The beta normal forms of the terms of `item`, if so many `moves` of the direct evaluator find
  /// them. They stand in for those terms in any reduction or comparison up to beta, which then has
  /// little left to do. They last until the next call, and are in no store.
  [[nodiscard]] const DeBruijn* try_directly(const ParsedItem& item, const Reduction& reduction,
                                             Work moves = DirectEvaluator::most_moves);
  /// As `terms_of`, for a caller that wants only what `reduction` makes of them: they may have been
  /// normalised already.
  [[nodiscard]] std::vector<Term> terms_to_reduce(const ParsedItem& item,
                                                  const Reduction& reduction,
                                                  Work moves = DirectEvaluator::most_moves);

  /// A budget with the session's limit on steps.
  [[nodiscard]] Budget step_budget() const { return Budget({.steps = session_.max_steps()}); }
  /// The normal form of the item's term by a description's rules, if the direct rewriter finds it.
  [[nodiscard]] std::optional<Term> try_rewriting(const Reduction& reduction);
  /// `reduction`, with this job's cache of compiled rules.
  [[nodiscard]] Reduction with_cache(Reduction reduction);
  /// The same, and notes in the stats why it has to go step by step, if it does.
  [[nodiscard]] Reduction will_reduce_by(const Reduction& reduction);

  /// Adds a warning about the item.
  void warn(Code code, Message message);
  [[nodiscard]] std::vector<Diagnostic>& warnings() { return warnings_; }
  [[nodiscard]] Caveats& caveats() { return caveats_; }
  [[nodiscard]] Stats& stats() { return stats_; }
  [[nodiscard]] std::size_t peak_memory() const { return budget_.peak_memory(); }
  /// Whether it has been refused memory while other jobs held some, since it was started.
  [[nodiscard]] bool was_crowded_out() { return account_.was_crowded_out(); }

private:
  /// Makes the job's budget and forest those of this thread.
  struct InForce {
    explicit InForce(Job& job);
    Budget::Scope budget;
    bit_tree::Forest::Scope forest;
  };

  [[nodiscard]] Store& make_store();
  [[nodiscard]] bool proves_confluence(Work work);

  const Session& session_;
  SlowRulesWatch slow_rules_{session_};
  std::function<bool(Work)> proves_confluence_ = [this](Work work) {
    return proves_confluence(work);
  };
  std::function<void()> meanwhile_;
  memory::Account account_;
  bit_tree::Forest forest_;
  DirectRewriter rewriter_;
  std::optional<compiled::CodeCache> code_cache_{std::in_place};
  DirectEvaluator direct_;
  unsigned direct_tries_ = 0;

  const Question* question_;
  Budget budget_;
  std::optional<Store> store_; ///< made when first wanted, inside `run`, since that too may fail
  Stats stats_;
  Caveats caveats_;
  std::vector<Diagnostic> warnings_;
};

} // namespace codb
