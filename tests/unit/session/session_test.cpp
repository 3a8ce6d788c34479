#include "answer/terms/transform.hpp"
#include "base/text.hpp"

#include <doctest/doctest.h>
#include <future>
#include <latch>
#include <thread>

namespace codb::testing {
namespace {

Input text_input(const std::string& text) { return {Input::Kind::text, "<text>", text}; }

Question question_in(const Session& session, const Input& input) {
  const std::function<void()> no_waiting;
  return ItemQuestions(session, {&input, 1}).next(no_waiting).value();
}

Response normalised(Job& job, const std::string& text) {
  const Input input = text_input(text);
  const Reduction reduction = job.session().reduction({});
  const Answer answer = [&](Reply& reply) { write(reply, normal_form(job, reduction)); };
  Response response;
  respond(job, question_in(job.session(), input), answer, {}, response);
  return response;
}

/// `x1 x3 x5 ...`, with so many variables that its thinnings do not fit a word.
std::string wide_application(std::string_view name, std::size_t first) {
  std::string text;
  for (std::size_t at = first; at < 200; at += 2) text += join(text.empty() ? "" : " ", name, at);
  return text;
}

/// Its normal form is `y`, but only after far too many steps.
constexpr const char* endless = R"(3 3 3 3 3 (\x. x) y)";

constexpr std::size_t sessions = 8;

/// The odd ones have rules, and the even ones a definition. No two agree on what `own` means.
std::unique_ptr<Session> session_number(std::size_t number) {
  Settings settings;
  settings.limits.max_steps = 0;
  auto session = std::make_unique<Session>(settings);
  const Outcome outcome =
      number % 2 == 0
          ? session->load(text_input(join("own = \\x. x name", number)))
          : session->describe(text_input(join("sort t = own(int) | num(int)\nrule own: own(n) ~> ",
                                              "num(n + ", number, ")")));
  REQUIRE(outcome == Outcome::success);
  return session;
}

bool gives_its_own_answers(Job& job, std::size_t number) {
  const std::string wide = join(wide_application("x", 0), " (", wide_application("x", 1), ')');
  for (std::size_t turn = 0; turn < 50; ++turn) {
    const bool has_rules = number % 2 == 1;
    const Response response =
        normalised(job, has_rules ? join("own(", turn, ')') : join("own (", wide, ')'));
    if (response.results !=
        (has_rules ? join("num(", turn + number, ")\n") : join(wide, " name", number, '\n')))
      return false;
  }
  return true;
}

TEST_CASE("sessions on eight threads share nothing, and one can be cancelled alone") {
  std::vector<std::unique_ptr<Session>> all;
  std::vector<std::unique_ptr<Job>> jobs;
  std::promise<void> is_under_way;
  std::once_flag once;
  for (std::size_t number = 0; number < sessions; ++number) all.push_back(session_number(number));
  jobs.push_back(std::make_unique<Job>(
      *all[0], [&] { std::call_once(once, [&] { is_under_way.set_value(); }); }));
  for (std::size_t number = 1; number < sessions; ++number)
    jobs.push_back(std::make_unique<Job>(*all[number]));

  std::future<Response> cancelled =
      std::async(std::launch::async, [&] { return normalised(*jobs[0], endless); });
  std::latch is_cancelled(1);
  std::vector<std::future<bool>> others;
  for (std::size_t number = 1; number < sessions; ++number) {
    others.push_back(std::async(std::launch::async, [&, number] {
      const bool before = gives_its_own_answers(*jobs[number], number);
      is_cancelled.wait();
      const bool after = gives_its_own_answers(*jobs[number], number);
      jobs[number].reset(); // it was made on the main thread
      return before && after;
    }));
  }
  is_under_way.get_future().wait();
  all[0]->cancellation().request();
  is_cancelled.count_down();

  CHECK(cancelled.get().results == "-- no result: interrupted\n");
  for (std::future<bool>& other : others) CHECK(other.get());
  all[0]->cancellation().withdraw();
  CHECK(gives_its_own_answers(*jobs[0], 0));
  jobs.clear();
  for (const auto& session : all) CHECK(session->memory().total() == 0);
}

TEST_CASE("a job keeps its terms from one thread to the next, and is freed on a third") {
  const Session session({});
  const std::string wide = join(wide_application("x", 0), " (", wide_application("x", 1), ')');
  const Input input = text_input(join(R"((\y. y) ()", wide, ')'));
  const Question question = question_in(session, input);
  auto job = std::make_unique<Job>(session);
  job->start(question);

  TermResult result{};
  std::thread([&] {
    result = job->run([&] { return normal_form(*job, session.reduction({})); });
  }).join();
  std::string text;
  std::thread([&] {
    job->run([&] {
      Response response;
      const Channel channel;
      Reply reply(*job, response, channel);
      write(reply, result);
      text = reply.out().view();
    });
  }).join();
  CHECK(text == wide + '\n');

  CHECK(session.memory().total() > 0);
  std::thread([&] { job.reset(); }).join();
  CHECK(session.memory().total() == 0);
}

TEST_CASE("advice is in the client's words, or is left out") {
  Settings settings;
  settings.limits.max_steps = 10;
  const auto line_with = [&](Advisor advisor) {
    const Session session(settings, {.advisor = advisor});
    Job job(session);
    return normalised(job, endless).results;
  };
  CHECK(line_with(nullptr) == "-- no result: step limit of 10 reached\n");
  CHECK(line_with([](Advice advice) -> std::string_view {
          return advice == Advice::raise_step_limit ? "; pass max_steps=" : "";
        }) == "-- no result: step limit of 10 reached; pass max_steps=\n");
}

} // namespace
} // namespace codb::testing
