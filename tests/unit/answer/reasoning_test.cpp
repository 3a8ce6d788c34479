#include "answer/confluence/confluence.hpp"
#include "answer/derivations/derive.hpp"
#include "answer/pictures/picture.hpp"
#include "answer/types/simple_type.hpp"
#include "answer/unknowns/unify.hpp"

#include <doctest/doctest.h>

// The records of the reasoning commands, as a program gets them from texts in memory.
namespace codb::testing {
namespace {

/// A job on the first item of a text.
struct JobOnText {
  JobOnText(const Needs& needs, const std::string& text, const std::string& description = "")
      : session(Settings{{}, {}, {}, needs}), input{Input::Kind::text, "<text>", text} {
    if (!description.empty())
      REQUIRE(session.describe({Input::Kind::text, "<syntax>", description}) == Outcome::success);
    const std::function<void()> no_waiting;
    question = ItemQuestions(session, {&input, 1}).next(no_waiting).value();
    job.start(question);
  }

  Session session;
  Input input;
  Question question;
  Job job{session};
};

constexpr const char* even_numbers = R"(sort n = z | s(n)
judgement even(n)
infer zero: even(z)
infer more: even(s(s(k))) if even(k))";

TEST_CASE("a typing is a record, and only lambda terms have one") {
  const auto has_type = [](JobOnText&& on) {
    return on.job.run([&] { return simple_type_of(on.job).typing.index() == 0; });
  };
  CHECK(has_type({type_needs, "f x"}));
  CHECK_FALSE(has_type({type_needs, "x x"}));
  CHECK_THROWS_WITH(has_type({type_needs, "s(z)", even_numbers}), "type is for lambda terms");
}

TEST_CASE("a unifier is a record, and the library's warning names no flag") {
  JobOnText on(unify_needs, R"((\x. x) ?a == c)");
  on.job.run([&] {
    CHECK(unified(on.job).solution.answer == Solution::Answer::no);
    REQUIRE(on.job.warnings().size() == 1);
    CHECK(on.session.worded(on.job.warnings().front().message) == "nothing was reduced");
    const Solution solution = unified(on.job, Equality::beta).solution;
    REQUIRE(solution.images.size() == 1);
    CHECK(solution.images.front().unknown == "?a");
    CHECK(solution.images.front().term.scope.at(0).name == "c");
  });
}

TEST_CASE("derivations are handed over one by one, each with its proof") {
  JobOnText on(derive_needs, "even(?n)", even_numbers);
  std::vector<std::string> seen;
  const auto observe = [&](const Derivation& found) {
    for (std::uint32_t at = 0; at < found.proof->size(); ++at) {
      CHECK(found.proof->parent_of(at) == (at == 0 ? Proof::no_parent : at - 1));
      const ProofLine line = found.proof->line(at, Proof::Shows::new_assumptions);
      seen.push_back(join(line.rule, ": ", line.text));
    }
    seen.emplace_back(found.search_goes_on ? "more" : "end");
  };
  const InferenceSystem system(on.session);
  on.job.run(
      [&] { find_derivations(on.job, system, {.shows_proof = true, .solutions = 2}, observe); });
  CHECK(seen == std::vector<std::string>{"zero: even(z)", "more", "more: even(s(s(z)))",
                                         "zero: even(z)", "end"});
  CHECK_THROWS_AS(InferenceSystem{Session(Settings{})}, Failure);
}

TEST_CASE("confluence is judged of a text") {
  const Session session(Settings{});
  const Input input{Input::Kind::text, "<text>",
                    "sort t = a | b | c rule l: a ~> b rule r: a ~> c"};
  const Question question = question_of_description(input);
  Job job(session);
  job.start(question);
  CHECK(job.run([&] { return confluence_of(job, {}).confluence.answer; }) ==
        Confluence::Answer::no);
}

TEST_CASE("a picture is DOT unless the client lays it out") {
  JobOnText on(draw_needs, R"(\x. x)");
  const Picture dot = on.job.run([&] { return picture_of(on.job, {}); });
  CHECK(dot.format == "dot");
  CHECK(dot.text.starts_with("digraph"));
  const DrawSettings settings{
      .lay_out = [](std::string_view graph) { return join('<', graph, '>'); }};
  const Picture svg = on.job.run([&] { return picture_of(on.job, settings); });
  CHECK(svg.format == "svg");
  CHECK(svg.text == join('<', dot.text, '>'));
}

} // namespace
} // namespace codb::testing
