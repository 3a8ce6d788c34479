#include "read/notation/goal_survey.hpp"

#include "grammar/descriptions/premises.hpp"
#include "read/parse/actions.hpp"

namespace codb {

PremiseSurvey survey_premise(Scanner& input, Builder& builder) {
  const Offset start = input.offset();
  NotatedTermParser parser(input, builder);
  PremiseSurvey survey{PremiseSurvey::Is::judgement};
  if (!parser.parse(input.notations()->judgements())) {
    survey = {PremiseSurvey::Is::something_else, parser.error()};
    input.rewind_to(start);
    if (parser.parse() && pass<grammar::sor<grammar::same, grammar::differs>>(input)) {
      if (parser.parse()) survey = {PremiseSurvey::Is::comparison_of_terms};
      else survey.error = parser.error();
    }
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
      is_at<grammar::sor<grammar::premises::relation, grammar::arithmetic::infix>>(input);
  input.rewind_to(start);
  return !is_arithmetic;
}

} // namespace codb
