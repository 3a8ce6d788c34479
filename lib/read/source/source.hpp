#pragma once

#include "read/source/decoder.hpp"
#include "read/source/diagnostic.hpp"

#include <exception>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>

namespace codb {

/// Where a Source gets its bytes: a file or a pipe, say, that a Loader has opened.
class ByteStream {
public:
  ByteStream() = default;
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  virtual ~ByteStream() = default;

  /// Waits for some bytes, and returns how many it has put in `buffer`: 0 only at the end. Throws
  /// Failure.
  [[nodiscard]] virtual std::size_t read(std::span<char> buffer) = 0;
  /// False if `read` would have to wait for whoever writes the input.
  [[nodiscard]] virtual bool is_ready() const { return true; }
};

/// One input as UTF-8 lines, read as they are needed. It keeps only those from the current item on,
/// so a stream of any length takes constant memory.
class Source {
public:
  /// The most text that one item may have.
  static constexpr std::size_t largest_item = std::size_t{256} << 20U;

  /// `path` is what the text's imports are relative to, if it is a file's.
  [[nodiscard]] static std::unique_ptr<Source> of_text(std::string name, std::string_view bytes,
                                                       std::filesystem::path path = {});

  Source(std::string name, std::filesystem::path path, std::unique_ptr<ByteStream> stream)
      : name_(std::move(name)), path_(std::move(path)), stream_(std::move(stream)) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Empty unless it is a file.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// For text that is part of something longer. Call it before anything is read.
  void start_at_line(std::uint64_t line) {
    anchor_.line = last_located_.line = std::max<std::uint64_t>(line, 1);
  }

  /// Makes the text one line, with a 0 or 1 for each bit of the input. Call it before any read.
  void unpack_bits() { decoder_.unpack_bits(); }

  /// `notify` is called before a read that has to wait for whoever writes the input.
  void before_waiting(std::function<void()> notify) { before_waiting_ = std::move(notify); }

  /// The whole lines at hand from `offset` on. If there are none it reads more, so the result is
  /// empty only at the end. Throws Failure if a read fails. Earlier views become invalid.
  [[nodiscard]] std::string_view lines_from(Offset offset);

  /// Likewise, but it tries for `bytes` of them, never waits, and leaves a failure to `lines_from`.
  [[nodiscard]] std::string_view lines_ahead(Offset offset, std::size_t bytes);

  /// A source of its own for some whole lines of this one, the first of which has the number
  /// `line`.
  [[nodiscard]] std::unique_ptr<Source> part(std::string_view lines, std::uint64_t line) const;

  [[nodiscard]] std::string_view text(Offset offset, std::size_t length) const {
    return {window_.data() + (offset - window_start_), length};
  }

  /// At the start of the input it is '\n'. It works for a few bytes before what has been released
  /// too.
  [[nodiscard]] char byte_before(Offset offset) const {
    return offset <= window_start_ ? '\n' : window_[offset - 1 - window_start_];
  }

  /// Nothing before `offset` will be asked for again.
  void release_before(Offset offset) { needed_from_ = offset; }

  /// Likewise, where the line with this number is known to start at `offset`.
  void release_before_line(Offset offset, std::uint64_t line) {
    needed_from_ = offset;
    anchor_ = last_located_ = {offset, line, 1};
  }

  /// All the text, which it reads to the end. Nothing must have been released.
  [[nodiscard]] std::string_view whole_text();

  /// A span with no length is taken to be the word, string or sign that starts there, and stays
  /// empty at a space or a line end. Fastest when the spans come in order.
  [[nodiscard]] Location locate(Span span);
  /// An empty range, for text whose end is not known yet.
  [[nodiscard]] Location locate_start(Offset offset);
  /// Makes `location`, which starts at `start`, end at `end`.
  void extend(Location& location, Offset start, Offset end);

private:
  struct Position {
    Offset offset = 0;
    std::uint64_t line = 1;
    std::uint64_t column = 1;
  };

  void read_more();
  void drop_released();
  void finish();
  [[nodiscard]] Position moved(Position from, Offset to) const;
  /// Counted from the nearest known position before it.
  [[nodiscard]] Position position_at(Offset offset) const;

  std::string name_;
  std::filesystem::path path_;
  std::unique_ptr<ByteStream> stream_; ///< none if all the text was given at the start
  bool is_finished_ = false;
  std::function<void()> before_waiting_;
  std::exception_ptr failure_ahead_;
  Decoder decoder_;
  std::string window_; ///< the text at hand, which starts at `window_start_`
  Offset window_start_ = 0;
  Offset lines_end_ = 0;
  Offset needed_from_ = 0;
  Position anchor_;       ///< at or before `needed_from_`
  Position last_located_; ///< from which the next line and column are counted
};

} // namespace codb
