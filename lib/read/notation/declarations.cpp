#include "read/notation/declarations.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "notation/clashes.hpp"
#include "read/description.hpp"
#include "read/json/string_literal.hpp"
#include "read/notation/template.hpp"
#include "read/parse/actions.hpp"

#include <charconv>

namespace codb {

namespace declared = grammar::notations;

template <>
inline constexpr std::string_view expected<grammar::token<declared::argument_name>> = "a name";
template <> inline constexpr std::string_view expected<declared::parameters_end> = "',' or ')'";
template <> inline constexpr std::string_view expected<declared::equals> = "'='";
template <>
inline constexpr std::string_view expected<grammar::token<declared::template_text>> =
    "a template in quotes";
template <>
inline constexpr std::string_view expected<grammar::token<declared::precedence>> =
    "a precedence, such as 6";

namespace {

using notation::Notation;
using notation::Piece;

class NotationReader : public GrammarReader {
public:
  NotationReader(Scanner& input, const Syntax& syntax, notation::LexicalSettings& settings)
      : GrammarReader(input), syntax_(syntax), settings_(settings) {}

  void on(Matched<declared::comment_sign> literal) {
    comment_signs.push_back(text_of(literal));
    if (comment_signs.back().empty() ||
        comment_signs.back().find_first_of(" \t\n") != std::string::npos)
      throw SyntaxError(Code::bad_notation, literal, "a comment's sign is one word, with no space");
  }

  void on(Matched<declared::letters> literal) {
    const std::string signs = text_of(literal);
    if (signs.empty() || signs.find_first_not_of("!#$%&*+-./:<=>?@^|~") != std::string::npos)
      throw SyntaxError(Code::bad_notation, literal,
                        "expected the signs that a name may have, some of !#$%&*+-./:<=>?@^|~");
    settings_.letters += signs;
  }
  void on(Matched<declared::escapes> literal) {
    const std::string style = text_of(literal);
    if (style != "haskell" && style != "json")
      throw SyntaxError(Code::bad_notation, literal, R"(expected "haskell" or "json")");
    settings_.has_haskell_escapes = style == "haskell";
  }
  void on(Matched<declared::keywords> literal) {
    const std::string style = text_of(literal);
    if (style == "contextual") settings_.has_contextual_keywords = true;
    else if (style == "joined") settings_.has_joined_keywords = true;
    else throw SyntaxError(Code::bad_notation, literal, R"(expected "contextual" or "joined")");
  }
  void on(Matched<declared::setting>) { is_setting = true; }

  void on(Matched<declared::variable_word> word) {
    const std::string_view text = input_.text(word);
    if (text == "variable") result.notation.of = Notation::Of::variable;
    else result.notation.of = text == "index" ? Notation::Of::index : Notation::Of::level;
  }
  void on(Matched<declared::variable_name> name) {
    result.holes.push_back({std::string(input_.text(name)), {.kind = Piece::Kind::variable}});
  }
  void on(Matched<declared::variable_sort> name) {
    result.notation.sort = syntax_.find_sort(input_.text(name));
    if (!result.notation.sort || is_data(*result.notation.sort))
      throw SyntaxError(Code::unknown_name, name,
                        join("there is no sort of terms called ", quote(input_.text(name))));
  }

  void on(Matched<declared::constructor_name> name) {
    const std::optional<Label> label = syntax_.find_constructor(input_.text(name));
    if (!label) refuse_constructor(name);
    result.notation.label = *label;
    head_ = name;
  }
  void on(Matched<declared::binder_name> name) { binders_.push_back(name); }
  void on(Matched<declared::argument_name> name) {
    parameters_.push_back({name, std::exchange(binders_, {})});
  }
  void on(Matched<declared::constructor>) { declare_holes(); }

  void on(Matched<declared::template_text> literal) {
    result.text = text_of(literal);
    template_span = literal;
  }
  void on(Matched<declared::side> word) {
    if (input_.text(word) == "left") result.associativity = notation::Associativity::left;
    if (input_.text(word) == "right") result.associativity = notation::Associativity::right;
  }
  void on(Matched<declared::atom_word>) { result.precedence = notation::atom; }
  void on(Matched<declared::precedence> digits) {
    constexpr notation::Precedence highest = 1'000'000;
    const std::string_view text = input_.text(digits);
    notation::Precedence& value = result.precedence.emplace();
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc() ||
        value > highest)
      throw SyntaxError(Code::bad_notation, digits, join("a precedence is at most ", highest));
  }

  DeclaredNotation result;
  Span template_span;
  std::vector<std::string> comment_signs;
  bool is_setting = false;

private:
  struct Parameter {
    Span name;
    std::vector<Span> binders;
  };

  [[nodiscard]] std::string text_of(Span literal) const {
    const std::string_view text = input_.text(literal);
    return text.front() == '"' ? string_in(literal.offset, text)
                               : std::string(text.substr(1, text.size() - 2));
  }

  [[noreturn]] void refuse_constructor(Span name) const {
    std::string known;
    for (const Constructor& constructor : syntax_.constructors())
      known += join(known.empty() ? "" : ", ", constructor.name);
    throw SyntaxError(Code::unknown_name, name,
                      join("unknown constructor ", quote(input_.text(name)), "; expected one of ",
                           shortened(known, 120),
                           syntax_.is_lambda() ? Advice::give_description : Advice::none));
  }

  /// The head may leave out the counts, since the template does.
  void declare_holes() {
    const Constructor& constructor = syntax_.constructor(result.notation.label);
    const std::vector<Field>& fields = constructor.fields;
    const auto counts = static_cast<std::size_t>(std::ranges::count_if(
        fields, [](const Field& field) { return !field.count_name.empty(); }));
    const bool has_counts = parameters_.size() == fields.size();
    if (!has_counts && parameters_.size() != fields.size() - counts) {
      throw SyntaxError(Code::wrong_arity, head_,
                        join(quote(constructor.name), " takes ", counted(fields.size(), "argument"),
                             ", but has ", parameters_.size(), "; it is ",
                             syntax_.text(constructor)));
    }
    auto parameter = parameters_.begin();
    for (std::uint32_t field = 0; field < fields.size(); ++field) {
      if (!has_counts && !fields[field].count_name.empty()) continue;
      const auto& [name, binders] = *parameter++;
      if (binders.size() != fields[field].parameters.size()) {
        throw SyntaxError(Code::wrong_arity, name,
                          join("this argument must bind ",
                               counted(fields[field].parameters.size(), "name"), ", but binds ",
                               binders.size(), "; it is ", syntax_.text(constructor)));
      }
      declare_hole(name, {.kind = Piece::Kind::argument, .field = field});
      if (!binders.empty() &&
          std::ranges::all_of(binders, [&](Span binder) { return input_.text(binder) == "_"; }))
        result.notation.blank_binders.push_back(field);
      for (std::uint32_t at = 0; at < binders.size(); ++at)
        declare_hole(binders[at], {.kind = Piece::Kind::binder, .field = field, .parameter = at});
    }
  }

  void declare_hole(Span span, const Piece& piece) {
    const std::string name(input_.text(span));
    if (name == "_") return;
    for (const TemplateHole& earlier : result.holes) {
      const bool is_shared_binder = piece.kind == Piece::Kind::binder &&
                                    earlier.piece.kind == piece.kind &&
                                    earlier.piece.field != piece.field;
      if (earlier.name == name && !is_shared_binder)
        throw SyntaxError(Code::duplicate_name, span,
                          join("duplicate name: the head has ", quote(name), " already"));
    }
    result.holes.push_back({name, piece});
  }

  const Syntax& syntax_;
  notation::LexicalSettings& settings_;
  Span head_;
  std::vector<Span> binders_;
  std::vector<Parameter> parameters_;
};

} // namespace

void NotationDeclarations::read(DescriptionFile& file) {
  NotationReader reader(file.input, syntax_, settings_);
  parse<declared::declaration>(reader);
  if (!is_at<grammar::descriptions::declaration_end>(file.input))
    fail_expecting(file.input, "'left', 'right' or 'none' with a number, 'atom', or a declaration");
  if (reader.is_setting) return;
  if (const std::vector<std::string>& signs = reader.comment_signs; !signs.empty())
    return comments_.push_back({signs.front(), signs.size() > 1 ? signs.back() : ""});
  DeclaredNotation& result = reader.result;
  result.is_judgement = result.notation.of == Notation::Of::constructor &&
                        syntax_.constructor(result.notation.label).sort == judgements_;
  try {
    notations_.push_back(notation_of(std::move(result), syntax_));
  } catch (const Failure& failure) {
    throw SyntaxError(reader.template_span, failure);
  }
  locations_.push_back(file.source.locate(reader.template_span));
}

std::shared_ptr<const notation::Table>
NotationDeclarations::table(notation::Dialect dialect) const {
  auto table = std::make_shared<const notation::Table>(syntax_, notations_, comments_, dialect,
                                                       judgements_, settings_);
  if (const Notation* endless = table->grammar().endless_notation()) {
    refuse(*table, endless,
           "this notation is only a hole, and could be wrapped around a term any number of times; "
           "give it a token, or make it 'none'");
  }
  check_nameless_binders(*table);
  if (const std::optional<notation::Clash> clash = find_clash(*table)) {
    refuse(*table, clash->notation,
           join("this notation clashes: the text '", clash->text, "' could be ", clash->readings[0],
                " or ", clash->readings[1]));
  }
  return table;
}

void NotationDeclarations::check_nameless_binders(const notation::Table& table) const {
  for (const Notation& notation : table.notations()) {
    for (std::uint32_t field = 0; field < notation.binder_pieces.size() && !notation.is_prefix_form;
         ++field) {
      if (table.hides_binders(notation, field) &&
          std::ranges::count(notation.blank_binders, field) == 0) {
        refuse(
            table, &notation,
            "this template does not name its bound variable, so nothing could refer to it; add its "
            "hole, or declare 'notation index i = \"$i\"'");
      }
    }
  }
}

void NotationDeclarations::refuse(const notation::Table& table, const Notation* notation,
                                  const std::string& message) const {
  std::size_t place = 0;
  while (place + 1 < locations_.size() && &table.notations()[place] != notation) ++place;
  throw ImportedError({Code::bad_notation, message},
                      locations_.empty() ? Location() : locations_[place]);
}

} // namespace codb
