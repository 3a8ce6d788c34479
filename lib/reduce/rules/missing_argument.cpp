#include "reduce/rules/missing_argument.hpp"

#include "base/text.hpp"
#include "reduce/rules/rule_index.hpp"

#include <algorithm>

namespace codb {
namespace {

/// What a message needs to know of a left side.
struct WrittenPattern {
  struct Hole {
    Level metavariable;
    Thinning given;                 ///< of the variables that are bound where it stands
    std::vector<std::string> names; ///< of those
  };

  std::vector<Hole> holes;         ///< as they are written
  bool has_bound_variable = false; ///< outside the arguments of metavariables
};

WrittenPattern as_written(const Store& store, Term left_side) {
  const Width metavariables = left_side.scope();
  WrittenPattern written;
  std::vector<std::string> names;
  for (std::vector<Term> parts{left_side}; !parts.empty();) {
    const Term part = parts.back();
    parts.pop_back();
    const Width bound = part.scope() - metavariables;
    names.resize(bound);
    if (has_variable_head(store, part.node) && number_of(head_of(store, part)) < metavariables) {
      written.holes.push_back({head_of(store, part), split(part.thinning, bound).local, names});
    } else if (store.shape(part.node) == Shape::pair) {
      parts.push_back(right_of(store, part));
      parts.push_back(left_of(store, part));
    } else if (store.shape(part.node) == Shape::binder) {
      const Hint hint = store.hint(part.node);
      for (Width at = 0; at < store.usage(part.node).width(); ++at) {
        if (hint != Hint::none) names.push_back(store.names(hint)[at]);
        else names.push_back(names.empty() ? "x" : join('x', names.size() + 1));
      }
      parts.push_back(body_of(store, part));
    } else if (part.node == NodeId::variable) {
      written.has_bound_variable = true;
    }
  }
  return written;
}

MissingArgument describe_lack(const Rule& rule, const WrittenPattern::Hole& hole, Thinning needed) {
  MissingArgument missing{&rule, rule.metavariables[number_of(hole.metavariable)].name, {}, {}};
  std::string arguments;
  needed.for_each_kept([&](Level level) {
    const std::string& name = hole.names[number_of(level)];
    if (missing.variable.empty() && !hole.given.keeps(level)) missing.variable = name;
    arguments += join(arguments.empty() ? "" : ", ", name);
  });
  missing.needed = join(missing.metavariable, '[', arguments, ']');
  return missing;
}

} // namespace

std::optional<MissingArgument> find_missing_argument(Store& store, Term term,
                                                     std::span<const Rule> rules) {
  const RuleIndex index(store, rules);
  std::vector<WrittenPattern> suspects(rules.size()); // with no holes, for the other rules
  bool has_suspect = false;
  for (RuleNumber number = 0; number < index.size(); ++number) {
    const std::span<const Term> sides = index.sides(number);
    WrittenPattern written = as_written(store, sides[0]);
    const bool is_like_eta = written.has_bound_variable && sides[1].node == NodeId::variable;
    const auto is_given_all = [](const auto& hole) { return hole.given.keeps_all(); };
    if (is_like_eta || std::ranges::all_of(written.holes, is_given_all)) continue;
    suspects[number] = std::move(written);
    has_suspect = true;
  }
  if (!has_suspect) return std::nullopt;

  Substituter substituter(store);
  Matcher matcher(store, substituter);
  std::optional<MissingArgument> found;
  for_each_distinct_subterm(store, term.node, [&](Term subterm, std::span<const Argument>) {
    for (const RuleNumber number : index.with_head(store.label(subterm.node))) {
      if (found || suspects[number].holes.empty()) continue;
      if (const auto lack = matcher.match_but_for_lack(index.pattern(number), subterm))
        found = describe_lack(rules[number], suspects[number].holes[lack->hole], lack->needed);
    }
  });
  return found;
}

} // namespace codb
