#pragma once

#include "read/source/source.hpp"

#include <map>

namespace codb {

/// What a reader asks for each file that a text imports. This one gives any file; a caller may put
/// a stricter one in its place.
class Loader {
public:
  Loader() = default;
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;
  virtual ~Loader() = default;

  /// The one that readers use unless they are given another.
  [[nodiscard]] static Loader& standard();

  /// The `identity_of` the file. It is asked first, for each import, and throws Failure to refuse.
  [[nodiscard]] virtual std::filesystem::path admit(const std::filesystem::path& path);
  /// Throws Failure.
  [[nodiscard]] virtual std::unique_ptr<Source> open(const std::filesystem::path& path);
};

/// One path for all the ways of spelling a file's, through `..` and symbolic links. It opens
/// nothing.
[[nodiscard]] std::filesystem::path identity_of(const std::filesystem::path& path);

/// The paths that files were opened by, each under its `identity_of`.
using FilePaths = std::map<std::filesystem::path, std::filesystem::path>;

/// Gives any file, and notes it in `opened`.
class RecordingLoader final : public Loader {
public:
  explicit RecordingLoader(FilePaths& opened) : opened_(opened) {}

  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) override;

private:
  FilePaths& opened_;
};

} // namespace codb
