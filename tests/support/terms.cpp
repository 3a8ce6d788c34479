#include "tests/support/terms.hpp"

#include "base/text.hpp"
#include "read/resolve/kinds.hpp"
#include "term/graph.hpp"
#include "write/json.hpp"

namespace codb::testing {

std::vector<ParsedItem> items_in(std::string_view text, const ReadOptions& options) {
  const auto source = Source::of_text("test", text);
  Definitions definitions;
  const auto reader = read_items(*source, options, definitions);
  std::vector<ParsedItem> items;
  while (std::optional<ParsedItem> item = reader->next()) items.push_back(std::move(*item));
  return items;
}

Description description_in(std::string_view text) {
  return read_description(*Source::of_text("test", text), no_files, false);
}

Scoped first_term(Store& store, const ParsedItem& item) {
  return {item.scope,
          to_co_de_bruijn(store, item.terms, static_cast<Width>(item.scope.size())).front()};
}

Scoped read_term(Store& store, std::string_view text, const ReadOptions& options) {
  const std::vector<ParsedItem> items = items_in(text, options);
  if (items.size() != 1) throw Failure(Reason::bad_input, join("not one term: ", text));
  if (items[0].status != Status::ok) {
    throw Failure(items[0].fault, join(items[0].diagnostics.back().message, " in ", text));
  }
  return first_term(store, items[0]);
}

std::string text_of(const Store& store, const Syntax& syntax, const Scoped& scoped,
                    const WriteOptions& options) {
  Output out;
  const bool is_inferred = would_infer(syntax, store, scoped.term, scoped.scope);
  write_term(out, {store, syntax, scoped.scope, scoped.term, is_inferred}, options);
  return std::string(out.view());
}

std::string json_of(const Store& store, const Syntax& syntax, const Scoped& scoped,
                    const WriteOptions& options) {
  Output out;
  JsonObject record(out);
  record.add_string("form", name_of(options.form));
  add_node_table(record, {store, syntax, scoped.scope, scoped.term}, options);
  record.close();
  return std::string(out.view());
}

std::string find_broken_round_trip(Store& store, const Syntax& syntax, const Scoped& scoped) {
  HintEraser hints(store);
  const auto gives_back = [&](const std::string& text, const ReadOptions& options) {
    const std::vector<ParsedItem> items = items_in(text, options);
    if (items.size() != 1 || items[0].status != Status::ok) return false;
    const auto [scope, term] = first_term(store, items[0]);
    return term == Term{hints.erase(scoped.term.node), scoped.term.thinning} &&
           std::ranges::equal(scope, scoped.scope, {}, &Variable::name, &Variable::name) &&
           std::ranges::equal(scope, scoped.scope, {}, &Variable::kind, &Variable::kind);
  };
  for (const Form form : {Form::named, Form::index, Form::level, Form::codb, Form::blc}) {
    if (form == Form::blc && (!syntax.is_lambda() || !scoped.scope.empty())) continue;
    const WriteOptions writing{.form = form, .keeps_names = store.has_hint(scoped.term.node)};
    ReadOptions reading;
    reading.syntax = &syntax;
    reading.form = form;
    std::string text = text_of(store, syntax, scoped, writing);
    if (!gives_back(text, reading)) return text;
    if (!has_node_table(form)) continue;
    reading.is_json = true;
    text = json_of(store, syntax, scoped, writing);
    if (!gives_back(text, reading)) return text;
  }
  return "";
}

} // namespace codb::testing
