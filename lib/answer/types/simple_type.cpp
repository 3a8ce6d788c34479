#include "answer/types/simple_type.hpp"

#include "base/fresh_name.hpp"
#include "base/text.hpp"
#include "write/simple_type.hpp"

#include <unordered_set>

namespace codb {
namespace {

void write_typing(Output& out, Job& job, Term term, const Typing& typing) {
  const bool unicode = job.style().unicode;
  const std::uint64_t limit = job.session().limits().max_output;
  SimpleTypeWriter types(job.store(), unicode);
  const auto write_type = [&](Term type) {
    if (!types.write(out, type.node, limit == 0 ? UINT64_MAX : limit)) throw OutputTooLarge(limit);
  };
  const ParsedItem& item = job.item();
  const Thinning shown = item.is_declared ? Thinning::identity(term.scope()) : term.thinning;
  std::string_view separator;
  shown.for_each_kept([&](Level level) {
    out.put(join(std::exchange(separator, ", "), item.scope[number_of(level)].name, ": "));
    write_type(typing.context[number_of(level)]);
  });
  if (!separator.empty()) out.put(unicode ? " ⊢ " : " |- ");
  write_type(typing.type);
}

/// The item's scope, and then `binders`. Those of indices, numerals and recursive definitions have
/// no names, and get ones that nothing else there has.
Scope scope_under(Job& job, std::span<const Hint> binders) {
  Scope scope = job.item().scope;
  for (const Hint hint : binders)
    scope.push_back({hint == Hint::none ? "" : job.store().names(hint).front(), {}});
  std::unordered_set<std::string> taken;
  for (const auto& variable : scope) taken.insert(variable.name);
  std::size_t next = 0;
  for (auto& variable : std::span(scope).last(binders.size())) {
    if (!variable.name.empty()) continue;
    variable.name = next_free_name(
        next, [](std::size_t ordinal) { return nth_name(ordinal); },
        [&](const std::string& name) { return taken.contains(name); });
  }
  return scope;
}

void write_untypable(Output& out, Job& job, const Untypable& fault) {
  constexpr std::size_t longest_part = 72;
  const Store& store = job.store();
  const Scope scope = scope_under(job, fault.binders);
  WriteOptions options = job.session().write_options();
  options.keeps_names = true;
  SimpleTypeWriter types(store, options.unicode);
  Output equation;
  static_cast<void>(types.write(equation, fault.variable.node, longest_part));
  equation.put(" = ");
  if (!types.write(equation, fault.type.node, longest_part)) equation.put("...");
  out.put(join("no: in ",
               excerpt_of({store, job.syntax(), scope, fault.subterm, true}, options, longest_part),
               ", a type would contain itself: ", equation.view()));
}

} // namespace

TypeResult simple_type_of(Job& job) {
  if (!job.syntax().is_lambda()) throw Failure(Reason::bad_input, "type is for lambda terms");
  const Term term = job.term();
  Budget steps = job.step_budget();
  TypeResult result{term, principal_typing(job.store(), term, steps)};
  job.stats().note = counted(steps.steps(), "step");
  return result;
}

void write(Reply& reply, const TypeResult& result) {
  const auto* typing = std::get_if<Typing>(&result.typing);
  Output text;
  if (typing != nullptr) {
    write_typing(text, reply.job(), result.term, *typing);
  } else {
    reply.response().outcome = Outcome::different;
    write_untypable(text, reply.job(), std::get<Untypable>(result.typing));
  }
  reply.write_line("type", text.view(),
                   [&](JsonObject& record) { record.add_boolean("holds", typing != nullptr); });
}

} // namespace codb
