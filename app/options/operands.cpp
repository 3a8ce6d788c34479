#include "app/options/operands.hpp"

#include "base/text.hpp"
#include "command/exit_status.hpp"

namespace codb {

void Operands::declare(Flags& flags) {
  flags.heading(Options::Heading::input);
  flags.inputs("-e,--expr", "TEXT", "Read TEXT as if it were a file; repeatable", arguments);
}

void Operands::declare_with_endings(Flags& flags) {
  declare(flags);
  flags.value("--ext", "ENDING", "A folder stands for its files that end so; repeatable",
              [this](auto& name, auto& text) {
                refuse_if(text.empty() || text == "." ||
                              text.find_first_of("/*,") != std::string::npos,
                          join(name, ": expected one ending, such as .txt; found ", quote(text)));
                endings.push_back(in_lower_case(join(text.starts_with('.') ? "" : ".", text)));
              });
}

} // namespace codb
