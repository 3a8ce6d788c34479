#include "read/description/premise_reader.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "grammar/descriptions/premises.hpp"
#include "read/description/connectives.hpp"
#include "read/description/expression.hpp"
#include "read/description/premise_list.hpp"
#include "read/notation/goal_survey.hpp"
#include "read/parse/actions.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

namespace premises = grammar::premises;

template <>
inline constexpr std::string_view expected<premises::relation> =
    "'==', '!=', '<', '<=', '>' or '>='";

namespace {

class PremiseReader : public GrammarReader {
public:
  PremiseReader(Scanner& input, Builder& builder, bool is_goal)
      : GrammarReader(input), builder_(builder), syntax_(*builder.options().syntax),
        is_goal_(is_goal) {}

  std::vector<Premise> read_premises() {
    awaits_premise_ = true;
    parse<premises::premises>(*this);
    refuse_stray_arrow();
    return list_.finish();
  }

  /// Returns the computations of its arithmetic, which must run after the premises.
  std::vector<Premise> read_conclusion() {
    if (!is_at_judgement()) refuse_as_judgement(input_.offset(), false);
    read_term(Conjunct::judgement);
    add_computations();
    return list_.finish();
  }

  [[nodiscard]] bool holds(premises::awaits_premise) const { return awaits_premise_; }
  [[nodiscard]] bool holds(premises::in_group) const { return list_.groups() > 0; }
  [[nodiscard]] bool holds(premises::is_condition) const { return atom_.op != Op::prove; }
  [[nodiscard]] bool holds(premises::is_term) const { return atom_.op == Op::compare_terms; }
  bool holds(premises::goes_on) { return !follows_layout() || !input_.at_new_item(); }
  bool holds(premises::is_connective) {
    return is_at_connective(input_, builder_, follows_layout());
  }
  bool holds(premises::at_group) {
    if (input_.notations() == nullptr) {
      if (input_.offset() >= run_end_) survey_brackets();
    } else if (list_.groups() < deepest_notated_group) {
      groups_ahead_ = is_at_group_of_premises(input_, builder_) ? 1 : 0;
    } else {
      throw SyntaxError(
          Code::size_limit, input_.here(),
          join("depth limit: with notations, a goal may nest ", deepest_notated_group, " groups"));
    }
    return groups_ahead_ > 0;
  }

  void on(Matched<premises::group_start> bracket) {
    if (input_.is_unclosed(bracket.offset)) throw never_closed(input_, bracket);
    list_.open_group(bracket);
    --groups_ahead_;
  }
  void on(Matched<premises::group_end>) {
    list_.close_group();
    end_premise();
  }
  void on(Matched<premises::conjunction>) { awaits_premise_ = true; }

  void on(Matched<premises::disjunction>) {
    list_.start_alternative();
    awaits_premise_ = true;
  }
  void on(Matched<premises::negation>) { list_.open({Op::deny}); }
  void on(Matched<premises::variable> name) { bind(name, Op::introduce); }
  void on(Matched<premises::witness> name) { bind(name, Op::choose); }

  void read(premises::first_side) {
    start_ = input_.offset();
    atom_ = {.op = Op::prove, .first_term = terms_};
    is_notated_ = false;
    if (input_.notations() != nullptr) read_notated_first_side();
    else read_plain_first_side();
  }

  /// Arithmetic is only in the prefix form, which has a reader of its own for that.
  void read_notated_first_side() {
    const PremiseSurvey survey = survey_premise(input_, builder_);
    is_notated_ = !survey.error;
    last_end_ = survey.last_end;
    if (is_notated_) {
      if (survey.is == PremiseSurvey::Is::judgement)
        return read_term(Conjunct::judgement, last_end_);
      atom_.op = Op::compare_terms;
      const bool is_step = survey.is == PremiseSurvey::Is::step;
      return read_term(Conjunct::any, is_step ? TermEnd::at_arrow : TermEnd::natural);
    }
    try {
      read_plain_first_side();
    } catch (const SyntaxError& error) {
      if (error.offset() > survey.error->offset()) throw;
      throw SyntaxError(*survey.error);
    }
    if (atom_.op != Op::prove && !is_at_sign()) throw SyntaxError(*survey.error);
  }

  void read_plain_first_side() {
    if (is_at<premises::at_data>(input_)) {
      atom_.op = Op::compare_data;
      left_ = read_open_expression(input_, builder_);
      return;
    }
    if (input_.at_definition()) {
      throw SyntaxError(Code::unexpected_token, {start_},
                        "a condition defines nothing; to compare, write '=='");
    }
    const bool is_judgement = is_at_judgement();
    if (!is_judgement && is_at_unknown_head()) refuse_as_judgement(start_);
    const std::size_t first_step = builder_.terms().steps.size();
    read_term(is_judgement ? Conjunct::judgement : Conjunct::any);
    if (is_judgement) return refuse_comparison();
    if (is_at_sign()) {
      atom_.op = Op::compare_terms;
    } else if (builder_.terms().steps.back().op == DeBruijn::Op::defined) {
      builder_.terms().steps[first_step].operand = static_cast<std::uint32_t>(Conjunct::judgement);
    } else {
      if (is_at<grammar::defines>(input_)) fail_expecting(input_, "'=='");
      refuse_as_judgement(start_);
    }
  }
  void on(Matched<premises::relation> sign) {
    atom_.relation = relation_spelt(input_.text(sign));
    if (atom_.op == Op::compare_terms && atom_.relation > Relation::unequal) {
      throw SyntaxError(Code::wrong_sort, sign,
                        join(quote(input_.text(sign)), " compares numbers or strings; ",
                             "terms have only '==' and '!='"));
    }
  }
  void on(Matched<premises::arrow>) { atom_.op = Op::step; }
  void read(premises::second_side) {
    if (atom_.op == Op::compare_data) read_second_datum();
    else read_term(Conjunct::same, last_end_);
    add_atom();
    end_premise();
  }
  void on(Matched<premises::implies>) {
    atom_.op = Op::assume;
    add_computations();
    list_.open(atom_);
  }
  void on(Matched<premises::judgement_end>) {
    add_atom();
    end_premise();
  }

  [[noreturn]] void refuse(Missing<premises::premises_end>) {
    refuse_stray_arrow();
    fail_to_close(input_, list_.innermost_bracket(), "'and' or ')'");
  }

  void refuse_stray_arrow() {
    if (!parse<grammar::at<premises::implies>>(*this)) return;
    throw SyntaxError(Code::unexpected_token, input_.here(),
                      "only one judgement, with no brackets, can stand before "
                      "'=>'; for two, write 'A => B => P'");
  }

private:
  using Op = Premise::Op;

  /// The text of each group is looked through once for each group around it.
  static constexpr std::size_t deepest_notated_group = 500;

  /// Arithmetic that stands in a term, where this metavariable has taken its place.
  struct Computation {
    FreeOperand result;
    OpenExpression value;
    bool is_string;
  };

  [[nodiscard]] bool follows_layout() const { return is_goal_ && list_.groups() == 0; }
  [[nodiscard]] bool is_at_sign() {
    return is_at<grammar::sor<premises::relation, premises::arrow>>(input_);
  }

  /// The variable of an `all` or a `some`.
  void bind(Span name, Op op) {
    Symbol& symbol = builder_.new_name(name);
    const bool is_witness = op == Op::choose;
    if (symbol.constructor || symbol.is_number) {
      throw SyntaxError(Code::bad_name, name,
                        join("expected a new name after ", is_witness ? "'some'" : "'all'",
                             ", but ", quote(symbol.name), " is ",
                             symbol.is_number ? "a number" : "a constructor or a judgement"));
    }
    if (is_witness && symbol.name == "_")
      throw SyntaxError(Code::bad_name, name, "'_' needs no 'some': each is a new unknown");
    const std::uint32_t slot =
        builder_.add_unwritten(join(symbol.name, is_witness ? existential_mark : ""), name.offset);
    list_.open({.op = op, .names = {name_of(slot)}});
    list_.bind(symbol, slot);
  }

  [[nodiscard]] const std::string& name_of(std::uint32_t slot) const {
    return builder_.free_uses()[slot].first->name;
  }

  [[nodiscard]] bool is_at_judgement() {
    if (!is_at<grammar::name>(input_)) return false;
    const std::optional<Label> label = builder_.symbol(input_.next_token()).constructor;
    return label && syntax_.constructor(*label).sort == judgement_sort(syntax_);
  }

  [[nodiscard]] bool is_at_unknown_head() {
    return is_at<grammar::seq<grammar::token<grammar::name>, grammar::one<'('>>>(input_) &&
           !builder_.symbol(input_.next_token()).constructor;
  }

  /// Counts how many of the opening brackets here group premises. In `((m + 1) < n and P)` the
  /// first does; the second closes before the relation, so it is arithmetic.
  void survey_brackets() {
    const Offset start = input_.offset();
    groups_ahead_ = 0;
    while (pass<grammar::open_round>(input_)) ++groups_ahead_;
    run_end_ = input_.offset();
    const bool is_premise = is_at<premises::universal>(input_) || is_at_judgement() ||
                            (is_at<grammar::sor<premises::not_word, premises::some_head>>(input_) &&
                             is_at_connective(input_, builder_, false));
    std::size_t depth = groups_ahead_;
    while (!is_premise && groups_ahead_ > 0 &&
           !is_at<grammar::sor<grammar::eof, grammar::one<';'>>>(input_) && !is_at_sign()) {
      if (input_.peek_char() == '(') ++depth;
      if (input_.peek_char() == ')') groups_ahead_ = std::min(groups_ahead_, --depth);
      input_.take_token();
    }
    input_.rewind_to(start);
  }

  void start_term(Conjunct wanted) {
    builder_.add(DeBruijn::Op::conjunct, static_cast<std::uint32_t>(wanted));
    ++terms_;
  }

  void read_term(Conjunct wanted, TermEnd end = TermEnd::natural) {
    start_term(wanted);
    if (is_notated_) {
      const Offset start = input_.offset();
      read_notated_term(
          input_, builder_,
          wanted == Conjunct::judgement ? input_.notations()->judgements() : std::nullopt, end);
      return lint_or_as_name(input_, builder_, start);
    }
    read_described_term(input_, builder_, [&](Sort sort) { read_computation(sort); });
  }

  void read_computation(Sort sort) {
    const Offset start = input_.offset();
    OpenExpression value = read_open_expression(input_, builder_);
    const bool is_string = sort == Sort::string;
    if (value.is_string != is_string) {
      throw SyntaxError(Code::wrong_sort, {start},
                        join("expected ", describe_data(is_string), ", but this gives ",
                             describe_data(!is_string)));
    }
    const std::uint32_t slot = builder_.add_unwritten("", start);
    builder_.mark(start);
    builder_.add(DeBruijn::Op::free, slot);
    computations_.push_back({{slot, start}, std::move(value), is_string});
  }

  void read_second_datum() {
    const Offset start = input_.offset();
    OpenExpression right = read_open_expression(input_, builder_);
    if (left_.is_string && right.is_string && *left_.is_string != *right.is_string) {
      throw SyntaxError(Code::wrong_sort, {start},
                        join("the condition compares ", describe_data(*left_.is_string), " with ",
                             describe_data(*right.is_string)));
    }
    const std::optional<bool> is_string = left_.is_string ? left_.is_string : right.is_string;
    atom_.left = with_operands(std::move(left_), is_string, atom_);
    atom_.right = with_operands(std::move(right), is_string, atom_);
  }

  /// Makes a term of each operand, and numbers it among those of `premise`.
  Expression with_operands(OpenExpression expression, std::optional<bool> is_string,
                           Premise& premise) {
    const auto before = static_cast<std::uint32_t>(premise.names.size());
    for (auto& [op, operand] : expression.value.steps) {
      if (op == Expression::Op::metavariable) operand += before;
    }
    for (const auto [slot, offset] : expression.operands) {
      if (is_string) start_term(*is_string ? Conjunct::string : Conjunct::number);
      else start_term(before == 0 ? Conjunct::datum : Conjunct::same_datum);
      builder_.mark(offset);
      builder_.add(DeBruijn::Op::free, slot);
      premise.names.push_back(name_of(slot));
    }
    return std::move(expression.value);
  }

  void add_computations() {
    for (Computation& computation : std::exchange(computations_, {})) {
      // Whether `not p(n + 1)` holds must not wait for the result, so that is its own.
      if (list_.is_under_negation())
        list_.open({.op = Op::choose, .names = {name_of(computation.result.slot)}});
      Premise premise{.op = Op::compute, .first_term = terms_};
      const Expression lone{{{Expression::Op::metavariable, 0}}, {}};
      premise.left =
          with_operands({lone, {}, {computation.result}}, computation.is_string, premise);
      premise.right = with_operands(std::move(computation.value), computation.is_string, premise);
      list_.add(std::move(premise));
    }
  }

  void add_atom() {
    add_computations();
    list_.add(atom_);
  }

  void end_premise() {
    awaits_premise_ = false;
    list_.end_premise();
  }

  void refuse_comparison() {
    if (!is_at<premises::relation>(input_) || !holds(premises::goes_on{})) return;
    throw SyntaxError(Code::wrong_sort, input_.here(),
                      "a judgement is no term, so it cannot be compared");
  }

  [[noreturn]] void refuse_as_judgement(Offset start, bool may_be_condition = true) {
    input_.rewind_to(start);
    std::string known;
    for (const Constructor& constructor : syntax_.constructors()) {
      if (constructor.sort == judgement_sort(syntax_))
        known += join(known.empty() ? "" : ", ", constructor.name);
    }
    fail_expecting(input_, known.empty() ? "a judgement (declare one, as in 'judgement of(tm, ty)')"
                                         : join("a judgement (", shortened(known, 120), ')',
                                                may_be_condition ? " or a condition" : ""));
  }

  Builder& builder_;
  const Syntax& syntax_;
  bool is_goal_;
  PremiseList list_;
  std::uint32_t terms_ = 0;
  bool awaits_premise_ = true;
  bool is_notated_ = false;             ///< the present premise
  TermEnd last_end_ = TermEnd::natural; ///< of its last term, if so
  Offset run_end_ = 0;                  ///< of the brackets that were last surveyed
  std::size_t groups_ahead_ = 0;        ///< among those
  Premise atom_{Op::prove};
  Offset start_ = 0; ///< of that
  OpenExpression left_;
  std::vector<Computation> computations_;
};

/// The rest of a rule or a property, after its conclusion.
std::vector<Premise> read_premises_if_any(PremiseReader& reader) {
  Scanner& input = reader.input();
  std::vector<Premise> all;
  if (pass<grammar::keyword<"if">>(input)) all = reader.read_premises();
  if (!is_at<grammar::descriptions::declaration_end>(input)) {
    fail_expecting(input, all.empty() ? "'if' or a declaration" : "'and' or a declaration");
  }
  return all;
}

} // namespace

std::vector<Premise> read_conclusion_and_premises(Scanner& input, Builder& builder) {
  PremiseReader reader(input, builder, false);
  std::vector<Premise> computations = reader.read_conclusion();
  std::vector<Premise> all = read_premises_if_any(reader);
  std::ranges::move(computations, std::back_inserter(all));
  return all;
}

void read_claim(Scanner& input, Builder& builder, Property& property) {
  PremiseReader reader(input, builder, false);
  property.conclusion = reader.read_premises();
  property.premises = read_premises_if_any(reader);
}

std::vector<Premise> read_goal(Scanner& input, Builder& builder) {
  return PremiseReader(input, builder, true).read_premises();
}

} // namespace codb
