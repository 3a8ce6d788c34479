#include "answer/types/simple_type.hpp"
#include "app/commands/per_term.hpp"

namespace codb {
namespace {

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
    return answer_each_term([](Reply& reply) { write(reply, simple_type_of(reply.job())); });
  }

private:
  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return ".types";
  }
};

} // namespace

std::unique_ptr<Command> type_command() { return std::make_unique<TypeCommand>(); }

} // namespace codb
