#include "read/resolve/builder.hpp"

#include "base/text.hpp"
#include "language/inference.hpp"
#include "language/unknown_name.hpp"
#include "read/parse/scanner.hpp"
#include "read/source/latex.hpp"
#include "read/source/unicode.hpp"

#include <algorithm>

namespace codb {
namespace {

std::string explain_misfit(std::string_view text) {
  const bool is_dash = text.starts_with("–") || text.starts_with("—");
  return join("unexpected ", unicode::describe(text),
              is_dash ? ": a comment starts with two plain hyphens, '--'"
                      : ": a name has only letters, digits, '_', primes and subscripts");
}

} // namespace

void Builder::start_item(Offset start) {
  item_start_ = start;
  while (!binders_.empty()) pop_binder(binders_);
  for (const auto& [symbol, span] : free_) symbol->free_slot = Symbol::none;
  free_.clear();
  // Or memory would grow with the number of different names in a stream.
  constexpr std::size_t most_symbols_kept = 4096;
  const bool has_many_spellings = linter_.spellings_known() > most_symbols_kept;
  if (has_many_spellings) linter_.forget_spellings();
  if (has_many_spellings || symbols_.size() > most_symbols_kept) forget_symbols();
  // Unless the last item has failed, `finish_item` has left it empty.
  if (std::exchange(has_fragment_, true)) fragment_ = {};
  fragment_.terms.steps.reserve(usual_steps_);
  fragment_.is_plain = true;
  hidden_binders_ = 0;
  is_declared_ = false;
  declared_kinds_.clear();
  marks_.clear();
  first_numeral_.reset();
  linter_.start_item();
}

Fragment Builder::finish_item() {
  constexpr std::size_t most_steps_reserved = 4096;
  usual_steps_ = std::min(fragment_.terms.steps.size() * 3 / 2, most_steps_reserved);
  const auto is_free = [](DeBruijn::Step step) { return step.op == Op::free; };
  if (first_numeral_ && declared() > 0 && std::ranges::none_of(fragment_.terms.steps, is_free)) {
    linter_.warn(Code::suspicious_syntax, *first_numeral_,
                 join("this is a ", options_.numerals == Numerals::scott ? "Scott" : "Church",
                      join(" numeral, and no declared variable is used", Advice::read_as_indices)));
  }
  fragment_.free_names.reserve(free_.size());
  for (const auto& [symbol, span] : free_) fragment_.free_names.push_back(symbol->name);
  has_fragment_ = false;
  return std::move(fragment_);
}

void Builder::add_steps(std::span<const DeBruijn::Step> plain) {
  std::vector<DeBruijn::Step>& all = fragment_.terms.steps;
  // The lambdas that end with the term are still to come.
  if (const std::size_t needed = all.size() + plain.size(); needed > all.capacity())
    all.reserve(std::max(needed + needed / 4, 2 * all.capacity()));
  all.insert(all.end(), plain.begin(), plain.end());
}

void Builder::forget_symbols() {
  free_.clear();
  symbols_ = {};
}

Symbol& Builder::add_symbol(Span token) {
  const std::string_view spelling = text(token);
  const bool has_commands = spelling.find('\\') != std::string_view::npos;
  const std::string plain = has_commands ? latex::plain_name(spelling) : std::string(spelling);
  // An HRS or ARI file may have declared a name with signs in it.
  if (const auto misfit = unicode::find_misfit(plain);
      misfit && !options_.syntax->find_constructor(plain) && !options_.syntax->find_sort(plain)) {
    throw SyntaxError(Code::bad_name, {token.offset + (has_commands ? 0 : *misfit)},
                      explain_misfit(plain.substr(*misfit)));
  }
  std::string name = unicode::canonical_name(plain);
  Symbol* symbol = symbols_.find(name);
  if (symbol == nullptr) symbol = &add_named_symbol(std::move(name));
  if (symbol->name == spelling) return *symbol;
  symbols_.add_spelling(spelling, *symbol);
  linter_.note_spelling(*symbol, token);
  return *symbol;
}

Symbol& Builder::add_named_symbol(std::string name) {
  Symbol& symbol = symbols_.add(std::move(name));
  linter_.note_symbol(symbol);
  symbol.is_number = is_number(symbol.name);
  symbol.is_unknown = is_unknown_name(symbol.name);
  // A notation may take for a letter what codb's own forms do not, such as `λ`.
  if (options_.notations != nullptr && !symbol.is_unknown && !unicode::is_ascii(symbol.name))
    symbol.is_any_text = !is_name(symbol.name, *options_.syntax);
  symbol.definition = definitions_.find(symbol.name);
  if (options_.syntax->is_lambda()) symbol.keyword = keyword_named(symbol.name);
  else symbol.constructor = options_.syntax->find_constructor(symbol.name);
  return symbol;
}

Symbol& Builder::symbol_for_any_text(std::string_view name, Span token) {
  if (Symbol* known = symbols_.find(name)) return *known;
  if (name.empty())
    throw SyntaxError(Code::bad_name, token, "expected a name, found an empty string");
  // To another program `12` is no numeral, and `x_{1}` and `x_1` are two names.
  if (!is_number(name) && unicode::canonical_name(name) == name && is_name(name, *options_.syntax))
    return add_named_symbol(std::string(name));
  Symbol& symbol = symbols_.add(std::string(name));
  symbol.is_any_text = true;
  symbol.constructor = options_.syntax->find_constructor(name);
  return symbol;
}

const DeclaredKind* Builder::declared_kind(std::string_view name) {
  const Symbol* symbol = symbols_.find(name);
  if (symbol == nullptr || symbol->binder != Symbol::none || symbol->free_slot >= declared())
    return nullptr;
  return &declared_kinds_[symbol->free_slot];
}

bool Builder::takes_spine(std::string_view name) {
  const DeclaredKind* kind = declared_kind(name);
  return is_unknown_name(name) || (kind != nullptr && *kind && !(*kind)->parameters.empty());
}

void Builder::refuse_keyword(Span token) const {
  throw SyntaxError(Code::bad_name, token,
                    join("expected a name, found the keyword ", quote(text(token))));
}

void Builder::refuse_unknown(Span token) const {
  throw SyntaxError(Code::bad_name, token,
                    join(quote(text(token)), " is an unknown, so nothing can bind or ",
                         "define it; an equation is 'a == b'"));
}

void Builder::refuse_wider_scope(Offset offset) {
  throw SyntaxError(Code::size_limit, {offset},
                    join("scope width limit of ", widest_scope, " variables reached"));
}

void Builder::declare(Span name, DeclaredKind kind) {
  Symbol& symbol = free_name(name);
  if (symbol.free_slot != Symbol::none || symbol.constructor) {
    throw SyntaxError(Code::duplicate_name, name,
                      join("duplicate name: ", quote(symbol.name), " is already ",
                           symbol.constructor ? "a constructor" : "in the scope"));
  }
  add_free(symbol, name);
  declared_kinds_.push_back(std::move(kind));
}

void Builder::add_free(Symbol& symbol, Span token) {
  if (free_.size() == widest_scope) refuse_wider_scope(token.offset);
  symbol.free_slot = static_cast<std::uint32_t>(free_.size());
  free_.emplace_back(&symbol, token);
}

std::uint32_t Builder::add_unwritten(std::string_view stem, Offset offset) {
  std::string name = join(stem, serial_sign, free_.size());
  Symbol* known = symbols_.find(name);
  Symbol& symbol = known != nullptr ? *known : symbols_.add(std::move(name));
  add_free(symbol, {offset, 0});
  return symbol.free_slot;
}

std::uint32_t Builder::add_hint(std::span<const Binder> binders) {
  if (is_nameless()) return 0;
  auto& hints = fragment_.terms.hints;
  // Lambdas that bind the same name share one hint, which saves an allocation for each.
  Symbol* const lone = binders.size() == 1 ? binders.front().name : nullptr;
  if (lone != nullptr && lone->hint != 0 && lone->hint <= hints.size()) {
    const std::vector<std::string>& known = hints[lone->hint - 1];
    if (known.size() == 1 && known.front() == lone->name) return lone->hint;
  }
  std::vector<std::string>& names = hints.emplace_back();
  for (const Binder& binder : binders) {
    const Symbol* name = binder.name;
    // Writers name a binder by its depth if its hint is a number.
    names.push_back(name != nullptr && (!name->is_any_text || options_.takes_any_name) ? name->name
                                                                                       : "0");
  }
  const auto hint = static_cast<std::uint32_t>(hints.size());
  if (lone != nullptr) lone->hint = hint;
  return hint;
}

bool Builder::is_unwritable(const Symbol& free) const {
  const bool is_keyword = free.keyword == Keyword::let || free.keyword == Keyword::in;
  return free.is_any_text || (is_keyword && is_foreign(options_.form));
}

void Builder::use_unbound(Symbol& symbol, Span token) {
  if (symbol.is_number && is_nameless()) return use_position(token, options_.form);
  const bool is_unknown = symbol.is_unknown || (options_.has_goals && symbol.name == "_");
  if (symbol.free_slot == Symbol::none) {
    if (symbol.definition != nullptr) return use_definition(*symbol.definition, token);
    if (symbol.is_number) return use_number(token);
    if (is_declared_ && !is_unknown) {
      throw SyntaxError(Code::undeclared_name, token,
                        join(quote(symbol.name), " is not in the declared scope"));
    }
    if (!options_.takes_any_name && is_unwritable(symbol)) {
      throw SyntaxError(Code::bad_name, token,
                        join(quote(symbol.name),
                             " is free, and codb's own forms could not write that name; bind it",
                             Advice::or_write_foreign_form));
    }
    if (options_.syntax->is_lambda() && options_.form == Form::named && !symbol.is_unknown) {
      linter_.about_free_name(symbol, token);
      if (!options_.letters) linter_.about_letters(symbol, token, binders_);
    }
    add_free(symbol, token);
  }
  if (options_.closed && !is_unknown && free_[symbol.free_slot].first == &symbol) {
    const auto nearest = definitions_.nearest(symbol.name);
    throw SyntaxError(Code::free_name, token,
                      join(quote(symbol.name), join(" is free", Advice::because_closed),
                           nearest ? "; did you mean " + quote(*nearest) + '?' : ""));
  }
  mark(token.offset);
  add(Op::free, symbol.free_slot);
}

void Builder::use_definition(const Definition& definition, Span token) {
  if (definition.is_broken) {
    throw SyntaxError(Code::broken_definition, token,
                      join("the definition of ", quote(definition.name), " has an error"));
  }
  if (options_.closed && !definition.is_closed) {
    throw SyntaxError(Code::free_name, token,
                      join(quote(definition.name), " has a free name", Advice::because_closed));
  }
  add(Op::defined, static_cast<std::uint32_t>(fragment_.uses.size()));
  fragment_.uses.push_back(&definition);
}

bool Builder::is_claimed(std::string_view word) {
  const Symbol* symbol = symbols_.find(word);
  if (symbol != nullptr && symbol->binder != Symbol::none) return true;
  if (symbol != nullptr && is_declared_ && symbol->free_slot != Symbol::none) return true;
  const Definition* definition = definitions_.find(std::string(word));
  return definition != nullptr && !definition->is_built_in && !definition->yields_to_keyword;
}

bool Builder::is_prose() const {
  const auto is_lambda = [](DeBruijn::Step step) { return step.op == Op::lambda; };
  return options_.syntax->is_lambda() && !free_.empty() &&
         std::ranges::none_of(fragment_.terms.steps, is_lambda);
}

std::vector<Span> Builder::letters_in(Span word) const {
  const std::string_view spelling = text(word);
  if (spelling.find_first_of("\\-") != std::string_view::npos || is_unknown_name(spelling))
    return {word};
  std::vector<Span> letters;
  for (const std::string_view letter : unicode::letters_of(spelling)) {
    letters.push_back({word.offset, static_cast<std::uint32_t>(letter.size())});
    word.offset += letter.size();
  }
  return letters;
}

std::vector<Span> Builder::variables_in(Span word) {
  std::vector<Span> parts;
  if (is_nameless() && is_number(text(word))) {
    for (Offset at = word.offset; at < word.end(); ++at) parts.push_back({at, 1});
  } else {
    parts = letters_in(word);
  }
  const auto is_bound = [&](Span part) { return symbol(part).binder != Symbol::none; };
  if (is_known(symbol(word)) && !std::ranges::all_of(parts, is_bound)) return {word};
  return parts;
}

void Builder::bind_definition(Span name) {
  add(Op::open, 1);
  bind(&new_name(name), name.offset);
  binders_.back().is_definition = true;
}

void Builder::start_recursive(Span name) {
  bind_definition(name);
  if (is_nameless()) ++hidden_binders_;
}

bool Builder::finish_recursive(Span name) {
  const Binder self = binders_.back();
  unbind(Op::recursive, 1);
  if (self.is_used && is_known(*self.name)) {
    linter_.warn(Code::shadowed_name, name,
                 join(quote(self.name->name),
                      " mentions its own name, so it is recursive and hides the outer ",
                      quote(self.name->name), "; to use the outer one, rename one of them"));
  }
  return self.is_used;
}

void Builder::check_parameters(Span name, Width count) const {
  if (text(name) == "where") {
    throw SyntaxError(Code::unexpected_token, name,
                      "there is no 'where'; write 'let x = ... in ...'");
  }
  for (const Binder& parameter : std::span(binders_).last(count)) {
    const bool is_repeated = parameter.shadowed != Symbol::none &&
                             parameter.shadowed >= depth() - count && parameter.name->name != "_";
    if (!is_repeated && !parameter.name->is_number) continue;
    throw SyntaxError(Code::bad_definition, name,
                      join("the parameters of a definition are distinct names, but ",
                           quote(parameter.name->name),
                           is_repeated ? " stands twice" : " is a number",
                           "; there are no patterns, and an assertion is 'a == b'"));
  }
}

/// `not true = false`.
void Builder::lint_parameters(Span name, Width count) {
  for (const Binder& parameter : std::span(binders_).last(count)) {
    const std::string& word = parameter.name->name;
    const bool is_usual = word.size() == 1 && word.front() >= 'a';
    if (parameter.is_used || is_usual || parameter.name->definition == nullptr) continue;
    return linter_.warn(Code::suspicious_name, name,
                        join("this defines ", quote(text(name)), " with a parameter ", quote(word),
                             "; there are no patterns, and an assertion is 'a == b'"));
  }
}

void Builder::start_argument(Offset offset) {
  mark(offset);
  add(Op::argument, 0);
}

void Builder::bind_in_argument(Span name) {
  bind_in_argument(is_nameless() ? nullptr : &new_name(name), name.offset);
}

void Builder::bind_in_argument(Symbol* name, Offset offset) {
  bind(name, offset);
  ++fragment_.terms.steps.back().operand;
}

Width Builder::start_argument_body() {
  const Width binds = fragment_.terms.steps.back().operand;
  if (binds > 0) add(Op::open, binds);
  return binds;
}

void Builder::finish_argument(Width binds) {
  if (binds > 0) unbind(Op::abstract, binds);
}

void Builder::close_arguments(std::size_t step, std::uint32_t count) {
  DeBruijn::Step& start = fragment_.terms.steps[step];
  if (start.op == Op::spine) start.operand = count;
  add(Op::close, count);
}

Offset Builder::offset_of(std::size_t step) const {
  const auto after =
      std::ranges::upper_bound(marks_, step, {}, [](auto mark) { return mark.first; });
  return after == marks_.begin() ? item_start_ : std::prev(after)->second;
}

} // namespace codb
