#include "read/description/rule_reader.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "read/description/expression.hpp"
#include "read/description/misspelling.hpp"
#include "read/description/rule_scope.hpp"
#include "read/description/wildcards.hpp"
#include "read/parse/actions.hpp"
#include "read/terms/term_readers.hpp"

#include <algorithm>
#include <map>

namespace codb {

namespace syn = grammar::descriptions;

template <>
inline constexpr std::string_view expected<syn::rule_colon> = "':' after the rule's name";
template <> inline constexpr std::string_view expected<syn::rewrites> = "'~>'";
template <> inline constexpr std::string_view expected<syn::rule_end> = "'if', 'sort' or 'rule'";
template <>
inline constexpr std::string_view expected<syn::conditions_end> = "'and', 'sort' or 'rule'";
template <>
inline constexpr std::string_view expected<syn::relation> = "'==', '!=', '<', '<=', '>' or '>='";

namespace {

Expression lone_operand(std::uint32_t slot) { return {{{Expression::Op::metavariable, slot}}, {}}; }

void for_each_operand(const Expression& expression, auto visit) {
  for (const auto [op, operand] : expression.steps) {
    if (op == Expression::Op::metavariable) visit(operand);
  }
}

void for_each_operand(const Condition& condition, auto visit) {
  for_each_operand(condition.left, visit);
  for_each_operand(condition.right, visit);
  for (const Computed& computed : condition.computed) for_each_operand(computed.value, visit);
}

class RuleReader : public GrammarReader {
public:
  RuleReader(DescriptionFile& file, Description& description)
      : GrammarReader(file.input), file_(file), builder_(file.builder), description_(description),
        scope_(file.builder, description.syntax) {}

  void on(Matched<syn::rule_name> name) {
    builder_.start_item(name.offset);
    rule_.name = builder_.symbol(name).name;
  }

  void read(syn::left_side) {
    start_ = input_.offset();
    description_.rule_locations.push_back(file_.source.locate_start(start_));
    left_ = read_term([this](Sort) {
      throw SyntaxError(Code::bad_rule, input_.here(),
                        "the left side is not a pattern: it has arithmetic; match "
                        "a metavariable, and test it after 'if'");
    });
    if (builder_.terms().steps.front().op != DeBruijn::Op::constructor) {
      throw SyntaxError(Code::bad_rule, {builder_.offset_of(0)},
                        "the left side is not a pattern: expected a constructor at its head");
    }
  }

  /// The conditions that follow may bind its operands, so its arithmetic is read again after them.
  void read(syn::right_side) {
    bool calculates_with_underscore = false;
    right_ = read_term([&](Sort sort) {
      const Offset start = input_.offset();
      for (const FreeOperand operand : read_open_expression(input_, builder_).operands)
        calculates_with_underscore |=
            builder_.free_uses()[operand.slot].first->name == wildcard_name;
      unread_.push_back({start, sort, add_computed(start)});
    });
    has_wildcards_ = !calculates_with_underscore && !has_underscore_in(right_);
    if (has_wildcards_) scope_.separate_wildcards(left_, 0);
    scope_.bind(left_);
    has_wildcard_on_left_ = has_wildcards_ && has_underscore_in(left_);
  }

  void read(syn::first_compared) {
    condition_ = {};
    condition_start_ = input_.offset();
    first_own_ = scope_.size();
    if (is_at_new_name_and_data<grammar::symbol<"==">>())
      return read_name_for_datum(condition_.left);
    if (is_at_data() || is_at_new_name_and_data<grammar::token<syn::relation>>()) {
      TypedExpression left = read_expression(file_, scope_.bound());
      condition_.left = std::move(left.value);
      compares_strings_ = left.is_string;
      return;
    }
    if (input_.at_definition()) {
      throw SyntaxError(Code::unexpected_token, input_.here(),
                        "a condition defines nothing; to compare, write '=='");
    }
    builder_.add(DeBruijn::Op::define); // so that this may differ in sort from the rule
    condition_.first_term = std::exchange(terms_, terms_ + 2);
    first_ = read_compared_term();
  }
  void on(Matched<syn::relation> sign) {
    condition_.relation = relation_spelt(input_.text(sign));
    if (condition_.first_term && condition_.relation > Relation::unequal) {
      throw SyntaxError(Code::wrong_sort, sign,
                        join(quote(input_.text(sign)), " compares numbers or strings; ",
                             "terms have only '==' and '!='"));
    }
  }
  void read(syn::second_compared) {
    if (condition_.first_term) return find_pattern(read_compared_term());
    const bool is_named = condition_.names_datum();
    if (!is_named && condition_.relation == Relation::equal && is_at_new_name() &&
        !is_at<grammar::arithmetic::has_operator>(input_)) {
      read_name_for_datum(condition_.right);
      return bind_datum(condition_.left);
    }
    const Offset start = input_.offset();
    TypedExpression right = read_expression(file_, scope_.bound());
    if (!is_named && right.is_string != compares_strings_) {
      throw SyntaxError(Code::wrong_sort, {start},
                        join("the condition compares ", describe_data(compares_strings_), " with ",
                             describe_data(right.is_string)));
    }
    compares_strings_ = right.is_string;
    condition_.right = std::move(right.value);
    if (is_named) bind_datum(condition_.right);
  }
  void on(Matched<syn::condition>) {
    for_each_operand(condition_, [&](std::uint32_t slot) {
      if (has_wildcards_ && scope_.name(slot) == wildcard_name) refuse_wildcard();
    });
    rule_.conditions.push_back(std::move(condition_));
  }

  void on(Matched<syn::rule_declaration>) {
    file_.source.extend(description_.rule_locations.back(), start_, input_.end_of_text_before());
    finish_right_side();
    lint_lone_names();
    find_kinds();
    check_naturals(right_, rule_.computed);
    for (const auto& [condition, steps] : comparisons_)
      check_naturals(steps, rule_.conditions[condition].computed);
    rule_.sides = builder_.finish_item().terms;
    std::erase_if(rule_.sides.steps, [](auto step) { return step.op == DeBruijn::Op::define; });
    if (has_wildcards_) widen_wildcards(description_.syntax, rule_);
    lint_metavariables();
    description_.rules.push_back(std::move(rule_));
  }

private:
  using Steps = RuleScope::Steps;

  /// Arithmetic on the right side.
  struct UnreadArithmetic {
    Offset start;
    Sort sort;
    Level metavariable;
  };

  /// A new metavariable that is a whole side of a condition.
  struct LoneName {
    std::uint32_t slot;
    Offset offset;
    Relation relation;
  };

  Steps read_term(const ReadArithmetic& arithmetic) {
    const std::size_t first = builder_.terms().steps.size();
    read_described_term(input_, builder_, arithmetic);
    scope_.update();
    return {first, builder_.terms().steps.size()};
  }

  Steps read_compared_term() {
    return read_term([&](Sort sort) {
      const Offset start = input_.offset();
      Expression value = read_arithmetic(sort);
      condition_.computed.push_back({add_computed(start), std::move(value), sort == Sort::natural});
    });
  }

  /// Sees which side of a comparison of terms has new metavariables, if either has.
  void find_pattern(Steps second) {
    const Steps both{first_.first, second.end};
    comparisons_.emplace_back(rule_.conditions.size(), both);
    if (has_wildcards_) scope_.separate_wildcards(both, first_own_);
    const std::optional<std::size_t> in_first = scope_.first_new_in(first_);
    const std::optional<std::size_t> in_second = scope_.first_new_in(second);
    if (!in_first && !in_second) return;
    if (in_first && in_second) {
      throw SyntaxError(Code::bad_rule, {builder_.offset_of(*in_second)},
                        join("both sides of the condition have a new metavariable, ",
                             quote(scope_.name(scope_.slot_at(*in_first))), " and ",
                             quote(scope_.name(scope_.slot_at(*in_second))),
                             "; only one side can be a pattern"));
    }
    condition_.is_pattern_first = in_first.has_value();
    condition_.fresh = condition_.relation == Relation::equal ? scope_.bind(both)
                                                              : scope_.keep_local(both, first_own_);
    const Steps pattern = in_first ? first_ : second;
    if (pattern.end > pattern.first + 1) return;
    // Its author takes this for the left side's `_`.
    if (has_wildcard_on_left_ && has_underscore_in(pattern)) refuse_wildcard();
    lone_names_.push_back(
        {scope_.slot_at(pattern.first), builder_.offset_of(pattern.first), condition_.relation});
  }

  [[noreturn]] void refuse_wildcard() const {
    throw SyntaxError(Code::bad_rule, {condition_start_},
                      "a condition cannot use '_'; give that part a name");
  }

  [[nodiscard]] bool has_underscore_in(Steps steps) const {
    return std::ranges::any_of(scope_.uses_in(steps), [&](std::size_t use) {
      return scope_.name(scope_.slot_at(use)) == wildcard_name;
    });
  }

  // Data.

  Expression read_arithmetic(Sort sort) {
    const Offset start = input_.offset();
    TypedExpression expression = read_expression(file_, scope_.bound());
    if (expression.is_string != (sort == Sort::string)) {
      throw SyntaxError(Code::wrong_sort, {start},
                        join("expected ", describe_data(sort == Sort::string), ", but this gives ",
                             describe_data(expression.is_string)));
    }
    return std::move(expression.value);
  }

  /// Puts a metavariable in the place of arithmetic.
  Level add_computed(Offset start) {
    const std::uint32_t slot = scope_.add_computed(start);
    builder_.mark(start);
    builder_.add(DeBruijn::Op::free, slot);
    return Level{slot};
  }

  [[nodiscard]] bool is_at_new_name() {
    if (!is_at<grammar::name>(input_)) return false;
    const Symbol& symbol = builder_.symbol(input_.next_token());
    return !symbol.is_number && !symbol.constructor && symbol.name != wildcard_name &&
           scope_.is_new(symbol.free_slot);
  }

  /// Whether what starts here is arithmetic, and not a term. Its first operand tells.
  [[nodiscard]] bool is_at_data() {
    const Offset start = input_.offset();
    pass<grammar::star<grammar::open_round>>(input_);
    bool is_found = is_at<grammar::one<'"', '-'>>(input_);
    if (!is_found && is_at_new_name()) {
      is_found = is_at<grammar::arithmetic::has_operator>(input_);
    } else if (!is_found && is_at<grammar::name>(input_)) {
      const Symbol& symbol = builder_.symbol(input_.next_token());
      is_found = symbol.is_number || (!scope_.is_new(symbol.free_slot) &&
                                      is_data(scope_.bound()[symbol.free_slot].kind.result));
    }
    input_.rewind_to(start);
    return is_found;
  }

  /// As in `k == m + 1`, with this sign between them.
  template <class Sign> [[nodiscard]] bool is_at_new_name_and_data() {
    if (!is_at_new_name()) return false;
    const Offset start = input_.offset();
    pass<grammar::token<grammar::name>>(input_);
    const bool is_found = pass<Sign>(input_) && is_at_data();
    input_.rewind_to(start);
    return is_found;
  }

  void read_name_for_datum(Expression& side) {
    const Span word = input_.next_token();
    Symbol& symbol = builder_.symbol(word);
    builder_.use(symbol, word);
    builder_.terms().steps.pop_back();
    pass<grammar::token<grammar::name>>(input_);
    scope_.update();
    side = lone_operand(symbol.free_slot);
    condition_.fresh = {Level{symbol.free_slot}};
    lone_names_.push_back({symbol.free_slot, word.offset, Relation::equal});
  }

  void bind_datum(const Expression& value) {
    condition_.computed.push_back({condition_.fresh.front(), value});
    scope_.bind_datum(lone_names_.back().slot, compares_strings_);
    named_data_.emplace(lone_names_.back().slot,
                        NamedDatum{lone_names_.back().offset, compares_strings_});
  }

  // The whole rule.

  void finish_right_side() {
    const Offset end = input_.offset();
    for (const auto [start, sort, metavariable] : unread_) {
      input_.rewind_to(start);
      rule_.computed.push_back({metavariable, read_arithmetic(sort), sort == Sort::natural});
    }
    input_.rewind_to(end);
    const std::optional<std::size_t> use = scope_.first_new_in(right_);
    if (!use) return;
    const auto [symbol, span] = builder_.free_uses()[scope_.slot_at(*use)];
    throw SyntaxError(Code::bad_rule, span,
                      join("the right side has a new metavariable, ", quote(symbol->name),
                           "; expected only those of the left side",
                           rule_.conditions.empty() ? "" : ", or that a condition binds by '=='"));
  }

  /// A named datum may be in no term, so each is checked as one more.
  void find_kinds() {
    const std::size_t end = builder_.terms().steps.size();
    for (const auto& [slot, datum] : named_data_) {
      builder_.add(
          DeBruijn::Op::conjunct,
          static_cast<std::uint32_t>(datum.is_string ? Conjunct::string : Conjunct::number));
      builder_.mark(datum.offset);
      builder_.add(DeBruijn::Op::free, slot);
    }
    rule_.metavariables = scope_.kinds_in(builder_.terms());
    builder_.terms().steps.resize(end);
  }

  /// After `k == m - 1`, a negative `k` is an error only where a constructor takes it as a nat. So
  /// each such place is treated as arithmetic.
  void check_naturals(Steps steps, std::vector<Computed>& computed) {
    if (named_data_.empty()) return;
    for (const std::size_t use : scope_.uses_in(steps)) {
      const std::uint32_t slot = scope_.slot_at(use);
      const Kind kind = rule_.metavariables[slot].kind;
      if (kind.result != Sort::natural || !named_data_.contains(slot)) continue;
      const std::uint32_t checked = scope_.add_computed(builder_.offset_of(use));
      scope_.slot_at(use) = checked;
      rule_.metavariables.push_back({scope_.name(checked), kind});
      computed.push_back({Level{checked}, lone_operand(slot), true});
    }
  }

  /// `if t == tru` would hold, and say nothing, were it not for this.
  void lint_lone_names() {
    if (lone_names_.empty()) return;
    std::vector<std::size_t> uses(scope_.size());
    const auto count = [&](std::uint32_t slot) { ++uses[slot]; };
    for (const std::size_t use : scope_.uses_in({0, builder_.terms().steps.size()}))
      count(scope_.slot_at(use));
    for (const Condition& condition : rule_.conditions) for_each_operand(condition, count);
    for (const Computed& computed : rule_.computed) for_each_operand(computed.value, count);
    for (const auto [slot, offset, relation] : lone_names_) {
      if (uses[slot] > 1 || scope_.name(slot).starts_with(wildcard_name)) continue;
      description_.warnings.push_back(file_.warning_at(
          Code::suspicious_name, {offset},
          join(quote(scope_.name(slot)), " is a new metavariable that nothing uses, so this ",
               "condition ", relation == Relation::equal ? "always" : "never", " holds")));
    }
  }

  void lint_metavariables() {
    for (std::size_t at = 0; at < rule_.metavariables.size(); ++at) {
      const Constructor* meant = constant_meant_by(rule_.metavariables[at], description_.syntax);
      if (meant == nullptr) continue;
      description_.warnings.push_back(
          file_.warning_at(Code::suspicious_name, builder_.free_uses()[at].second,
                           misspelling_of(rule_.metavariables[at], *meant)));
    }
  }

  struct NamedDatum {
    Offset offset;
    bool is_string;
  };

  DescriptionFile& file_;
  Builder& builder_;
  Description& description_;
  RuleScope scope_;
  Rule rule_;
  Offset start_ = 0; ///< of its left side
  Steps left_;
  Steps right_;
  std::vector<UnreadArithmetic> unread_;
  bool has_wildcards_ = false; ///< `_` is no ordinary name
  bool has_wildcard_on_left_ = false;
  std::uint32_t terms_ = 2;
  std::vector<std::pair<std::size_t, Steps>> comparisons_; ///< the conditions on terms
  std::vector<LoneName> lone_names_;
  std::map<std::uint32_t, NamedDatum> named_data_; ///< by slot

  Condition condition_;
  Offset condition_start_ = 0;
  std::uint32_t first_own_ = 0; ///< the slots that come before those that it mentions first
  Steps first_;                 ///< its first term
  bool compares_strings_ = false;
};

} // namespace

void read_rule(DescriptionFile& file, Description& description) {
  RuleReader reader(file, description);
  parse<syn::rule_declaration>(reader);
}

} // namespace codb
