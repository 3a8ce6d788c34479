#include "answer/terms/info.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class InfoCommand final : public PerTermCommand {
public:
  InfoCommand() : PerTermCommand(info_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"info", "[FILE...]", "Give each term's size, depth, support and use of variables",
            R"(  codb info -e '\x y z. x z (y z)')"};
  }

private:
  Answer make_answer() override {
    open_for_terms();
    return [](Reply& reply) { write(reply, term_info(reply.job())); };
  }

  [[nodiscard]] std::string_view ending() const override { return ".info"; }
};

} // namespace

std::unique_ptr<PerTermCommand> info_command() { return std::make_unique<InfoCommand>(); }

} // namespace codb
