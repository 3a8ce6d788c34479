#include "read/parse/item_parser.hpp"

#include "base/text.hpp"
#include "grammar/items.hpp"
#include "grammar/notated_terms.hpp"
#include "read/description/premise_reader.hpp"
#include "read/notation/term_parser.hpp"
#include "read/parse/kind_reader.hpp"
#include "read/recovery/skipper.hpp"
#include "read/terms/binder_reader.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

namespace items = grammar::items;
namespace scopes = grammar::scopes;

template <> struct Control<items::fast_start> : Flattened<items::fast_start> {};

template <> inline constexpr std::string_view expected<scopes::declared_name> = "a name";
template <>
inline constexpr std::string_view expected<scopes::scope_end> =
    "',' or '|-' after a variable of the scope";
template <>
inline constexpr std::string_view expected<grammar::token<items::digest>> =
    "a hash of 32 hex digits";
template <> inline constexpr std::string_view expected<items::image_head> = "'NAME := TERM'";
template <> inline constexpr std::string_view expected<items::image_end> = "the end of the image";

namespace {

/// Thrown when `const` or `define` proves to be a name after all.
struct WordIsName {};
/// Likewise for an `and` that no equation follows.
struct AndIsName {
  Offset offset;
};

/// What failed attempts to parse an item have shown, so that the next one takes another way.
struct EarlierAttempts {
  bool keywords_define = true;
  Offset end_of_conjunctions = no_offset;
};

void lint_lone_conjunction(Builder& builder, const EarlierAttempts& attempts) {
  if (attempts.end_of_conjunctions == no_offset) return;
  const auto is_and = [](const auto& use) { return use.first->name == "and"; };
  if (std::ranges::none_of(builder.free_uses(), is_and)) return;
  builder.linter().warn(Code::suspicious_syntax, {attempts.end_of_conjunctions},
                        "no equation follows this 'and', so it is a constant; if that is meant, "
                        "write '(and)'");
}

class ItemParser : public BinderReader {
public:
  using BinderReader::holds;
  using BinderReader::on;

  ItemParser(Scanner& input, Builder& builder, ItemShape& shape, EarlierAttempts attempts)
      : BinderReader(input, builder), shape_(shape), attempts_(attempts) {}

  [[nodiscard]] bool holds(items::has_only_terms) const { return is_foreign(form()); }
  bool holds(items::has_definitions) {
    return input_.notations() != nullptr ? input_.at_definition() : form() <= Form::level;
  }
  /// Where `|-` is a notation's, `x |- y` is a term or a goal.
  bool holds(items::has_scopes) {
    const notation::Table* notations = input_.notations();
    if (notations == nullptr) return form() != Form::blc;
    if (!is_at<grammar::notated::scope_ahead>(input_)) return false;
    const notation::Lexicon& lexicon = notations->lexicon();
    if (!lexicon.is_template_token("|-") && !lexicon.is_template_token("⊢")) return true;
    const Offset start = input_.offset();
    const bool is_term =
        NotatedTermParser(input_, builder_)
            .parse(builder_.options().has_goals ? notations->judgements() : std::nullopt);
    input_.rewind_to(start);
    return !is_term;
  }
  [[nodiscard]] bool holds(items::has_hashes) const { return form() == Form::hash; }
  [[nodiscard]] bool holds(items::keywords_define) const { return attempts_.keywords_define; }
  [[nodiscard]] bool holds(items::joins_equations) const {
    return builder_.options().joins_equations;
  }
  [[nodiscard]] bool holds(items::has_goals) const {
    return builder_.options().has_goals && form() == Form::named;
  }
  bool holds(items::follows_form) {
    if (input_.notations() != nullptr) return input_.at_next_bracketed_term();
    return input_.is_among_forms() && input_.item_so_far().starts_with('(') &&
           input_.at_next_form();
  }
  bool holds(items::is_surely_scheme) {
    if (input_.is_among_forms()) return true;
    const auto has = [text = input_.item_so_far()](std::string_view words) {
      return text.find(words) != std::string_view::npos;
    };
    if (!has("(define (") && !has("(lambda (") && !has("(λ (")) return false;
    input_.take_line_for_scheme();
    return true;
  }
  bool holds(grammar::term_goes_on) { return !input_.at_new_item(); }

  void read(items::goal) { shape_.premises = read_goal(input_, builder_); }

  void read(items::term) {
    const Width parameters = take_binders();
    if (parameters > 0) builder_.check_parameters(name_, parameters);
    const Offset start = input_.offset();
    if (shape_.kind == ItemShape::Kind::equality && holds(items::joins_equations{})) {
      read_term(input_, builder_, std::bind_front(&ItemParser::is_conjunction, this));
    } else {
      read_term(input_, builder_);
    }
    if (shape_.kind == ItemShape::Kind::term)
      shape_.first_side_steps = builder_.terms().steps.size();
    if (shape_.kind != ItemShape::Kind::definition) return;
    shape_.has_parameters = parameters > 0;
    if (parameters > 0) builder_.lint_parameters(name_, parameters);
    for (Width left = parameters; left > 0; --left) builder_.unbind(Op::lambda, 1);
    finish_definition({start, static_cast<std::uint32_t>(input_.offset() - start)});
  }

  void on(Matched<grammar::formula_opener>) { input_.open_delimiter(); }
  void on(Matched<grammar::formula_closer>) { input_.close_delimiter(); }
  template <char bracket> void on(Matched<items::body_opener<bracket>> opener) {
    if (input_.is_unclosed(opener.offset)) throw never_closed(input_, opener);
    opener_ = opener;
    input_.open_delimiter();
  }
  template <char bracket> void on(Matched<items::body_closer<bracket>>) {
    input_.close_delimiter();
  }

  void on(Matched<items::equality> sign) {
    shape_.kind = ItemShape::Kind::equality;
    first_equality_ = sign.offset;
  }
  void on(Matched<items::equal_link> sign) { add_link(Link::Kind::equal, sign); }
  void on(Matched<grammar::step_arrow> sign) { add_link(Link::Kind::step, sign); }
  void on(Matched<grammar::steps_arrow> sign) { add_link(Link::Kind::steps, sign); }
  void on(Matched<items::open_end> mark) {
    if (shape_.links.size() != 1 || shape_.links.front().first != Link::Kind::steps)
      refuse_misplaced_open_end(mark);
    if (!builder_.options().has_exercises) {
      throw SyntaxError(Code::unexpected_token, mark,
                        join("'->> ?' sets a reduction exercise, so it belongs in the TESTS",
                             Advice::tests_of_marking));
    }
    shape_.links.front().first = Link::Kind::exercise;
  }
  void on(Matched<items::inequality>) { shape_.kind = ItemShape::Kind::inequality; }
  void on(Matched<items::type_signature>) { shape_.kind = ItemShape::Kind::signature; }
  void on(Matched<items::path> path) {
    shape_.kind = ItemShape::Kind::import;
    shape_.path = path;
  }
  void on(Matched<items::reason> reason) {
    shape_.kind = ItemShape::Kind::no_result;
    shape_.stored = reason;
  }
  void on(Matched<items::digest> digest) {
    shape_.kind = ItemShape::Kind::hash;
    shape_.stored = digest;
  }
  void on(Matched<items::item>) {
    if (input_.empty() && input_.holds(grammar::inside_delimiters{})) {
      fail_expecting(input_, "the end of the formula, such as '$'");
    }
  }

  // `a == b and c == d`.

  void on(Matched<items::conjunction> word) {
    conjunction_ = word.offset;
    builder_.add(Op::conjunct);
  }
  void on(Matched<items::further_equality>) {
    conjunction_.reset();
    if (!rival_conjunction_) return;
    throw SyntaxError(Code::unexpected_token, {*rival_conjunction_},
                      "this 'and' or the one before it could join the "
                      "equations; write the one that is a name as '(and)'");
  }
  [[noreturn]] void refuse(Missing<items::further_equality>) {
    const bool is_named = form() == Form::named && is_lambda();
    if (is_named && !is_at<grammar::differs>(input_)) throw AndIsName{conjunction_.value_or(0)};
    fail_expecting(input_, "'=='");
  }

  // Scopes.

  void on(Matched<scopes::scope_start>) { builder_.declare_scope(); }
  void on(Matched<scopes::declared_name> name) { name_ = name; }
  void read(scopes::kind) { kind_ = read_kind(input_, *builder_.options().syntax); }
  void on(Matched<scopes::declaration>) { builder_.declare(name_, std::exchange(kind_, {})); }

  // Definitions.

  void on(Matched<items::constant>) { is_constant_ = true; }
  void on(Matched<grammar::defined_name> name) {
    shape_.kind = ItemShape::Kind::definition;
    name_ = name;
    const Symbol& symbol = *(shape_.defined = &builder_.new_name(name));
    if (is_lambda()) return builder_.start_recursive(name);
    if (symbol.constructor || symbol.is_number) {
      throw SyntaxError(Code::duplicate_name, name,
                        join("duplicate name: ", quote(symbol.name), " is already ",
                             symbol.is_number ? "a number" : "a constructor"));
    }
  }

  // Images.

  void on(Matched<items::image_name> name) { shape_.defined = &builder_.free_name(name); }
  void on(Matched<grammar::argument_body>) { image_binds_ = builder_.start_argument_body(); }
  void on(Matched<items::image_end>) { builder_.finish_argument(image_binds_); }

  [[noreturn]] void refuse(Missing<items::item_end>) { refuse_leftover(input_); }
  [[noreturn]] static void refuse(Missing<items::scheme_end>) { throw WordIsName(); }
  template <char bracket>
  [[noreturn]] void refuse(Missing<grammar::token<items::body_closer<bracket>>>) {
    fail_to_close(input_, opener_, join('\'', bracket, '\''));
  }

private:
  [[nodiscard]] Form form() const { return builder_.options().form; }
  [[nodiscard]] bool is_lambda() const { return builder_.options().syntax->is_lambda(); }

  [[noreturn]] static void refuse_misplaced_open_end(Span sign) {
    throw SyntaxError(Code::unexpected_token, sign,
                      "a reduction exercise is 'START ->> ?', with no other link or term");
  }

  void add_link(Link::Kind kind, Span sign) {
    if (!shape_.links.empty() && shape_.links.back().first == Link::Kind::exercise)
      refuse_misplaced_open_end(sign);
    if (shape_.kind == ItemShape::Kind::equality)
      shape_.links.emplace_back(Link::Kind::equal, first_equality_);
    shape_.kind = ItemShape::Kind::chain;
    shape_.links.emplace_back(kind, sign.offset);
  }

  /// Whether this `and` joins two equations. If no equation follows it, it is an ordinary name.
  bool is_conjunction(const Symbol& symbol, Span word) {
    if (symbol.name != "and" || symbol.binder != Symbol::none ||
        word.offset >= attempts_.end_of_conjunctions) {
      return false;
    }
    if (conjunction_) {
      rival_conjunction_ = rival_conjunction_.value_or(word.offset);
      return false;
    }
    return !is_at<items::nothing_follows>(input_);
  }

  void finish_definition(Span body) {
    const Symbol& symbol = *shape_.defined;
    if (is_lambda()) {
      const bool is_recursive = builder_.finish_recursive(name_);
      // `const x = \y. x` is Haskell's, where `const f = x => f(x)` is JavaScript's.
      if (is_constant_ && is_recursive && symbol.name.size() == 1 &&
          input_.text(body).find("=>") == std::string_view::npos) {
        throw WordIsName();
      }
    } else if (symbol.free_slot != Symbol::none ||
               std::ranges::count(builder_.uses(), symbol.definition) > 0) {
      throw SyntaxError(Code::bad_definition, name_,
                        join(quote(symbol.name), " mentions itself, but a described "
                                                 "syntax has no fixed points; use a rule"));
    }
  }

  ItemShape& shape_;
  EarlierAttempts attempts_;
  std::optional<Offset> conjunction_; ///< while the left side after it is read
  std::optional<Offset> rival_conjunction_;
  Offset first_equality_ = 0;
  bool is_constant_ = false;
  Span name_; ///< being defined or declared
  Span opener_;
  DeclaredKind kind_;
  Width image_binds_ = 0;
};

/// An item is read in the plainest way first, so that what has a meaning there keeps it. Only if
/// that fails may it be a formula, a definition that starts with `let`, or a term with
/// Lean's `let`.
template <class Rule> ItemShape parse_in_some_way(Scanner& input, Builder& builder) {
  const Offset start = input.item_start();
  const bool may_be_latex =
      builder.options().syntax->is_lambda() && builder.options().form <= Form::level;
  bool is_latex = input.holds(grammar::latex{});
  for (EarlierAttempts attempts;; input.restart_item(is_latex)) {
    ItemShape shape;
    const bool was_unclosed = input.is_unclosed(start);
    try {
      builder.start_item(start);
      ItemParser parser(input, builder, shape, attempts);
      if (is_latex)
        pass<grammar::opt<grammar::not_at<grammar::formula_opener>, grammar::gap>>(input);
      parse<Rule>(parser);
      lint_lone_conjunction(builder, attempts);
      return shape;
    } catch (const WordIsName&) {
      attempts.keywords_define = false;
    } catch (const AndIsName& name) {
      attempts.end_of_conjunctions = name.offset;
    } catch (const SyntaxError& error) {
      const SkippedItem skipped = skip_item(input, error);
      const bool is_definition =
          !was_unclosed && input.is_unclosed(start) && input.text({start, 1}) == "l";
      if (is_definition || skipped.has_lean_let) continue;
      if (may_be_latex && skipped.looks_like_latex && !std::exchange(is_latex, true)) continue;
      if (skipped.is_assertion && shape.kind == ItemShape::Kind::term) {
        shape.kind = ItemShape::Kind::equality;
      }
      shape.error = skipped.error;
      return shape;
    }
  }
}

bool starts_with_stray_and(const Scanner& input, const Builder& builder) {
  return input.item_so_far().starts_with("and ") && !builder.free_uses().empty() &&
         builder.free_uses().front().first->name == "and" && !builder.is_declared();
}

} // namespace

ItemShape parse_item(Scanner& input, Builder& builder) {
  ItemShape shape = parse_in_some_way<items::item>(input, builder);
  while (const std::optional<Span> comment = input.take_doubtful_comment()) {
    builder.linter().warn(Code::suspicious_syntax, *comment,
                          join(quote(input.text(*comment)), " is a comment, though it looks like ",
                               "part of the term; if it is meant as one, start it with '--'"));
  }
  if (builder.options().joins_equations && !shape.error && starts_with_stray_and(input, builder)) {
    builder.linter().warn(Code::suspicious_syntax, {input.item_start()},
                          "this line starts a new item, in which 'and' is a "
                          "constant; to join it to the line above, indent it");
  }
  if (input.follows_odd_semicolon() && shape.kind == ItemShape::Kind::term && builder.is_prose()) {
    builder.linter().warn(Code::suspicious_syntax, {input.item_start()},
                          "';' only ends an item, so this is read as a term; a comment starts with "
                          "'--', or with ';' in a .scm or .rkt file");
  }
  return shape;
}

ItemShape parse_image(Scanner& input, Builder& builder) {
  return parse_in_some_way<items::image>(input, builder);
}

} // namespace codb
