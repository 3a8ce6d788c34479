#include "answer/terms/term_text.hpp"

#include "base/budget.hpp"
#include "base/text.hpp"
#include "reason/overlaps/position.hpp"

namespace codb {

TermText::TermText(Store& store, const Subject& subject, const WriteOptions& options)
    : store_(store), subject_(subject), options_(options),
      precautions_(write_faithfully(store, text_, subject, options)) {}

TextRange TermText::range_of(std::span<const std::uint32_t> position) const {
  const Buffer<Term> parts = parts_down_to(store_, subject_.term, position);
  std::size_t depth = 0;
  while (depth < position.size() && !is_folded(parts[depth])) ++depth;
  for (;; check_budget()) {
    if (const auto bytes = bytes_of(position.first(depth))) return in_code_points(*bytes);
    if (depth == 0) return in_code_points({0, text_.size()});
    // It is written as one with its parent. If they are links of a nest, so are all the others.
    const Label label = store_.label(parts[depth].node);
    const std::uint32_t link = position[--depth];
    const auto is_link = [&](std::size_t at) {
      return store_.label(parts[at].node) == label && position[at] == link;
    };
    while (depth > 0 && is_link(depth) && is_link(depth - 1)) --depth;
  }
}

bool TermText::is_folded(Term part) const {
  return subject_.folded_name(part.node) != nullptr ||
         (subject_.folding != nullptr && subject_.folding->lists.contains(part.node));
}

std::optional<TextRange> TermText::bytes_of(std::span<const std::uint32_t> position) const {
  Subject marked = subject_;
  marked.term = marked_at(store_, subject_.term, position);
  TextRange bytes;
  WriteOptions options = options_;
  options.marked_bytes = &bytes;
  options.max_output = 0; // it is about as long as the text, which is within the limit
  Output again;
  write_with(precautions_, again, marked, options);
  if (again.view() != view()) return std::nullopt;
  // A notation's first token comes with any space that parts it from the one before.
  while (bytes.start < bytes.end && view()[bytes.start] == ' ') ++bytes.start;
  return bytes;
}

TextRange TermText::in_code_points(TextRange bytes) const {
  return {length_in_characters(view().substr(0, bytes.start)),
          length_in_characters(view().substr(0, bytes.end))};
}

} // namespace codb
