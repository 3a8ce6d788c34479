#include "app/commands/answers.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/per_term.hpp"
#include "app/output/answer_writer.hpp"
#include "base/text.hpp"
#include "compare/relation.hpp"

namespace codb {
namespace {

/// As `diff` takes them, a description's rules stand for beta and for eta.
Reduction reduction_up_to(const Session& session, Equality equality) {
  Reduction reduction = session.reduction({});
  reduction.eta = equality == Equality::eta && !reduction.rules;
  if (!reaches_normal_form(reduction.strategy)) reduction.strategy = Strategy::normal;
  return reduction;
}

/// After a no up to alpha.
void warn_if_reducible(Reply& reply, Problem& problem, const Unifier& unifier, Budget& steps,
                       std::string_view setting) {
  Conversion conversion(problem.unknowns(), reply.job().session().stepwise_reduction({}), steps);
  const auto may_reduce = [&](Term term) { return conversion.may_reduce_within(term.node); };
  if (std::ranges::none_of(problem.terms(), may_reduce) &&
      !may_reduce(problem.unknowns().resolved(unifier.culprit().left)) &&
      !may_reduce(problem.unknowns().resolved(unifier.culprit().right))) {
    return;
  }
  reply.job().warn(
      conversion.has_rules()
          ? join("no rule was applied; ", setting, " beta applies them")
          : join("nothing was reduced; ", setting, " beta reduces, and reads ?f x as ?f[x]"));
}

/// The first unknowns are the user's.
void normalise_images(Problem& problem, Conversion& conversion) {
  const std::vector<Term> images = problem.images();
  Store& store = problem.unknowns().store();
  for (std::uint32_t at = 0; at < images.size(); ++at) {
    const Argument image = open_argument(store, images[at]);
    const Term normal = conversion.normal_form(image.body);
    if (normal != image.body)
      problem.unknowns().solve(Unknown{at}, bind(store, Label::none, image.binds(), normal));
  }
}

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

  Outcome run() override {
    return answer_each_term([&](Reply& reply) { answer_unify(reply, up_to_); });
  }

private:
  void declare_own(Options& options) override {
    options.heading(Options::Heading::reduction);
    options.value(
        "--up-to", "RELATION", "alpha (default), beta or eta", [this](auto& name, auto& text) {
          up_to_ = static_cast<Equality>(choice_of(name, text, std::span(equality_names).first(3)));
        });
  }

  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return ".answers";
  }

  std::optional<Equality> up_to_;
};

} // namespace

void answer_unify(Reply& reply, std::optional<Equality> up_to, std::string_view setting) {
  const ParsedItem& item = reply.job().item();
  if (item.chain) throw Failure(Reason::bad_input, "unify cannot solve a chain; expected 'a == b'");
  if (item.role != ParsedItem::Role::equality) {
    throw Failure(Reason::bad_input,
                  item.is_assertion()
                      ? "unify cannot solve '!='; expected 'a == b', or several joined by 'and'"
                      : "this is a term alone; expected 'a == b', or several joined by 'and'");
  }
  const LimitSettings& limits = reply.job().session().limits();
  Budget steps = reply.job().step_budget();
  Problem problem(reply.job().store(), item.scope, item.is_declared, item.terms);
  Unifier unifier(problem.unknowns());
  AnswerWriter writer(reply, problem, "unifier");
  std::optional<Conversion> conversion;
  Unification outcome{};
  if (up_to && *up_to != Equality::alpha) {
    conversion.emplace(problem.unknowns(),
                       reply.job().with_cache(reduction_up_to(reply.job().session(), *up_to)),
                       steps);
    try {
      outcome = unifier.unify_pairs(problem.terms(), steps, *conversion);
      if (outcome == Unification::solved) normalise_images(problem, *conversion);
    } catch (const OutOfMemory&) {
      throw;
    } catch (const Failure& failure) {
      if (failure.status() == Status::error) throw;
      check_budget();
      // Any advice on a loop is to look at the Böhm tree, which only `nf` shows.
      const Message& reason = failure.message();
      return writer.write_undecided(failure.reason() == Reason::loops
                                        ? reason.plain()
                                        : reply.job().session().worded(reason));
    }
  } else {
    outcome = unifier.unify_pairs(problem.terms(), steps);
  }
  if (limits.stats) reply.job().stats().note = counted(steps.steps(), "step");

  if (has_failed(outcome) && !up_to) warn_if_reducible(reply, problem, unifier, steps, setting);
  if (outcome == Unification::solved) writer.write_yes();
  else if (has_failed(outcome)) writer.write_no(writer.explain(unifier, outcome));
  else writer.write_undecided(writer.explain(unifier, outcome));
}

std::unique_ptr<Command> unify_command() { return std::make_unique<UnifyCommand>(); }

} // namespace codb
