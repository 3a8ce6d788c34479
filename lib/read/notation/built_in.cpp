#include "read/notation/built_in.hpp"

#include "base/text.hpp"
#include "read/notation/template.hpp"

#include <algorithm>

// Each form is a few patterns, in which `$H` stands for a constructor's name and `@` for its parts:
// for each argument, the names that it binds and then the argument itself. The first is printed.
namespace codb {
namespace {

using notation::Dialect;
using notation::Notation;
using notation::Piece;

struct Pattern {
  std::string_view text;
  std::string_view between; ///< two parts
  std::size_t fewest_parts = 1;
  std::size_t most_parts = SIZE_MAX;
  std::string_view before_each{};
};

/// `$F` is any field's name. Racket opens a prefab structure with `$P`, a transparent one with
/// `$S`, and a quoted list with `$Q`.
constexpr std::array sexp_patterns{
    Pattern{"($H)", "", 0, 0},   Pattern{"($H @)", " "},      Pattern{"$P $H)", "", 0, 0},
    Pattern{"$P $H @)", " "},    Pattern{"$S $H)", "", 0, 0}, Pattern{"$S $H @)", " "},
    Pattern{"$Q $H)", "", 0, 0}, Pattern{"$Q $H @)", " "},
};
constexpr std::array haskell_patterns{
    Pattern{"$H", "", 0, 0},
    Pattern{"$H @", " "},
    Pattern{"$H (@)", ", ", 2},                    // OCaml, and Rust's {:?}
    Pattern{"$H (@,)", ", "},                      // Rust's {:#?}
    Pattern{"$H {@}", ", ", 1, SIZE_MAX, "$F = "}, // a record
    Pattern{"$H {@}", ", ", 1, SIZE_MAX, "$F: "},
    Pattern{"$H {@,}", ", ", 1, SIZE_MAX, "$F: "},
};
/// For a constructor with a list, which OCaml writes as `[a; b]`.
constexpr std::array ocaml_patterns{Pattern{"$H @", " ", 1, 1}, Pattern{"$H (@)", ", ", 2}};
constexpr std::array tree_patterns{
    Pattern{"[$H]", "", 0, 0},
    Pattern{"[$H,@]", ","},
    // serde
    Pattern{"$H", "", 0, 0},
    Pattern{"{$H: @}", "", 1, 1},
    Pattern{"{$H: [@]}", ","},
    Pattern{"{$H: {@}}", ",", 1, SIZE_MAX, R"("$F":)"},
    // aeson, which from version 2 sorts the keys
    Pattern{R"({"tag": $H})", "", 0, 0},
    Pattern{R"({"tag": $H, "contents": [@]})", ",", 2},
    Pattern{R"({"contents": [@], "tag": $H})", ",", 2},
    Pattern{R"({"contents": @, "tag": $H})", "", 1, 1},
    Pattern{R"({"tag": $H, @})", ",", 1, SIZE_MAX, R"("$F":)"},
};

constexpr std::array<std::string_view, 2> other_words_for_app{"ap", "apply"};
constexpr std::array<std::string_view, 4> other_words_for_lam{"abs", "lambda", "fun", "λ"};

class BuiltInNotations {
public:
  BuiltInNotations(const Syntax& syntax, Dialect dialect, bool prints_indices)
      : syntax_(syntax), dialect_(dialect), prints_indices_(prints_indices) {
    std::vector<std::string> names;
    for (const Constructor& constructor : syntax.constructors())
      names.push_back(in_lower_case(constructor.name));
    while (std::ranges::count(names, variable_word_) > 0) variable_word_ += '_';
    std::ranges::sort(names);
    keeps_case_ = std::ranges::adjacent_find(names) != names.end();
  }

  std::vector<Notation> run() {
    add_variables();
    for (const Constructor& constructor : syntax_.constructors()) {
      const Label label = *syntax_.find_constructor(constructor.name);
      add_constructor(label, constructor.name);
      if (!syntax_.is_lambda()) continue;
      using Words = std::span<const std::string_view>;
      for (const std::string_view name :
           label == Label::app ? Words(other_words_for_app) : Words(other_words_for_lam))
        add_constructor(label, std::string(name));
    }
    return std::move(notations_);
  }

private:
  /// The holes of one way to write a constructor, and their texts.
  struct Parts {
    std::vector<TemplateHole> holes;
    std::vector<std::string> texts;
  };

  [[nodiscard]] std::span<const Pattern> patterns() const {
    if (dialect_ == Dialect::sexp) return sexp_patterns;
    return dialect_ == Dialect::haskell ? std::span<const Pattern>(haskell_patterns)
                                        : tree_patterns;
  }

  [[nodiscard]] std::string spelt(std::string name) const {
    if (dialect_ == Dialect::tree) return join('"', name, '"');
    if (dialect_ == Dialect::haskell && !keeps_case_ && name.front() >= 'a' && name.front() <= 'z')
      name.front() = static_cast<char>(name.front() - 'a' + 'A');
    return name;
  }

  [[nodiscard]] std::string name_hole(const std::string& name) const {
    return dialect_ == Dialect::sexp ? join('$', name) : join("\"$", name, '"');
  }

  [[nodiscard]] std::string list_of(const std::string& hole, char separator) const {
    if (dialect_ == Dialect::sexp) return join('(', hole, "...)");
    return join('[', hole, separator, "...]");
  }

  void add(const Notation& subject, const std::string& name, Parts parts,
           std::span<const Pattern> ways) {
    parts.holes.push_back({"H", {.text = spelt(name)}});
    parts.holes.push_back({"F", {.kind = Piece::Kind::field_name}});
    parts.holes.push_back({"P", {.text = "#s("}});
    parts.holes.push_back({"S", {.text = "#(struct:"}});
    parts.holes.push_back({"Q", {.text = "'("}});
    for (const Pattern& pattern : ways) {
      if (parts.texts.size() < pattern.fewest_parts || parts.texts.size() > pattern.most_parts)
        continue;
      std::string all;
      for (const std::string& text : parts.texts)
        all += join(all.empty() ? "" : pattern.between, pattern.before_each, text);
      std::string text(pattern.text);
      if (const std::size_t place = text.find('@'); place != std::string::npos)
        text.replace(place, 1, all);
      Notation& added = notations_.emplace_back(notation_of({subject, parts.holes, text}, syntax_));
      if (dialect_ == Dialect::haskell && pattern.text == "$H @") make_application(added);
      for (Piece& piece : added.pieces) {
        if (piece.separator == ",") piece.joiner = ",";
      }
    }
  }

  /// It needs brackets as an argument, even where it ends with a string or a list.
  static void make_application(Notation& notation) {
    notation.precedence = notation::default_precedence;
    for (Piece& piece : notation.pieces) piece.least = piece.repeats ? 0 : notation::atom;
  }

  void add_variables() {
    const std::vector<TemplateHole> holes{{"x", {.kind = Piece::Kind::variable}}};
    const auto add_bare = [&](Notation::Of of, const std::string& text) {
      notations_.push_back(notation_of(
          {{.of = of, .is_last_resort = dialect_ == Dialect::tree}, holes, text}, syntax_));
    };
    if (dialect_ == Dialect::sexp) {
      add_bare(Notation::Of::variable, "$x");
      add_bare(Notation::Of::index, "$x");
    }
    add({.of = Notation::Of::variable}, variable_word_, {holes, {name_hole("x")}}, patterns());
    add({.of = Notation::Of::index}, variable_word_, {holes, {"$x"}}, patterns());
    if (dialect_ != Dialect::tree) return;
    add_bare(Notation::Of::variable, name_hole("x"));
    add_bare(Notation::Of::index, "$x");
  }

  [[nodiscard]] Parts parts_of(const Constructor& constructor, bool has_names,
                               char separator = ',') const {
    Parts parts;
    std::uint32_t counts = 0;
    for (std::uint32_t at = 0; at < constructor.fields.size(); ++at) {
      const Field& field = constructor.fields[at];
      const bool is_count = !field.count_name.empty();
      if (is_count && std::ranges::count(constructor.fields, counts++, &Field::repeated_by) > 0)
        continue;
      for (std::uint32_t bound = 0; has_names && bound < field.parameters.size(); ++bound) {
        const std::string name = join('x', at, 'y', bound);
        parts.holes.push_back(
            {name, {.kind = Piece::Kind::binder, .field = at, .parameter = bound}});
        parts.texts.push_back(field.parameters[bound].repeated_by
                                  ? list_of(name_hole(name), separator)
                                  : name_hole(name));
      }
      const std::string name = join('a', at);
      parts.holes.push_back({name, {.kind = Piece::Kind::argument, .field = at}});
      const std::string hole =
          field.result == Sort::string ? join("\"$", name, '"') : join('$', name);
      parts.texts.push_back(field.repeated_by ? list_of(hole, separator) : hole);
    }
    return parts;
  }

  void add_constructor(Label label, const std::string& name) {
    const Constructor& constructor = syntax_.constructor(label);
    const std::vector<Field>& fields = constructor.fields;
    const auto binds = [](const Field& field) { return !field.parameters.empty(); };
    const bool has_binders = std::ranges::any_of(fields, binds);
    const Parts named = parts_of(constructor, true);
    if (has_binders && prints_indices_)
      add({.label = label}, name, parts_of(constructor, false), patterns());
    add({.label = label}, name, named, patterns());
    if (has_binders && !prints_indices_)
      add({.label = label}, name, parts_of(constructor, false), patterns());
    const auto is_list = [](const Field& field) { return !field.count_name.empty(); };
    if (dialect_ == Dialect::haskell && std::ranges::any_of(fields, is_list))
      add({.label = label}, name, parts_of(constructor, true, ';'), ocaml_patterns);

    const auto is_own_sort = [&](const Field& field) {
      return field.result == constructor.sort && !field.repeated_by;
    };
    if (dialect_ != Dialect::sexp || !std::ranges::all_of(fields, is_own_sort)) return;
    // `(app f a b)` and `(lam (x y) b)`.
    if (fields.size() == 2 && !has_binders)
      add({.label = label}, name, {named.holes, {"$a0", "$a1..."}}, patterns());
    if (fields.size() == 1 && fields[0].parameters.size() == 1 &&
        !fields[0].parameters[0].repeated_by)
      add({.label = label}, name, {named.holes, {"($x0y0...)", "$a0"}}, patterns());
  }

  const Syntax& syntax_;
  Dialect dialect_;
  bool prints_indices_;
  bool keeps_case_ = false; ///< since two constructors differ in nothing else
  std::string variable_word_ = "var";
  std::vector<Notation> notations_;
};

} // namespace

bool is_built_in_head(const Syntax& syntax, std::string_view word) {
  const auto is_word = [&](std::string_view known) {
    return known.size() == word.size() &&
           in_lower_case(std::string(known)) == in_lower_case(std::string(word));
  };
  if (is_word("var") || std::ranges::any_of(syntax.constructors(), is_word, &Constructor::name))
    return true;
  return syntax.is_lambda() && (std::ranges::any_of(other_words_for_app, is_word) ||
                                std::ranges::any_of(other_words_for_lam, is_word));
}

std::shared_ptr<const notation::Table> built_in_notations(const Syntax& syntax, Form form,
                                                          bool prints_indices) {
  Dialect dialect = Dialect::tree;
  std::vector<notation::Comment> comments;
  if (form == Form::sexp) {
    dialect = Dialect::sexp;
    comments = {{";", ""}, {"#|", "|#"}};
  } else if (form == Form::haskell) {
    dialect = Dialect::haskell;
    comments = {{"--", ""}};
  }
  return std::make_shared<const notation::Table>(
      syntax, BuiltInNotations(syntax, dialect, prints_indices).run(), comments, dialect);
}

} // namespace codb
