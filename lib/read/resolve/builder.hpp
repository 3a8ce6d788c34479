#pragma once

#include "base/push.hpp"
#include "read/lint/linter.hpp"
#include "read/options.hpp"
#include "read/resolve/kinds.hpp"
#include "read/resolve/symbols.hpp"

namespace codb {

/// What the readers' actions call: it resolves each name to a binder, a definition or a free
/// variable, and collects the terms of one item as a flat de Bruijn program (term/de_bruijn.hpp).
class Builder {
public:
  using Op = DeBruijn::Op;

  Builder(const Source& source, const ReadOptions& options, const Definitions& definitions)
      : source_(source), options_(options), definitions_(definitions),
        linter_(source, symbols_, definitions) {}

  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] bool is_nameless() const { return !has_names(options_.form); }

  void start_item(Offset start);
  /// Takes the terms. The rest of the item's state lasts until the next one starts.
  [[nodiscard]] Fragment finish_item();
  /// Clears the cache of what each name means. Call it when definitions or constructors have
  /// changed, unless the one Symbol concerned has been updated.
  void forget_symbols();

  /// Throws SyntaxError if the token is not a proper name.
  [[nodiscard]] Symbol& symbol(Span token) {
    Symbol* known = symbols_.find(text(token));
    return known != nullptr ? *known : add_symbol(token);
  }
  [[nodiscard]] SymbolTable::Recent& recent_symbol(std::uint64_t bytes) {
    return symbols_.recent(bytes);
  }
  /// For a name in quotes, or in an S-expression, which may be any text that is not empty.
  [[nodiscard]] Symbol& symbol_for_any_text(std::string_view name, Span token);
  /// Null unless the name stands here for a variable of the declared scope.
  [[nodiscard]] const DeclaredKind* declared_kind(std::string_view name);
  /// Whether it is an unknown, or is declared with parameters.
  [[nodiscard]] bool takes_spine(std::string_view name);
  /// As `symbol`, for a name that is about to be bound or defined.
  [[nodiscard]] Symbol& new_name(Span token) {
    Symbol& name = free_name(token);
    if (name.is_unknown) refuse_unknown(token);
    return name;
  }
  /// Likewise, for one that is declared or given an image.
  [[nodiscard]] Symbol& free_name(Span token) {
    Symbol& name = symbol(token);
    if (name.keyword == Keyword::let || name.keyword == Keyword::in) refuse_keyword(token);
    return name;
  }
  /// Whether anything binds, declares or defines it.
  [[nodiscard]] bool is_known(const Symbol& symbol) const {
    return symbol.binder != Symbol::none || symbol.definition != nullptr ||
           (is_declared_ && symbol.free_slot != Symbol::none);
  }

  /// Whether the user has given the word a meaning, so that it is no keyword.
  [[nodiscard]] bool is_claimed(std::string_view word);

  /// Under --letters a word after a lambda is a binder for each letter.
  void for_each_binder_in(Span word, auto visit) const {
    if (!options_.letters) return visit(word);
    for (const Span letter : letters_in(word)) visit(letter);
  }
  /// Under --letters a defined word stays whole, unless each of its letters is bound.
  [[nodiscard]] std::vector<Span> variables_in(Span word);

  void declare_scope() { is_declared_ = true; }
  void declare(Span name, DeclaredKind kind);
  [[nodiscard]] bool is_declared() const { return is_declared_; }
  [[nodiscard]] const std::vector<DeclaredKind>& declared_kinds() const { return declared_kinds_; }
  /// The declared variables and those bound by the term itself.
  [[nodiscard]] Width scope() const { return declared() + depth() - hidden_binders_; }

  void add(Op op, std::uint32_t operand = 0) {
    note_step(op, operand);
    push_quickly(fragment_.terms.steps, {op, operand});
  }
  /// Adds an `apply` that says where its function ends, given the length of its argument.
  void apply(std::uint32_t argument_steps) {
    push_quickly(fragment_.terms.steps, {Op::apply, argument_steps + 1});
  }
  /// How many there are so far.
  [[nodiscard]] std::uint32_t steps() const {
    return static_cast<std::uint32_t>(fragment_.terms.steps.size());
  }
  [[nodiscard]] DeBruijn& terms() { return fragment_.terms; }
  [[nodiscard]] const std::vector<const Definition*>& uses() const { return fragment_.uses; }

  /// A variable, a definition or a numeral; in a nameless form, also an index or a level.
  void use(Symbol& symbol, Span token) {
    if (symbol.binder == Symbol::none) return use_unbound(symbol, token);
    if (symbol.is_letter_run && !options_.letters) linter_.about_letter_run(symbol, token);
    symbol.is_used = true;
    binders_[symbol.binder].is_used = true;
    add(Op::bound, depth() - 1 - symbol.binder);
  }
  /// Adds a fresh free variable, whose name (`stem` and a serial number) no text can spell. Returns
  /// its place among the free names.
  std::uint32_t add_unwritten(std::string_view stem, Offset offset);
  void use_level(Level level);
  /// A number that is an index or a level, as `numbering` says.
  void use_position(Span token, Form numbering);
  void use_datum(Span token);
  void add_datum(Datum datum, Offset offset);

  /// Puts a variable in scope. The caller adds the `open` step.
  void bind(Symbol* name, Offset offset) {
    if (depth() == widest_scope) refuse_wider_scope(offset);
    push_binder(binders_, name);
  }
  [[noreturn, gnu::noinline]] static void refuse_wider_scope(Offset offset);
  /// Takes the innermost `count` variables out of scope again, by `op`.
  void unbind(Op op, Width count) {
    add(op, options_.keeps_names ? add_hint(std::span(binders_).last(count)) : 0);
    for (; count > 0; --count) pop_binder(binders_);
  }

  /// Ends so many lambdas, of one variable each.
  void unbind_lambdas(Width count) {
    for (; count > 0; --count) unbind(Op::lambda, 1);
  }

  /// Call these before and after the value of a definition or a `let`, which may mention its own
  /// name. The second returns whether it does.
  void start_recursive(Span name);
  bool finish_recursive(Span name);
  /// Binds a name that has been given a value.
  void bind_definition(Span name);
  /// Before and after the body of `name x y = body`, while its parameters are innermost.
  void check_parameters(Span name, Width count) const;
  void lint_parameters(Span name, Width count);

  /// The parts of `x y. body`, or of a plain argument. The body's start returns how many it binds.
  void start_argument(Offset offset);
  void bind_in_argument(Span name);
  void bind_in_argument(Symbol* name, Offset offset);
  Width start_argument_body();
  void finish_argument(Width binds);
  /// Ends the arguments that the `constructor` or `spine` at `step` began.
  void close_arguments(std::size_t step, std::uint32_t count);

  /// Notes that the next step comes from `offset`, so that `offset_of` can place a KindError.
  void mark(Offset offset) { push_quickly(marks_, {fragment_.terms.steps.size(), offset}); }
  [[nodiscard]] Offset offset_of(std::size_t step) const;

  [[nodiscard]] Linter& linter() { return linter_; }
  [[nodiscard]] const Linter& linter() const { return linter_; }
  /// Whether the item so far has free names and no binder, as a sentence would.
  [[nodiscard]] bool is_prose() const;
  /// The item's free names, each with where it first stands.
  [[nodiscard]] const std::vector<std::pair<Symbol*, Span>>& free_uses() const { return free_; }

private:
  friend class QuickBuilder;

  void note_step(Op op, std::uint32_t operand) {
    if (op != Op::bound && op != Op::free && op != Op::lambda && (op != Op::open || operand != 1))
      fragment_.is_plain = false;
  }
  [[gnu::noinline]] void add_steps(std::span<const DeBruijn::Step> plain);
  [[nodiscard]] std::string_view text(Span span) const {
    return source_.text(span.offset, span.length);
  }
  [[nodiscard]] Width depth() const { return static_cast<Width>(binders_.size()); }
  [[nodiscard]] Width declared() const { return static_cast<Width>(declared_kinds_.size()); }

  [[gnu::noinline]] Symbol& add_symbol(Span token);
  Symbol& add_named_symbol(std::string name);
  /// Whether it is a name that another program may give a variable, but codb's own forms may not.
  [[nodiscard]] bool is_unwritable(const Symbol& free) const;
  [[noreturn, gnu::noinline]] void refuse_keyword(Span token) const;
  [[noreturn, gnu::noinline]] void refuse_unknown(Span token) const;
  [[nodiscard, gnu::noinline]] std::uint32_t add_hint(std::span<const Binder> binders);
  [[gnu::noinline]] void use_unbound(Symbol& symbol, Span token);
  void use_definition(const Definition& definition, Span token);
  void use_number(Span token);
  void add_free(Symbol& symbol, Span token);
  [[nodiscard]] std::vector<Span> letters_in(Span word) const;

  const Source& source_;
  const ReadOptions& options_;
  const Definitions& definitions_;
  SymbolTable symbols_;
  Linter linter_;
  Offset item_start_ = 0;
  Fragment fragment_;
  bool has_fragment_ = true; ///< it has not been taken
  std::size_t usual_steps_ = 0;
  QuickStack<Binder> binders_;
  Width hidden_binders_ = 0; ///< a definition's own name, which no index or level counts
  std::vector<std::pair<Symbol*, Span>> free_;
  bool is_declared_ = false;
  std::vector<DeclaredKind> declared_kinds_;
  std::vector<std::pair<std::size_t, Offset>> marks_;
  std::optional<Span> first_numeral_;
};

} // namespace codb
