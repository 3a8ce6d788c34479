#include "answer/terms/info.hpp"
#include "app/commands/per_term.hpp"

namespace codb {
namespace {

class InfoCommand final : public PerTermCommand {
public:
  InfoCommand() : PerTermCommand(info_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"info", "[FILE...]", "Give each term's size, depth, support and use of variables",
            R"(  codb info -e '\x y z. x z (y z)')"};
  }

  Outcome run() override {
    return answer_each_term([](Reply& reply) { write(reply, term_info(reply.job())); });
  }

private:
  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return ".info";
  }
};

} // namespace

std::unique_ptr<Command> info_command() { return std::make_unique<InfoCommand>(); }

} // namespace codb
