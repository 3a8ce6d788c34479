#include "answer/marking/marking.hpp"

#include "answer/marking/reduction_exercise.hpp"
#include "answer/marking/submission.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

/// `knot f == f (knot f)` asks for a definition and `K yes no == yes` does not, though they look
/// alike. The difference is that an empty answer fails the first, so this marks one.
bool asks_for_something(const Exercises& exercises) {
  if (exercises.surely_asks()) return true;
  const Input empty_answer{Input::Kind::text, ""};
  const std::vector<Question> questions = questions_for(exercises, empty_answer);
  const Answer judge_one = [&](Reply& reply) {
    set_outcome(reply, judge_for_mark(reply.job(), exercises.standards()));
  };
  Job job(exercises.session());
  for (std::size_t at = 0; at < exercises.size(); ++at) {
    if (!exercises.is_open(at)) continue;
    Response response;
    respond(job, questions[at], judge_one, {}, response);
    if (response.outcome != Outcome::success) return true;
  }
  return false;
}

void write_mark(Output& out, const Mark& mark) {
  constexpr std::array verdicts{"ok", "undecided", "failed", "error"}; // by Outcome
  JsonObject record(out);
  record.add_string("source", mark.assertion.source);
  record.add_number("line", mark.assertion.line);
  if (!mark.name.empty()) record.add_string("name", mark.name);
  record.add_string("verdict", verdicts.at(static_cast<std::size_t>(mark.outcome)));
  if (!mark.is_earned()) record.add_string("message", mark.reason);
  record.close();
}

} // namespace

MarkingQuestions::MarkingQuestions(const Exercises& exercises, std::span<const Input> answers,
                                   Refusal refusal)
    : exercises_(exercises), answers_(answers), refusal_(std::move(refusal)) {
  if (asks_for_something(exercises)) return;
  throw Failure(Reason::bad_input,
                join("no assertion asks for anything from an answer, so all would get the same "
                     "marks; use a name that the tests",
                     Advice::and_given_definitions,
                     " leave undefined, as in 'double 3 == 6', or set a reduction with "
                     "'START ->> ?'"));
}

std::optional<Question> MarkingQuestions::next(const std::function<void()>& /*before_waiting*/) {
  if (given_ == questions_.size()) {
    if (answers_.empty()) return std::nullopt;
    const Input& answer = answers_.front();
    const std::optional<std::string> reason = refusal_ ? refusal_(answer) : std::nullopt;
    questions_ = reason ? questions_refusing(exercises_, answer, *reason)
                        : questions_for(exercises_, answer);
    answers_ = answers_.subspan(1);
    given_ = 0;
  }
  return std::move(questions_[given_++]);
}

Judgement judge_for_mark(Job& job, const Standards& standards) {
  const Question& question = job.question();
  Judgement judgement = is_reduction_exercise(question.item)
                            ? judge_reduction_exercise(job, standards)
                            : check(job, standards);
  if (judgement.holds && question.counterpart) {
    judgement = judge_assertion(job, *question.counterpart, standards);
    judgement.reason = "it holds only as the answer redefines names; otherwise " + judgement.reason;
  }
  return judgement;
}

std::string line_of(const Marks& marks, const Style& style) {
  const std::string text = join(marks.earned(), " of ", marks.marks.size(), " ok");
  if (!style.json) return join(printable(marks.answer), ": ", text, '\n');
  Output out;
  JsonObject record(out);
  record.add_number("version", json_version);
  record.add_string("source", marks.answer);
  record.add_number("line", 0);
  record.add_string("status", name_of(Status::ok));
  record.add_string("form", "marks");
  record.add_string("text", text);
  record.add_boolean("holds", marks.are_full());
  record.add_number("ok", marks.earned());
  record.add_number("total", marks.marks.size());
  write_json_array(record.field("assertions"), marks.marks,
                   [&](const Mark& mark) { write_mark(out, mark); });
  record.close();
  return join(out.view(), '\n');
}

std::optional<Marks> MarkSheet::take(const Question& question, Response& response) {
  if (question.ends_input) {
    Marks marks{question.input->name, std::exchange(marks_, {})};
    response.results = line_of(marks, session_.style());
    return marks;
  }
  const ParsedItem& item = question.item;
  marks_.push_back(
      {item.location, item.chain ? item.chain->name : "", response.outcome, response.reason});
  response.results.clear();
  if (!session_.limits().stats) response.diagnostics.clear();
  // Why an equation fails can be seen from the test, but a chain's fault is somewhere in the
  // answer.
  if (is_reduction_exercise(item) && response.outcome == Outcome::different) {
    response.remarks += printable(join(question.input->name, ": FAILED ",
                                       item.location.file_and_line(), ": ", response.reason)) +
                        '\n';
  }
  // An error in an answer is a lost mark, and no error of the run.
  response.outcome = std::min(response.outcome, Outcome::different);
  return std::nullopt;
}

} // namespace codb
