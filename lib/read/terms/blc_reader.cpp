#include "base/packed_bits.hpp"
#include "base/text.hpp"
#include "grammar/blc.hpp"
#include "read/parse/actions.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

namespace blc = grammar::blc;

template <> struct Control<blc::fast_nodes> : InlineInOneLine<blc::fast_nodes> {};

namespace {

class BlcReader : public GrammarReader {
public:
  BlcReader(Scanner& input, Builder& builder) : GrammarReader(input), builder_(builder) {}

  void run() {
    parse<blc::term>(*this);
    if (input_.at_line_start() || !is_at<grammar::name>(input_)) return;
    if (!builder_.options().is_packed) {
      throw SyntaxError(Code::unexpected_token, input_.here(),
                        "the term is complete before these bits; write one term on each line");
    }
    constexpr std::uint32_t bits_in_byte = 8;
    const Span rest = input_.take_token();
    if (rest.length < bits_in_byte) return; // padding
    if (std::string* const bytes = builder_.options().bytes_after_term) {
      *bytes = packed_bits(input_.text(rest).substr(rest.length % bits_in_byte));
      return;
    }
    builder_.linter().warn(Code::ignored_input, rest,
                           join("the term is followed by ",
                                counted(rest.length / bits_in_byte, "byte"),
                                " of input, which it is not applied to"));
  }

  [[nodiscard]] bool holds(blc::is_complete) const { return is_complete_; }
  [[nodiscard]] bool holds(blc::on_its_line) const { return !bits_end_ || !input_.at_line_start(); }

  void on(Matched<blc::bit> bit) { bits_end_ = bit.end(); }
  void on(Matched<blc::application>) { push_quickly(awaited_, Awaited::function); }
  void on(Matched<blc::abstraction> bit) { start_lambda(bit.offset); }
  void on(Matched<blc::index_one>) { ++ones_; }
  void on(Matched<blc::variable> bits) { use(std::exchange(ones_, 0) - 1, bits.offset); }

  void on(Matched<blc::fast_application>) { push_quickly(awaited_, Awaited::function); }
  void on(Matched<blc::fast_abstraction> bits) { start_lambda(bits.offset + 1); }
  void on(Matched<blc::fast_variable> bits) { use(bits.length - 2, bits.offset); }

  template <class Rule> [[noreturn]] void refuse(Missing<Rule>) {
    if (!holds(blc::on_its_line{})) {
      throw SyntaxError(Code::unexpected_end, {*bits_end_}, "the bits end in the middle of a term");
    }
    if (!is_at<grammar::name>(input_)) fail_expecting(input_, "0 or 1 in the blc form");
    throw SyntaxError(Code::unexpected_token, input_.here(), "expected 0 or 1 in the blc form");
  }

private:
  using Op = DeBruijn::Op;
  enum class Awaited : std::uint8_t { body, function, argument };

  void start_lambda(Offset offset) {
    if (depth_ == widest_scope) Builder::refuse_wider_scope(offset);
    builder_.add(Op::open, 1);
    push_quickly(awaited_, Awaited::body);
    ++depth_;
  }

  void use(std::uint32_t index, Offset offset) {
    if (index >= depth_) refuse_index(index, offset);
    builder_.add(Op::bound, index);
    finish_node();
  }

  [[noreturn, gnu::noinline]] void refuse_index(std::uint32_t index, Offset offset) const {
    throw SyntaxError(Code::index_out_of_scope, {offset},
                      join("index ", index, " is beyond the scope of ", counted(depth_, "variable"),
                           "; a blc term must be closed"));
  }

  void finish_node() {
    for (; !awaited_.empty(); awaited_.pop_back()) {
      if (awaited_.back() == Awaited::function) {
        awaited_.back() = Awaited::argument;
        return;
      }
      if (awaited_.back() == Awaited::body) --depth_;
      builder_.add(awaited_.back() == Awaited::body ? Op::lambda : Op::apply);
    }
    is_complete_ = true;
  }

  Builder& builder_;
  std::optional<Offset> bits_end_;
  std::uint32_t ones_ = 0;
  Width depth_ = 0;
  std::vector<Awaited> awaited_;
  bool is_complete_ = false;
};

} // namespace

void read_blc_term(Scanner& input, Builder& builder) { BlcReader(input, builder).run(); }

} // namespace codb
