#include "answer/derivations/derive.hpp"

#include "command/options/quantities.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class DeriveCommand final : public PerTermCommand {
public:
  DeriveCommand() : PerTermCommand(derive_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"derive", "--syntax FILE [FILE...]",
            "Derive goals from a description's inference rules",
            R"(  codb derive --solutions 3 -e 'even(?n)' --syntax <(echo 'sort n = z | s(n)
    judgement even(n)   infer zero: even(z)   infer more: even(s(s(k))) if even(k)')
  codb derive --syntax samples/judgements/stlc.syn --proof -e 'of(lam(x. x), ?t)')",
            true};
  }

private:
  Answer make_answer() override {
    refuse_if(input.syntax_file.empty(),
              "derive needs --syntax FILE, a description with 'judgement' and 'infer'");
    const InferenceSystem& system = system_.emplace(open_for_terms());
    return [this, &system](Reply& reply) { write_derivations(reply, system, search_); };
  }

  void declare_own(Options& options) override {
    options.heading(Options::Heading::reduction);
    options.flag("--fair", "Deepen step by step, and so find any derivation", search_.is_fair);
    options.value("--solutions", "N", "Print up to N answers; default 1, and 0 is all",
                  [this](auto& name, auto& text) { search_.solutions = read_count(name, text); });
    options.flag("--distinct", "Print each answer once", search_.is_distinct);
    style.declare_form(options);
    options.flag("--proof", "Show the derivation, or how far it got", search_.shows_proof);
  }

  [[nodiscard]] std::string_view ending() const override {
    return search_.shows_proof && style.to == Form::latex ? ".tex" : ".answers";
  }

  DeriveSettings search_;
  std::optional<InferenceSystem> system_;
};

} // namespace

std::unique_ptr<PerTermCommand> derive_command() { return std::make_unique<DeriveCommand>(); }

} // namespace codb
