#include "base/text.hpp"
#include "grammar/lambda_terms.hpp"
#include "read/lint/mutual_recursion.hpp"
#include "read/terms/binder_reader.hpp"
#include "read/terms/common_phrases.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

namespace lambda = grammar::lambda;

template <> struct Control<lambda::common_phrases> {
  template <tao::pegtl::apply_mode, tao::pegtl::rewind_mode, template <class...> class,
            template <class...> class>
  static bool match(Scanner& /*input*/, auto& reader) {
    return reader.pass_common_phrases();
  }
};
template <> struct Control<lambda::phrase> : OutOfLine<lambda::phrase> {};

namespace {

using Enclosure = lambda::enclosure;
using Construct = OpenPhrases::Construct;

class LambdaReader : public BinderReader {
public:
  using BinderReader::holds;
  using BinderReader::on;

  LambdaReader(Scanner& input, Builder& builder, const EndsTerm& ends_term)
      : BinderReader(input, builder), ends_term_(ends_term),
        may_be_form_(input.is_among_forms() && input.offset() == input.item_start() &&
                     !input.empty() && input.peek_char() == '(' && !builder.is_nameless()),
        allows_fast_path_(!ends_term && !builder.options().letters &&
                          !input.holds(grammar::latex{}) && !may_be_form_) {}

  bool pass_common_phrases() { return read_common_phrases(input_, builder_, open_); }

  // Questions.

  template <Enclosure which> [[nodiscard]] bool holds(lambda::after_term_in<which>) const {
    return open_.has_term && open_.innermost == which;
  }
  [[nodiscard]] bool holds(lambda::allows_fast_path) const {
    return allows_fast_path_ && spines_.empty() &&
           (input_.offset() == input_.item_start() || !input_.at_line_start());
  }
  [[nodiscard]] bool holds(grammar::outside_spine) const {
    return open_.innermost != Enclosure::spine;
  }
  bool holds(grammar::term_goes_on) {
    return open_.innermost != Enclosure::none || !input_.at_new_item();
  }
  bool holds(lambda::takes_operand) {
    const bool ends_first_operand = may_be_form_ && open_.has_term && open_.frames.empty();
    if (ends_first_operand && input_.at_next_form()) return false;
    if (ends_first_operand) may_be_form_ = false;
    return !input_.at_line_start() || continues_on_this_line();
  }

  // Brackets.

  template <Enclosure which, class Rule> void on(Matched<lambda::opener<which, Rule>> opener) {
    enclose(which, opener);
    if constexpr (which == Enclosure::lean_let)
      lean_columns_.push_back(input_.column() - opener.length);
  }
  void on(Matched<lambda::block> start) { enclose(Enclosure::block, {start.offset, 1}); }
  template <Enclosure which, class Rule> void on(Matched<lambda::closer<which, Rule>>) {
    open_.finish_bodies(builder_);
    if constexpr (which == Enclosure::spine) finish_spine();
    open_.close(builder_);
  }
  void on(Matched<lambda::term_end>) { open_.finish_bodies(builder_); }

  // Lambdas.

  void on(Matched<grammar::named_lambda>) {
    open_.start_lambdas(builder_, take_binders());
    if (other_letters_.length == 0) return;
    word_ = std::exchange(other_letters_, {});
    symbol_ = &builder_.symbol(word_);
    on(Matched<lambda::variable>{});
  }
  void on(Matched<grammar::lone_binder> name) {
    Span first{};
    builder_.for_each_binder_in(name,
                                [&](Span letter) { first = first.length == 0 ? letter : first; });
    other_letters_ = {first.end(), name.length - first.length};
    bind_lambda(first);
    builder_.linter().note_lone_binder(builder_.symbol(first), first);
  }
  void on(Matched<grammar::dotless_head>) {
    builder_.linter().note_dotless_body(other_letters_.length > 0 ? other_letters_.offset
                                                                  : input_.offset());
  }
  void on(Matched<lambda::nameless_lambda> sign) { start_nameless(sign.offset); }
  void on(Matched<lambda::word_arrow> arrow) {
    bind_lambda(last_of_word());
    start_arrow_body(arrow.offset);
  }
  void on(Matched<lambda::bracket_arrow> head) { start_arrow_body(head.offset); }

  // Variables.

  bool on(Matched<grammar::word> word) {
    word_ = word;
    symbol_ = &builder_.symbol(word);
    if (ends_term_ && holds(lambda::after_term_in<Enclosure::none>{}) && ends_term_(*symbol_, word))
      return false;
    return symbol_->keyword != Keyword::in;
  }
  void on(Matched<lambda::variable>) { use(last_of_word()); }

  // Spines.

  void on(Matched<lambda::spine_start> bracket) {
    const Span name = last_of_word();
    builder_.mark(name.offset);
    builder_.use(*symbol_, name);
    const std::vector<DeBruijn::Step>& steps = builder_.terms().steps;
    if (steps.back().op != Op::bound && steps.back().op != Op::free) {
      throw SyntaxError(Code::unexpected_token, bracket,
                        "only a variable takes a spine in [...]; group with (...)");
    }
    enclose(Enclosure::spine, bracket);
    spines_.push_back({steps.size(), 1});
    builder_.add(Op::spine);
  }
  void on(Matched<grammar::argument_body>) {
    open_.frames.back().binds = builder_.start_argument_body();
  }
  void on(Matched<lambda::spine_comma>) {
    open_.finish_bodies(builder_);
    builder_.finish_argument(open_.frames.back().binds);
    ++spines_.back().arguments;
    open_.has_term = false;
  }

  // `let`.

  void on(Matched<grammar::defined_name> name) {
    bindings_.push_back({name, builder_.terms().steps.size()});
    builder_.start_recursive(name);
  }
  void on(Matched<grammar::let_head>) {
    open_.has_term = false;
    if (const Width parameters = take_binders(); parameters > 0) {
      builder_.check_parameters(bindings_.back().name, parameters);
      open_.push(builder_, Construct::lambda, parameters);
    }
  }
  void on(Matched<lambda::value_end> end) {
    if (input_.item_so_far().ends_with(" and ") && !builder_.is_claimed("and")) {
      builder_.linter().warn(Code::suspicious_syntax, {end.offset},
                             "'and' is a name here; part the bindings by ';'");
    }
    finish_binding();
  }
  void on(Matched<lambda::let_body>) {
    finish_binding();
    start_let_body();
  }
  template <class Sign> void on(Matched<lambda::lean_let_body<Sign>> semicolon) {
    finish_binding();
    const OpenPhrases::Frame& frame = open_.frames.back();
    const bool needs_indent = semicolon.length == 0 && frame.outer == Enclosure::none;
    if (input_.empty() || input_.at_definition() || (needs_indent && input_.at_new_item()))
      throw never_closed(input_, frame.opener);
    lean_columns_.pop_back();
    start_let_body();
  }

  // Errors.

  [[noreturn]] void refuse(Missing<lambda::term_end>) {
    if (!open_.has_term) {
      refuse_other_notations(input_);
      fail_expecting(input_, "a term");
    }
    open_.finish_bodies(builder_);
    constexpr std::array closers{"",          "')'", "'}'", "'}'", "';' or 'in'", "';' or 'in'",
                                 "',' or ']'"};
    fail_to_close(input_, open_.frames.back().opener,
                  closers.at(static_cast<std::size_t>(open_.innermost)));
  }
  [[noreturn]] void refuse(Missing<grammar::let_head>) {
    if (input_.empty() && open_.frames.back().binds > 0)
      throw never_closed(input_, open_.frames.back().opener);
    const bool has_names = pass<grammar::plus<grammar::token<grammar::name>>>(input_);
    fail_expecting(input_, has_names ? "'='" : "a binding such as 'x = ...'");
  }
  [[noreturn]] void refuse(Missing<grammar::sign_head>) { refuse_head(); }
  [[noreturn]] void refuse(Missing<grammar::fun_head>) { refuse_head(); }
  [[noreturn]] void refuse(Missing<grammar::lambda_word_head>) { refuse_head(); }

private:
  struct Spine {
    std::size_t step;
    std::uint32_t arguments;
  };

  bool continues_on_this_line() {
    if (!open_.has_term && open_.frames.empty() && input_.offset() == input_.item_start())
      return true;
    if (open_.has_term && open_.innermost == Enclosure::lean_let &&
        input_.column() <= lean_columns_.back())
      return false;
    if (!open_.has_term || open_.innermost != Enclosure::none) return !input_.at_definition();
    if (input_.at_new_item()) return false;
    if (input_.at_detached_line() && !input_.holds(grammar::inside_delimiters{})) {
      builder_.linter().warn(Code::suspicious_syntax, input_.here(),
                             "this line is indented, so it continues the item above the blank "
                             "line; to start a new item, take the indent away");
    }
    return true;
  }

  void enclose(Enclosure which, Span opener) {
    const bool is_lean = which == Enclosure::lean_let;
    if ((which == Enclosure::let || is_lean) && builder_.is_nameless()) {
      throw SyntaxError(Code::unexpected_token, opener,
                        join("'let' needs names", Advice::read_as_names));
    }
    if (!is_lean && input_.is_unclosed(opener.offset) && input_.peek_char() != '*')
      refuse_unclosed(opener);
    open_.enclose(builder_, which, opener);
  }

  void start_nameless(Offset sign) {
    builder_.add(Op::open, 1);
    builder_.bind(nullptr, sign);
    open_.push(builder_, Construct::lambda, 1);
  }

  void start_arrow_body(Offset arrow) {
    if (open_.has_term && (open_.has_lambda_sign || !builder_.uses().empty())) {
      builder_.linter().warn(Code::suspicious_syntax, {arrow},
                             "this arrow makes a lambda, which is an argument; put it in "
                             "brackets, or for a step of reduction write 'a -> b'");
    }
    open_.push(builder_, Construct::lambda, take_binders());
  }

  void finish_binding() {
    open_.finish_bodies(builder_);
    const Span name = bindings_.back().name;
    builder_.finish_recursive(name);
    builder_.bind_definition(name);
    ++open_.frames.back().binds;
  }

  void start_let_body() {
    OpenPhrases::Frame& frame = open_.frames.back();
    if (frame.binds > 1) lint_order_of(std::span(bindings_).last(frame.binds), builder_);
    bindings_.resize(bindings_.size() - frame.binds);
    frame.construct = Construct::let_body;
    open_.innermost = frame.outer;
    open_.has_term = false;
  }

  void finish_spine() {
    builder_.finish_argument(open_.frames.back().binds);
    builder_.close_arguments(spines_.back().step, spines_.back().arguments);
    spines_.pop_back();
  }

  void use(Span name) {
    if (!spines_.empty()) builder_.mark(name.offset);
    builder_.use(*symbol_, name);
    open_.add_operand(builder_);
  }

  /// Under --letters, all but the last letter of the word are variables, whatever follows it.
  Span last_of_word() {
    if (!builder_.options().letters) return word_;
    const std::vector<Span> letters = builder_.variables_in(word_);
    for (const Span& letter : letters) {
      symbol_ = &builder_.symbol(letter);
      if (&letter != &letters.back()) use(letter);
    }
    return letters.back();
  }

  [[noreturn, gnu::noinline]] void refuse_unclosed(Span opener) {
    throw never_closed(input_, opener);
  }

  [[noreturn]] void refuse_head() {
    using namespace grammar;
    if (pass<open_round>(input_)) {
      const bool has_names = pass<plus<token<name>>>(input_);
      fail_expecting(input_,
                     has_names ? "a name, a type or ')', and then '.' or an arrow" : "a name");
    }
    if (!pass<token<name>>(input_)) {
      fail_expecting(input_, join("a name after the lambda", Advice::aside_read_as_indices));
    }
    parse<star<when<term_goes_on>, token<name>>>(*this);
    if (!pass<colon>(input_)) fail_expecting(input_, "'.' or an arrow after the names");
    fail_expecting(input_, parse<type>(*this) ? "'.' or an arrow after the type" : "a type");
  }

  const EndsTerm& ends_term_;
  bool may_be_form_; ///< in Scheme, a term that starts with a bracket ends with it
  bool allows_fast_path_;
  OpenPhrases open_;
  std::vector<Spine> spines_;
  std::vector<LetBinding> bindings_;      ///< of each `let` whose body has not started
  std::vector<std::size_t> lean_columns_; ///< a line no further right than its `let` is the body
  Span word_;
  Symbol* symbol_ = nullptr; ///< of `word_`
  Span other_letters_;       ///< under --letters, those of `\xy` that it does not bind
};

} // namespace

void read_lambda_term(Scanner& input, Builder& builder, const EndsTerm& ends_term) {
  LambdaReader reader(input, builder, ends_term);
  parse<lambda::term>(reader);
}

} // namespace codb
