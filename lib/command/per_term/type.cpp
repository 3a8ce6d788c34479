#include "answer/types/simple_type.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class TypeCommand final : public PerTermCommand {
public:
  TypeCommand() : PerTermCommand(type_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"type", "[FILE...]", "Give each lambda term's principal simple type",
            R"(  codb type -e '\x y z. x z (y z)' -e 'f x')", true};
  }

private:
  Answer make_answer() override {
    refuse_if(!input.syntax_file.empty(),
              "type is for lambda terms; give a description its typing rules, and use derive");
    open_for_terms();
    return [](Reply& reply) { write(reply, simple_type_of(reply.job())); };
  }

  [[nodiscard]] std::string_view ending() const override { return ".types"; }
};

} // namespace

std::unique_ptr<PerTermCommand> type_command() { return std::make_unique<TypeCommand>(); }

} // namespace codb
