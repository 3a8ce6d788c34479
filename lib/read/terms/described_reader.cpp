#include "base/text.hpp"
#include "grammar/described_terms.hpp"
#include "read/terms/binder_reader.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

namespace described = grammar::described;

template <> inline constexpr std::string_view expected<described::operand> = "a term";

namespace {

class DescribedReader : public BinderReader {
public:
  using BinderReader::on;

  DescribedReader(Scanner& input, Builder& builder, const ReadArithmetic& arithmetic)
      : BinderReader(input, builder), syntax_(*builder.options().syntax), arithmetic_(arithmetic) {}

  [[nodiscard]] bool holds(described::awaits_term) const { return awaits_term_; }
  [[nodiscard]] bool holds(described::all_closed) const { return frames_.empty(); }
  [[nodiscard]] bool holds(described::in_arguments) const {
    return !frames_.empty() && frames_.back().has_arguments;
  }
  [[nodiscard]] bool holds(described::at_closer) const {
    return !frames_.empty() && !input_.empty() && input_.peek_char() == frames_.back().closer;
  }
  bool holds(described::term_goes_on) { return !frames_.empty() || !input_.at_new_item(); }

  [[nodiscard]] bool holds(described::at_data_in_rule) const {
    return arithmetic_ && expects_data();
  }
  void read(described::calculation) {
    if (const auto& fields = frames_.back().fields) arithmetic_(fields->field().result);
    awaits_term_ = false;
  }

  void on(Matched<described::group_start> bracket) { open(bracket); }
  void on(Matched<described::datum> datum) {
    builder_.use_datum(datum);
    awaits_term_ = false;
  }

  void on(Matched<grammar::word> word) { word_ = word; }
  void on(Matched<described::lone_word>) {
    Symbol& symbol = marked_word();
    const bool is_just_a_number =
        symbol.is_number && (expects_data() || builder_.options().form != Form::named);
    if (symbol.constructor && symbol.binder == Symbol::none && !is_just_a_number)
      return add_constant(symbol);
    if (symbol.is_number && expects_data()) builder_.use_datum(word_);
    else builder_.use(symbol, word_);
    awaits_term_ = false;
  }
  void on(Matched<described::no_arguments<'('>>) { add_constant(marked_word()); }
  void on(Matched<described::arguments_start<'('>> bracket) {
    const Label label = start_constructor(marked_word());
    start_arguments(bracket).fields.emplace(syntax_.constructor(label));
  }
  void on(Matched<described::no_arguments<'['>>) { use_head_of_spine(); }
  void on(Matched<described::arguments_start<'['>> bracket) {
    use_head_of_spine();
    builder_.add(Op::spine);
    start_arguments(bracket);
  }

  void on(Matched<grammar::argument_body>) {
    frames_.back().binds = builder_.start_argument_body();
    awaits_term_ = true;
  }
  void on(Matched<described::next_argument>) { finish_argument(frames_.back()); }
  void on(Matched<described::closer>) {
    if (OpenBracket& frame = frames_.back(); frame.has_arguments) {
      finish_argument(frame);
      builder_.close_arguments(frame.step, frame.arguments);
    }
    frames_.pop_back();
  }

  [[noreturn]] void refuse(Missing<described::term_end>) {
    const OpenBracket& frame = frames_.back();
    fail_to_close(input_, frame.opener,
                  join(frame.has_arguments ? "',' or '" : "'", frame.closer, '\''));
  }

private:
  /// An open bracket: of a constructor's arguments, of a spine, or just around a term.
  struct OpenBracket {
    Span opener;
    char closer = ')';
    bool has_arguments = false;
    std::size_t step = 0;
    std::uint32_t arguments = 0;
    Width binds = 0;
    /// To tell a number from an index. Whether the arguments fit is for the kind checker.
    std::optional<FieldCursor> fields;
  };

  Symbol& marked_word() {
    builder_.mark(word_.offset);
    return builder_.symbol(word_);
  }

  Label start_constructor(const Symbol& symbol) {
    if (!symbol.constructor) refuse_unknown_constructor(syntax_, symbol, word_.offset);
    builder_.add(Op::constructor, static_cast<std::uint32_t>(*symbol.constructor));
    return *symbol.constructor;
  }

  void add_constant(const Symbol& symbol) {
    start_constructor(symbol);
    builder_.add(Op::close, 0);
    awaits_term_ = false;
  }

  void use_head_of_spine() {
    on(Matched<described::lone_word>{});
    if (const Op head = builder_.terms().steps.back().op; head != Op::bound && head != Op::free) {
      throw SyntaxError(Code::unexpected_token, word_, "only a variable takes a spine in [...]");
    }
  }

  OpenBracket& open(Span bracket) {
    if (input_.is_unclosed(bracket.offset)) throw never_closed(input_, bracket);
    OpenBracket& frame = frames_.emplace_back();
    frame.opener = bracket;
    if (input_.text(bracket) != "(") frame.closer = input_.text(bracket) == "[" ? ']' : '}';
    return frame;
  }

  OpenBracket& start_arguments(Span bracket) {
    OpenBracket& frame = open(bracket);
    frame.has_arguments = true;
    frame.step = builder_.terms().steps.size() - 1;
    return frame;
  }

  void finish_argument(OpenBracket& frame) {
    pass_field(frame.fields, builder_.terms());
    builder_.finish_argument(frame.binds);
    ++frame.arguments;
  }

  [[nodiscard]] bool expects_data() const {
    if (frames_.empty()) return false;
    const std::optional<FieldCursor>& fields = frames_.back().fields;
    return fields && !fields->at_end() && is_data(fields->field().result);
  }

  const Syntax& syntax_;
  const ReadArithmetic& arithmetic_;
  std::vector<OpenBracket> frames_;
  bool awaits_term_ = true;
  Span word_;
};

} // namespace

void read_described_term(Scanner& input, Builder& builder, const ReadArithmetic& arithmetic) {
  DescribedReader reader(input, builder, arithmetic);
  parse<described::term>(reader);
}

void pass_field(std::optional<FieldCursor>& fields, const DeBruijn& terms) {
  if (!fields || fields->at_end()) return;
  const auto [op, operand] = terms.steps.back();
  const auto* number =
      op == DeBruijn::Op::datum ? std::get_if<std::int64_t>(&terms.data[operand]) : nullptr;
  fields->advance(number == nullptr ? 0 : static_cast<std::uint64_t>(*number));
}

void refuse_unknown_constructor(const Syntax& syntax, const Symbol& name, Offset offset) {
  std::string known;
  for (const Constructor& constructor : syntax.constructors()) {
    known += join(known.empty() ? "" : ", ", constructor.name);
  }
  throw SyntaxError(Code::unknown_name, {offset},
                    join("unknown constructor ", quote(name.name), "; expected one of ",
                         shortened(known, 120), " (a variable's spine goes in [...])"));
}

} // namespace codb
