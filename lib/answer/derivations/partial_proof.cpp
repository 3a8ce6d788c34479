#include "answer/derivations/partial_proof.hpp"

namespace codb {

bool revisit_dead_end(const derive::Query& query, Problem& problem, BlamedDeadEnd blamed,
                      const std::function<void(derive::Search&)>& use) {
  const Unknowns::Mark before = problem.unknowns().mark();
  Budget uncounted;
  derive::Search search(query, problem, uncounted, derive::Search::Keeps::record);
  search.restart(blamed.most_depth);
  search.stop_at(blamed.number);
  bool has_stopped = false;
  try {
    has_stopped = search.next() == derive::Search::Result::stopped;
  } catch (const OutOfMemory&) {
    has_stopped = false; // the record of a long loop may not fit, though the search itself did
  }
  if (has_stopped) use(search);
  problem.unknowns().undo(before);
  return has_stopped;
}

bool with_partial_proof(Job& job, const derive::Query& query, Problem& problem,
                        BlamedDeadEnd blamed, const std::function<void(Proof&)>& use) {
  return revisit_dead_end(query, problem, blamed, [&](derive::Search& search) {
    search.settle_record();
    problem.unknowns().leave_all(); // so that showing one term solves no unknown of another
    UnknownNamer namer(problem, job.syntax(), UnknownNamer::Names::users);
    Proof proof(job, problem, search.record(), namer, search.failed_step());
    use(proof);
  });
}

bool write_partial_proof(Output& out, Job& job, const derive::Query& query, Problem& problem,
                         Budget& steps) {
  const Unknowns::Mark before = problem.unknowns().mark();
  derive::Search search(query, problem, steps, derive::Search::Keeps::nothing);
  const bool has_failed =
      search.next() == derive::Search::Result::exhausted && !search.conditions().may_have_missed();
  problem.unknowns().undo(before);
  return has_failed &&
         with_partial_proof(job, query, problem, BlamedDeadEnd(search), [&](Proof& proof) {
           if (job.style().json) write_proof_table(out, proof);
           else if (job.style().to == Form::latex) write_proof_in_latex(out, proof);
           else write_proof_tree(out, proof);
         });
}

} // namespace codb
