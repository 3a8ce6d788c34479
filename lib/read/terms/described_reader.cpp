#include "base/text.hpp"
#include "grammar/described_terms.hpp"
#include "read/terms/binder_reader.hpp"
#include "read/terms/term_readers.hpp"

#include <algorithm>
#include <array>

namespace codb {

namespace described = grammar::described;

template <> inline constexpr std::string_view expected<described::operand> = "a term";

namespace {

constexpr auto common_name_bytes = [] {
  std::array<bool, UINT8_MAX + 1> table{};
  for (const char byte : std::string_view("0123456789_abcdefghijklmnopqrstuvwxyz"
                                          "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    table.at(static_cast<unsigned char>(byte)) = true;
  return table;
}();

bool is_common_name_byte(char byte) { return common_name_bytes[static_cast<unsigned char>(byte)]; }

const char* end_of_common_name(const char* text) {
  while (is_common_name_byte(*text)) ++text;
  return text;
}

/// `text` itself, if the string has an escape or is never closed.
const char* end_of_common_string(const char* text) {
  const char* end = text + 1;
  while (*end != '"' && *end != '\\' && *end != '\n') ++end;
  return *end == '"' ? end + 1 : text;
}

const char* after_space(const char* text) { return *text == ' ' ? text + 1 : text; }

/// Where an argument goes on after its `x y. `, if it has one. Null if that is not plain to see.
const char* find_common_body(const char* argument) {
  if (*argument == '"') return argument;
  if (!is_common_name_byte(*argument)) return nullptr;
  const char* end = end_of_common_name(argument);
  if (*end == '(' || *end == ',' || *end == ')') return argument;
  while (*end == ' ' && is_common_name_byte(end[1])) end = end_of_common_name(end + 1);
  return *end == '.' && is_common_name_byte(*after_space(end + 1)) ? after_space(end + 1) : nullptr;
}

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

  /// It takes a phrase only once the byte after it shows that no gap, and no other reading,
  /// follows. Every line ends in '\n', which is part of no phrase, so the next byte can always be
  /// looked at.
  [[gnu::flatten, gnu::noinline]] void read(described::common_phrases) {
    if (arithmetic_ || input_.empty() || input_.holds(grammar::latex{}) ||
        builder_.options().letters)
      return;
    const char* at = input_.current();
    while (const char* next = awaits_term_ ? read_common_operand(at) : read_common_sequel(at))
      at = next;
    input_.bump(static_cast<std::size_t>(at - input_.current()));
  }

  void on(Matched<described::group_start> bracket) { open(bracket); }
  void on(Matched<described::datum> datum) { use_datum(datum); }

  void on(Matched<grammar::word> word) { word_ = word; }
  void on(Matched<described::lone_word>) {
    Symbol& symbol = marked_word();
    const bool is_just_a_number =
        symbol.is_number && (expects_data() || builder_.options().form != Form::named);
    if (symbol.constructor && symbol.binder == Symbol::none && !is_just_a_number)
      return add_constant(symbol);
    if (symbol.is_number && expects_data()) use_datum(word_);
    else builder_.use(symbol, word_);
    awaits_term_ = false;
  }
  void on(Matched<described::no_arguments<'('>>) { add_constant(marked_word()); }
  void on(Matched<described::arguments_start<'('>> bracket) {
    const Label label = start_constructor(marked_word());
    OpenBracket& frame = start_arguments(bracket);
    const Constructor& constructor = syntax_.constructor(label);
    if (std::ranges::any_of(constructor.fields, is_data, &Field::result))
      frame.fields.emplace(constructor);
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
    /// To tell a number from an index, if the constructor has data. Whether the arguments fit is
    /// for the kind checker.
    std::optional<FieldCursor> fields;
  };

  // Each of these returns the end of what it has read, or null if it has done nothing.

  /// `op(x y. `, or a name or a string before `,` or `)`.
  const char* read_common_operand(const char* text) {
    const bool is_string = *text == '"';
    const char* const end = is_string ? end_of_common_string(text) : end_of_common_name(text);
    if (end == text) return nullptr;
    word_ = span_of(text, end);
    if (*end == ',' || *end == ')') {
      if (is_string) use_datum(word_);
      else on(Matched<described::lone_word>{});
      return end;
    }
    const char* const body = *end == '(' && !is_string ? find_common_body(end + 1) : nullptr;
    if (body == nullptr) return nullptr;
    on(Matched<described::arguments_start<'('>>{span_of(end, end + 1)});
    return read_common_binders(end + 1, body);
  }

  /// `, x y. `, or `)` before `,` or `)`.
  const char* read_common_sequel(const char* text) {
    if (frames_.empty()) return nullptr;
    if (*text == ')') {
      if (frames_.back().closer != ')' || (text[1] != ',' && text[1] != ')')) return nullptr;
      on(Matched<described::closer>{});
      return text + 1;
    }
    if (*text != ',' || !frames_.back().has_arguments) return nullptr;
    const char* const argument = after_space(text + 1);
    const char* const body = find_common_body(argument);
    if (body == nullptr) return nullptr;
    on(Matched<described::next_argument>{});
    return read_common_binders(argument, body);
  }

  const char* read_common_binders(const char* text, const char* body) {
    builder_.start_argument(span_of(text, text).offset);
    while (text != body) {
      const char* const end = end_of_common_name(text);
      builder_.bind_in_argument(span_of(text, end));
      text = *end == '.' ? body : end + 1;
    }
    on(Matched<grammar::argument_body>{});
    return body;
  }

  [[nodiscard]] Span span_of(const char* begin, const char* end) const {
    return {input_.offset() + static_cast<Offset>(begin - input_.current()),
            static_cast<std::uint32_t>(end - begin)};
  }

  [[gnu::noinline]] void use_datum(Span datum) {
    builder_.use_datum(datum);
    awaits_term_ = false;
  }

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

  // These two stay out of the fast path's loop.
  [[noreturn, gnu::noinline]] void refuse_unclosed(Span bracket) {
    throw never_closed(input_, bracket);
  }
  [[gnu::noinline]] void make_room_for_frames() {
    constexpr std::size_t usual_depth = 12;
    frames_.reserve(std::max(usual_depth, 2 * frames_.size()));
  }

  OpenBracket& open(Span bracket) {
    if (input_.is_unclosed(bracket.offset)) refuse_unclosed(bracket);
    if (frames_.size() == frames_.capacity()) make_room_for_frames();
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
    if (frame.fields) pass_field(frame.fields, builder_.terms());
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

[[gnu::noinline]] void refuse_unknown_constructor(const Syntax& syntax, const Symbol& name,
                                                  Offset offset) {
  std::string known;
  for (const Constructor& constructor : syntax.constructors()) {
    known += join(known.empty() ? "" : ", ", constructor.name);
  }
  throw SyntaxError(Code::unknown_name, {offset},
                    join("unknown constructor ", quote(name.name), "; expected one of ",
                         shortened(known, 120), " (a variable's spine goes in [...])"));
}

} // namespace codb
