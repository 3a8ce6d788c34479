#include "reason/overlaps/position.hpp"

#include <vector>

namespace codb {

Term with_arguments(Store& store, Term term, std::span<const Argument> arguments) {
  if (arguments.empty()) return term;
  std::vector<Term> members;
  for (const Argument& argument : arguments)
    members.push_back(bind(store, Label::none, argument.binds(), argument.body, argument.hint));
  return has_variable_head(store, term.node)
             ? apply_variable(store, left_of(store, term), members)
             : construct(store, store.label(term.node), members, term.scope());
}

Term replaced_at(Store& store, Term term, std::span<const std::uint32_t> position, Term part) {
  Buffer<Term> ancestors;
  Buffer<Argument> arguments;
  for (const std::uint32_t argument : position) {
    ancestors.push(term);
    arguments.clear();
    add_arguments(store, term, arguments);
    term = arguments[argument].body;
  }
  for (std::size_t depth = position.size(); depth-- > 0;) {
    arguments.clear();
    add_arguments(store, ancestors[depth], arguments);
    arguments[position[depth]].body = part;
    part = with_arguments(store, ancestors[depth], arguments);
  }
  return part;
}

} // namespace codb
