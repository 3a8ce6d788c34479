#pragma once

#include "read/chunk.hpp"

namespace codb {

/// One file, or standard input, or some text.
struct Input {
  enum class Kind : std::uint8_t { file, standard_input, text };

  Kind kind = Kind::file;
  std::string name; ///< as messages give it; for a file, its path
  std::string text{};
  /// Below the folder that was named; for a file named itself, just its own name.
  std::filesystem::path relative_path{};
  bool is_from_folder = false;

  /// Throws Failure.
  [[nodiscard]] std::unique_ptr<Source> open(const Loader& loader) const;
};

/// In lower case, with its dot.
[[nodiscard]] std::string ending_of(const std::filesystem::path& path);

/// Reads the items of one input, with definitions of its own.
class InputReader {
public:
  /// It starts with the definitions `given`. `before_waiting` is called before a read that may take
  /// long. With an `opener` for the input itself, the loader of `options` sees only its imports.
  InputReader(const Definitions& given, const Input& input, const ReadOptions& options,
              const std::function<void()>& before_waiting, const Loader* opener = nullptr);

  /// An input that cannot be opened gives one notice that says so.
  [[nodiscard]] std::optional<ParsedItem> next();
  /// As for an ItemReader.
  [[nodiscard]] std::unique_ptr<Chunk> cut() { return reader_ ? reader_->cut() : nullptr; }
  [[nodiscard]] bool rejoin(const Chunk& chunk) { return reader_->rejoin(chunk); }
  /// Whether it has been read to its end.
  [[nodiscard]] bool was_readable() const { return was_readable_; }
  /// As far as it has been read.
  [[nodiscard]] const Definitions& definitions() const { return definitions_; }

private:
  ReadOptions options_;
  Definitions definitions_;
  std::unique_ptr<Source> source_;
  std::unique_ptr<ItemReader> reader_;
  std::optional<ParsedItem> failure_;
  bool was_readable_ = true;
};

/// A warning about an input as a whole.
[[nodiscard]] ParsedItem warning_about(const Input& input, Message message);
[[nodiscard]] ParsedItem warning_of_no_term(const Input& input, bool has_assertions);

} // namespace codb
