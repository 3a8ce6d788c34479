#include "session/slow_rules_watch.hpp"

#include "base/text.hpp"
#include "reduce/rule_race.hpp"

namespace codb {

void SlowRulesWatch::start(std::string_view obstacle) {
  if (!session_.client().hint) return;
  stop();
  obstacle_ = obstacle;
  last_check_ = Clock::now();
}

void SlowRulesWatch::check() {
  if (obstacle_.empty()) return;
  const Clock::time_point now = Clock::now();
  spent_ += now - std::exchange(last_check_, now);
  if (spent_ < std::chrono::seconds(1)) return;
  spent_ = {};
  // Rules with binders would stay on the stepper under `applicative`.
  const bool may_be_eager = !have_binders(session_.description()->rules);
  session_.hint_once(join("these rules run step by step, which is slow, because ", obstacle_,
                          "; to compile them, add ",
                          may_be_eager ? "'strategy applicative' or " : "",
                          "'strategy lazy' to this file, which may give another result"));
}

void SlowRulesWatch::stop() {
  check();
  obstacle_ = {};
}

} // namespace codb
