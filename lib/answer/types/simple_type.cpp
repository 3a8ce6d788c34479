#include "answer/types/simple_type.hpp"

#include "base/text.hpp"
#include "write/simple_type.hpp"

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

void write_untypable(Output& out, Job& job, const Untypable& fault) {
  constexpr std::size_t longest_part = 72;
  const Store& store = job.store();
  Scope scope = job.item().scope;
  for (const Hint hint : fault.binders) {
    if (hint == Hint::none) break; // it and those inside it are named by depth
    scope.push_back({store.names(hint).front(), {}});
  }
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
