#include "read/source/source.hpp"

#include "base/text.hpp"
#include "read/source/unicode.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstring>
#include <numeric>

namespace codb {
namespace {

constexpr std::size_t chunk_size = std::size_t{64} << 10U;
constexpr std::size_t excerpt_reach = 72; // bytes on each side of the caret

/// It runs over every item, and nearly all of them are ASCII, so it tests many bytes at a time.
std::uint64_t characters_in(std::string_view text) {
  std::size_t ascii = 0;
  const auto pass_ascii = [&]<std::size_t size>(std::array<std::uint64_t, size> words) {
    for (; ascii + sizeof words <= text.size(); ascii += sizeof words) {
      std::memcpy(words.data(), text.data() + ascii, sizeof words);
      if ((std::reduce(words.begin(), words.end(), std::uint64_t{0}, std::bit_or()) &
           0x8080'8080'8080'8080U) != 0)
        break;
    }
  };
  pass_ascii(std::array<std::uint64_t, 4>{});
  pass_ascii(std::array<std::uint64_t, 1>{});
  return ascii + length_in_characters(text.substr(ascii));
}

/// As `shortened`, but quick for a long line that starts in ASCII.
std::string excerpt_from(std::string_view line) {
  const bool is_cut_in_ascii = line.size() > excerpt_reach &&
                               characters_in(line.substr(0, excerpt_reach + 1)) > excerpt_reach;
  if (!is_cut_in_ascii) return shortened(line, excerpt_reach);
  std::string excerpt(excerpt_reach + std::string_view("...").size(), '.');
  line.copy(excerpt.data(), excerpt_reach);
  return excerpt;
}

bool is_word_character(std::string_view character) {
  if (character.size() > 1) return character != "λ" && !unicode::find_misfit(character);
  return std::isalnum(static_cast<unsigned char>(character.front())) != 0 || character == "_" ||
         character == "'";
}

/// The length of the word, string or other character that `text` starts with. This only decides how
/// much is underlined, so one rough rule serves all the languages that are read.
std::size_t length_of_first_word(std::string_view text) {
  text = text.substr(0, text.find('\n'));
  if (text.empty() || text.front() == ' ' || text.front() == '\t') return 0;
  if (text.front() == '"') {
    std::size_t end = 1;
    while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
    return std::min(end + 1, text.size());
  }
  const auto character_at = [&](std::size_t at) {
    return text.substr(at, unicode::first_of(text.substr(at)).length);
  };
  std::size_t end = 0;
  while (end < text.size()) {
    const bool is_joiner = text[end] == '-' || (text[end] == '?' && end == 0); // `if-zero`, `?f`
    const std::size_t next = is_joiner && end + 1 < text.size() ? end + 1 : end;
    if (!is_word_character(character_at(next))) break;
    end = next + character_at(next).size();
  }
  return std::max(end, character_at(0).size());
}

} // namespace

std::unique_ptr<Source> Source::of_text(std::string name, std::string_view bytes,
                                        std::filesystem::path path) {
  auto source = std::make_unique<Source>(std::move(name), std::move(path), nullptr);
  source->decoder_.decode(bytes, source->window_);
  source->finish();
  return source;
}

std::string_view Source::whole_text() {
  Offset end = 0;
  while (const std::size_t more = lines_from(end).size()) end += more;
  return text(0, end);
}

std::string_view Source::lines_from(Offset offset) {
  while (offset >= lines_end_ && !is_finished_) {
    if (before_waiting_ && !stream_->is_ready()) before_waiting_();
    read_more();
  }
  return text(offset, lines_end_ - offset);
}

std::string_view Source::lines_ahead(Offset offset, std::size_t bytes) {
  try {
    while (window_start_ + window_.size() < offset + bytes && !is_finished_ && !failure_ahead_ &&
           stream_->is_ready()) {
      read_more();
    }
  } catch (const std::exception&) {
    failure_ahead_ = std::current_exception();
  }
  return text(offset, lines_end_ - offset);
}

std::unique_ptr<Source> Source::part(std::string_view lines, std::uint64_t line) const {
  auto source = std::make_unique<Source>(name_, path_, nullptr);
  source->window_ = lines;
  source->lines_end_ = lines.size();
  source->is_finished_ = true;
  source->start_at_line(line);
  return source;
}

void Source::read_more() {
  if (failure_ahead_) std::rethrow_exception(failure_ahead_);
  drop_released();
  if (window_.size() > largest_item + chunk_size) {
    throw Failure(Reason::size_limit, join("input size limit: an item or a line is longer than ",
                                           size_text(largest_item)));
  }
  std::array<char, chunk_size> bytes; // NOLINT(*-member-init): read() fills it
  const std::size_t length = stream_->read(bytes);
  if (length == 0) return finish();
  const std::size_t known = window_.size();
  decoder_.decode({bytes.data(), length}, window_);
  const std::size_t newline = std::string_view(window_).substr(known).rfind('\n');
  if (newline != std::string_view::npos) lines_end_ = window_start_ + known + newline + 1;
}

void Source::drop_released() {
  if (needed_from_ < window_start_ + excerpt_reach * 2) return;
  // Much may be held for other threads, and it should not be moved for each chunk.
  if (needed_from_ - window_start_ < window_.size() / 2 && window_.size() < largest_item) return;
  anchor_ = moved(last_located_.offset <= needed_from_ ? last_located_ : anchor_, needed_from_);
  last_located_ = anchor_;
  const std::size_t dropped = needed_from_ - window_start_ - excerpt_reach - 1;
  window_.erase(0, dropped);
  window_start_ += dropped;
}

void Source::finish() {
  decoder_.finish(window_);
  if (!window_.empty() && window_.back() != '\n') window_ += '\n';
  lines_end_ = window_start_ + window_.size();
  is_finished_ = true;
}

Source::Position Source::moved(Position from, Offset to) const {
  std::string_view passed = text(from.offset, to - from.offset);
  for (std::size_t end = 0; (end = passed.find('\n')) != std::string_view::npos;) {
    passed.remove_prefix(end + 1);
    ++from.line;
    from.column = 1;
  }
  return {to, from.line, from.column + characters_in(passed)};
}

Source::Position Source::position_at(Offset offset) const {
  const bool is_ahead = last_located_.offset <= offset && last_located_.offset >= anchor_.offset;
  const Position& known = is_ahead ? last_located_ : anchor_;
  return known.offset == offset ? known : moved(known, offset);
}

Location Source::locate(Span span) {
  constexpr std::size_t longest_word = 1024;
  const std::string_view ahead = std::string_view(window_).substr(span.offset - window_start_);
  const std::size_t length =
      span.length > 0 ? span.length : length_of_first_word(ahead.substr(0, longest_word));
  Location location = locate_start(span.offset);
  const Position end = moved(last_located_, span.offset + std::min(length, ahead.size()));
  location.end_line = end.line;
  location.end_column = end.column;
  return location;
}

void Source::extend(Location& location, Offset start, Offset end) {
  // The next item is located from here, so the text is passed only once.
  last_located_ = moved({start, location.line, location.column}, end);
  location.end_line = last_located_.line;
  location.end_column = last_located_.column;
}

Location Source::locate_start(Offset offset) {
  if (anchor_.offset < needed_from_) anchor_ = position_at(needed_from_);
  last_located_ = position_at(offset);

  const std::size_t at = offset - window_start_;
  std::size_t begin = at;
  while (begin > 0 && at - begin < excerpt_reach && window_[begin - 1] != '\n') --begin;
  const bool is_cut_before = begin > 0 && window_[begin - 1] != '\n';
  while (begin < at && is_continuation_byte(window_[begin])) ++begin;
  const std::string_view after = std::string_view(window_).substr(at, excerpt_reach * 2);
  std::string excerpt = excerpt_from(after.substr(0, after.find('\n')));
  const std::string_view lead = is_cut_before ? "..." : "";
  if (begin < at || is_cut_before)
    excerpt = join(lead, text(window_start_ + begin, at - begin), excerpt);
  const auto [_, line, column] = last_located_;
  return {name_, line, column, line, column, std::move(excerpt), lead.size() + at - begin};
}

} // namespace codb
