#include "reason/unknown_namer.hpp"

#include "base/fresh_name.hpp"
#include "base/text.hpp"
#include "reason/unknowns_as_variables.hpp"
#include "term/eta.hpp"

#include <algorithm>
#include <numeric>

namespace codb {
namespace {

bool binds_higher_kind(const Field& field) {
  return std::ranges::any_of(field.parameters,
                             [](const Field& bound) { return !bound.parameters.empty(); });
}

} // namespace

UnknownNamer::UnknownNamer(Problem& problem, const Syntax& syntax, Names names)
    : problem_(problem), unknowns_(problem.unknowns()), store_(unknowns_.store()), syntax_(syntax),
      style_(names) {}

void UnknownNamer::prepare() {
  if (std::exchange(is_prepared_, true)) return;
  for (const Variable& asked : problem_.asked()) taken_.insert(asked.name);
  for (const Variable& constant : problem_.constants()) taken_.insert(constant.name);
  images_ = problem_.images();
  for (std::size_t at = 0; at < images_.size(); ++at) learn_from_image(at);
}

/// The first image that is just an open unknown decides the order of its parameters. So the answer
/// does not depend on which way round two unknowns were joined.
void UnknownNamer::learn_from_image(std::size_t asked) {
  const Term body = open_argument(store_, images_[asked]).body;
  if (!unknowns_.is_flexible(body)) return;
  const Unknown unknown = unknowns_.open(body, spine_);
  const auto parameter = [&](std::uint32_t at) { return number_of(spine_[at].thinning.first()); };
  const auto is_parameter = [&](Term argument) {
    return argument.node == NodeId::variable &&
           number_of(argument.thinning.first()) >= unknowns_.constants();
  };
  if (!std::ranges::all_of(spine_, is_parameter)) return;
  const Variable& owner = problem_.asked()[asked];
  const bool keeps_name = style_ == Names::users && static_cast<std::size_t>(unknown) == asked;
  const bool may_be_first = style_ == Names::canonical || keeps_name ||
                            static_cast<std::size_t>(unknown) >= images_.size();
  if (!may_be_first || open_.contains(unknown)) return;
  Open found{{keeps_name ? owner.name : "", {{}, owner.kind.result}}, {}};
  found.order.resize(spine_.size());
  std::iota(found.order.begin(), found.order.end(), 0);
  std::ranges::sort(found.order, {}, parameter);
  if (std::ranges::adjacent_find(found.order, {}, parameter) != found.order.end()) return;
  for (const std::uint32_t at : found.order) {
    found.variable.kind.parameters.push_back(
        owner.kind.parameters[parameter(at) - unknowns_.constants()]);
  }
  open_.emplace(unknown, std::move(found));
}

NamedTerm UnknownNamer::name(Term term, const Scope& locals, const Kind* kind) {
  prepare();
  return name_resolved(unknowns_.resolved(term), locals, kind);
}

std::vector<NamedTerm> UnknownNamer::name_images() {
  prepare();
  std::vector<NamedTerm> named;
  for (std::size_t at = 0; at < images_.size(); ++at)
    named.push_back(name_resolved(images_[at], {}, &problem_.asked()[at].kind));
  return named;
}

bool UnknownNamer::has_shown(Unknown unknown) const {
  const auto found = open_.find(unknown);
  return found != open_.end() && !found->second.variable.name.empty();
}

const std::string& UnknownNamer::name_of(Unknown unknown) {
  prepare();
  std::string& name = open_[unknown].variable.name;
  if (name.empty()) {
    name = next_free_name(
        numbered_, [](std::uint32_t earlier) { return join('?', earlier + 1); },
        [&](const std::string& candidate) { return taken_.contains(candidate); });
  }
  return name;
}

NamedTerm UnknownNamer::name_resolved(Term term, const Scope& locals, const Kind* kind) {
  Scope used = scope_of(term.thinning, locals);
  term = whole(term.node, term.thinning.kept());
  if (!unknowns_.occur_in(term.node)) return {std::move(used), term};
  const std::vector<Unknown> open = find_unknowns(term, used, kind);
  NamedTerm named{{}, with_variables_for(open, term)};
  for (const Unknown unknown : open) named.scope.push_back(open_.at(unknown).variable);
  std::ranges::move(used, std::back_inserter(named.scope));
  return named;
}

Scope UnknownNamer::scope_of(Thinning used, const Scope& locals) const {
  const Scope& constants = problem_.constants();
  std::unordered_set<std::string_view> local_names;
  if (used.width() > constants.size() + locals.size()) {
    for (const Variable& local : locals) local_names.insert(local.name);
  }
  const auto is_taken = [&](const std::string& name) {
    return taken_.contains(name) || local_names.contains(name) ||
           syntax_.find_constructor(name).has_value();
  };
  Scope scope;
  used.for_each_kept([&](Level level) {
    if (number_of(level) < constants.size()) return scope.push_back(constants[number_of(level)]);
    const std::size_t depth = number_of(level) - constants.size();
    if (depth < locals.size()) return scope.push_back(locals[depth]);
    scope.push_back({primed(join('x', depth + 1), is_taken), {}});
  });
  return scope;
}

/// Goes in the order of printing, and gives each unknown that it meets a name and a kind.
std::vector<Unknown> UnknownNamer::find_unknowns(Term term, const Scope& scope, const Kind* kind) {
  std::vector<Unknown> found;
  HashMap<NodeId, std::uint32_t> visited;
  HashMap<Unknown, std::uint32_t> places;
  context_.clear();
  for (const Variable& variable : scope) context_.push({&variable.kind});
  parts_.clear();
  parts_.push({open_argument(store_, term), kind});
  for (Pulse pulse; !parts_.empty(); pulse.beat()) {
    const Part part = parts_.pop();
    const Term body = part.argument.body;
    const std::uint32_t count = visited.size();
    if (!unknowns_.occur_in(body.node) || visited.find_or_add(body.node, count) != count) continue;
    enter(part);
    if (!unknowns_.is_flexible(body)) {
      add_parts(body);
      continue;
    }
    const Unknown unknown = learn_kind(body);
    static_cast<void>(name_of(unknown));
    if (places.find_or_add(unknown, places.size()) == found.size()) found.push_back(unknown);
    const Open& open = open_.at(unknown);
    for (std::size_t at = spine_.size(); at-- > 0;)
      parts_.push(
          {open_argument(store_, spine_[open.order[at]]), &open.variable.kind.parameters[at]});
  }
  return found;
}

void UnknownNamer::enter(const Part& part) {
  const Width binds = part.argument.binds();
  context_.truncate(part.argument.body.scope() - binds);
  const bool is_known = part.kind != nullptr && part.kind->parameters.size() == binds;
  for (Width at = 0; at < binds; ++at)
    context_.push({is_known ? &part.kind->parameters[at] : nullptr});
}

void UnknownNamer::add_parts(Term term) {
  arguments_.clear();
  const std::uint32_t count = add_arguments(store_, term, arguments_);
  const std::size_t first = parts_.size();
  if (has_variable_head(store_, term.node)) {
    const Kind* head = context_[number_of(head_of(store_, term))].kind;
    const bool is_known = head != nullptr && head->parameters.size() == count;
    for (std::uint32_t at = 0; at < count; ++at)
      parts_.push({arguments_[at], is_known ? &head->parameters[at] : nullptr});
  } else if (syntax_.is_lambda()) {
    for (const Argument& argument : arguments_) parts_.push({argument, nullptr});
  } else {
    FieldCursor fields(syntax_.constructor(store_.label(term.node)));
    for (const Argument& argument : arguments_) {
      if (fields.at_end()) {
        parts_.push({argument, nullptr});
        continue;
      }
      const bool matters = binds_higher_kind(fields.field());
      parts_.push({argument, matters ? &field_kinds_.emplace_back(fields.kind()) : nullptr});
      const bool is_count =
          !fields.field().count_name.empty() && store_.shape(argument.body.node) == Shape::datum;
      fields.advance(is_count ? static_cast<std::uint64_t>(
                                    std::get<std::int64_t>(store_.datum(argument.body.node)))
                              : 0);
    }
  }
  std::reverse(parts_.begin() + first, parts_.end());
}

/// An unknown that no image explains has the kind that its first spine shows. `spine_` becomes
/// that of `flexible`.
Unknown UnknownNamer::learn_kind(Term flexible) {
  const Unknown unknown = unknowns_.open(flexible, spine_);
  Open& open = open_[unknown];
  for (auto at = static_cast<std::uint32_t>(open.order.size()); at < spine_.size(); ++at) {
    const Term argument = spine_[at];
    const Kind* given = argument.node == NodeId::variable
                            ? context_[number_of(argument.thinning.first())].kind
                            : nullptr;
    open.order.push_back(at);
    open.variable.kind.parameters.push_back(
        given != nullptr ? *given
                         : Kind{std::vector<Kind>(open_argument(store_, argument).binds())});
  }
  return unknown;
}

/// `term` uses all of its scope. The result is in that of `open` and then the same variables.
Term UnknownNamer::with_variables_for(std::span<const Unknown> open, Term term) {
  const auto count = static_cast<Width>(open.size());
  HashMap<Unknown, Level> levels;
  for (Width at = 0; at < count; ++at) levels.find_or_add(open[at], Level{at});
  std::vector<Term> given;
  const auto variable_for = [&](Unknown unknown, std::vector<Term>& spine, Width scope) {
    const Open& known = open_.at(unknown);
    given.swap(spine);
    spine.clear();
    for (const std::uint32_t at : known.order) {
      const Term argument = given[at];
      const Kind& kind = known.variable.kind.parameters[spine.size()];
      const bool was_variable =
          argument.node == NodeId::variable && number_of(argument.thinning.first()) >= count;
      spine.push_back(was_variable ? eta_long(store_, argument.thinning.first(), kind, scope)
                                   : argument);
    }
    return *levels.find(unknown);
  };
  return with_unknowns_as_variables(unknowns_, term, count, variable_for);
}

} // namespace codb
