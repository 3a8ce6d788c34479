#include "write/condition.hpp"

#include "base/text.hpp"
#include "write/forms/forms.hpp"

#include <array>

namespace codb {
namespace {

struct Sign {
  std::string_view plain;
  std::string_view latex;
};

// In the order of their enumerations.
constexpr std::array<Sign, 6> relation_signs{
    {{"==", "="}, {"!=", "\\neq"}, {"<", "<"}, {"<=", "\\leq"}, {">", ">"}, {">=", "\\geq"}}};
constexpr std::array<Sign, 8> operator_signs{{{},
                                              {},
                                              {"+", "+"},
                                              {"-", "-"},
                                              {"*", "\\times"},
                                              {"/", "/"},
                                              {"%", "\\bmod"},
                                              {"++", R"(\mathbin{+\!\!+})"}}};

int precedence_of(Expression::Op op) {
  using enum Expression::Op;
  if (op == literal || op == metavariable) return 3;
  return op == add || op == subtract || op == concatenate ? 1 : 2;
}

class InfixWriter {
public:
  InfixWriter(std::span<const std::string> operands, bool is_latex)
      : operands_(operands), is_latex_(is_latex) {}

  [[nodiscard]] std::string spaced(const Sign& sign) const {
    return join(' ', is_latex_ ? sign.latex : sign.plain, ' ');
  }

  /// Postfix and infix have their operands in the same order. So each operand becomes a piece of
  /// text, and an operator only adds its sign and brackets to pieces that exist. That is linear,
  /// where joining strings would be quadratic in a long sum.
  [[nodiscard]] std::string text_of(const Expression& expression) const {
    struct Piece {
      std::string sign;
      std::size_t openers;
      std::string text;
    };
    struct Subexpression {
      std::size_t first; ///< of its pieces
      int precedence;
    };
    std::vector<Piece> pieces;
    std::vector<Subexpression> stack;
    const auto bracket = [&](std::size_t first, std::size_t end) {
      ++pieces[first].openers;
      pieces[end - 1].text += ')';
    };
    for (const auto [op, operand] : expression.steps) {
      const int precedence = precedence_of(op);
      if (op <= Expression::Op::metavariable) {
        stack.push_back({pieces.size(), precedence});
        pieces.push_back({{},
                          0,
                          op == Expression::Op::literal ? text_of(expression.literals[operand])
                                                        : operands_[operand]});
        continue;
      }
      const Subexpression right = stack.back();
      stack.pop_back();
      if (right.precedence <= precedence) bracket(right.first, pieces.size());
      if (stack.back().precedence < precedence) bracket(stack.back().first, right.first);
      pieces[right.first].sign = spaced(operator_signs.at(static_cast<std::size_t>(op)));
      stack.back().precedence = precedence;
    }
    std::string text;
    for (const Piece& piece : pieces)
      text += join(piece.sign, std::string(piece.openers, '('), piece.text);
    return text;
  }

private:
  [[nodiscard]] std::string text_of(const Datum& literal) const {
    return is_latex_ ? latex_datum(literal) : datum_text(literal);
  }

  std::span<const std::string> operands_;
  bool is_latex_;
};

} // namespace

std::string text_of_expression(const Expression& expression, std::span<const std::string> operands,
                               bool is_latex) {
  return InfixWriter(operands, is_latex).text_of(expression);
}

std::string text_of_condition(const Premise& condition, std::span<const std::string> terms,
                              bool is_latex) {
  const InfixWriter writer(terms, is_latex);
  if (condition.op == Premise::Op::step)
    return join(terms[0], writer.spaced({"->", "\\longrightarrow"}), terms[1]);
  const std::string sign =
      writer.spaced(relation_signs.at(static_cast<std::size_t>(condition.relation)));
  if (condition.op == Premise::Op::compare_terms) return join(terms[0], sign, terms[1]);
  return join(writer.text_of(condition.left), sign, writer.text_of(condition.right));
}

} // namespace codb
