#include "write/forms/infix.hpp"
#include "write/forms/namer.hpp"

namespace codb {
namespace {

class NamedSpelling : public PlainSpelling {
public:
  static constexpr bool merges_lambdas = true;
  static constexpr std::string_view end_lambda = dot;

  NamedSpelling(Output& out, const Subject& subject, const WriteOptions& options)
      : PlainSpelling(out, options), names_(subject, options.keeps_names) {}

  void bind(Term body, Width count, Hint hint) { names_.bind(body, count, hint); }
  void binder(Level level) { word(names_.name(level)); }
  void variable(Level level, Width /*scope*/) { binder(level); }

private:
  Namer names_;
};

} // namespace

void write_named(Output& out, const Subject& subject, const WriteOptions& options) {
  if (options.notations != nullptr) return write_notated(out, subject, options);
  if (!subject.scope_is_inferred) write_scope(out, subject);
  InfixPrinter<NamedSpelling>(out, subject, options).run();
}

} // namespace codb
