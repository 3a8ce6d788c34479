#pragma once

#include "app/batch/run_setup.hpp"
#include "read/stretch.hpp"

namespace codb {

/// One file, or standard input, or the text of an `-e`.
struct Input {
  enum class Kind : std::uint8_t { file, standard_input, text };

  Kind kind = Kind::file;
  std::string name; ///< as messages give it; for a file, its path
  std::string text;
  /// Below the folder that was named; for a file named itself, just its own name.
  std::filesystem::path relative_path;
  bool is_from_folder = false;
};

/// In lower case, with its dot.
[[nodiscard]] std::string ending_of(const std::filesystem::path& path);

[[nodiscard]] bool is_folder(const InputArgument& argument);

/// The inputs that the argument at `place` stands for: itself, or the term files below a folder, in
/// byte order, but for those in `out_dir`. Throws UsageError if a folder cannot be listed.
[[nodiscard]] std::vector<Input> inputs_of(std::span<const InputArgument> arguments,
                                           std::size_t place, const std::string& out_dir = "");
/// The files below a folder that have one of `endings`; likewise. If there are none it gives all
/// files, and the links to folders too, which it never follows.
[[nodiscard]] std::vector<Input> files_below(const std::filesystem::path& folder,
                                             const std::filesystem::path& out_dir,
                                             std::span<const std::string_view> endings);
/// All of them; standard input if there are none.
[[nodiscard]] std::vector<Input> all_inputs(std::span<const InputArgument> arguments,
                                            const std::string& out_dir = "");

/// Reads the items of one input, with definitions of its own.
class InputReader {
public:
  /// `before_waiting` is called before a read that may take long.
  InputReader(const RunSetup& setup, const Input& input,
              const std::function<void()>& before_waiting)
      : InputReader(setup, input, setup.read_options(input.relative_path), before_waiting) {}
  InputReader(const RunSetup& setup, const Input& input, const ReadOptions& options,
              const std::function<void()>& before_waiting)
      : InputReader(setup.definitions(), input, options, before_waiting) {}
  /// It starts with the definitions `given`.
  InputReader(const Definitions& given, const Input& input, const ReadOptions& options,
              const std::function<void()>& before_waiting);

  /// An input that cannot be opened gives one notice that says so.
  [[nodiscard]] std::optional<ParsedItem> next();
  /// As for an ItemReader.
  [[nodiscard]] std::unique_ptr<Stretch> cut() { return reader_ ? reader_->cut() : nullptr; }
  [[nodiscard]] bool rejoin(const Stretch& stretch) { return reader_->rejoin(stretch); }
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
[[nodiscard]] ParsedItem warning_about(const Input& input, std::string message);
[[nodiscard]] ParsedItem warning_of_no_term(const Input& input, bool has_assertions);

} // namespace codb
