#include "base/budget.hpp"

#include "base/text.hpp"

#include <array>
#include <cstdio>

namespace codb {
namespace {

/// One of the library's two thread-local variables; bit_forest.cpp has the other. Every Buffer and
/// every long loop needs it, and to pass it to them all would cost more than it would show.
constinit thread_local Budget::Scope* current_scope = nullptr;

} // namespace

void Budget::add_work_as_steps(Work work) {
  constexpr std::uint64_t steps_between_checks = 256;
  work_short_of_step_ += work;
  if (work_short_of_step_ < work_per_step) return;
  const std::uint64_t steps = work_short_of_step_ / work_per_step;
  work_short_of_step_ %= work_per_step;
  if (steps_ % steps_between_checks + steps >= steps_between_checks) check_budget();
  add_steps(steps);
}

void Budget::stop_at_step_limit() const {
  throw Failure(Reason::step_limit,
                join("step limit of ", most_steps_, " reached", Advice::raise_step_limit));
}

void Budget::stop_at_work_limit() { throw Failure(Reason::work_limit, "work limit reached"); }

Budget::Scope::Scope(Budget& budget)
    : Scope(budget, current_scope != nullptr ? current_scope->host_ : Host{}, current_scope) {}

Budget::Scope::Scope(Budget& budget, const Host& host) : Scope(budget, host, nullptr) {}

Budget::Scope::Scope(Budget& budget, const Host& host, Scope* outer)
    : budget_(budget), host_(host), outer_(outer), previous_(std::exchange(current_scope, this)) {
  if (host_.account == nullptr) host_.account = &own_account_.emplace();
  if (!budget.memory_before_) budget.memory_before_ = host_.account->in_use();
  outer_bounds_ = host_.account->limit_to(budget.limits_.memory, *budget.memory_before_);
  if (is_timed()) started_ = Clock::now() - budget.time_used_;
}

Budget::Scope::~Scope() {
  if (is_timed()) budget_.time_used_ = Clock::now() - started_;
  const memory::Bytes gain = host_.account->restore(outer_bounds_) - *budget_.memory_before_;
  if (gain > 0)
    budget_.peak_memory_ = std::max(budget_.peak_memory_, static_cast<std::size_t>(gain));
  current_scope = previous_;
}

Budget::Scope* Budget::Scope::current() { return current_scope; }

void Budget::Scope::check_time() const {
  const double allowed = budget_.limits_.seconds;
  if (allowed <= 0 || std::chrono::duration<double>(Clock::now() - started_).count() < allowed)
    return;
  std::array<char, 32> seconds{};
  std::snprintf(seconds.data(), seconds.size(), "%g", allowed);
  throw Failure(Reason::time_limit,
                join("time limit of ", seconds.data(), " s reached", Advice::raise_time_limit));
}

void check_budget() {
  if (current_scope == nullptr) return;
  if (const auto* meanwhile = current_scope->host_.meanwhile) off_the_clock(*meanwhile);
  if (is_cancelled()) throw Failure(Reason::cancelled, "interrupted");
  for (const Budget::Scope* scope = current_scope; scope != nullptr; scope = scope->outer_)
    scope->check_time();
}

bool is_cancelled() {
  const Cancellation* cancellation =
      current_scope != nullptr ? current_scope->host().cancellation : nullptr;
  return cancellation != nullptr && cancellation->is_requested();
}

void off_the_clock(const std::function<void()>& wait) {
  Budget::Scope* timed = current_scope;
  while (timed != nullptr && !timed->is_timed()) timed = timed->outer_;
  if (timed == nullptr) return wait();
  const auto stopped = std::chrono::steady_clock::now();
  wait();
  const auto waited = std::chrono::steady_clock::now() - stopped;
  for (; timed != nullptr; timed = timed->outer_) timed->started_ += waited;
}

} // namespace codb
