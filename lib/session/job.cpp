#include "session/job.hpp"

namespace codb {
namespace {

const Question& no_question() {
  static const Question none;
  return none;
}

} // namespace

Job::InForce::InForce(Job& job)
    : budget(job.budget_, {&job.account_, &job.session_.cancellation(),
                           job.meanwhile_ ? &job.meanwhile_ : nullptr, job.session_.client().native,
                           job.session_.client().collecting}),
      forest(job.forest_) {}

Job::Job(const Session& session, std::function<void()> meanwhile)
    : session_(session), meanwhile_(std::move(meanwhile)), account_(&session.memory()),
      question_(&no_question()) {
  const Client& client = session.client();
  if (!client.hint && !client.meanwhile) return;
  meanwhile_ = [this, &client, other = std::move(meanwhile_)] {
    if (other) other();
    if (client.meanwhile) client.meanwhile();
    if (client.hint) slow_rules_.check();
  };
}

Job::~Job() {
  const InForce in_force(*this); // so that the memory goes back to this job's account
  store_.reset();
  code_cache_.reset();
}

void Job::start(const Question& question) {
  finish();
  question_ = &question;
  const Settings& settings = session_.settings();
  budget_ = Budget({.memory = settings.limits.max_memory,
                    .seconds = settings.limits.timeout.value_or(settings.needs.default_seconds)});
  std::vector<Effort> efforts = std::move(stats_.efforts);
  efforts.clear();
  stats_ = {};
  stats_.efforts = std::move(efforts);
  caveats_ = {};
  warnings_.clear();
  static_cast<void>(account_.was_crowded_out());
}

void Job::start() { start(no_question()); }

void Job::finish() {
  question_ = &no_question();
  slow_rules_.stop();
  if (!store_) return;
  const InForce in_force(*this);
  store_.reset();
}

Store& Job::make_store() { return store_.emplace(item().terms.steps.size() / 2); }

std::vector<Term> Job::terms_of(const ParsedItem& item) {
  return to_co_de_bruijn(store(), item.terms, static_cast<Width>(item.scope.size()));
}

const DeBruijn* Job::try_directly(const ParsedItem& item, const Reduction& reduction, Work moves) {
  const LimitSettings& limits = session_.limits();
  constexpr double ample_seconds = 0.01;
  const bool is_short_of_time = limits.timeout.value_or(0) > 0 && limits.timeout < ample_seconds;
  // The stats give the engines' own counts.
  if (limits.stats || is_short_of_time || !syntax().is_lambda()) return nullptr;
  std::optional<DirectEvaluator::Fuel> fuel = direct_fuel(reduction, limits.max_memory);
  if (!fuel || !direct_.is_worth_trying()) return nullptr;
  fuel->moves = moves;
  constexpr unsigned tries_between_checks = 64; // a look at the clock costs as much as a tiny term
  if (++direct_tries_ % tries_between_checks == 0 || is_cancelled()) check_budget();
  return direct_.normalise(item.terms, static_cast<Width>(item.scope.size()), *fuel, item.is_plain);
}

std::vector<Term> Job::terms_to_reduce(const ParsedItem& item, const Reduction& reduction,
                                       Work moves) {
  const DeBruijn* normal = try_directly(item, reduction, moves);
  return to_co_de_bruijn(store(), normal != nullptr ? *normal : item.terms,
                         static_cast<Width>(item.scope.size()));
}

Reduction Job::with_cache(Reduction reduction) {
  reduction.code_cache = &*code_cache_;
  return reduction;
}

std::optional<Term> Job::try_rewriting(const Reduction& reduction) {
  constexpr std::uint64_t least_memory = std::uint64_t{64} << 20U;
  const LimitSettings& limits = session_.limits();
  // The stats give the engines' own counts, and under a tight limit the engines may fail.
  if (limits.stats || session_.style().keep_names ||
      (limits.max_memory != 0 && limits.max_memory < least_memory))
    return std::nullopt;
  return rewriter_.normalise(store(), item().terms, static_cast<Width>(item().scope.size()),
                             reduction, described_fuel(reduction, limits.max_memory));
}

Reduction Job::will_reduce_by(const Reduction& reduction) {
  stats_.obstacle_to_lazy = session_.obstacle_to_lazy(reduction);
  slow_rules_.start(stats_.obstacle_to_lazy);
  Reduction own = with_cache(reduction);
  if (!stats_.obstacle_to_lazy.empty()) own.proves_confluence = &proves_confluence_;
  return own;
}

bool Job::proves_confluence(Work work) {
  if (!session_.proves_confluence(work)) return false;
  stats_.obstacle_to_lazy = {};
  slow_rules_.stop();
  return true;
}

void Job::warn(Code code, Message message) {
  warnings_.push_back(Diagnostic::warning(code, item().location, std::move(message)));
}

} // namespace codb
