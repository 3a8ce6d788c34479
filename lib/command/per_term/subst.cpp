#include "answer/terms/transform.hpp"
#include "command/per_term/per_term.hpp"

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

  /// The images have been read already, and may use the name.
  [[nodiscard]] bool define(const Input&) override { return false; }

private:
  Answer make_answer() override {
    refuse_if(substitutions_.empty(), "subst needs at least one -s 'x := TERM'");
    Session& session = open_for_terms();
    for (const std::string& text : substitutions_)
      require_success(session.add_images({Input::Kind::text, "<-s>", text}));
    return [](Reply& reply) { write(reply, substituted(reply.job())); };
  }

  void declare_own(Options& options) override {
    options.heading(Options::Heading::reduction);
    options.values("-s,--set", "'x := TERM'", "Replace the free variable x",
                   [this](auto&, auto& text) { substitutions_.push_back(text); });
    style.declare_form(options, StyleOptions::Packing::allowed);
  }

  std::vector<std::string> substitutions_;
};

} // namespace

std::unique_ptr<PerTermCommand> subst_command() { return std::make_unique<SubstCommand>(); }

} // namespace codb
