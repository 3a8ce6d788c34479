#include "read/text/importer.hpp"

#include "read/elsa/reader.hpp"
#include "read/text/reader.hpp"

namespace codb {

std::shared_ptr<const Definitions> Importer::read(const Source& source, Span literal,
                                                  ReadOptions options, const Definitions* given,
                                                  ParsedItem& item) {
  const Import import(*options.loader, source, literal, outer_);
  if (finished_->contains(import.identity())) return finished_->at(import.identity());
  const std::unique_ptr<Source> file = import.open();
  if (options.form != Form::named) options.notations = options.own_notations;
  options.form = Form::named;
  options.is_packed = false;
  options.lines = false;
  options.reads_failures = false;
  options.wants_glossary = false;
  options.images = {};
  const auto definitions = std::make_shared<Definitions>(given);
  Importer nested = *this;
  nested.outer_ = &import;
  const std::unique_ptr<ItemReader> reader =
      is_elsa_file(*file, options) ? read_elsa_items(*file, options, *definitions)
                                   : read_text_items(*file, options, *definitions, nested);
  while (const std::optional<ParsedItem> inner = reader->next()) {
    if (inner->status == Status::ok && inner->role != ParsedItem::Role::notice) continue;
    item.diagnostics.insert(item.diagnostics.end(), inner->diagnostics.begin(),
                            inner->diagnostics.end());
    if (inner->status == Status::ok || item.status == Status::error) continue;
    item.status = inner->status;
    item.fault = inner->fault;
  }
  return (*finished_)[import.identity()] = definitions;
}

} // namespace codb
