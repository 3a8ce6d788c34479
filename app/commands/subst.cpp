#include "answer/terms/transform.hpp"
#include "app/batch/open_session.hpp"
#include "app/commands/per_term.hpp"

namespace codb {
namespace {

class SubstCommand final : public PerTermCommand {
public:
  SubstCommand() : PerTermCommand(subst_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"subst", "-s 'x := TERM'... [FILE...]",
            "Substitute simultaneously and hereditarily, with no other reduction",
            R"(  codb subst -s 'x := y' -s 'y := x' -e 'x (\x. y x)'
  codb subst -s 'm := x. x x' -e 'm[f]')"};
  }

  Outcome run() override {
    check_against_syntax(input_, style_);
    refuse_if(substitutions_.empty(), "subst needs at least one -s 'x := TERM'");
    const auto session = open();
    for (const std::string& text : substitutions_)
      require_success(session->add_images({Input::Kind::text, "<-s>", text}));
    return answer_each_term(*session, [](Reply& reply) { write(reply, substituted(reply.job())); });
  }

private:
  void declare_own(Options& options) override {
    options.heading(Options::Heading::reduction);
    options.value("-s,--set", "'x := TERM'", "Replace the free variable x; repeatable",
                  [this](auto&, auto& text) { substitutions_.push_back(text); });
    style_.declare_form(options, StyleOptions::Packing::allowed);
  }

  std::vector<std::string> substitutions_;
};

} // namespace

std::unique_ptr<Command> subst_command() { return std::make_unique<SubstCommand>(); }

} // namespace codb
