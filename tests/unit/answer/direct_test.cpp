#include "answer/check/check.hpp"
#include "answer/diff/diff.hpp"
#include "answer/terms/transform.hpp"
#include "base/text.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

// The direct evaluator against the path that it skips, which a session with stats always takes.
namespace codb::testing {
namespace {

/// With free names, numerals, the prelude's definitions, and a `let` that may be recursive.
std::string small_term(naive::Random& random) {
  static const naive::Names outer{"a", "b", "0", "2", "3", "succ", "pair", "pred", "K", "S", "own"};
  const auto part = [&] {
    const naive::Names scope{random.pick(outer), random.pick(outer), random.pick(outer)};
    return naive::lambda_text(naive::random_lambda_term(random, 2 + random.below(14), scope));
  };
  const std::string first = part();
  return random.one_in(3) ? join("(let own = ", first, " in ", part(), ')') : join('(', first, ')');
}

Settings random_settings(naive::Random& random) {
  Settings settings;
  settings.needs.items = Needs::Items::problems;
  settings.read.numerals = random.one_in(4) ? Numerals::scott : Numerals::church;
  settings.style.to = random.pick<Form>({Form::named, Form::named, Form::index, Form::codb});
  settings.style.keep_names = random.one_in(2);
  settings.style.json = random.one_in(3);
  settings.limits.max_steps = random.pick<std::uint64_t>({5, 3000, 100'000, 100'000, 100'000});
  return settings;
}

/// A session and a job, which answer a term, an assertion or a pair of terms.
class Answerer {
public:
  Answerer(Settings settings, bool has_stats, bool eta) : session_(settings), steps_{.eta = eta} {
    session_.settings().limits.stats = has_stats;
    session_.load_prelude();
  }

  std::string answer(const std::string& text, const std::string& counterpart) {
    Question question = question_for(text);
    if (!counterpart.empty())
      question.counterpart = std::make_unique<ParsedItem>(question_for(counterpart).item);
    const EqualitySettings equality{Equality::beta, steps_};
    const Answer answer = [&](Reply& reply) {
      if (question.counterpart) write(reply, diff(job_, {session_, equality, false}));
      else if (question.item.is_assertion()) write(reply, check(job_, {session_, equality}));
      else write_normal_form(reply, session_.reduction(steps_));
    };
    Response response;
    respond(job_, question, answer, {}, response);
    for (const Diagnostic& diagnostic : response.diagnostics)
      response.results += diagnostic.message.plain();
    return join(response.results, static_cast<unsigned>(response.outcome));
  }

private:
  Question question_for(const std::string& text) {
    input_.text = text;
    const std::function<void()> no_waiting;
    return ItemQuestions(session_, {&input_, 1}).next(no_waiting).value();
  }

  Session session_;
  Job job_{session_};
  ReductionSettings steps_;
  Input input_{Input::Kind::text, "<text>", ""};
};

TEST_CASE("no response depends on whether the direct evaluator ran") {
  naive::Random random(1);
  for (std::size_t round = 0; round < 30; ++round) {
    const Settings settings = random_settings(random);
    const bool eta = random.one_in(4);
    Answerer direct(settings, false, eta);
    Answerer engines(settings, true, eta);
    for (std::size_t turn = 0; turn < 40; ++turn) {
      std::string text = small_term(random);
      std::string other = random.one_in(2) ? small_term(random) : "I " + text;
      if (turn % 4 != 0 || text.find('[') != std::string::npos) {
        if (turn % 4 == 1) text += (random.one_in(3) ? " != " : " == ") + other;
        other.clear();
      }
      INFO(text, " against ", other);
      REQUIRE(direct.answer(text, other) == engines.answer(text, other));
    }
  }
}

TEST_CASE("a normal form is written without the store as it would be with it") {
  // Some of the free names are those that binders would take, or must be declared.
  const naive::Names free{"a", "b", "d", "a1", "v", "w", "fun"};
  naive::Random random(3);
  for (std::size_t round = 0; round < 40; ++round) {
    Settings settings;
    settings.style.to = random.pick<Form>({Form::named, Form::index, Form::level, Form::blc});
    settings.style.unicode = random.one_in(3);
    settings.read.base = random.one_in(3) ? 1 : 0;
    settings.limits.max_steps = 100'000;
    if (random.one_in(4)) settings.limits.max_output = 5 + random.below(40);
    Answerer direct(settings, false, false);
    Answerer engines(settings, true, false);
    for (std::size_t turn = 0; turn < 40; ++turn) {
      naive::Names scope;
      std::ranges::copy_if(free, std::back_inserter(scope), [&](const std::string& name) {
        return random.one_in(name == "fun" ? 12 : 4);
      });
      std::string text =
          naive::lambda_text(naive::random_lambda_term(random, 2 + random.below(20), scope));
      for (std::size_t left = random.one_in(8) ? 30 : 0; left > 0; --left) text.insert(0, "\\u. ");
      if (random.one_in(4)) text.insert(0, "w, fun, a1, a, v, b, d |- ");
      INFO(text);
      REQUIRE(direct.answer(text, "") == engines.answer(text, ""));
    }
  }
}

TEST_CASE("a plain program runs as it stands just as it does once it is linked") {
  naive::Random random(4);
  DirectEvaluator evaluator;
  constexpr std::size_t cases = 1000;
  std::size_t plain = 0;
  for (std::size_t turn = 0; turn < cases; ++turn) {
    const auto side = [&] {
      const naive::Names scope{"a", random.one_in(8) ? "2" : "b"};
      return naive::lambda_text(naive::random_lambda_term(random, 1 + random.below(30), scope));
    };
    std::string text = random.one_in(4) ? R"(f ((x, y) => x (z => { return y z })) )" : "";
    text += side();
    for (std::size_t left = random.below(3); left > 0; --left) text += " == " + side();
    INFO(text);
    const ParsedItem item = items_in(text).front();
    if (!item.is_plain) continue;
    ++plain;
    const auto result = [&](bool is_plain) {
      const DeBruijn* normal =
          evaluator.normalise(item.terms, static_cast<Width>(item.scope.size()), {}, is_plain);
      std::string steps;
      if (normal == nullptr) return steps;
      for (const auto [op, operand] : normal->steps)
        steps += join(static_cast<unsigned>(op), ':', operand, ' ');
      return steps;
    };
    REQUIRE(result(true) == result(false));
  }
  CHECK(plain > cases / 2);
  CHECK(plain < cases);
}

TEST_CASE("what the direct evaluator finds, the lazy engine finds within the steps allowed for") {
  naive::Random random(2);
  DirectEvaluator evaluator;
  constexpr std::size_t cases = 2000;
  std::size_t found = 0;
  for (std::size_t turn = 0; turn < cases; ++turn) {
    const std::string text = naive::lambda_text(
        naive::random_lambda_term(random, 2 + random.below(40), {"a", "2", "3"}));
    INFO(text);
    const ParsedItem item = items_in(text).front();
    const auto scope = static_cast<Width>(item.scope.size());
    const Reduction lazy{Strategy::lazy, false, std::uint64_t{1} << (14 + random.below(12)), {}};
    const DeBruijn* normal = evaluator.normalise(item.terms, scope, {.lazy_steps = lazy.max_steps});
    if (normal == nullptr) continue;
    ++found;
    Store store;
    Effort effort;
    REQUIRE(to_co_de_bruijn(store, *normal, scope).front() ==
            normalise(store, first_term(store, item).term, lazy, effort));
  }
  CHECK(found > cases / 3);
}

TEST_CASE("the direct evaluator gives up on what is endless, long or not a pure lambda term") {
  DirectEvaluator evaluator;
  const auto finishes = [&](const std::string& text) {
    const ParsedItem item = items_in(text).front();
    return evaluator.normalise(item.terms, static_cast<Width>(item.scope.size()), {}) != nullptr;
  };
  for (const char* text : {R"((\x. x x) (\x. x x))", R"((\x. x x x) (\x. x x x))", "let x = x in x",
                           "let x = f x in x", R"(let f = \x. f in f)", R"(20 (\x. x x) y)",
                           R"((\x. y) 100000)", "m[x]"}) {
    CAPTURE(text);
    CHECK_FALSE(finishes(text));
  }
  CHECK(finishes(R"((\x. y) ((\x. x x) (\x. x x)))"));
  CHECK(finishes("3 3 f x"));
}

} // namespace
} // namespace codb::testing
