#include "read/text_reader.hpp"

#include "base/text.hpp"
#include "read/elsa/reader.hpp"
#include "read/import.hpp"
#include "read/parse/explain.hpp"
#include "read/parse/item_parser.hpp"
#include "read/resolve/checked_item.hpp"
#include "read/resolve/early_uses.hpp"
#include "read/resolve/would_be_definitions.hpp"
#include "read/stored_result.hpp"
#include "read/stretch.hpp"

#include <algorithm>
#include <map>

namespace codb {
namespace {

/// The files that have been imported on behalf of one input, by identity. Each is read once.
using ImportedFiles = std::map<std::filesystem::path, std::shared_ptr<const Definitions>>;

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

bool is_worth_giving(const ParsedItem& item) {
  return item.role != ParsedItem::Role::notice || !item.diagnostics.empty();
}

class TextReader final : public ItemReader {
public:
  TextReader(Source& source, const ReadOptions& options, Definitions& definitions,
             std::shared_ptr<ImportedFiles> imported, const Import* import = nullptr)
      : source_(source), options_(options), definitions_(definitions),
        imported_(std::move(imported)), import_(import), input_(source, options),
        builder_(source, options, definitions) {
    if (options.is_packed) source.unpack_bits();
  }

  bool rejoin(const Stretch& stretch) override {
    --stretches_out_;
    if (stretch.start != input_.offset()) return false; // it follows one that was cut badly
    if (!stretch.was_cut_well) {
      odds_.note_bad_cut();
      return false;
    }
    odds_.note_good_cut();
    for (const auto& [name, line] : stretch.free_names) early_uses_.note_free(name, line);
    input_.skip_to_line(stretch.start + stretch.length, stretch.next_line);
    return true;
  }

private:
  [[nodiscard]] const Source& source() const override { return source_; }

  std::optional<ParsedItem> read_item() override {
    std::optional<ParsedItem> item(std::in_place);
    if (waiting_) {
      item = std::exchange(waiting_, std::nullopt);
      return item;
    }
    for (; input_.start_item(); item.emplace()) {
      const ItemShape shape = parse_into(*item);
      if (shape.defines()) odds_.note_definition();
      finish(*item, shape);
      if (!item->terms.steps.empty()) odds_.note_term();
      if (item->role != ParsedItem::Role::notice && early_uses_.holds_warnings())
        waiting_ = std::exchange(item, held_warnings());
      if (is_worth_giving(*item)) return item;
    }
    if (early_uses_.holds_warnings()) item = held_warnings();
    else item.reset();
    return item;
  }

  ParsedItem held_warnings() {
    ParsedItem notice;
    notice.role = ParsedItem::Role::notice;
    notice.diagnostics = early_uses_.take_held_warnings();
    notice.location = notice.diagnostics.front().location;
    return notice;
  }

  ItemShape parse_into(ParsedItem& item) {
    const Offset start = input_.item_start();
    item.location = source_.locate_start(start);
    ItemShape shape = parse_item(input_, builder_);
    item.role = role_of(shape.kind);
    item.premises = std::move(shape.premises);
    item.is_declared = builder_.is_declared();
    if (shape.kind == ItemShape::Kind::chain) item.chain = chain_of(shape);
    const std::optional<SyntaxError>& error = shape.error;
    if (error)
      item.fail(source_.locate(error->offset() < start ? Span{start} : error->span()), *error);
    source_.extend(item.location, start, input_.end_of_text_before());
    return shape;
  }

  std::shared_ptr<const Chain> chain_of(const ItemShape& shape) {
    auto chain = std::make_shared<Chain>();
    for (const auto& [kind, offset] : shape.links)
      chain->links.push_back({.kind = kind, .line = source_.locate_start(offset).line});
    return chain;
  }

  void finish(ParsedItem& item, const ItemShape& shape) {
    if (shape.kind == ItemShape::Kind::definition) return finish_definition(item, shape);
    if (shape.error) return;
    if (shape.kind == ItemShape::Kind::import) finish_import(item, shape.path);
    else if (shape.kind == ItemShape::Kind::signature)
      would_be_definitions_.note_signature(input_.item_so_far(), item.location.line);
    else if (item.role != ParsedItem::Role::notice) finish_statement(item, shape);
  }

  /// Stretches share the definitions, and must not change them. An inventory would. The glossary
  /// would too, but the terms that have made the odds good have brought it up to date.
  std::unique_ptr<Stretch> cut_stretch() override {
    if (!odds_.are_good() || options_.takes_inventory || options_.lines) return nullptr;
    if (stretches_out_ == 0) {
      if (!input_.is_at_rest()) return nullptr;
      uncut_ = input_.offset();
      uncut_line_ = source_.locate_start(uncut_).line;
    }
    const std::string_view lines = input_.lines_ahead(uncut_, Cut::most_bytes);
    const std::optional<Cut> cut = choose_cut(lines);
    if (!cut) return nullptr;
    auto stretch = std::make_unique<Stretch>();
    stretch->source = source_.part(lines.substr(0, cut->bytes_with_next_line), uncut_line_);
    stretch->read = [this](Stretch& own) { read_apart(own); };
    stretch->start = std::exchange(uncut_, uncut_ + cut->bytes);
    stretch->length = cut->bytes;
    stretch->next_line = uncut_line_ += cut->lines;
    ++stretches_out_;
    return stretch;
  }

  void read_apart(Stretch& stretch) const {
    try {
      TextReader reader(*stretch.source, options_, definitions_, nullptr);
      reader.builder_.doubts().copy_spellings(builder_.doubts());
      reader.would_be_definitions_ = would_be_definitions_;
      reader.stretch_ = &stretch;
      stretch.was_cut_well =
          reader.read_whole_stretch() &&
          reader.would_be_definitions_.changes() == would_be_definitions_.changes();
    } catch (const std::exception&) {
      stretch.was_cut_well = false; // the input's own reader reports it, if it comes again
    }
  }

  bool read_whole_stretch() {
    // Definitions can make a short text into any amount of terms.
    constexpr std::size_t most_steps = 1'000'000;
    constexpr std::size_t most_items = 4 * Cut::most_lines;
    std::vector<ParsedItem>& items = stretch_->items;
    items.reserve(Cut::most_lines);
    for (std::size_t steps = 0; input_.start_item() && input_.offset() < stretch_->length;) {
      if (steps > most_steps || items.size() == most_items) return false;
      ParsedItem& item = items.emplace_back();
      const ItemShape shape = parse_into(item);
      if (shape.defines()) return false;
      finish(item, shape);
      steps += item.terms.steps.size();
      if (!is_worth_giving(item)) items.pop_back();
    }
    return input_.offset() == stretch_->length && input_.is_at_rest() &&
           !builder_.doubts().has_learnt_spellings();
  }

  /// Runs `check`, and gives its fault a place. False if there is one.
  bool check_item(ParsedItem& item, auto check) {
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

  Fragment finish_fragment(ParsedItem& item) {
    Fragment fragment = builder_.finish_item();
    would_be_definitions_.about_uses(builder_, item.is_assertion());
    builder_.doubts().report(source_, item.diagnostics);
    for (const auto& [symbol, span] : builder_.free_uses()) {
      if (builder_.is_declared() || std::exchange(symbol->has_been_free, true)) continue;
      if (stretch_ != nullptr) stretch_->free_names.emplace_back(symbol->name, item.location.line);
      else early_uses_.note_free(symbol->name, item.location.line);
    }
    return fragment;
  }

  void finish_statement(ParsedItem& item, const ItemShape& shape) {
    if (shape.kind == ItemShape::Kind::no_result)
      item.fail(item.location, failure_in_stored_line(input_.text(shape.stored)));
    else if (shape.kind == ItemShape::Kind::hash) item.hash = input_.text(shape.stored);
    else finish_terms(item, shape);
  }

  /// Tests for marking are about names that the answers define, and `unify` solves for its own.
  [[nodiscard]] bool may_be_meant_as_definition(const ParsedItem& item,
                                                const ItemShape& shape) const {
    return item.is_assertion() && shape.links.size() <= 1 && !item.is_declared &&
           !options_.takes_inventory && !options_.has_unknowns;
  }

  void finish_terms(ParsedItem& item, const ItemShape& shape) {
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

  void finish_definition(ParsedItem& item, const ItemShape& shape) {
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
  void warn_if_second_clause(const Symbol& symbol, const ItemShape& shape, ParsedItem& item) {
    if (shape.has_parameters && symbol.definition != nullptr && symbol.definition == last_clause_) {
      item.diagnostics.push_back(
          Diagnostic::warning(Code::shadowed_name, item.location,
                              join("this hides the definition of ", quote(symbol.name),
                                   " above; there are no patterns, so write one definition")));
    }
  }

  void finish_import(ParsedItem& item, Span literal) {
    check_item(item, [&] {
      definitions_.adopt(read_import(Import(*options_.loader, source_, literal, import_), item));
      builder_.forget_symbols();
    });
    early_uses_.about_import(item.location, item.diagnostics);
  }

  /// An imported file sees only the definitions that every input starts with.
  std::shared_ptr<const Definitions> read_import(const Import& import, ParsedItem& item) {
    if (imported_->contains(import.identity())) return imported_->at(import.identity());
    const std::unique_ptr<Source> source = import.open();
    ReadOptions options = options_;
    options.form = Form::named;
    options.is_packed = false;
    options.lines = false;
    options.reads_failures = false;
    options.wants_glossary = false;
    options.images = {};
    const auto definitions = std::make_shared<Definitions>(definitions_.outer());

    const std::unique_ptr<ItemReader> reader =
        is_elsa_file(*source, options)
            ? read_elsa_items(*source, options, *definitions)
            : std::make_unique<TextReader>(*source, options, *definitions, imported_, &import);
    while (const std::optional<ParsedItem> inner = reader->next()) {
      if (inner->status == Status::ok && inner->role != ParsedItem::Role::notice) continue;
      item.diagnostics.insert(item.diagnostics.end(), inner->diagnostics.begin(),
                              inner->diagnostics.end());
      if (inner->status == Status::ok || item.status == Status::error) continue;
      item.status = inner->status;
      item.fault = inner->fault;
    }
    return (*imported_)[import.identity()] = definitions;
  }

  Source& source_;
  const ReadOptions& options_;
  Definitions& definitions_;
  std::shared_ptr<ImportedFiles> imported_;
  const Import* import_; ///< that brought this source in, if any
  Scanner input_;
  Builder builder_;
  const Definition* last_clause_ = nullptr; ///< the last definition, if it has parameters
  EarlyUses early_uses_{definitions_};
  WouldBeDefinitions would_be_definitions_;
  std::optional<ParsedItem> waiting_; ///< until the warnings held from before it have been given

  CuttingOdds odds_;
  std::size_t stretches_out_ = 0;
  Offset uncut_ = 0; ///< where the last of them ends
  std::uint64_t uncut_line_ = 0;
  Stretch* stretch_ = nullptr; ///< if that is all that this reads
};

} // namespace

std::unique_ptr<ItemReader> read_text_items(Source& source, const ReadOptions& options,
                                            Definitions& definitions) {
  return std::make_unique<TextReader>(source, options, definitions,
                                      std::make_shared<ImportedFiles>());
}

void read_images(Source& source, const ReadOptions& options, const Definitions& definitions,
                 std::vector<Definition>& images, std::vector<Diagnostic>& warnings) {
  ReadOptions whole = options;
  whole.lines = false;
  Scanner input(source, whole);
  Builder builder(source, whole, definitions);
  if (!input.start_item()) fail_expecting(input, "'NAME := TERM'");
  do {
    const ItemShape shape = parse_image(input, builder);
    if (shape.error) throw SyntaxError(*shape.error);
    Definition image;
    image.name = shape.defined->name;
    image.body = builder.finish_item();
    builder.doubts().report(source, warnings);
    if (std::ranges::count(images, image.name, &Definition::name) > 0) {
      throw SyntaxError(Code::duplicate_name, {input.item_start()},
                        quote(image.name) + " is set twice; expected one image for each variable");
    }
    images.push_back(std::move(image));
  } while (input.start_item());
}

} // namespace codb
