#include "answer/falsify/report.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// All that a client needs to do, with no thread and no terminal.
Response falsified_alone(const std::string& description) {
  Session session(Settings{.read = {}, .style = {}, .limits = {}, .needs = falsify_needs});
  const Input input{Input::Kind::text, "text", description};
  REQUIRE(session.describe(input) == Outcome::success);
  const InferenceSystem system(session);
  const PropertyTest test(session, system, 0, {.count = 200});
  Job job(session);
  const Tally tally = tally_alone(job, test);
  const PropertyResult result = result_of(job, test, tally);
  Response response;
  respond(
      job, question_of(test, input), [&](Reply& reply) { write(reply, result); }, {}, response);
  return response;
}

TEST_CASE("a property is falsified on one thread") {
  const std::string lists = "sort list = nil | cons(int, list)  judgement sum(list, int)\n"
                            "infer nil: sum(nil, 0)\n"
                            "infer cons: sum(cons(n, l), n + s) if n >= 0 and sum(l, s)\n";
  CHECK(falsified_alone(lists + "property p: s >= 0 if sum(l, s)").results ==
        "text: p: ok: 200 cases\n");
  const Response failed = falsified_alone(lists + "property p: s < 50 if sum(cons(n, nil), s)");
  CHECK(failed.results == "text: p: FAILED: n := 50; s := 50\n");
  CHECK(failed.outcome == Outcome::different);
}

} // namespace
} // namespace codb::testing
