#include "app/commands/commands.hpp"
#include "app/presenter.hpp"

namespace codb {

void answer_nf(Task& task) {
  const Term normal = task.normalise(task.term());
  Presenter(task).write_line(normal);
}

} // namespace codb
