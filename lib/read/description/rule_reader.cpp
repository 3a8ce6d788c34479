#include "read/description/rule_reader.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "read/description/expression.hpp"
#include "read/description/misspelling.hpp"
#include "read/description/wildcards.hpp"
#include "read/parse/actions.hpp"
#include "read/terms/term_readers.hpp"

#include <algorithm>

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

class RuleReader : public GrammarReader {
public:
  RuleReader(DescriptionFile& file, Description& description)
      : GrammarReader(file.input), file_(file), builder_(file.builder), description_(description) {}

  void on(Matched<syn::rule_name> name) {
    builder_.start_item(name.offset);
    rule_.name = builder_.symbol(name).name;
  }

  void read(syn::left_side) {
    start_ = input_.offset();
    description_.rule_locations.push_back(file_.source.locate_start(start_));
    read_described_term(input_, builder_, [this](Sort) {
      throw SyntaxError(Code::bad_rule, input_.here(),
                        "the left side is not a pattern: it has arithmetic; match "
                        "a metavariable, and test it after 'if'");
    });
    if (builder_.terms().steps.front().op != DeBruijn::Op::constructor) {
      throw SyntaxError(Code::bad_rule, {builder_.offset_of(0)},
                        "the left side is not a pattern: expected a constructor at its head");
    }
    for (const auto& [symbol, span] : builder_.free_uses()) names_.push_back(symbol->name);
    on_the_left_ = names_.size();
    left_steps_ = builder_.terms().steps.size();
  }

  void read(syn::right_side) {
    read_side(rule_.computed, "the right side");
    has_wildcards_ = std::ranges::find(names_, wildcard_name) != names_.end() &&
                     !uses_underscore(left_steps_, rule_.computed);
  }

  void read(syn::first_compared) {
    condition_ = {};
    condition_start_ = input_.offset();
    condition_steps_ = builder_.terms().steps.size();
    if (is_at_data()) {
      TypedExpression left = read_expression(file_, left_scope());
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
    read_side(condition_.computed, "the condition");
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
    if (condition_.first_term) return read_side(condition_.computed, "the condition");
    const Offset start = input_.offset();
    TypedExpression right = read_expression(file_, left_scope());
    if (right.is_string != compares_strings_) {
      throw SyntaxError(Code::wrong_sort, {start},
                        join("the condition compares ", describe_data(compares_strings_), " with ",
                             describe_data(right.is_string)));
    }
    condition_.right = std::move(right.value);
  }
  void on(Matched<syn::condition>) {
    if (has_wildcards_ && (uses_underscore(condition_steps_, condition_.computed) ||
                           uses_underscore(condition_.left) || uses_underscore(condition_.right))) {
      throw SyntaxError(Code::bad_rule, {condition_start_},
                        "a condition cannot use '_'; give that part a name");
    }
    rule_.conditions.push_back(std::move(condition_));
  }

  void on(Matched<syn::rule_declaration>) {
    file_.source.extend(description_.rule_locations.back(), start_, input_.end_of_text_before());
    rule_.sides = builder_.finish_item().terms;
    if (has_wildcards_) separate_wildcards(rule_.sides, names_);
    rule_.metavariables = kinds_in(rule_.sides, names_);
    std::erase_if(rule_.sides.steps, [](auto step) { return step.op == DeBruijn::Op::define; });
    if (has_wildcards_) widen_wildcards(description_.syntax, rule_);
    lint_metavariables();
    description_.rules.push_back(std::move(rule_));
  }

private:
  /// A term that may use only what the left side gives.
  void read_side(std::vector<Computed>& computed, std::string_view side) {
    read_described_term(input_, builder_,
                        [&](Sort sort) { computed.push_back(read_computed(sort)); });
    if (builder_.free_uses().size() == on_the_left_) return;
    const auto [symbol, span] = builder_.free_uses()[on_the_left_];
    throw SyntaxError(Code::bad_rule, span,
                      join(side, " has a new metavariable, ", quote(symbol->name),
                           "; expected only those of the left side"));
  }

  /// Reads arithmetic, and puts a metavariable in its place.
  Computed read_computed(Sort sort) {
    const Offset start = input_.offset();
    TypedExpression expression = read_expression(file_, left_scope());
    if (expression.is_string != (sort == Sort::string)) {
      throw SyntaxError(Code::wrong_sort, {start},
                        join("expected ", describe_data(sort == Sort::string), ", but this gives ",
                             describe_data(expression.is_string)));
    }
    const auto level = static_cast<std::uint32_t>(names_.size());
    names_.push_back(join('#', level));
    builder_.mark(start);
    builder_.add(DeBruijn::Op::free, level);
    return {Level{level}, std::move(expression.value), sort == Sort::natural};
  }

  /// Whether what starts here is arithmetic, and not a term. Its first operand tells.
  [[nodiscard]] bool is_at_data() {
    const Offset start = input_.offset();
    pass<grammar::star<grammar::open_round>>(input_);
    bool is_found = is_at<grammar::one<'"', '-'>>(input_);
    if (!is_found && is_at<grammar::name>(input_)) {
      const Symbol& symbol = builder_.symbol(input_.next_token());
      is_found = symbol.is_number || (symbol.free_slot < on_the_left_ &&
                                      is_data(left_scope()[symbol.free_slot].kind.result));
    }
    input_.rewind_to(start);
    return is_found;
  }

  /// The left side alone settles the kinds of its metavariables.
  const Scope& left_scope() {
    if (left_scope_.size() == on_the_left_) return left_scope_;
    DeBruijn left = builder_.terms();
    left.steps.resize(left_steps_);
    std::vector<std::string> names = names_;
    names.resize(on_the_left_);
    separate_wildcards(left, names);
    left_scope_ = kinds_in(left, names);
    left_scope_.resize(on_the_left_);
    return left_scope_;
  }

  [[nodiscard]] Scope kinds_in(const DeBruijn& terms, const std::vector<std::string>& names) const {
    try {
      return check_kinds(description_.syntax, terms, names, {}, Checking::rule);
    } catch (const KindError& error) {
      throw SyntaxError({builder_.offset_of(error.step())}, error);
    }
  }

  [[nodiscard]] bool uses_underscore(const Expression& expression) const {
    return std::ranges::any_of(expression.steps, [&](Expression::Step step) {
      return step.op == Expression::Op::metavariable && names_[step.operand] == wildcard_name;
    });
  }
  [[nodiscard]] bool uses_underscore(std::size_t first_step,
                                     const std::vector<Computed>& computed) const {
    const auto is_use = [&](DeBruijn::Step step) {
      return step.op == DeBruijn::Op::free && names_[step.operand] == wildcard_name;
    };
    return std::ranges::any_of(std::span(builder_.terms().steps).subspan(first_step), is_use) ||
           std::ranges::any_of(computed, [&](auto& one) { return uses_underscore(one.value); });
  }

  void lint_metavariables() {
    for (std::size_t at = 0; at < on_the_left_; ++at) {
      const Constructor* meant = constant_meant_by(rule_.metavariables[at], description_.syntax);
      if (meant == nullptr) continue;
      description_.warnings.push_back(
          file_.warning_at(Code::suspicious_name, builder_.free_uses()[at].second,
                           misspelling_of(rule_.metavariables[at], *meant)));
    }
  }

  DescriptionFile& file_;
  Builder& builder_;
  Description& description_;
  Rule rule_;
  Offset start_ = 0;               ///< of its left side
  std::vector<std::string> names_; ///< of the metavariables
  std::size_t on_the_left_ = 0;    ///< how many of them
  std::size_t left_steps_ = 0;
  Scope left_scope_;
  bool has_wildcards_ = false;
  std::uint32_t terms_ = 2;
  Condition condition_;
  Offset condition_start_ = 0;
  std::size_t condition_steps_ = 0; ///< the steps that come before its own
  bool compares_strings_ = false;
};

} // namespace

void read_rule(DescriptionFile& file, Description& description) {
  RuleReader reader(file, description);
  parse<syn::rule_declaration>(reader);
}

} // namespace codb
