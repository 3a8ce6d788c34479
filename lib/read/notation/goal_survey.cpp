#include "read/notation/goal_survey.hpp"

#include "grammar/descriptions/premises.hpp"
#include "read/parse/actions.hpp"

namespace codb {
namespace {

/// Leaves the input after the premise, if it is one.
PremiseSurvey try_premise(Scanner& input, Builder& builder, TermEnd last_end) {
  using Is = PremiseSurvey::Is;
  const Offset start = input.offset();
  NotatedTermParser parser(input, builder);
  if (parser.parse(input.notations()->judgements(), last_end)) return {Is::judgement, {}, last_end};
  PremiseSurvey failure{Is::something_else, parser.error()};
  input.rewind_to(start);
  if (parser.parse() && pass<grammar::sor<grammar::same, grammar::differs>>(input)) {
    if (parser.parse(std::nullopt, last_end)) return {Is::comparison_of_terms, {}, last_end};
    return {Is::something_else, parser.error()};
  }
  input.rewind_to(start);
  if (parser.parse(std::nullopt, TermEnd::at_arrow) && pass<grammar::premises::arrow>(input)) {
    if (parser.parse(std::nullopt, last_end)) return {Is::step, {}, last_end};
    if (input.offset() > failure.error->offset()) failure.error = parser.error();
  }
  return failure;
}

} // namespace

/// A term goes on over an `or` if it can, since that may be a name or a notation's word.
PremiseSurvey survey_premise(Scanner& input, Builder& builder) {
  const Offset start = input.offset();
  PremiseSurvey survey = try_premise(input, builder, TermEnd::natural);
  if (survey.error || !(is_at<grammar::premises::sequel>(input) || input.at_new_item())) {
    input.rewind_to(start);
    PremiseSurvey shorter = try_premise(input, builder, TermEnd::at_or);
    if (!shorter.error || (survey.error && shorter.error->offset() > survey.error->offset()))
      survey = std::move(shorter);
  }
  input.rewind_to(start);
  return survey;
}

bool is_at_group_of_premises(Scanner& input, Builder& builder) {
  if (survey_premise(input, builder).is != PremiseSurvey::Is::something_else) return false;
  const Offset start = input.offset();
  std::size_t depth = 0;
  do {
    if (input.peek_char() == '(') ++depth;
    if (input.peek_char() == ')') --depth;
    input.take_token();
  } while (depth > 0 && !input.empty());
  const bool is_arithmetic =
      is_at<grammar::sor<grammar::premises::relation, grammar::premises::arrow,
                         grammar::arithmetic::infix>>(input);
  input.rewind_to(start);
  return !is_arithmetic;
}

} // namespace codb
