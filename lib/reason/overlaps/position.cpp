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

Buffer<Term> parts_down_to(const Store& store, Term term, std::span<const std::uint32_t> position) {
  Buffer<Term> parts(1, term);
  Buffer<Argument> arguments;
  for (const std::uint32_t argument : position) {
    arguments.clear();
    add_arguments(store, parts.back(), arguments);
    parts.push(arguments[argument].body);
  }
  return parts;
}

Term replaced_at(Store& store, Term term, std::span<const std::uint32_t> position, Term part) {
  const Buffer<Term> ancestors = parts_down_to(store, term, position);
  Buffer<Argument> arguments;
  for (std::size_t depth = position.size(); depth-- > 0;) {
    arguments.clear();
    add_arguments(store, ancestors[depth], arguments);
    arguments[position[depth]].body = part;
    part = with_arguments(store, ancestors[depth], arguments);
  }
  return part;
}

Term marked_at(Store& store, Term term, std::span<const std::uint32_t> position) {
  const Term part = parts_down_to(store, term, position).back();
  return replaced_at(store, term, position, bind(store, Label::mark, 0, part));
}

} // namespace codb
