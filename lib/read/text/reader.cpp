#include "read/text/reader.hpp"

#include "read/text/sequential_reader.hpp"

namespace codb {
namespace {

bool is_worth_giving(const ParsedItem& item) {
  return item.role != ParsedItem::Role::notice || !item.diagnostics.empty();
}

/// False as soon as the chunk proves not to stand alone.
bool read_items_of(Chunk& chunk, SequentialReader& reader) {
  // Definitions can expand a short text to any size, and a chunk's items are all held at once.
  constexpr std::size_t most_steps = 1'000'000;
  constexpr std::size_t most_items = 4 * Cut::most_lines;
  Scanner& input = reader.input();
  chunk.items.reserve(Cut::most_lines);
  for (std::size_t steps = 0; input.start_item() && input.offset() < chunk.length;) {
    if (steps > most_steps || chunk.items.size() == most_items) return false;
    ParsedItem& item = chunk.items.emplace_back();
    const ItemShape shape = reader.parse(item);
    if (shape.defines()) return false;
    reader.finish(item, shape);
    steps += item.terms.steps.size();
    if (!is_worth_giving(item)) chunk.items.pop_back();
  }
  return input.offset() == chunk.length && input.is_at_clean_break();
}

void read_chunk(Chunk& chunk, const SequentialReader& whole) {
  try {
    SequentialReader reader(chunk, whole);
    chunk.is_valid = read_items_of(chunk, reader) && !reader.knows_more_than(whole);
  } catch (const std::exception&) {
    chunk.is_valid = false; // the input's own reader reports it, if it comes again
  }
}

/// Gives the items of a SequentialReader, and lets other threads read chunks of the text ahead.
class TextReader final : public ItemReader {
public:
  TextReader(Source& source, const ReadOptions& options, Definitions& definitions,
             const Importer& importer)
      : source_(source), options_(options), reader_(source, options, definitions, importer) {
    if (options.is_packed) source.unpack_bits();
  }

  bool rejoin(const Chunk& chunk) override {
    --chunks_out_;
    if (chunk.start != input_.offset()) return false; // it follows one that was cut badly
    if (!chunk.is_valid) {
      backoff_.note_bad_cut();
      return false;
    }
    backoff_.note_good_cut();
    for (const auto& [name, line] : chunk.free_names) reader_.early_uses().note_free(name, line);
    input_.skip_to_line(chunk.start + chunk.length, chunk.next_line);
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
      const ItemShape shape = reader_.parse(*item);
      if (shape.defines()) backoff_.note_definition();
      reader_.finish(*item, shape);
      if (!item->terms.steps.empty()) backoff_.note_term();
      if (item->role != ParsedItem::Role::notice && reader_.early_uses().holds_warnings())
        waiting_ = std::exchange(item, held_warnings());
      if (is_worth_giving(*item)) return item;
    }
    if (reader_.early_uses().holds_warnings()) item = held_warnings();
    else item.reset();
    return item;
  }

  ParsedItem held_warnings() {
    ParsedItem notice;
    notice.role = ParsedItem::Role::notice;
    notice.diagnostics = reader_.early_uses().take_held_warnings();
    notice.location = notice.diagnostics.front().location;
    return notice;
  }

  /// The readers of chunks share the definitions, so they must not change them. Two things would:
  /// noting which definitions are used, so then no chunk is cut; and updating the glossary, but the
  /// run of terms that the backoff waits for has done that already.
  std::unique_ptr<Chunk> cut_chunk() override {
    if (!backoff_.allows_cut() || options_.takes_inventory || options_.lines) return nullptr;
    if (chunks_out_ == 0) {
      if (!input_.is_at_clean_break()) return nullptr;
      uncut_ = input_.offset();
      uncut_line_ = source_.locate_start(uncut_).line;
    }
    const std::string_view lines = input_.lines_ahead(uncut_, Cut::most_bytes);
    const std::optional<Cut> cut = choose_cut(lines);
    if (!cut) return nullptr;
    auto chunk = std::make_unique<Chunk>();
    chunk->source = source_.part(lines.substr(0, cut->bytes_with_next_line), uncut_line_);
    chunk->read = [this](Chunk& own) { read_chunk(own, reader_); };
    chunk->start = std::exchange(uncut_, uncut_ + cut->bytes);
    chunk->length = cut->bytes;
    chunk->next_line = uncut_line_ += cut->lines;
    ++chunks_out_;
    return chunk;
  }

  Source& source_;
  const ReadOptions& options_;
  SequentialReader reader_;
  Scanner& input_ = reader_.input();
  std::optional<ParsedItem> waiting_; ///< until the warnings held from before it have been given

  ChunkBackoff backoff_;
  std::size_t chunks_out_ = 0; ///< cut, and not yet rejoined
  Offset uncut_ = 0;           ///< where the last of them ends
  std::uint64_t uncut_line_ = 0;
};

} // namespace

std::unique_ptr<ItemReader> read_text_items(Source& source, const ReadOptions& options,
                                            Definitions& definitions, const Importer& importer) {
  return std::make_unique<TextReader>(source, options, definitions, importer);
}

} // namespace codb
