#include "read/description/expression.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/arithmetic.hpp"
#include "read/parse/actions.hpp"

namespace codb {

namespace arithmetic = grammar::arithmetic;

template <>
inline constexpr std::string_view expected<arithmetic::operand> =
    "a number, a string or a metavariable";
template <>
inline constexpr std::string_view expected<arithmetic::expression_end> = "an operator or ')'";

namespace {

/// Turns infix into postfix by a stack of the signs that still await an operand.
class ExpressionReader : public GrammarReader {
public:
  /// With no `metavariables`, any free name may be an operand.
  ExpressionReader(Scanner& input, Builder& builder, const Scope* metavariables)
      : GrammarReader(input), builder_(builder), metavariables_(metavariables) {}

  OpenExpression run() {
    parse<arithmetic::expression>(*this);
    apply_from(Binding::sum);
    return {std::move(result_), are_strings_.back(), std::move(operands_)};
  }

  [[nodiscard]] bool holds(arithmetic::awaits_operand) const { return awaits_operand_; }
  [[nodiscard]] bool holds(arithmetic::in_brackets) const { return brackets_ > 0; }

  void on(Matched<arithmetic::literal> token) { add_literal(datum_in(token)); }
  void on(Matched<arithmetic::number_or_metavariable> word) {
    Symbol& symbol = builder_.symbol(word);
    if (symbol.is_number) return add_literal(datum_in(word));
    if (symbol.binder != Symbol::none) throw refusal(word, "a bound variable");
    if (symbol.constructor) throw refusal(word, "a constructor");
    if (metavariables_ == nullptr) return add_free_operand(symbol, word);
    const Sort sort = sort_of(symbol, word);
    add_operand({Op::metavariable, symbol.free_slot}, sort == Sort::string);
  }

  void on(Matched<arithmetic::opener> sign) {
    signs_.push_back({Op::literal, Binding::bracket, sign});
    ++brackets_;
  }
  void on(Matched<arithmetic::closer>) {
    apply_from(Binding::sum);
    signs_.pop_back();
    --brackets_;
  }
  void on(Matched<arithmetic::negation> sign) {
    add_literal(std::int64_t{0});
    signs_.push_back({Op::subtract, Binding::negation, sign});
    awaits_operand_ = true;
  }
  void on(Matched<arithmetic::infix> span) {
    const Sign sign = sign_at(span);
    apply_from(sign.binding);
    signs_.push_back(sign);
    awaits_operand_ = true;
  }

private:
  using Op = Expression::Op;
  enum class Binding : std::uint8_t { bracket, sum, product, negation };
  struct Sign {
    Op op;
    Binding binding;
    Span span;
  };

  [[nodiscard]] Sign sign_at(Span span) const {
    switch (input_.text(span).front()) {
    case '+': return {span.length == 1 ? Op::add : Op::concatenate, Binding::sum, span};
    case '-': return {Op::subtract, Binding::sum, span};
    case '*': return {Op::multiply, Binding::product, span};
    case '/': return {Op::divide, Binding::product, span};
    default: return {Op::remainder, Binding::product, span};
    }
  }

  /// Applies the waiting signs that bind at least this tightly.
  void apply_from(Binding loosest) {
    for (; !signs_.empty() && signs_.back().binding >= loosest; signs_.pop_back()) {
      const Sign& sign = signs_.back();
      const bool takes_strings = sign.op == Op::concatenate;
      const bool right_is_string = are_strings_.back().value_or(takes_strings);
      are_strings_.pop_back();
      if (are_strings_.back().value_or(takes_strings) != takes_strings ||
          right_is_string != takes_strings) {
        throw SyntaxError(Code::wrong_sort, sign.span,
                          join(quote(input_.text(sign.span)),
                               takes_strings
                                   ? " joins strings, but has a number"
                                   : " takes numbers, but has a string; '++' joins strings"));
      }
      are_strings_.back() = takes_strings;
      result_.steps.push_back({sign.op, 0});
    }
  }

  [[nodiscard]] SyntaxError refusal(Span word, std::string_view what) const {
    return {Code::wrong_sort, word,
            join("expected a number or a string, but ", quote(builder_.symbol(word).name), " is ",
                 what)};
  }

  [[nodiscard]] Sort sort_of(const Symbol& symbol, Span word) const {
    if (symbol.free_slot >= metavariables_->size() ||
        (*metavariables_)[symbol.free_slot].name.empty()) {
      throw refusal(word, "not on the left side");
    }
    const Sort sort = (*metavariables_)[symbol.free_slot].kind.result;
    if (is_data(sort)) return sort;
    throw refusal(word, "a term of sort " + builder_.options().syntax->name(sort));
  }

  void add_free_operand(Symbol& symbol, Span word) {
    if (symbol.free_slot == Symbol::none && symbol.definition != nullptr)
      throw refusal(word, "a definition");
    builder_.use(symbol, word);
    builder_.terms().steps.pop_back();
    add_operand({Op::metavariable, static_cast<std::uint32_t>(operands_.size())}, std::nullopt);
    operands_.push_back({symbol.free_slot, word.offset});
  }

  /// The builder knows how data is spelt, but this is no part of its terms.
  Datum datum_in(Span token) {
    builder_.use_datum(token);
    DeBruijn& terms = builder_.terms();
    Datum datum = std::move(terms.data.back());
    terms.data.pop_back();
    terms.steps.pop_back();
    return datum;
  }

  void add_literal(Datum datum) {
    add_operand({Op::literal, static_cast<std::uint32_t>(result_.literals.size())},
                std::holds_alternative<std::string>(datum));
    result_.literals.push_back(std::move(datum));
  }
  void add_operand(Expression::Step step, std::optional<bool> is_string) {
    result_.steps.push_back(step);
    are_strings_.push_back(is_string);
    awaits_operand_ = false;
  }

  Builder& builder_;
  const Scope* metavariables_;
  std::vector<FreeOperand> operands_;
  Expression result_;
  std::vector<Sign> signs_;
  std::vector<std::optional<bool>> are_strings_; ///< for each operand that no sign has taken yet
  std::size_t brackets_ = 0;
  bool awaits_operand_ = true;
};

} // namespace

TypedExpression read_expression(DescriptionFile& file, const Scope& metavariables) {
  OpenExpression read = ExpressionReader(file.input, file.builder, &metavariables).run();
  return {std::move(read.value), read.is_string == true};
}

OpenExpression read_open_expression(Scanner& input, Builder& builder) {
  return ExpressionReader(input, builder, nullptr).run();
}

Relation relation_spelt(std::string_view sign) {
  if (sign == "==") return Relation::equal;
  if (sign == "<") return Relation::less;
  if (sign == "<=") return Relation::at_most;
  if (sign == ">") return Relation::greater;
  return sign == ">=" ? Relation::at_least : Relation::unequal;
}

} // namespace codb
