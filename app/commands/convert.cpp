#include "answer/terms/transform.hpp"
#include "app/commands/per_term.hpp"

namespace codb {
namespace {

class ConvertCommand final : public PerTermCommand {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"convert", "[FILE...]", "Write each term in another form, with no reduction",
            R"(  codb convert --to codb -e '\x y z. x z (y z)'
  codb convert --from blc -e 0000110)"};
  }

  Outcome run() override {
    return answer_each_term([](Reply& reply) { write(reply, converted(reply.job())); });
  }

private:
  void declare_own(Options& options) override { style_.declare_form(options); }
};

} // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<ConvertCommand>(); }

} // namespace codb
