#include "app/commands/commands.hpp"
#include "app/graphviz.hpp"
#include "core/graph.hpp"
#include "write/dot.hpp"

namespace codb {

void answer_draw(Task& task) {
  const Settings& settings = task.settings();
  Term term = task.term();
  if (!settings.keep_names) term.node = HintEraser(task.store()).erase(term.node);
  Output dot;
  write_dot(dot, {task.store(), task.context().syntax(), task.item().scope, term});
  const std::string picture =
      settings.draws_dot ? std::string(dot.view()) : lay_out_as_svg(dot.view());
  if (settings.max_output != 0 && picture.size() > settings.max_output) {
    throw OutputTooLarge(settings.max_output);
  }
  if (settings.json) {
    JsonObject record = task.start_record();
    record.add_string("form", settings.draws_dot ? "dot" : "svg");
    record.add_string("text", picture);
    record.close();
  } else {
    task.out().put(picture);
  }
  task.end_line();
}

} // namespace codb
