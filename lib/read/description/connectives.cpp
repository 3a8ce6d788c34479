#include "read/description/connectives.hpp"

#include "grammar/descriptions/descriptions.hpp"
#include "grammar/descriptions/premises.hpp"
#include "language/inference.hpp"
#include "read/notation/goal_survey.hpp"
#include "read/parse/actions.hpp"

#include <set>

namespace codb {
namespace {

/// Looks at what follows the word, and leaves the input anywhere.
class ConnectiveSurvey {
public:
  ConnectiveSurvey(Scanner& input, Builder& builder)
      : input_(input), builder_(builder), syntax_(*builder.options().syntax) {}

  /// Whether the premise cannot go on from `word` as a name, in the prefix form.
  bool rules_out_name(const Symbol& word, bool follows_layout) {
    using namespace grammar;
    if (follows_layout && input_.at_new_item()) return false;
    if (is_at<one<'('>>(input_)) return !word.constructor || brackets_hold_premises();
    const bool may_stand_alone =
        word.definition != nullptr ||
        (is_judgement(word.name) && syntax_.constructor(*word.constructor).fields.empty());
    if (is_at<name>(input_)) {
      return !is_at<descriptions::declaration_start>(input_) &&
             !(may_stand_alone && is_at<premises::sequel>(input_));
    }
    const bool is_notated = input_.notations() != nullptr;
    return !is_at<sor<premises::sequel, premises::relation, premises::arrow, defines>>(input_) &&
           (is_notated || !is_at<sor<one<'['>, arithmetic::infix>>(input_));
  }

private:
  [[nodiscard]] bool is_judgement(std::string_view name) const {
    const std::optional<Label> label = syntax_.find_constructor(name);
    return label && syntax_.constructor(*label).sort == judgement_sort(syntax_);
  }

  /// As against a constructor's arguments, which have no judgement and no relation.
  bool brackets_hold_premises() {
    using namespace grammar;
    std::size_t depth = 0;
    while (pass<open_round>(input_)) ++depth;
    if (input_.notations() != nullptr) {
      return is_at<sor<premises::universal, premises::some_head>>(input_) ||
             survey_premise(input_, builder_).is != PremiseSurvey::Is::something_else;
    }
    std::set<std::string, std::less<>> binders; // which may hide a judgement
    while (depth > 0 && !is_at<sor<eof, one<';'>>>(input_)) {
      if (is_at<sor<premises::relation, premises::arrow>>(input_)) return true;
      if (input_.peek_char() == '(') ++depth;
      if (input_.peek_char() == ')') --depth;
      const std::string token(input_.text(input_.take_token()));
      if (!is_judgement(token) || binders.contains(token)) continue;
      if (!is_at<seq<star<not_at<premises::sequel>, grammar::token<name>>, dot>>(input_))
        return true;
      binders.insert(token);
    }
    return false;
  }

  Scanner& input_;
  Builder& builder_;
  const Syntax& syntax_;
};

} // namespace

bool is_at_connective(Scanner& input, Builder& builder, bool follows_layout) {
  const bool is_premise_as_written =
      input.notations() != nullptr &&
      survey_premise(input, builder).is != PremiseSurvey::Is::something_else;
  if (is_at<grammar::text<"∃">>(input)) return !is_premise_as_written;
  const Span place = input.take_token();
  const Symbol& word = builder.symbol(place);
  const bool is_connective = ConnectiveSurvey(input, builder).rules_out_name(word, follows_layout);
  input.rewind_to(place.offset);
  if (!is_premise_as_written) return is_connective;
  // Where a notation applies one term to another, `not x : T` is about the term `not x`.
  if (is_connective && word.name == "not" && !word.constructor && !builder.is_known(word) &&
      word.free_slot == Symbol::none && !input.notations()->lexicon().is_template_token("not")) {
    builder.linter().warn(Code::suspicious_name, place,
                          "this 'not' is a constant at the start of a term; to negate the "
                          "premise, write 'not (...)'");
  }
  return false;
}

void lint_or_as_name(Scanner& input, Builder& builder, Offset start) {
  const auto& uses = builder.free_uses();
  for (auto use = uses.rbegin(); use != uses.rend() && use->second.offset > start; ++use) {
    const Offset place = use->second.offset;
    if (use->first->name != "or" || input.before(place) != ' ' || input.before(place - 1) == ',')
      continue;
    builder.linter().warn(Code::suspicious_name, use->second,
                          "this 'or' is a constant within a term; to join two premises, put the "
                          "first in brackets");
  }
}

} // namespace codb
