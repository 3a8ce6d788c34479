#include "answer/falsify/case_proofs.hpp"

#include "answer/derivations/explanation.hpp"
#include "answer/derivations/partial_proof.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

using derive::Search;

class CaseProofs {
public:
  CaseProofs(Reply& reply, const PropertyTest& test, std::span<const Term> terms,
             JsonObject* record)
      : job_(reply.job()), out_(reply.out()), test_(test), terms_(terms), record_(record),
        reduction_(job_.with_cache(test.system().reduction)) {}

  void write_premises() {
    const cases::Goal goal = test_.premises(reduction_);
    if (goal.premises.empty()) return;
    cases::Judge judge(job_.store(), goal, test_.session().max_steps());
    if (judge.verdict_on(terms_) != cases::Verdict::holds) return;
    cases::GoalSearch run(job_.store(), goal, Search::Keeps::record);
    run.restart(judge.depth_needed().value_or(UINT32_MAX));
    run.give({terms_.begin(), terms_.end()});
    Search::Result result = run.search().next();
    while (result == Search::Result::undecided) result = run.search().next();
    if (result != Search::Result::derived) return;
    run.problem().unknowns().leave_all();
    UnknownNamer namer(run.problem(), job_.syntax(), UnknownNamer::Names::canonical);
    Proof proof(job_, run.problem(), run.search().record(), namer);
    write_heading("the premises hold:");
    write_proof("proof", proof);
  }

  void write_conclusion() {
    cases::GoalSearch run(job_.store(), test_.conclusion(reduction_));
    const cases::Given given(terms_.begin(), terms_.end());
    run.give(given);
    static_cast<void>(run.search().next());
    const BlamedDeadEnd blamed(run.search());
    run.restart();
    run.give(given);
    std::string reason = "there is no derivation";
    revisit_dead_end(run.query(), run.problem(), blamed, [&](Search& search) {
      reason = explain_dead_end(job_, run.problem(), search);
    });
    if (record_ != nullptr) record_->add_string("reason", reason);
    write_heading(join("the conclusion fails: ", reason));
    with_partial_proof(job_, run.query(), run.problem(), blamed,
                       [&](Proof& proof) { write_proof("partial_proof", proof); });
  }

private:
  [[nodiscard]] bool is_for_ebproof() const { return job_.style().to == Form::latex; }

  void write_heading(std::string_view text) {
    if (record_ == nullptr) out_.put(join(is_for_ebproof() ? "% " : "", text, '\n'));
  }

  void write_proof(std::string_view field, Proof& proof) {
    if (record_ != nullptr) write_proof_table(record_->field(field), proof);
    else if (is_for_ebproof()) write_proof_in_latex(out_, proof);
    else write_proof_tree(out_, proof);
  }

  Job& job_;
  Output& out_;
  const PropertyTest& test_;
  std::span<const Term> terms_;
  JsonObject* record_;
  Reduction reduction_;
};

} // namespace

void write_case_proofs(Reply& reply, const PropertyTest& test, std::span<const Term> terms,
                       JsonObject* record) {
  CaseProofs proofs(reply, test, terms, record);
  proofs.write_premises();
  proofs.write_conclusion();
}

} // namespace codb
