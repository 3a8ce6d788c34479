#include "answer/normalisers/against.hpp"

#include "base/text.hpp"
#include "reason/generate/shrinker.hpp"

#include <chrono>

namespace codb {
namespace {

/// The most terms for one start of the normaliser. It bounds the memory of a long test.
constexpr std::uint64_t terms_per_run = 10'000;

std::vector<ParsedItem> terms_in(const Session& session, const Input& input,
                                 const ReadOptions& options) {
  const std::function<void()> nothing_to_flush = [] {};
  InputReader reader(session.definitions(), input, options, nothing_to_flush);
  std::vector<ParsedItem> items;
  while (std::optional<ParsedItem> item = reader.next()) {
    if (item->role == ParsedItem::Role::term || item->status != Status::ok)
      items.push_back(std::move(*item));
  }
  return items;
}

/// An input is in the form of the normaliser's answers, or else in the named form.
std::vector<ParsedItem> given_terms(const Session& session, const Input& input) {
  const auto is_faulty = [](const ParsedItem& item) { return item.status != Status::ok; };
  std::vector<ParsedItem> items =
      terms_in(session, input, session.read_options(input.relative_path));
  const auto faulty = std::ranges::find_if(items, is_faulty);
  if (faulty == items.end()) return items;
  if (input.kind != Input::Kind::standard_input) {
    std::vector<ParsedItem> named = terms_in(session, input, session.named_options());
    if (std::ranges::none_of(named, is_faulty)) return named;
  }
  throw ImportedError(faulty->failure(), faulty->diagnostics.back().location);
}

class NormaliserTest {
public:
  NormaliserTest(Job& job, const Normaliser& normaliser, const AgainstSettings& settings)
      : job_(job), settings_(settings), examiner_(job.session(), normaliser),
        terms_(job, job.session().reduction(settings.reduction), settings.terms, count() / 4) {}

  AgainstResult run(std::span<const Input> inputs) {
    std::vector<ParsedItem> given;
    for (const Input& input : inputs)
      std::ranges::move(given_terms(job_.session(), input), std::back_inserter(given));
    for (std::span<const ParsedItem> rest = given; !rest.empty() && !result_.failed;) {
      const auto length =
          static_cast<std::size_t>(std::min<std::uint64_t>(rest.size(), terms_per_run));
      try_given(std::exchange(rest, rest.subspan(length)).first(length));
    }
    if (settings_.seconds > 0) try_for_a_time();
    for (std::uint64_t left = settings_.seconds > 0 ? 0 : count(); left > 0 && !result_.failed;) {
      const std::uint64_t length = std::min(left, terms_per_run);
      left = try_generated(length) ? left - length : 0;
    }
    return std::move(result_);
  }

private:
  [[nodiscard]] std::uint64_t count() const {
    return settings_.terms.count.value_or(terms_per_run);
  }

  void try_given(std::span<const ParsedItem> items) {
    Store store;
    std::vector<TrialTerm> trials;
    for (const ParsedItem& item : items) {
      const auto width = static_cast<Width>(item.scope.size());
      try {
        trials.push_back(
            terms_.trial_of(store, item.scope, to_co_de_bruijn(store, item.terms, width).front()));
      } catch (const Failure& failure) {
        if (failure.reason() == Reason::cancelled) throw;
        job_.warnings().push_back(Diagnostic::warning(
            Code::ignored_input, item.location, join("this term is skipped: ", failure.message())));
        ++result_.skipped;
      }
    }
    try_all(store, trials);
  }

  /// False if it found no term to try.
  bool try_generated(std::uint64_t length) {
    Store store;
    std::vector<TrialTerm> trials;
    while (trials.size() < length) {
      const double growth =
          2 * static_cast<double>(trials.size() + 1) / static_cast<double>(length);
      std::optional<TrialTerm> trial = terms_.next(store, std::min(growth, 1.0));
      if (!trial) break;
      trials.push_back(std::move(*trial));
    }
    try_all(store, trials);
    return !trials.empty();
  }

  /// Each run is as long as the time left allows, at the rate so far.
  void try_for_a_time() {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point started = Clock::now();
    double done = 0;
    for (double length = 100; length >= 1 && !result_.failed;) {
      if (!try_generated(static_cast<std::uint64_t>(length))) return;
      done += length;
      const double spent = std::chrono::duration<double>(Clock::now() - started).count();
      length =
          std::min({4 * length, double{terms_per_run}, done * (settings_.seconds / spent - 1)});
    }
  }

  void try_all(Store& store, std::span<const TrialTerm> trials) {
    std::optional<Mistake> mistake = examiner_.find_mistake(store, trials, settings_.patience);
    if (!mistake) {
      result_.cases += trials.size();
      return;
    }
    const auto found = std::ranges::find(trials, mistake->trial.term, &TrialTerm::term);
    result_.cases += static_cast<std::uint64_t>(found - trials.begin()) + 1;
    if (mistake->whole_input.empty()) mistake = shrunk(store, std::move(*mistake));
    result_.failed = {terms_.named_term(store, mistake->trial),
                      terms_.named_result(store, mistake->trial), std::move(*mistake)};
  }

  /// Shrinking meets many hangs, so it waits only briefly. The last must hang for the whole time.
  [[nodiscard]] Mistake shrunk(Store& store, Mistake first) {
    const double startup = examiner_.seconds_for_nothing(settings_.patience);
    const double brief =
        settings_.patience == 0 ? 0 : std::min(settings_.patience, 0.2 + 4 * startup);
    Mistake least = first;
    while (std::optional<Mistake> simpler = simpler_mistake(store, least.trial, brief))
      least = std::move(*simpler);
    if (least.kind != Mistake::Kind::hang || least.trial.term == first.trial.term) return least;
    return examiner_.find_mistake(store, {&least.trial, 1}, settings_.patience)
        .value_or(std::move(first));
  }

  /// The candidates go to the normaliser in runs, the smallest of each first.
  [[nodiscard]] std::optional<Mistake> simpler_mistake(Store& store, const TrialTerm& failing,
                                                       double patience) {
    constexpr std::size_t candidates_per_run = 200;
    std::vector<TrialTerm> candidates;
    std::optional<Mistake> found;
    const auto try_candidates = [&] {
      std::ranges::stable_sort(
          candidates, {}, [&](const TrialTerm& trial) { return store.tree_size(trial.term.node); });
      found = examiner_.find_mistake(store, std::exchange(candidates, {}), patience);
      if (found && !found->whole_input.empty()) found.reset();
      return found.has_value();
    };
    const auto take = [&](std::span<const Term> simpler) {
      constexpr std::uint64_t most_candidates = 20'000;
      if (++candidates_seen_ > most_candidates) return true;
      if (auto trial = terms_.quick_trial_of(store, *failing.scope, simpler.front()))
        candidates.push_back(std::move(*trial));
      return candidates.size() == candidates_per_run && try_candidates();
    };
    std::vector<Kind> scope;
    for (const Variable& variable : *failing.scope) scope.push_back(variable.kind);
    const Term term = failing.term;
    const Kind kind{{},
                    has_variable_head(store, term.node)
                        ? scope[number_of(head_of(store, term))].result
                        : job_.syntax().constructor(store.label(term.node)).sort};
    Shrinker(store, job_.syntax(), terms_.generator()).offer(scope, {&term, 1}, {&kind, 1}, take);
    if (!found) try_candidates();
    return found;
  }

  Job& job_;
  const AgainstSettings& settings_;
  Examiner examiner_;
  TrialTerms terms_;
  std::uint64_t candidates_seen_ = 0;
  AgainstResult result_{.patience = settings_.patience};
};

} // namespace

AgainstResult tested(Job& job, const Normaliser& normaliser, std::span<const Input> inputs,
                     const AgainstSettings& settings) {
  return NormaliserTest(job, normaliser, settings).run(inputs);
}

} // namespace codb
