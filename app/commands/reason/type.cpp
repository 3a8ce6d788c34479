#include "app/commands/answers.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/per_term.hpp"
#include "base/text.hpp"
#include "reason/simple_types.hpp"
#include "write/simple_type.hpp"

namespace codb {
namespace {

constexpr std::size_t longest_part_of_fault = 72;

void write_typing(Reply& reply, Term term, const Typing& typing, Output& out) {
  const bool unicode = reply.style().unicode;
  const std::uint64_t limit = reply.job().session().limits().max_output;
  SimpleTypeWriter types(reply.job().store(), unicode);
  const auto write = [&](Term type) {
    if (!types.write(out, type.node, limit == 0 ? UINT64_MAX : limit)) throw OutputTooLarge(limit);
  };
  const ParsedItem& item = reply.job().item();
  const Thinning shown = item.is_declared ? Thinning::identity(term.scope()) : term.thinning;
  std::string_view separator;
  shown.for_each_kept([&](Level level) {
    out.put(join(std::exchange(separator, ", "), item.scope[number_of(level)].name, ": "));
    write(typing.context[number_of(level)]);
  });
  if (!separator.empty()) out.put(unicode ? " ⊢ " : " |- ");
  write(typing.type);
}

std::string text_of(Reply& reply, const Untypable& fault) {
  const Store& store = reply.job().store();
  Scope scope = reply.job().item().scope;
  for (const Hint hint : fault.binders) {
    if (hint == Hint::none) break; // it and those inside it are named by depth
    scope.push_back({store.names(hint).front(), {}});
  }
  WriteOptions options = reply.job().session().write_options();
  options.keeps_names = true;
  SimpleTypeWriter types(store, options.unicode);
  Output equation;
  static_cast<void>(types.write(equation, fault.variable.node, longest_part_of_fault));
  equation.put(" = ");
  if (!types.write(equation, fault.type.node, longest_part_of_fault)) equation.put("...");
  return join("no: in ",
              excerpt_of({store, reply.job().syntax(), scope, fault.subterm, true}, options,
                         longest_part_of_fault),
              ", a type would contain itself: ", equation.view());
}

class TypeCommand final : public PerTermCommand {
public:
  TypeCommand() : PerTermCommand(type_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"type", "[FILE...]", "Give each lambda term's principal simple type",
            R"(  codb type -e '\x y z. x z (y z)' -e 'f x')", true};
  }

  Outcome run() override {
    refuse_if(!input_.syntax_file.empty(),
              "type is for lambda terms; give a description its typing rules, and use derive");
    return answer_each_term(answer_type);
  }

private:
  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return ".types";
  }
};

} // namespace

void answer_type(Reply& reply) {
  const Term term = reply.job().term();
  Budget steps = reply.job().step_budget();
  const auto answer = principal_typing(reply.job().store(), term, steps);
  reply.job().stats().note = counted(steps.steps(), "step");
  const auto* typing = std::get_if<Typing>(&answer);
  Output text;
  if (typing != nullptr) {
    write_typing(reply, term, *typing, text);
  } else {
    reply.response().outcome = Outcome::different;
    text.put(text_of(reply, std::get<Untypable>(answer)));
  }
  if (reply.style().json) {
    JsonObject record = reply.start_record();
    record.add_string("form", "type");
    record.add_string("text", text.view());
    record.add_boolean("holds", typing != nullptr);
    record.close();
  } else {
    reply.out().put(text.view());
  }
  reply.end_line();
}

std::unique_ptr<Command> type_command() { return std::make_unique<TypeCommand>(); }

} // namespace codb
