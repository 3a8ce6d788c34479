#include "base/text.hpp"
#include "term/lambda.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/printer.hpp"

namespace codb {
namespace {

/// Tromp's binary lambda calculus: 00 for a lambda, 01 for an application, and n + 1 ones and a
/// zero for the index n.
class BlcPrinter : public Printer<BlcPrinter> {
public:
  using Printer::Printer;

  void print(Term term, std::uint32_t /*context*/) {
    // A fast path for `f (f (f ...))`. The form is prefix, so nothing needs to go on the stack.
    while (!is_link(term) && is_app(store, term.node) &&
           store.left(term.node) == NodeId::variable &&
           store.right(term.node) != NodeId::variable && !may_copy(store.right(term.node))) {
      out.put("01");
      print_variable(left_of(store, term));
      term = right_of(store, term);
    }
    if (term.node == NodeId::variable) return print_variable(term);
    if (print_mark(term)) return;
    if (is_lam(store, term.node)) {
      out.put("00");
      return later(body_of(store, term));
    }
    if (is_link(term)) {
      later(Term{store.below_run(term.node), term.thinning});
      start_repeating(store.position_of(term.node).links);
    } else {
      later(right_of(store, term));
    }
    out.put("01");
    later(left_of(store, term));
  }

private:
  [[nodiscard]] bool is_link(Term term) const { return store.position_of(term.node).links > 0; }

  void print_variable(Term term) {
    const std::size_t ones = number_of(index_of(term.thinning.first(), term.scope())) + 1;
    check_room(ones);
    out.put_repeated('1', ones);
    out.put('0');
  }
};

} // namespace

void write_blc(Output& out, const Subject& subject, const WriteOptions& options) {
  if (!subject.term.thinning.keeps_none()) {
    const Variable& free = subject.scope[number_of(subject.term.thinning.first())];
    throw Failure(Reason::bad_input,
                  join("the term is not closed (", quote(free.name),
                       join(" is free), so it has no blc form", Advice::write_indices)));
  }
  BlcPrinter(out, subject, options).run();
}

} // namespace codb
