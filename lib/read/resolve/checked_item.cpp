#include "read/resolve/checked_item.hpp"

#include "read/resolve/goal_wildcards.hpp"
#include "read/resolve/linker.hpp"
#include "read/resolve/names_used.hpp"
#include "read/resolve/plain_kinds.hpp"

#include <algorithm>

namespace codb {
namespace {

void add_without_kinds(Scope& scope, std::vector<std::string>& names) {
  scope.reserve(names.size());
  for (std::string& name : names) scope.push_back({std::move(name), {}});
}

Linked link_for(ParsedItem& item, Fragment&& fragment, const ReadOptions& options) {
  try {
    return link(std::move(fragment), item.is_declared, options.images);
  } catch (const UndeclaredName& error) {
    item.faulty_name = error.name();
    throw;
  }
}

/// Most lambda terms in a batch use no definition, and have nothing to check. False for any other.
bool take_as_it_stands(ParsedItem& item, Fragment& plain) {
  if (item.is_declared || !std::ranges::is_sorted(plain.free_names)) return false;
  add_without_kinds(item.scope, plain.free_names);
  item.terms.steps.swap(plain.terms.steps);
  item.terms.hints.swap(plain.terms.hints);
  item.is_plain = true;
  return true;
}

} // namespace

bool needs_kind_check(const Syntax& syntax, const DeBruijn& terms) {
  const auto is_about_arguments = [](DeBruijn::Step step) { return step.is_about_arguments(); };
  return !syntax.is_lambda() || !terms.data.empty() ||
         std::any_of(terms.steps.begin(), terms.steps.end(), is_about_arguments);
}

void link_and_check(ParsedItem& item, Fragment&& fragment, std::span<const DeclaredKind> declared,
                    const ReadOptions& options, Definitions& definitions) {
  if (options.has_goals) separate_wildcards_of_goal(fragment, declared.size());
  if (options.wants_glossary && options.wants_names_used)
    item.names_used = std::make_shared<const NamesUsed>(names_used_by(fragment, definitions));
  const bool is_plain = fragment.is_plain && options.syntax->is_lambda() && !options.has_goals &&
                        options.images.empty();
  if (is_plain && !options.wants_glossary && take_as_it_stands(item, fragment)) return;
  Linked linked = link_for(item, std::move(fragment), options);
  const bool declares_kinds =
      std::ranges::any_of(declared, [](const DeclaredKind& kind) { return kind.has_value(); });
  if (declares_kinds || (!is_plain && needs_kind_check(*options.syntax, linked.terms))) {
    try {
      std::optional<Scope> plain =
          check_plain_kinds(*options.syntax, linked.terms, linked.scope, declared);
      item.scope = plain ? std::move(*plain)
                         : check_kinds(*options.syntax, linked.terms, linked.scope, declared,
                                       Checking::terms);
    } catch (const KindError& error) {
      if (error.code() == Code::ambiguous_kind && error.step() < linked.terms.steps.size())
        item.faulty_name = linked.scope[linked.terms.steps[error.step()].operand];
      if (error.step() >= linked.first_step && error.step() < linked.end_step) {
        throw KindError(error.code(), error.step() - linked.first_step, error.message());
      }
      const std::string where =
          error.step() < linked.first_step ? "in a definition used here: " : "";
      throw Failure(error.code(), join(where, error.message()));
    }
  } else {
    add_without_kinds(item.scope, linked.scope);
  }
  item.terms = std::move(linked.terms);
  item.is_plain = is_plain && !declares_kinds;
  if (options.has_goals) widen_wildcards_of_goal(*options.syntax, item.scope, item.terms);
  item.replaced = std::move(linked.replaced);
  if (options.wants_glossary) item.glossary = definitions.glossary();
}

} // namespace codb
