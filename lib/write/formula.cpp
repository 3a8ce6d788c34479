#include "write/formula.hpp"

#include "base/text.hpp"

namespace codb {
namespace {

/// After `not`, such a text could be misread as a term that starts with that word.
bool has_space_outside_brackets(std::string_view text) {
  std::int64_t depth = 0;
  return std::ranges::any_of(text, [&](char byte) {
    depth += (byte == '(' ? 1 : 0) - (byte == ')' ? 1 : 0);
    return depth == 0 && byte == ' ';
  });
}

/// An opening bracket is added to a piece of text that exists, so the work is linear.
class FormulaWriter {
public:
  explicit FormulaWriter(bool is_latex) : is_latex_(is_latex) {}

  void add(const Premise& premise, const std::string& text) {
    if (premise.opens()) open(premise.op, text);
    else if (premise.closes()) close();
    else if (premise.op == Op::otherwise) start_alternative();
    else if (!text.empty()) add_atom(text);
  }

  [[nodiscard]] std::string text() const {
    std::string all;
    for (const std::string& piece : pieces_) all += piece;
    return all;
  }

  /// Leaves out the brackets of an `or` that is the whole formula.
  void finish() {
    if (open_.back().conjuncts != 1 || !starts_with_or_) return;
    pieces_.front().clear();
    pieces_.pop_back();
  }

private:
  using Op = Premise::Op;

  struct Connective {
    Op op = Op::either;
    std::size_t piece = 0;
    std::size_t conjuncts = 0;
    bool needs_brackets = false;
    bool is_hidden = false;
  };

  [[nodiscard]] std::string_view spelt(std::string_view plain, std::string_view latex) const {
    return is_latex_ ? latex : plain;
  }

  void start_conjunct() {
    if (open_.back().conjuncts++ > 0) pieces_.emplace_back(spelt(" and ", R"( \land )"));
  }

  void add_atom(const std::string& text) {
    start_conjunct();
    if (open_.back().op == Op::deny && has_space_outside_brackets(text))
      open_.back().needs_brackets = true;
    pieces_.push_back(text);
  }

  [[nodiscard]] std::string prefix(Op op, const std::string& text) const {
    const std::string_view dot = spelt(". ", R"(.\; )");
    switch (op) {
    case Op::introduce: return join(spelt("all ", R"(\forall )"), text, dot);
    case Op::choose: return join(spelt("some ", R"(\exists )"), text, dot);
    case Op::assume: return join(text, spelt(" => ", R"( \Rightarrow )"));
    case Op::deny: return std::string(spelt("not ", R"(\lnot )"));
    default: return {};
    }
  }

  void open(Op op, const std::string& text) {
    if (op == Op::choose && text.empty()) {
      open_.push_back(open_.back());
      open_.back().is_hidden = true;
      return;
    }
    if (pieces_.empty()) starts_with_or_ = op == Op::either;
    start_conjunct();
    open_.push_back({.op = op, .piece = pieces_.size(), .needs_brackets = op == Op::either});
    pieces_.push_back(prefix(op, text));
  }

  void start_alternative() {
    pieces_.emplace_back(spelt(" or ", R"( \lor )"));
    open_.back().conjuncts = 0;
  }

  void close() {
    const Connective closed = open_.back();
    open_.pop_back();
    if (closed.is_hidden) {
      open_.back().conjuncts = closed.conjuncts;
      open_.back().needs_brackets = closed.needs_brackets;
    } else if (closed.needs_brackets || closed.conjuncts > 1) {
      pieces_[closed.piece] += '(';
      pieces_.emplace_back(")");
    }
  }

  bool is_latex_;
  bool starts_with_or_ = false;
  std::vector<std::string> pieces_;
  std::vector<Connective> open_{Connective{}}; ///< the first is for the whole formula
};

} // namespace

std::string text_of_formula(std::span<const Premise> premises, const TextOfPremise& text_of,
                            bool is_latex) {
  FormulaWriter writer(is_latex);
  for (const Premise& premise : premises) writer.add(premise, text_of(premise));
  writer.finish();
  return writer.text();
}

} // namespace codb
