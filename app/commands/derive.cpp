#include "answer/derivations/derive.hpp"

#include "app/commands/per_term.hpp"
#include "app/options/quantities.hpp"
#include "app/output/files/report_file.hpp"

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

  Outcome run() override {
    return with_report_file(junit_file_, input_, [this] { return derive_all(); });
  }

private:
  Outcome derive_all() {
    refuse_if(junit_file_ == "-" && !out_dir_.empty(),
              "--junit - prints only the report, so it cannot go with --out-dir");
    refuse_if(input_.syntax_file.empty(),
              "derive needs --syntax FILE, a description with 'judgement' and 'infer'");
    check_against_syntax(input_, style_);
    const auto session = open();
    const InferenceSystem system(*session);
    return answer_each_term(*session,
                            [&](Reply& reply) { write_derivations(reply, system, search_); });
  }

  void declare_own(Options& options) override {
    options.heading(Options::Heading::reduction);
    options.flag("--fair", "Deepen step by step, and so find any derivation", search_.is_fair);
    options.value("--solutions", "N", "Print up to N answers; default 1, and 0 is all",
                  [this](auto& name, auto& text) { search_.solutions = read_count(name, text); });
    options.flag("--distinct", "Print each answer once", search_.is_distinct);
    style_.declare_form(options);
    options.flag("--proof", "Show the derivation, or how far it got", search_.shows_proof);
    options.path("--junit", "FILE", "Also write a JUnit XML report; - for only that", junit_file_);
  }

  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return search_.shows_proof && style_.to == Form::latex ? ".tex" : ".answers";
  }

  DeriveSettings search_;
};

} // namespace

std::unique_ptr<Command> derive_command() { return std::make_unique<DeriveCommand>(); }

} // namespace codb
