#pragma once

#include "read/source/loader.hpp"

namespace codb {

/// An `import "FILE"` that is being followed, in a file of terms or in a description.
class Import {
public:
  static constexpr std::size_t deepest = 100;

  /// `literal` is the quoted path, which is relative to `importer`. `outer` is the import that
  /// brought `importer` in, if any, and must outlive this. Throws SyntaxError for a bad literal,
  /// and Failure if the loader refuses.
  Import(const Loader& loader, const Source& importer, Span literal, const Import* outer);

  /// The same for all imports of one file, so that it need be read only once.
  [[nodiscard]] const std::filesystem::path& identity() const { return identity_; }

  /// Throws Failure if the file imports itself, lies too deep, or cannot be opened.
  [[nodiscard]] std::unique_ptr<Source> open() const;
  /// `cause`, as a failure of this import.
  [[nodiscard]] Failure failure(const Failure& cause) const;

private:
  const Loader& loader_;
  const Source& importer_;
  const Import* outer_;
  std::filesystem::path path_;
  std::filesystem::path identity_;
};

} // namespace codb
