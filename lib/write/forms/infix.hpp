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

  /// A term's first part comes next, so it needs no place on the stack.
  void print(Term term, std::uint32_t position) {
    Part part{term, position};
    for (; part.term.node != NodeId::variable; pulse_.beat()) {
      if (!print_start(part)) return;
      if (Base::may_copy(part.term.node)) return later(part.term, part.position);
      Base::check_room(0);
    }
    spelling_.variable(part.term.thinning.first(), part.term.scope());
  }

private:
  static constexpr std::uint32_t as_function = 1;
  static constexpr std::uint32_t as_argument = 2;

  struct Part {
    Term term;
    std::uint32_t position = 0;
  };

  /// Writes what comes before the first part of a term, and leaves what follows that for later.
  /// `part` becomes that first part. False if there is none.
  bool print_start(Part& part) {
    const auto [term, position] = part;
    if (is_abstraction(store, term.node)) {
      part = {start_argument(term)};
      return true;
    }
    if (subject.folding != nullptr && print_folded(term)) return false;
    const Label label = store.label(term.node);
    if (label == Label::app || label == Label::lam) {
      if (position == as_argument && print_run(term)) return false;
      if (position == as_argument || (position == as_function && label == Label::lam)) {
        out.put('(');
        later(")");
      }
      if (label == Label::app) later(Spelling::space, right_of(store, term), as_argument);
      part =
          label == Label::app ? Part{left_of(store, term), as_function} : Part{start_lambda(term)};
      return true;
    }
    if (print_other(term, position) || !start_arguments(term)) return false;
    part = {first_argument(term)};
    return true;
  }

  /// A mark, a datum or a gap. False for any other term.
  bool print_other(Term term, std::uint32_t position) {
    const Label label = store.label(term.node);
    if (label == Label::none) spelling_.datum(store.datum(term.node));
    else if (label == Label::cut || label == Label::bottom) spelling_.gap(label);
    else return Base::print_mark(term, position);
    return true;
  }

  [[nodiscard]] bool is_folded_list(Term term) const {
    return subject.folding != nullptr && subject.folding->lists.contains(term.node);
  }

  [[gnu::noinline]] bool print_folded(Term term) {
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

  /// Returns the body.
  Term start_lambda(Term term) {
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
    return term;
  }

  /// Writes the `x y. ` of a binder, if it binds any, and returns its body.
  Term start_argument(Term binder) {
    const Term body = body_of(store, binder);
    const Width binds = body.scope() - binder.scope();
    spelling_.bind(body, binds, store.hint(binder.node));
    for (Width left = binds; left > 0; --left) {
      spelling_.binder(Level{body.scope() - left});
      out.put(left == 1 ? Spelling::dot : Spelling::space);
    }
    return body;
  }

  /// Writes `op(` or `m[`. False for a constant, which is then complete.
  bool start_arguments(Term term) {
    const bool is_spine = store.label(term.node) == Label::spine;
    if (is_spine) spelling_.variable(head_of(store, term), term.scope());
    else spelling_.word(subject.syntax.constructor(store.label(term.node)).name);
    if (store.shape(term.node) == Shape::unit) {
      // An HRS or ARI file may call a constant `0`, as these forms call a variable.
      const Form form = this->options.form;
      const bool is_nameless = form == Form::index || form == Form::level;
      if (is_nameless && is_number(subject.syntax.constructor(store.label(term.node)).name))
        out.put("()");
      return false;
    }
    out.put(is_spine ? '[' : '(');
    later(is_spine ? "]" : ")");
    return true;
  }

  /// It leaves the others for later.
  Term first_argument(Term term) {
    if (store.shape(term.node) == Shape::binder) return start_argument(term);
    const bool is_spine = store.label(term.node) == Label::spine;
    Term list = is_spine ? right_of(store, term) : term;
    for (bool is_root = !is_spine; is_root || is_list(store, list.node); is_root = false) {
      later(Spelling::comma, right_of(store, list));
      list = left_of(store, list);
    }
    return list;
  }

  void print_members_later() {
    while (!members_.empty()) {
      later(members_.pop());
      if (!members_.empty()) later(Spelling::comma);
    }
  }

  Spelling spelling_;
  Buffer<Term> members_;
  Pulse pulse_;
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
