#include "app/commands/commands.hpp"
#include "app/presenter.hpp"

namespace codb {

void answer_convert(Task& task) { Presenter(task).write_line(task.term()); }

} // namespace codb
