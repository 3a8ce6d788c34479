#include "answer/read_back_check.hpp"

#include "compare/difference.hpp"
#include "term/graph.hpp"

namespace codb {
namespace {

bool reads_back(Store& store, std::string_view text, const Subject& subject,
                const WriteOptions& written) {
  ReadOptions options;
  options.syntax = &subject.syntax;
  options.form = written.form;
  options.notations = written.notations;
  options.base = written.base;
  options.has_unknowns = options.takes_any_name = true;
  const std::optional<ParsedItem> item = only_term_in(text, options);
  if (!item) return false;
  // Another program's notation cannot declare a scope, and needs none.
  if (item->status != Status::ok)
    return item->failure().code() == Code::ambiguous_kind && written.form != Form::named;
  return is_same_term(store, *item, subject.scope, subject.term);
}

} // namespace

std::optional<ParsedItem> only_term_in(std::string_view text, const ReadOptions& options) {
  const std::unique_ptr<Source> source = Source::of_text("", text);
  Definitions definitions;
  const std::unique_ptr<ItemReader> reader = read_items(*source, options, definitions);
  std::optional<ParsedItem> item = reader->next();
  if (!item || item->role != ParsedItem::Role::term || reader->next()) return std::nullopt;
  return item;
}

bool is_same_term(Store& store, const ParsedItem& item, const Scope& scope, Term term) {
  const Scope joint = joint_scope(scope, item.scope);
  HintEraser hints(store);
  const auto canonical = [&](Term some, const Scope& own) {
    some.node = hints.erase(some.node);
    return move_to_scope(store, some, own, joint);
  };
  const Term read =
      to_co_de_bruijn(store, item.terms, static_cast<Width>(item.scope.size())).front();
  return canonical(read, item.scope) == canonical(term, scope);
}

void write_with(Precautions precautions, Output& out, Subject subject, WriteOptions options) {
  if (precautions.declares_scope) subject.scope_is_inferred = false;
  options.prefix_levels = precautions.prefix_levels;
  if (precautions.has_brackets) out.put('(');
  write_term(out, subject, options);
  if (precautions.has_brackets) out.put(')');
}

Precautions write_faithfully(Store& store, Output& out, const Subject& subject,
                             const WriteOptions& options) {
  const std::size_t start = out.size();
  const bool needs_check = options.notations != nullptr && subject.folding == nullptr &&
                           (options.form == Form::named || options.form == Form::notation);
  Precautions taken;
  const auto is_written_with = [&](Precautions precautions) {
    taken = precautions;
    write_with(precautions, out, subject, options);
    if (!needs_check || reads_back(store, out.view().substr(start), subject, options)) return true;
    out.truncate(start);
    return false;
  };
  const bool may_declare_scope =
      subject.scope_is_inferred && !subject.scope.empty() && options.form == Form::named;
  for (const std::size_t levels : {std::size_t{0}, std::size_t{1}, SIZE_MAX}) {
    if (is_written_with({.prefix_levels = levels}) ||
        (may_declare_scope && is_written_with({.declares_scope = true, .prefix_levels = levels})) ||
        (levels == 0 && subject.scope_is_inferred && is_written_with({.has_brackets = true})))
      return taken;
  }
  throw Failure(
      Code::bad_notation,
      join("in these notations the term would be read back as another, perhaps because a free "
           "name is one of their words",
           Advice::write_prefix_form));
}

} // namespace codb
