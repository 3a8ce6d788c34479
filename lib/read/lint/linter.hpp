#pragma once

#include "read/resolve/symbols.hpp"
#include "read/source/source.hpp"

#include <map>
#include <set>
#include <span>

namespace codb {

/// Collects the warnings of one item, about text that is well formed but probably a slip. For
/// example, in `\x y. xy` the name `xy` is free, where `x y` was likely meant.
class Linter {
public:
  Linter(const Source& source, SymbolTable& symbols, const Definitions& definitions)
      : source_(source), symbols_(symbols), definitions_(definitions) {}

  void start_item();
  void warn(Code code, Span span, Message message);
  /// Moves the item's warnings to the end of `diagnostics`. `source` is the one that is being read.
  void report(Source& source, std::vector<Diagnostic>& diagnostics);

  /// For each new symbol, and for each new way to spell one.
  void note_symbol(Symbol& symbol);
  void note_spelling(const Symbol& symbol, Span spelling);

  /// The only state that lasts from one item to the next is the set of non-ASCII spellings seen, by
  /// which it finds names that look alike. The reader of a chunk starts with a copy.
  [[nodiscard]] std::size_t spellings_known() const { return spellings_.size(); }
  [[nodiscard]] bool has_learnt_spellings() const { return has_learnt_spellings_; }
  void copy_spellings(const Linter& other);
  void forget_spellings();

  /// The one name of a lambda with no dot, and the start of its body.
  void note_lone_binder(const Symbol& symbol, Span name);
  void note_dotless_body(Offset offset) { dotless_body_ = offset; }

  /// For the first free use of a name in a lambda term.
  void about_free_name(const Symbol& symbol, Span use);
  /// Likewise, where letters may have been meant as variables.
  void about_letters(const Symbol& symbol, Span use, std::span<const Binder> binders);
  /// For a use of a bound name that `is_letter_run`.
  void about_letter_run(const Symbol& symbol, Span use);
  /// For digits that are read as one number.
  void about_digits(const Symbol& symbol, Span use, bool is_numeral);
  /// For each name in a type on a binder.
  void about_type(Span name);
  /// Limits the searches for mutual recursion in one item. Each goes over a whole `let`, so nested
  /// ones would take quadratic time.
  [[nodiscard]] bool may_search_bindings() { return ++searches_ <= 40; }

private:
  struct Warning {
    Code code;
    Span span;
    Message message;
  };

  /// A free name that may be several one-letter variables, unless one of `words` is used whole.
  struct Suspect {
    Warning warning;
    std::vector<const Symbol*> words;
  };

  [[nodiscard]] bool is_bound(std::string_view name) const;
  [[nodiscard]] bool is_meaningful(std::string_view name) const;
  [[nodiscard]] bool is_free(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> lookalike_of(const Symbol& symbol) const;
  [[nodiscard]] std::optional<std::string> fix_for_joined_numeral(std::string_view name) const;
  /// Adds it to the spellings seen. False if it was among them.
  bool learn(std::string_view spelling);
  [[nodiscard]] bool is_run_of_variables(const std::vector<std::string_view>& letters,
                                         Span use) const;

  const Source& source_;
  SymbolTable& symbols_;
  const Definitions& definitions_;
  std::vector<Warning> warnings_;
  std::vector<Suspect> suspects_;
  std::optional<Offset> dotless_body_;
  bool has_met_type_ = false;
  std::size_t searches_ = 0;
  std::set<std::string> spellings_;
  std::multimap<std::string, std::string> lookalikes_; ///< names, by what they look like
  bool has_learnt_spellings_ = false;
};

/// Whether a numeral that starts with these digits is likelier to be a term in bits.
[[nodiscard]] bool looks_like_bits(std::string_view digits);

} // namespace codb
