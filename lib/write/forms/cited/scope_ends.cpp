#include "term/lambda.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/namer.hpp"
#include "write/forms/printer.hpp"

// The two forms that say where a scope ends: Hendriks and van Oostrom's adbmal, by name, and Bird
// and Paterson's successor, without one. Scopes nest, so only the innermost open one can end, and
// it does at the first subterm whose thinning drops it. A variable is then always the innermost.
namespace codb {
namespace {

class ScopeEndPrinter : public Printer<ScopeEndPrinter> {
public:
  ScopeEndPrinter(Output& output, const Subject& shown, const WriteOptions& chosen)
      : Printer(output, shown, chosen), has_names_(chosen.form == Form::adbmal),
        names_(shown, chosen.keeps_names) {
    never_copy();
    const auto free = static_cast<Width>(shown.scope.size());
    for (Width level = 0; level < free; ++level) outer_.push(level);
    opens_.push(has_names_ ? 0 : free); // a free name has no scope to end
  }

  void print(Term term, std::uint32_t position) {
    Open open = opens_.pop();
    const bool ends_scope = is_over(open, term);
    if (ends_scope && has_names_ && position != alone) open_bracket();
    for (; is_over(open, term); open = outer_[open - 1]) print_end(Level{open - 1});
    if (ends_scope) position = has_names_ ? alone : as_argument;

    if (term.node == NodeId::variable)
      return out.put(has_names_ ? names_.name(term.thinning.first()) : "0");
    if (print_mark(term, position)) return opens_.push(open);
    const bool is_lambda = is_lam(store, term.node);
    if (position == as_argument || (position == as_function && is_lambda)) open_bracket();
    if (is_lambda) return print_lambda(term, open);
    opens_.resize(opens_.size() + 2, open);
    later(right_of(store, term), as_argument);
    later(" ");
    later(left_of(store, term), as_function);
  }

private:
  /// The open scopes, as one more than the level of the innermost; 0 for none.
  using Open = Width;

  static constexpr std::uint32_t alone = 0;
  static constexpr std::uint32_t as_function = 1;
  static constexpr std::uint32_t as_argument = 2;

  [[nodiscard]] static bool is_over(Open open, Term term) {
    return open > 0 && !term.thinning.keeps(Level{open - 1});
  }

  void open_bracket() {
    out.put('(');
    later(")");
  }

  void print_end(Level level) {
    ends_.beat();
    if (!has_names_) return out.put('S');
    out.put(options.unicode ? "ʎ" : "/");
    out.put(names_.name(level));
    out.put(". ");
  }

  void print_lambda(Term term, Open open) {
    const Term body = body_of(store, term);
    out.put(lambda_sign(options));
    if (has_names_) {
      names_.bind(body, 1, store.hint(term.node));
      out.put(names_.name(Level{term.scope()}));
    }
    out.put(". ");
    outer_.truncate(term.scope());
    outer_.push(open);
    opens_.push(body.scope());
    later(body);
  }

  bool has_names_;
  Namer names_;
  Buffer<Open> outer_; ///< by level: what is open once its scope has ended
  Buffer<Open> opens_; ///< for each term that is waiting to be printed
  Pulse ends_;
};

} // namespace

void write_with_scope_ends(Output& out, const Subject& subject, const WriteOptions& options) {
  if (options.form == Form::shifts) write_scope(out, subject);
  ScopeEndPrinter(out, subject, options).run();
}

} // namespace codb
