#pragma once

#include "base/text.hpp"
#include "term/lambda.hpp"
#include "write/fold/lists.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/printer.hpp"

namespace codb {

/// Prints the grammar that `named`, `index`, `level` and `latex` have in common: application by
/// juxtaposition, `op(a, x. b)` and `m[a]`. `Spelling` supplies the tokens:
///
///   space, comma, dot             between operands, between arguments, after binders
///   start_lambda(), end_lambda    around a lambda's names
///   merges_lambdas                whether `\x. \y.` is written `\x y.`
///   bind(body, count, hint)       is told of new variables, so that it can choose their names
///   binder(level)                 writes a variable where it is bound
///   variable(level, scope)        and where it is used
///   word(name), datum(datum)      a constructor or a folded name; a number or a string
///   gap(label)                    the `...` or `_|_` of a Böhm tree
template <class Spelling> class InfixPrinter : public Printer<InfixPrinter<Spelling>> {
  using Base = Printer<InfixPrinter>;
  using Base::later;
  using Base::out;
  using Base::store;
  using Base::subject;

public:
  InfixPrinter(Output& output, const Subject& shown, const WriteOptions& chosen)
      : Base(output, shown, chosen), spelling_(output, shown, chosen) {}

  void print(Term term, std::uint32_t position) {
    if (term.node == NodeId::variable)
      return spelling_.variable(term.thinning.first(), term.scope());
    if (is_abstraction(store, term.node)) return print_argument(open_argument(store, term));
    if (print_folded(term) ||
        Base::print_mark(term, this->options.marks_are_brackets ? 0 : position))
      return;
    const Label label = store.label(term.node);
    if (label == Label::none) return spelling_.datum(store.datum(term.node));
    if (label == Label::cut || label == Label::bottom) return spelling_.gap(label);
    if (label != Label::app && label != Label::lam) return print_with_arguments(term);

    if (position == as_argument && print_run(term)) return;
    if (position == as_argument || (position == as_function && label == Label::lam)) {
      out.put('(');
      later(")");
    }
    if (label == Label::lam) return print_lambda(term);
    later(right_of(store, term), as_argument);
    later(Spelling::space);
    later(left_of(store, term), as_function);
  }

private:
  static constexpr std::uint32_t as_function = 1;
  static constexpr std::uint32_t as_argument = 2;

  [[nodiscard]] bool is_folded_list(Term term) const {
    return subject.folding != nullptr && subject.folding->lists.contains(term.node);
  }

  bool print_folded(Term term) {
    if (is_folded_list(term)) {
      out.put('[');
      later("]");
      for_each_member(store, term.node, [&](NodeId /*cell*/, NodeId member) {
        members_.push(closed(member, term.scope()));
        return true;
      });
      print_members_later();
      return true;
    }
    const std::string* name = subject.folded_name(term.node);
    if (name != nullptr) spelling_.word(*name);
    return name != nullptr;
  }

  /// A fast path for a run in the store, `(f (f (f ...)))`: writes `(f ` once and repeats it. It is
  /// not taken when folding, since any of the links might have a name.
  bool print_run(Term term) {
    const std::uint32_t links = store.position_of(term.node).links;
    if (links == 0 || subject.folding != nullptr) return false;
    later(")", links);
    later(Term{store.below_run(term.node), term.thinning}, as_argument);
    Base::start_repeating(links);
    out.put('(');
    later(Spelling::space);
    later(left_of(store, term), as_function);
    return true;
  }

  void print_lambda(Term term) {
    spelling_.start_lambda();
    while (true) {
      const Hint hint = store.hint(term.node);
      term = body_of(store, term);
      spelling_.bind(term, 1, hint);
      if (!Spelling::merges_lambdas) break;
      spelling_.binder(Level{term.scope() - 1});
      if (!is_lam(store, term.node) || subject.folded_name(term.node) != nullptr ||
          is_folded_list(term))
        break;
      out.put(Spelling::space);
    }
    out.put(Spelling::end_lambda);
    later(term);
  }

  void print_argument(const Argument& argument) {
    spelling_.bind(argument.body, argument.binds(), argument.hint);
    for (Width left = argument.binds(); left > 0; --left) {
      spelling_.binder(Level{argument.body.scope() - left});
      out.put(left == 1 ? Spelling::dot : Spelling::space);
    }
    later(argument.body);
  }

  void print_with_arguments(Term term) {
    const bool is_spine = store.label(term.node) == Label::spine;
    if (is_spine) spelling_.variable(head_of(store, term), term.scope());
    else spelling_.word(subject.syntax.constructor(store.label(term.node)).name);
    if (store.shape(term.node) == Shape::unit) {
      // An HRS or ARI file may call a constant `0`, as these forms call a variable.
      const Form form = this->options.form;
      const bool is_nameless = form == Form::index || form == Form::level;
      if (is_nameless && is_number(subject.syntax.constructor(store.label(term.node)).name))
        out.put("()");
      return;
    }
    out.put(is_spine ? '[' : '(');
    later(is_spine ? "]" : ")");
    if (store.shape(term.node) == Shape::binder) {
      return print_argument({body_of(store, term), store.usage(term.node), store.hint(term.node)});
    }
    Term list = is_spine ? right_of(store, term) : term;
    for (bool is_root = !is_spine; is_root || is_list(store, list.node); is_root = false) {
      later(right_of(store, list));
      later(Spelling::comma);
      list = left_of(store, list);
    }
    later(list);
  }

  void print_members_later() {
    while (!members_.empty()) {
      later(members_.pop());
      if (!members_.empty()) later(Spelling::comma);
    }
  }

  Spelling spelling_;
  Buffer<Term> members_;
};

/// What the plain-text spellings share.
class PlainSpelling {
public:
  static constexpr std::string_view space = " ";
  static constexpr std::string_view comma = ", ";
  static constexpr std::string_view dot = ". ";

  PlainSpelling(Output& out, const WriteOptions& options) : out_(out), options_(options) {}

  void start_lambda() { out_.put(lambda_sign(options_)); }
  void word(std::string_view name) { out_.put(name); }
  void gap(Label label) {
    if (label == Label::cut) out_.put("...");
    else out_.put(options_.unicode ? "⊥" : "_|_");
  }
  void datum(const Datum& datum) { write_datum(out_, datum); }

protected:
  [[nodiscard]] Output& out() const { return out_; }
  [[nodiscard]] const WriteOptions& options() const { return options_; }

private:
  Output& out_;
  const WriteOptions& options_;
};

} // namespace codb
