#pragma once

#include "read/source/loader.hpp"

#include <mutex>
#include <set>
#include <sys/types.h>

namespace codb {

/// The command line's loader: the files of this machine, and the standard input of this process.
class FileSystem final : public Loader {
public:
  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) const override;
  [[nodiscard]] std::unique_ptr<Source> open_standard_input() const override;
  /// Through `..` and symbolic links.
  [[nodiscard]] std::filesystem::path identity_of(const std::filesystem::path& path) const override;
  [[nodiscard]] FileKind kind_of(const std::filesystem::path& path) const override;

  /// Whether `path` leads to a regular file that has been opened, by whatever link. Such a file
  /// must not be overwritten.
  [[nodiscard]] bool has_opened(const std::filesystem::path& path) const;

private:
  mutable std::mutex mutex_;
  mutable std::set<std::pair<dev_t, ino_t>> opened_;
};

/// The one that all the sessions of this process use.
[[nodiscard]] const FileSystem& file_system();

/// The bytes as they are, where a Source would decode them as text.
[[nodiscard]] std::unique_ptr<ByteStream> standard_input_stream();

} // namespace codb
