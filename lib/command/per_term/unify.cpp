#include "answer/unknowns/unify.hpp"

#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class UnifyCommand final : public PerTermCommand {
public:
  UnifyCommand() : PerTermCommand(unify_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"unify", "[FILE...]", "Solve equations 'a == b' for unknowns such as ?m[x]",
            R"(  codb unify -e '\x y. ?m[x] == \x y. f ?n[x, y]'
  codb unify -e '?a == f ?b and ?b == g c'
  codb unify --up-to beta -e '\x. ?f x == \x. g x x')",
            true};
  }

private:
  Answer make_answer() override {
    open_for_terms();
    return [this](Reply& reply) { write(reply, unified(reply.job(), up_to_)); };
  }

  void declare_own(Options& options) override {
    options.heading(Options::Heading::reduction);
    options.choice("--up-to", "RELATION", alternatives(unifiable_equalities, "alpha"),
                   unifiable_equalities,
                   [this](std::size_t at) { up_to_ = static_cast<Equality>(at); });
    style.declare_form(options);
  }

  [[nodiscard]] std::string_view ending() const override { return ".answers"; }

  std::optional<Equality> up_to_;
};

} // namespace

std::unique_ptr<PerTermCommand> unify_command() { return std::make_unique<UnifyCommand>(); }

} // namespace codb
