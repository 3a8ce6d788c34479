#include "base/text.hpp"
#include "grammar/co_de_bruijn_terms.hpp"
#include "read/parse/actions.hpp"
#include "read/resolve/cover_check.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

namespace co = grammar::co_de_bruijn;

template <> inline constexpr std::string_view expected<co::usage> = "1 or 0 after the lambda";
template <> inline constexpr std::string_view expected<co::cover> = "a cover such as LRB, or '-'";
template <> inline constexpr std::string_view expected<co::head_star> = "'*' for the head variable";

namespace {

/// Follows the thinnings down: `support_` is always that of the node about to be read.
class CoDeBruijnReader : public GrammarReader {
public:
  CoDeBruijnReader(Scanner& input, Builder& builder)
      : GrammarReader(input), builder_(builder), place_(input.offset()) {}

  void run() {
    try {
      parse<co::term>(*this);
    } catch (const SyntaxError&) {
      throw;
    } catch (const Failure& failure) {
      throw SyntaxError({place_}, failure);
    }
  }

  template <co::awaited what> [[nodiscard]] bool holds(co::awaits<what>) const {
    return awaited_ == what;
  }

  void on(Matched<co::thinning_digits> digits) { digits_ = input_.text(digits); }
  void on(Matched<co::root>) {
    support_ = thinned(levels_from(0, builder_.scope()), take_digits());
  }
  void on(Matched<co::node_start> start) {
    place_ = start.offset;
    builder_.mark(place_);
  }

  void on(Matched<co::only_variable>) {
    use_only_variable(support_);
    finish_node();
  }
  void on(Matched<co::redex_mark>) { frames_.push_back({Construct::mark, {}}); }
  void on(Matched<co::usage> digit) {
    bind(digit);
    frames_.push_back({Construct::lambda, {}});
  }
  void on(Matched<co::cover> letters) {
    const std::string_view cover = input_.text(letters) == "-" ? "" : input_.text(letters);
    if (cover.size() != support_.size() ||
        cover.find_first_not_of("LRB") != std::string_view::npos) {
      throw SyntaxError(Code::bad_cover, letters,
                        join("the cover does not fit: expected L, R or B for each of ",
                             counted(support_.size(), "variable"), ", or '-' for none"));
    }
    Support left;
    Support right;
    for (std::size_t at = 0; at < cover.size(); ++at) {
      if (cover[at] != 'R') left.push_back(support_[at]);
      if (cover[at] != 'L') right.push_back(support_[at]);
    }
    support_ = std::move(left);
    frames_.push_back({Construct::function, std::move(right)});
  }

  void on(Matched<co::datum> datum) {
    CoverCheck(support_).finish();
    builder_.use_datum(datum);
    finish_node();
  }
  void on(Matched<co::constructor> name) {
    const Symbol& symbol = builder_.symbol(name);
    if (!symbol.constructor) {
      refuse_unknown_constructor(*builder_.options().syntax, symbol, name.offset);
    }
    builder_.add(Op::constructor, static_cast<std::uint32_t>(*symbol.constructor));
  }
  void on(Matched<co::constant>) {
    CoverCheck(support_).finish();
    builder_.add(Op::close, 0);
    finish_node();
  }
  void on(Matched<co::arguments_start>) { start_list(CoverCheck(std::move(support_))); }
  void on(Matched<co::spine_head>) {
    CoverCheck cover(std::move(support_));
    use_only_variable(cover.add_child(take_digits()));
    builder_.add(Op::spine);
    start_list(std::move(cover));
  }

  void on(Matched<co::argument_start> start) {
    place_ = start.offset;
    support_ = {};
    lists_.back().binds = 0;
    ++lists_.back().arguments;
    builder_.start_argument(place_);
    awaited_ = co::awaited::term;
  }
  void on(Matched<co::argument_thinning>) {
    support_ = lists_.back().cover.add_child(take_digits());
  }
  void on(Matched<co::usages> digits) {
    builder_.terms().steps.back().operand = lists_.back().binds = digits.length;
    bind(digits);
  }
  void on(Matched<co::next_argument>) { builder_.finish_argument(lists_.back().binds); }

  template <co::awaited what, char bracket> void on(Matched<co::closer<what, bracket>>) {
    if constexpr (what == co::awaited::close_round) builder_.add(Op::apply);
    if constexpr (what == co::awaited::comma_or_close) finish_list();
    frames_.pop_back();
    finish_node();
  }

  [[noreturn]] void refuse(Missing<co::node>) {
    fail_expecting(input_, input_.holds(grammar::lambda_calculus{})
                               ? R"('*', '\1', '\0' or '(')"
                               : "'*', '@', a constructor or data");
  }
  [[noreturn]] void refuse(Missing<co::term_end>) {
    constexpr std::array closers{"", "')'", "'}'", "',' or ')'"};
    fail_expecting(input_, closers.at(static_cast<std::size_t>(awaited_)));
  }

private:
  using Op = DeBruijn::Op;
  enum class Construct : std::uint8_t { lambda, function, argument, mark, arguments };

  struct OpenNode {
    Construct construct;
    Support of_argument;
  };

  /// The arguments of a constructor or a variable, each with a thinning of its own.
  struct List {
    CoverCheck cover;
    Offset offset;
    std::size_t step;
    std::uint32_t arguments = 0;
    Width binds = 0;
  };

  std::string take_digits() { return std::exchange(digits_, {}); }

  void use_only_variable(const Support& support) {
    if (support.size() != 1) {
      throw SyntaxError(Code::bad_cover, {place_},
                        join("the cover does not fit: '*' is the one variable in scope, but "
                             "here there are ",
                             support.size()));
    }
    builder_.use_level(support.front());
  }

  /// Binds a variable for each digit.
  void bind(Span digits) {
    const Support used = thinned(levels_from(builder_.scope(), digits.length), input_.text(digits));
    support_.insert(support_.end(), used.begin(), used.end());
    builder_.add(Op::open, digits.length);
    for (Width left = digits.length; left > 0; --left) builder_.bind(nullptr, digits.offset);
  }

  void start_list(CoverCheck cover) {
    lists_.push_back({std::move(cover), place_, builder_.terms().steps.size() - 1});
    frames_.push_back({Construct::arguments, {}});
  }

  void finish_list() {
    const List& list = lists_.back();
    builder_.finish_argument(list.binds);
    place_ = list.offset;
    list.cover.finish();
    builder_.close_arguments(list.step, list.arguments);
    lists_.pop_back();
  }

  void finish_node() {
    for (; !frames_.empty() && frames_.back().construct == Construct::lambda; frames_.pop_back()) {
      builder_.unbind(Op::lambda, 1);
    }
    awaited_ = frames_.empty() ? co::awaited::nothing : after_part_of(frames_.back());
  }

  co::awaited after_part_of(OpenNode& frame) {
    if (frame.construct == Construct::mark) return co::awaited::close_curly;
    if (frame.construct == Construct::arguments) return co::awaited::comma_or_close;
    if (frame.construct == Construct::argument) return co::awaited::close_round;
    support_ = std::move(frame.of_argument);
    frame.construct = Construct::argument;
    return co::awaited::term;
  }

  Builder& builder_;
  Offset place_; ///< of the current node, for a Failure that has no place of its own
  co::awaited awaited_ = co::awaited::term;
  std::string digits_;
  Support support_;
  std::vector<OpenNode> frames_;
  std::vector<List> lists_;
};

} // namespace

void read_co_de_bruijn_term(Scanner& input, Builder& builder) {
  CoDeBruijnReader(input, builder).run();
}

} // namespace codb
