#include "base/text.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/printer.hpp"

namespace codb {
namespace {

void write_thinning(Output& out, Thinning thinning) {
  if (thinning.width() == 0) return;
  out.put('[');
  write_digits(out, thinning);
  out.put("] ");
}

void write_letters(Output& out, const Cover& cover) {
  const std::span<char> letters = out.extend(cover.width());
  if (cover.left.is_narrow()) {
    auto left = cover.left.narrow_bits();
    auto right = cover.right.narrow_bits();
    for (char& letter : letters) {
      letter = "-LRB"[left % 2 + right % 2 * 2];
      left /= 2;
      right /= 2;
    }
    return;
  }
  std::ranges::fill(letters, 'R');
  cover.left.for_each_kept([&](Level level) { letters[number_of(level)] = 'L'; });
  cover.right.for_each_kept([&](Level level) {
    if (letters[number_of(level)] == 'L') letters[number_of(level)] = 'B';
  });
}

/// Writes co-de-Bruijn nodes as they are stored. A node's text does not depend on its context, so
/// each subterm is cut down to its own support, which lets Printer copy the text of a shared one.
class CodbPrinter : public Printer<CodbPrinter> {
public:
  using Printer::Printer;

  void print(Term term, std::uint32_t context) {
    if (context == as_member) return print_member(term);
    const NodeId node = term.node;
    if (node == NodeId::variable) return out.put('*');
    term = whole(node, term.thinning.kept());
    if (print_mark(term)) return;
    if (store.label(node) == Label::app) return print_application(node);
    if (store.label(node) != Label::lam) return print_with_arguments(term);
    out.put(lambda_sign(options));
    out.put(store.usage(node).keeps_all() ? "1 " : "0 ");
    later_alone(body_of(store, term));
  }

private:
  /// One of a list of arguments, which starts with its thinning into their parent's support.
  static constexpr std::uint32_t as_member = 1;

  void later_alone(Term term) { later(whole(term.node, term.thinning.kept())); }

  void print_application(NodeId node) {
    const Cover cover = store.cover(node);
    out.put(cover.width() == 0 ? "(-" : "(");
    write_letters(out, cover);
    out.put(' ');
    later(")");
    later(" ", whole(store.right(node), cover.right.kept()));
    later_alone({store.left(node), cover.left});
  }

  void print_with_arguments(Term term) {
    const Label label = store.label(term.node);
    const std::string_view name =
        label == Label::spine ? std::string_view("@") : subject.syntax.constructor(label).name;
    out.put(name);
    if (store.shape(term.node) == Shape::unit) {
      if (is_number(name) || name.find_first_of("*@-") == 0) out.put("()");
      return;
    }
    out.put('(');
    later(")");
    if (store.shape(term.node) == Shape::binder) {
      return print_opened(term.thinning, store.usage(term.node), body_of(store, term));
    }
    add_members(store, left_of(store, term), members_);
    add_members(store, right_of(store, term), members_);
    while (!members_.empty()) {
      later(members_.pop(), as_member);
      if (!members_.empty()) later(", ");
    }
  }

  void print_member(Term member) {
    const Argument argument = open_argument(store, member);
    print_opened(member.thinning, argument.usage, argument.body);
  }

  void print_opened(Thinning outer, Thinning usage, Term body) {
    if (store.shape(body.node) == Shape::datum) return write_datum(out, store.datum(body.node));
    write_thinning(out, outer);
    if (usage.width() > 0) {
      out.put(lambda_sign(options));
      write_digits(out, usage);
      out.put(". ");
    }
    later_alone(body);
  }

  Buffer<Term> members_;
};

} // namespace

void write_codb(Output& out, const Subject& subject, const WriteOptions& options) {
  write_scope(out, subject);
  write_thinning(out, subject.term.thinning);
  CodbPrinter(out, subject, options).run();
}

} // namespace codb
