#include "read/item.hpp"

#include "base/text.hpp"
#include "read/chunk.hpp"
#include "read/elsa/reader.hpp"
#include "read/json/records.hpp"
#include "read/resolve/checked_item.hpp"
#include "read/text/reader.hpp"

namespace codb {

ParsedItem::ParsedItem() = default;
ParsedItem::ParsedItem(const ParsedItem& other) = default;
[[gnu::flatten]] ParsedItem::ParsedItem(ParsedItem&& other) noexcept = default;
ParsedItem& ParsedItem::operator=(const ParsedItem& other) = default;
ParsedItem& ParsedItem::operator=(ParsedItem&& other) noexcept = default;
[[gnu::flatten]] ParsedItem::~ParsedItem() = default;

ParsedItem unreadable(const std::string& source, const Failure& failure) {
  ParsedItem item;
  item.role = ParsedItem::Role::notice;
  item.location.source = source;
  item.fail(item.location, failure);
  return item;
}

std::optional<ParsedItem> ItemReader::next() {
  if (has_failed_) return std::nullopt;
  try {
    return read_item();
  } catch (const Failure& failure) {
    has_failed_ = true;
    return unreadable(source().name(), failure);
  } catch (const std::bad_alloc&) {
    has_failed_ = true;
    return unreadable(source().name(), OutOfMemory("the system refused the memory to read it"));
  }
}

std::unique_ptr<Chunk> ItemReader::cut() {
  try {
    return has_failed_ ? nullptr : cut_chunk();
  } catch (const std::bad_alloc&) {
    return nullptr; // `next` needs less
  }
}

std::unique_ptr<Chunk> ItemReader::cut_chunk() { return nullptr; }

ParsedItem item_for(const Definition& definition, const ReadOptions& options,
                    Definitions& folded_by) {
  ParsedItem item;
  item.location = definition.location;
  if (definition.is_broken) {
    item.fail(item.location, {Code::broken_definition,
                              join("the definition of ", quote(definition.name), " has an error")});
    return item;
  }
  try {
    link_and_check(item, Fragment(definition.body), {}, options, folded_by);
  } catch (const Failure& failure) {
    item.fail(item.location, failure);
  }
  return item;
}

std::unique_ptr<ItemReader> read_items(Source& source, const ReadOptions& options,
                                       Definitions& definitions) {
  if (options.is_json) return read_json_items(source, options, definitions);
  if (is_elsa_file(source, options)) return read_elsa_items(source, options, definitions);
  return read_text_items(source, options, definitions);
}

} // namespace codb
