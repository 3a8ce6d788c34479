#include "reason/cases/blanks.hpp"

namespace codb::cases {

void Blanks::find() {
  const Store& store = problem_.unknowns().store();
  images_ = problem_.images();
  sizes_.assign(images_.size(), 0);
  blanks_.clear();
  if (seen_.size() > 0) seen_ = {};
  field_kinds_.clear();
  unvisited_.clear();
  context_.clear();
  for (const Variable& constant : problem_.constants()) context_.push({&constant.kind});
  for (std::size_t at = 0; at < images_.size(); ++at) {
    unvisited_.push({open_argument(store, images_[at]), &problem_.asked()[at].kind});
    // A term that shares its parts may be vast as a tree, and then no size bound admits it.
    constexpr std::uint64_t most_worth_walking = 10'000'000;
    for (; !unvisited_.empty() && sizes_[at] < most_worth_walking; pulse_.beat())
      visit(unvisited_.pop(), at);
    if (!unvisited_.empty()) sizes_[at] = UINT64_MAX;
    unvisited_.clear();
  }
}

void Blanks::visit(const Unvisited& part, std::size_t image) {
  const Unknowns& unknowns = problem_.unknowns();
  const Term body = part.argument.body;
  if (!unknowns.occur_in(body.node)) {
    sizes_[image] += unknowns.store().tree_size(body.node);
    return;
  }
  ++sizes_[image];
  context_.truncate(body.scope() - part.argument.binds());
  for (const Kind& parameter : part.kind->parameters) context_.push({&parameter});
  if (unknowns.is_flexible(body)) add_blank(body, part.kind->result, image);
  else add_arguments_of(body, sizes_[image]);
}

void Blanks::add_blank(Term flexible, Sort sort, std::size_t image) {
  Unknowns& unknowns = problem_.unknowns();
  const Unknown unknown = unknowns.open(flexible, spine_);
  if (std::exchange(seen_.find_or_add(unknown, false), true)) return;
  Kind kind{{}, sort};
  kind.parameters.reserve(spine_.size());
  for (const Term argument : spine_) {
    const std::optional<Level> given = variable_given(unknowns.store(), argument);
    // Any other argument is passed over, since no term has a variable that stands for data.
    kind.parameters.push_back(given ? *context_[number_of(*given)].kind : Kind{{}, Sort::string});
  }
  blanks_.push_back({unknown, std::move(kind), image});
}

void Blanks::add_arguments_of(Term rigid, std::uint64_t& size) {
  const Unknowns& unknowns = problem_.unknowns();
  const Store& store = unknowns.store();
  const std::size_t first = unvisited_.size();
  arguments_.clear();
  add_arguments(store, rigid, arguments_);
  if (has_variable_head(store, rigid.node)) {
    const Kind* parameter = context_[number_of(head_of(store, rigid))].kind->parameters.data();
    for (const Argument& argument : arguments_) unvisited_.push({argument, parameter++});
  } else {
    FieldCursor fields(syntax_.constructor(store.label(rigid.node)));
    for (const Argument& argument : arguments_) {
      const NodeId node = argument.body.node;
      if (!unknowns.occur_in(node)) size += store.tree_size(node);
      else unvisited_.push({argument, &field_kinds_.emplace_back(fields.kind())});
      const bool is_count = !fields.field().count_name.empty();
      fields.advance(
          is_count ? static_cast<std::uint64_t>(std::get<std::int64_t>(store.datum(node))) : 0);
    }
  }
  std::reverse(unvisited_.begin() + first, unvisited_.end());
}

Equation Blanks::filling(const Blank& blank, Term value) {
  Unknowns& unknowns = problem_.unknowns();
  const Term body = open_argument(unknowns.store(), in_scope(value, unknowns.constants())).body;
  spine_.clear();
  for (Width level = unknowns.constants(); level < body.scope(); ++level)
    spine_.push_back(variable(Level{level}, body.scope()));
  return {unknowns.apply(blank.unknown, spine_, body.scope()), body};
}

} // namespace codb::cases
