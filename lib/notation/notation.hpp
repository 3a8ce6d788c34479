#pragma once

#include "term/syntax.hpp"

// A notation says how one constructor, or a variable, is written:
//
//   notation lam(t, x. b) = "fun $x : $t => $b"   right 1
//
// is the tokens `fun`, `:` and `=>` around three holes. The same notations serve the reader, by way
// of grammar.hpp, and the printer.
namespace codb::notation {

/// A larger one binds tighter. An atom never needs brackets.
using Precedence = std::uint32_t;
constexpr Precedence atom = UINT32_MAX;
constexpr Precedence default_precedence = 10;

enum class Associativity : std::uint8_t { none, left, right };

/// A token or a hole of a template.
struct Piece {
  enum class Kind : std::uint8_t {
    token,
    argument,    ///< a term or a datum
    binder,      ///< the name of a variable that an argument binds
    variable,    ///< the name, index or level, in a notation for variables
    field_name,  ///< any name, which is passed over, as in `Lam {body = ...}`
    prefix_head, ///< a constructor's name, with no space before its bracket
  };

  Kind kind = Kind::token;
  std::string text{};          ///< the token, or the hole's name
  std::string space{};         ///< that is printed before it
  std::uint32_t field = 0;     ///< of the constructor, for an argument or a binder
  std::uint32_t parameter = 0; ///< of that field, for a binder
  Precedence least = 0;        ///< of a term that may stand here without brackets
  bool is_quoted = false;
  bool repeats = false;
  std::string separator{}; ///< the token between repeats, if there is one
  std::string joiner{};    ///< that token as it is printed, with its spaces
  // Only the prefix form has these.
  bool shows_binders = false;        ///< the argument is written `x y. body`
  bool leads_with_separator = false; ///< so that a count of 0 leaves no stray comma

  [[nodiscard]] bool is_token() const { return kind == Kind::token || kind == Kind::prefix_head; }
};

/// For a binder that is nameless, or a count that is not written.
constexpr std::uint32_t no_piece = UINT32_MAX;

struct Notation {
  enum class Of : std::uint8_t { constructor, variable, index, level };

  Of of = Of::constructor;
  Label label = Label::none;
  std::optional<Sort> sort{}; ///< of the variables; all sorts if there is none
  std::vector<Piece> pieces{};
  Precedence precedence = atom;
  /// By field. Only a count may have none.
  std::vector<std::uint32_t> argument_pieces{};
  /// By field and then by parameter, the piece that names it. Several may share one, as in
  /// `letrec(f. e, f. b)`.
  std::vector<std::vector<std::uint32_t>> binder_pieces{};
  bool shares_binders = false;

  /// A hole that repeats though its field has no count, and so nests the constructor:
  /// `[f a b]` is `app(app(f, a), b)`.
  struct Nesting {
    std::uint32_t piece;
    std::uint32_t field;  ///< that holds the next constructor inwards
    bool first_is_inmost; ///< of the repeats
  };
  std::optional<Nesting> nesting{};

  /// Of a notation for a special case, such as `cons(x, nil)`: the arguments that must be these
  /// constants.
  struct FixedArgument {
    std::uint32_t field;
    Label constant;
  };
  std::vector<FixedArgument> fixed_arguments{};
  /// The fields whose binders are all `_` in the head, as in `pi(a, _. b)`. Unless variables have a
  /// notation by position, it is for terms that do not use them.
  std::vector<std::uint32_t> blank_binders{};

  bool is_prefix_form = false;
  /// It is read only where the text has no other reading.
  bool is_last_resort = false;

  /// The first list whose length is the constructor's count with this number, or `no_piece`.
  [[nodiscard]] std::uint32_t piece_counted_by(const Syntax& syntax, std::uint32_t count) const;
  /// Whether it is like `($a,...)`, which with one member would be only brackets.
  [[nodiscard]] bool looks_like_group() const {
    return pieces.size() == 3 && pieces[0].is_token() && pieces[0].text == "(" &&
           pieces[1].repeats && pieces[2].is_token() && pieces[2].text == ")";
  }
  /// Whether it is just `$n`, so that nothing but the datum shows which constructor it is.
  [[nodiscard]] bool is_lone_hole() const { return pieces.size() == 1 && !pieces[0].is_token(); }
};

/// Works out the notation's precedence and that of each hole. A hole between two tokens takes any
/// term. One at an end, or beside another hole, takes tighter terms, and equal ones on the side
/// that `associativity` names.
void settle_precedence(Notation& notation, const Syntax& syntax, std::optional<Precedence> declared,
                       Associativity associativity, bool is_judgement);

/// `op(a, x. b)`, or `op` for a constant.
[[nodiscard]] Notation prefix_notation(const Syntax& syntax, Label label);

struct Comment {
  std::string opener;
  std::string closer; ///< empty if it ends with its line
};

/// What `notation letters`, `notation escapes` and `notation keywords` declare.
struct LexicalSettings {
  std::string letters{}; ///< signs that a name may have after its first character, as in `x-1`
  bool has_haskell_escapes = false;
  bool has_contextual_keywords =
      false;                        ///< a template's word is a name where it cannot be the token
  bool has_joined_keywords = false; ///< those of one letter need no space between them: `skk`
};

/// The rules of spelling that templates do not state.
enum class Dialect : std::uint8_t {
  described, ///< a description's own notations, among codb's definitions, assertions and comments
  foreign,   ///< a file of notations, for text that has nothing of codb's in it
  sexp,      ///< a name is any run of characters, or stands between bars
  haskell,   ///< strings have Haskell's escapes, and a datum may be in brackets
  tree,
};

/// Whether it is derived from the syntax. Its words then match in any case, and are not reserved.
[[nodiscard]] constexpr bool is_built_in(Dialect dialect) { return dialect >= Dialect::sexp; }

} // namespace codb::notation
