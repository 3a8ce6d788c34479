#include "answer/diff/pairing.hpp"
#include "answer/marking/marking.hpp"

#include <doctest/doctest.h>

// `check`, marking and `diff` on texts in memory, by a client that has no files and no logic.
namespace codb::testing {
namespace {

Input text_called(const std::string& name, const std::string& text) {
  return {Input::Kind::text, name, text};
}

Settings settings_needing(const Needs& needs) {
  Settings settings;
  settings.needs = needs;
  return settings;
}

std::string results_of_all(const Session& session, QuestionSource& source, const Answer& answer,
                           MarkSheet* sheet = nullptr) {
  const std::function<void()> no_waiting;
  Job job(session);
  std::string results;
  while (const std::optional<Question> question = source.next(no_waiting)) {
    Response response;
    respond(job, *question, answer, {}, response);
    if (sheet != nullptr) sheet->take(*question, response);
    results += response.results;
  }
  return results;
}

TEST_CASE("the library checks assertions in memory") {
  const Session session(settings_needing(check_needs));
  const Input input = text_called("laws", "\\x. f x == f\n(\\x. x) a -> b\n");
  const Standards standards(session, {Equality::eta});
  ItemQuestions questions(session, {&input, 1});
  const Answer answer = [&](Reply& reply) { write(reply, check(reply.job(), standards)); };
  CHECK(results_of_all(session, questions, answer) ==
        "laws:1: ok\nlaws:2: FAILED: link 1: b does not follow; one step gives a\n");
}

TEST_CASE("the library marks answers in memory") {
  Session session(settings_needing(marking_needs));
  session.load_prelude();
  const Standards standards(session, {});
  const Exercises exercises(session, {text_called("tests", "double 3 == 6; double 0 == 0")},
                            standards);
  const std::array answers{text_called("ada", "double n = add n n"),
                           text_called("bob", "double n = mul n n"), text_called("cy", "")};
  MarkingQuestions questions(exercises, answers);
  MarkSheet sheet(session);
  const Answer answer = [&](Reply& reply) {
    set_outcome(reply, judge_for_mark(reply.job(), standards));
  };
  CHECK(results_of_all(session, questions, answer, &sheet) ==
        "ada: 2 of 2 ok\nbob: 1 of 2 ok\ncy: 0 of 2 ok\n");

  const Exercises idle(session, {text_called("tests", "K yes no == yes")}, standards);
  CHECK_THROWS_AS(MarkingQuestions(idle, answers), Failure);
}

TEST_CASE("the library aligns and compares two texts in memory") {
  const Session session({});
  const std::array inputs{
      InputPair{text_called("old", "a\n(\\x. x) c\n"), text_called("new", "a\nb\nc\n")}};
  DiffSettings settings;
  settings.align = true;
  const DiffRelation relation(session, {}, false);
  DiffQuestions questions(session, settings, relation, inputs);
  const Answer answer = [&](Reply& reply) { write(reply, diff(reply.job(), relation)); };
  CHECK(results_of_all(session, questions, answer) == "new:2: only here: old has no such term\n");
}

} // namespace
} // namespace codb::testing
