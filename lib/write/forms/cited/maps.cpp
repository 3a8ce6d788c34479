#include "term/lambda.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/printer.hpp"

namespace codb {
namespace {

/// Each binder is written as a map: its body's tree of applications, with a 1 at each leaf that is
/// its variable. The leaves themselves are then all alike.
class MapsPrinter : public Printer<MapsPrinter> {
public:
  using Printer::Printer;

  void print(Term term, std::uint32_t context) {
    if (context >= first_map) return print_map(term, Level{context - first_map});
    if (term.node == NodeId::variable) return print_variable(term.thinning.first());
    if (print_mark(term, context)) return;
    const Label label = store.label(term.node);
    if (context == as_operand && label != Label::spine) {
      out.put('(');
      later(")");
    }
    if (store.shape(term.node) == Shape::binder) return print_binder(term);
    const std::uint32_t inner = label == Label::app ? as_operand : 0;
    if (label == Label::spine) later("]");
    later(right_of(store, term), inner);
    later(label == Label::app ? " " : label == Label::spine ? "[" : ", ");
    later(left_of(store, term), inner);
  }

private:
  static constexpr std::uint32_t as_operand = 1;
  static constexpr std::uint32_t first_map = 2; ///< plus the level whose map it is

  void print_variable(Level level) {
    const bool is_free = number_of(level) < subject.scope.size();
    out.put(is_free ? subject.scope[number_of(level)].name : "□");
  }

  void print_binder(Term binder) {
    Term body = body_of(store, binder);
    const bool is_lambda = is_lam(store, binder.node);
    while (is_lambda && is_lam(store, body.node)) body = body_of(store, body);
    later(body);
    for (Width level = body.scope(); level-- > binder.scope();) {
      later(is_lambda ? "\\ " : ". ");
      later(body, first_map + level);
    }
  }

  [[nodiscard]] Term under_binders(Term term) const {
    while (store.shape(term.node) == Shape::binder) term = body_of(store, term);
    return term;
  }

  void print_map(Term term, Level level) {
    term = under_binders(term);
    if (term.node == NodeId::variable) return out.put(term.thinning.first() == level ? '1' : '0');
    const Term left = under_binders(left_of(store, term));
    const Term right = under_binders(right_of(store, term));
    out.put('(');
    later(")");
    later(right, first_map + number_of(level));
    if (left.node != NodeId::variable || right.node != NodeId::variable) later(" ");
    later(left, first_map + number_of(level));
  }
};

} // namespace

void write_maps(Output& out, const Subject& subject, const WriteOptions& options) {
  MapsPrinter(out, subject, options).run();
}

} // namespace codb
