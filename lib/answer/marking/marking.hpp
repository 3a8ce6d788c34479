#pragma once

#include "answer/marking/exercises.hpp"

// Marking, which judges the same tests for each of many answers. A client goes about it as for any
// command, but shows each response to a MarkSheet before it uses it:
//
//   const Exercises exercises(session, tests, standards);
//   MarkingQuestions questions(exercises, answers);
//   MarkSheet sheet(session);
//   for each question:
//     respond(job, question, [&](Reply& reply) {
//       set_outcome(reply, judge_for_mark(reply.job(), standards)); }, channel, response);
//     sheet.take(question, response);
namespace codb {

/// The limits are low, so that the endless answers of a class take seconds and not hours.
constexpr Needs marking_needs{
    .items = Needs::Items::assertions, .default_steps = 10'000'000, .default_seconds = 10};

/// The questions of submission.hpp, for one answer after another.
class MarkingQuestions final : public QuestionSource {
public:
  /// Gives the reason, if an answer must not even be opened.
  using Refusal = std::function<std::optional<std::string>(const Input& answer)>;

  /// The first two must outlive this. Throws Failure if the tests ask nothing of an answer, so that
  /// all would get the same marks.
  MarkingQuestions(const Exercises& exercises, std::span<const Input> answers,
                   Refusal refusal = {});

  [[nodiscard]] std::optional<Question> next(const std::function<void()>& before_waiting) override;

private:
  const Exercises& exercises_;
  std::span<const Input> answers_; ///< those not yet read
  Refusal refusal_;
  std::vector<Question> questions_; ///< of the answer read last
  std::size_t given_ = 0;
};

/// Whether the job's question, which is one of those, earns its mark. Throws Failure if that is
/// undecided.
[[nodiscard]] Judgement judge_for_mark(Job& job, const Standards& standards);

/// What one assertion has come to for one answer.
struct Mark {
  Location assertion;
  std::string name; ///< if the assertion is one of Elsa's
  Outcome outcome;
  std::string reason; ///< unless it is earned

  [[nodiscard]] bool is_earned() const { return outcome == Outcome::success; }
};

/// All the marks of one answer, in the order of the tests.
struct Marks {
  std::string answer;
  std::vector<Mark> marks;

  [[nodiscard]] std::size_t earned() const {
    return static_cast<std::size_t>(std::ranges::count_if(marks, &Mark::is_earned));
  }
  [[nodiscard]] bool are_full() const { return earned() == marks.size(); }
};

/// `FILE: 2 of 3 ok`, or a JSON record, as a whole line.
[[nodiscard]] std::string line_of(const Marks& marks, const Style& style);

/// Gathers the responses to the questions of marking, which it must be given in order.
class MarkSheet {
public:
  explicit MarkSheet(const Session& session) : session_(session) {}

  /// Notes the mark, and leaves in `response` only what a user is to see: an answer has one line of
  /// results, in the response to its last question. For that question it also returns the marks.
  std::optional<Marks> take(const Question& question, Response& response);

private:
  const Session& session_;
  std::vector<Mark> marks_;
};

} // namespace codb
