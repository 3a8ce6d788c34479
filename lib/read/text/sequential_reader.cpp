#include "read/text/sequential_reader.hpp"

#include "base/text.hpp"
#include "read/notation/built_in.hpp"
#include "read/resolve/checked_item.hpp"
#include "read/stored_result.hpp"

namespace codb {
namespace {

ParsedItem::Role role_of(ItemShape::Kind kind) {
  switch (kind) {
  case ItemShape::Kind::no_result:
  case ItemShape::Kind::hash:
  case ItemShape::Kind::term: return ParsedItem::Role::term;
  case ItemShape::Kind::equality: return ParsedItem::Role::equality;
  case ItemShape::Kind::inequality: return ParsedItem::Role::inequality;
  case ItemShape::Kind::chain: return ParsedItem::Role::chain;
  default: return ParsedItem::Role::notice;
  }
}

} // namespace

SequentialReader::SequentialReader(Source& source, const ReadOptions& options,
                                   Definitions& definitions, Importer importer)
    : source_(source), options_(options), definitions_(definitions), importer_(std::move(importer)),
      input_(source, options), builder_(source, options, definitions) {}

SequentialReader::SequentialReader(Chunk& chunk, const SequentialReader& whole)
    : SequentialReader(*chunk.source, whole.options_, whole.definitions_, {}) {
  builder_.linter().copy_spellings(whole.builder_.linter());
  would_be_definitions_ = whole.would_be_definitions_;
  if (whole.foreign_text_.has_warned()) foreign_text_.silence();
  chunk_ = &chunk;
}

bool SequentialReader::knows_more_than(const SequentialReader& whole) const {
  return builder_.linter().has_learnt_spellings() ||
         foreign_text_.has_warned() != whole.foreign_text_.has_warned() ||
         would_be_definitions_.changes() != whole.would_be_definitions_.changes();
}

ItemShape SequentialReader::parse(ParsedItem& item) {
  const Offset start = input_.item_start();
  item.location = source_.locate_start(start);
  ItemShape shape = parse_item(input_, builder_);
  item.role = role_of(shape.kind);
  item.premises = std::move(shape.premises);
  item.is_declared = builder_.is_declared();
  if (shape.kind == ItemShape::Kind::chain) item.chain = chain_of(shape);
  const std::optional<SyntaxError>& error = shape.error;
  std::optional<Location> fault;
  if (error) fault = source_.locate(error->offset() < start ? Span{start} : error->span());
  source_.extend(item.location, start, input_.end_of_text_before());
  if (may_be_foreign(shape))
    foreign_text_.about(input_.item_so_far(), item.location, item.diagnostics);
  if (error && fault) item.fail(std::move(*fault), *error);
  return shape;
}

/// A quick test: the term cannot be read, or its first free name is a word such as `App`. A user
/// who has defined `App` means that.
bool SequentialReader::may_be_foreign(const ItemShape& shape) const {
  if (options_.form != Form::named || shape.kind != ItemShape::Kind::term ||
      foreign_text_.has_warned())
    return false;
  if (shape.error) {
    const Code code = shape.error->code();
    if (code != Code::free_name) return code != Code::broken_definition && code != Code::size_limit;
  }
  const auto& free = builder_.free_uses();
  if (free.empty()) return false;
  Symbol& first = *free.front().first;
  first.is_no_head = first.is_no_head || !is_built_in_head(*options_.syntax, first.name);
  return !first.is_no_head;
}

std::shared_ptr<const Chain> SequentialReader::chain_of(const ItemShape& shape) {
  auto chain = std::make_shared<Chain>();
  for (const auto& [kind, offset] : shape.links)
    chain->links.push_back({.kind = kind, .line = source_.locate_start(offset).line});
  return chain;
}

void SequentialReader::finish(ParsedItem& item, const ItemShape& shape) {
  if (shape.kind == ItemShape::Kind::definition) return finish_definition(item, shape);
  if (shape.error) return;
  if (shape.kind == ItemShape::Kind::import) finish_import(item, shape.path);
  else if (shape.kind == ItemShape::Kind::signature)
    would_be_definitions_.note_signature(input_.item_so_far(), item.location.line);
  else if (item.role != ParsedItem::Role::notice) finish_statement(item, shape);
}

bool SequentialReader::check_item(ParsedItem& item, auto check) {
  try {
    check();
    return true;
  } catch (const KindError& error) {
    item.fail(source_.locate({builder_.offset_of(error.step())}), error);
  } catch (const SyntaxError& error) {
    item.fail(source_.locate(error.span()), error);
  } catch (const Failure& failure) {
    item.fail(item.location, failure);
  }
  return false;
}

Fragment SequentialReader::finish_fragment(ParsedItem& item) {
  Fragment fragment = builder_.finish_item();
  would_be_definitions_.about_uses(builder_, item.is_assertion());
  builder_.linter().report(source_, item.diagnostics);
  for (const auto& [symbol, span] : builder_.free_uses()) {
    if (builder_.is_declared() || std::exchange(symbol->has_been_free, true)) continue;
    if (chunk_ != nullptr) chunk_->free_names.emplace_back(symbol->name, item.location.line);
    else early_uses_.note_free(symbol->name, item.location.line);
  }
  return fragment;
}

void SequentialReader::finish_statement(ParsedItem& item, const ItemShape& shape) {
  if (shape.kind == ItemShape::Kind::no_result)
    item.fail(item.location, failure_in_stored_line(input_.text(shape.stored)));
  else if (shape.kind == ItemShape::Kind::hash) item.hash = input_.text(shape.stored);
  else finish_terms(item, shape);
}

/// `k x y == x` may be a slip for `k x y = x`. But not where free names are expected: in tests of
/// names that a student's answer defines, or in equations to be solved.
bool SequentialReader::may_be_meant_as_definition(const ParsedItem& item,
                                                  const ItemShape& shape) const {
  return item.is_assertion() && shape.links.size() <= 1 && !item.is_declared &&
         !options_.takes_inventory && !options_.has_unknowns;
}

void SequentialReader::finish_terms(ParsedItem& item, const ItemShape& shape) {
  Fragment fragment = finish_fragment(item);
  if (may_be_meant_as_definition(item, shape))
    would_be_definitions_.note_assertion(fragment, shape.first_side_steps, item.location.line);
  if (options_.takes_inventory) {
    if (item.chain) item.wording = wording_of(fragment, item.chain->links);
    else if (item.is_assertion()) item.wording = wording_of(fragment);
    else definitions_.note_uses(fragment);
  }
  check_item(item, [&] {
    link_and_check(item, std::move(fragment), builder_.declared_kinds(), options_, definitions_);
  });
}

void SequentialReader::finish_definition(ParsedItem& item, const ItemShape& shape) {
  Symbol* symbol = shape.defined;
  const bool is_parsed = !shape.error;
  if (symbol == nullptr || symbol->constructor) return;

  Definition definition{symbol->name, {}, !is_parsed, false, options_.is_built_in, {}};
  if (options_.takes_inventory) definition.location = item.location;
  if (is_parsed) {
    definition.body = finish_fragment(item);
    const Fragment& body = definition.body;
    definition.is_broken = !check_item(item, [&] {
      if (!needs_kind_check(*options_.syntax, body.terms)) return;
      static_cast<void>(
          check_kinds(*options_.syntax, body.terms, body.free_names, {}, Checking::definition));
    });
  }
  if (is_parsed && !definition.is_broken) warn_if_second_clause(*symbol, shape, item);
  symbol->definition = &definitions_.add(std::move(definition));
  early_uses_.about_definition(*symbol->definition, item.location, item.diagnostics);
  last_clause_ = shape.has_parameters ? symbol->definition : nullptr;
}

/// `f 0 = a` is refused, but `f x = a` and then `f y = b` may be meant as two cases too.
void SequentialReader::warn_if_second_clause(const Symbol& symbol, const ItemShape& shape,
                                             ParsedItem& item) {
  if (shape.has_parameters && symbol.definition != nullptr && symbol.definition == last_clause_) {
    item.diagnostics.push_back(
        Diagnostic::warning(Code::shadowed_name, item.location,
                            join("this hides the definition of ", quote(symbol.name),
                                 " above; there are no patterns, so write one definition")));
  }
}

void SequentialReader::finish_import(ParsedItem& item, Span literal) {
  check_item(item, [&] {
    definitions_.adopt(importer_.read(source_, literal, options_, definitions_.outer(), item));
    builder_.forget_symbols();
  });
  early_uses_.about_import(item.location, item.diagnostics);
}

} // namespace codb
