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

} // namespace codb
