#include "command/catalogue.hpp"

#include "command/comparing/check.hpp"
#include "command/comparing/diff.hpp"
#include "command/per_term/per_term.hpp"
#include "command/standalone/confluence.hpp"
#include "command/standalone/execute.hpp"
#include "command/standalone/falsify.hpp"
#include "command/standalone/generate.hpp"

namespace codb {

std::unique_ptr<Command> make_command(std::string_view name) {
  if (name == "nf") return nf_command();
  if (name == "convert") return convert_command();
  if (name == "subst") return subst_command();
  if (name == "trace") return trace_command();
  if (name == "info") return info_command();
  if (name == "draw") return draw_command({});
  if (name == "type") return type_command();
  if (name == "unify") return unify_command();
  if (name == "derive") return derive_command();
  if (name == "check") return std::make_unique<CheckCommand>();
  if (name == "diff") return std::make_unique<DiffCommand>();
  if (name == "execute") return execute_command();
  if (name == "confluence") return std::make_unique<ConfluenceCommand>();
  if (name == "generate") return generate_command();
  if (name == "falsify") return std::make_unique<FalsifyCommand>();
  return nullptr;
}

} // namespace codb
