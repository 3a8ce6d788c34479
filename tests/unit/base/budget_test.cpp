#include "base/budget.hpp"
#include "base/buffer.hpp"

#include <doctest/doctest.h>
#include <thread>

namespace codb::testing {
namespace {

std::optional<Reason> reason_for_stopping(const std::function<void()>& task) {
  try {
    task();
    return std::nullopt;
  } catch (const Failure& failure) {
    return failure.reason();
  }
}

std::optional<Reason> taking_kibibytes(std::size_t count) {
  return reason_for_stopping([&] { Buffer<char>().make_room(count << 10U); });
}

TEST_CASE("each limit of a budget has its own reason") {
  Budget budget({.steps = 3, .work = 5});
  budget.add_steps(3);
  CHECK(reason_for_stopping([&] { budget.add_steps(1); }) == Reason::step_limit);
  CHECK(budget.covers([&] { budget.add_work(5); }));
  CHECK(reason_for_stopping([&] { budget.add_work(1); }) == Reason::work_limit);
}

TEST_CASE("an inner budget tightens the limit on memory, and the outer one is then restored") {
  Budget outer({.memory = std::size_t{512} << 10U});
  const Budget::Scope in_outer(outer);
  {
    Budget tighter({.memory = std::size_t{128} << 10U});
    const Budget::Scope scope(tighter);
    CHECK(taking_kibibytes(256) == Reason::memory_limit);
  }
  {
    Budget looser({.memory = std::size_t{4096} << 10U});
    const Budget::Scope scope(looser);
    CHECK(taking_kibibytes(1024) == Reason::memory_limit);
  }
  CHECK(taking_kibibytes(256) == std::nullopt);
  CHECK(taking_kibibytes(1024) == Reason::memory_limit);
}

TEST_CASE(
    "an outer budget's time and cancellation hold inside, but not for work that stands alone") {
  Cancellation cancellation;
  Budget outer({.seconds = 1e-6});
  const Budget::Scope in_outer(outer, {.cancellation = &cancellation});
  std::this_thread::sleep_for(std::chrono::milliseconds(1));
  Budget inner({.seconds = 1000});
  const Budget::Scope in_inner(inner);
  CHECK(reason_for_stopping(check_budget) == Reason::time_limit);
  std::thread([&] { cancellation.request(); }).join();
  CHECK(reason_for_stopping(check_budget) == Reason::cancelled);

  Budget alone;
  const Budget::Scope in_alone(alone, {});
  CHECK(reason_for_stopping(check_budget) == std::nullopt);
}

} // namespace
} // namespace codb::testing
