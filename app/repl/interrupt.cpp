#include "app/repl/interrupt.hpp"

#include <csignal>

namespace codb {
namespace {

std::atomic<Cancellation*> cancelled_by_ctrl_c{nullptr};

} // namespace

void cancel_on_ctrl_c(Cancellation& cancellation) {
  cancelled_by_ctrl_c = &cancellation;
  struct sigaction action {}; // without SA_RESTART
  action.sa_handler = [](int) { cancelled_by_ctrl_c.load()->request(); };
  sigaction(SIGINT, &action, nullptr);
}

bool is_interrupted() {
  const Cancellation* cancellation = cancelled_by_ctrl_c;
  return cancellation != nullptr && cancellation->is_requested();
}

} // namespace codb
