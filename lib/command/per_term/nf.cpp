#include "answer/terms/transform.hpp"
#include "command/options/quantities.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class NfCommand final : public PerTermCommand {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"nf", "[FILE...]", "Normalise each term (the default command)",
            R"(  echo '(\x y. x) p q' | codb
  codb --prelude --fold -e 'mul 6 7'
  codb --prelude --depth 3 -e Y
  codb nf --strategy head --to index -e '\f. (\x. x) f ((\y. y) f)')"};
  }

private:
  Answer make_answer() override {
    if (depth_) check_against_depth();
    Reduction reduction = open_for_terms(reduction_).reduction(reduction_);
    reduction.depth = depth_;
    return [reduction](Reply& reply) { write_normal_form(reply, reduction); };
  }

  void declare_own(Options& options) override {
    reduction_.declare(options);
    options.value("--depth", "N", "Print the Böhm tree, to N levels of arguments",
                  [this](auto& name, auto& text) { depth_ = read_count(name, text); });
    style.declare_form(options, StyleOptions::Packing::allowed);
  }

  void check_against_depth() const {
    refuse_if(!input.syntax_file.empty(),
              "--depth is for the lambda calculus, and cannot go with --syntax");
    refuse_if(!has_names(style.to) && style.to != Form::index && style.to != Form::level,
              "--depth serves the forms named, index, level and latex");
    refuse_if(reduction_.eta,
              "--depth cannot go with --eta, since what is cut may use any variable");
    refuse_if(reduction_.strategy != Strategy::automatic && reduction_.strategy != Strategy::lazy,
              "--depth reduces lazily, so it cannot go with another strategy");
  }

  ReductionOptions reduction_;
  std::optional<std::uint64_t> depth_;
};

} // namespace

std::unique_ptr<PerTermCommand> nf_command() { return std::make_unique<NfCommand>(); }

} // namespace codb
