#pragma once

#include "read/source/source.hpp"

#include <map>

namespace codb {

/// The library's only way to files: it asks its session's loader for every input, description and
/// import. This one has no files at all. A client overrides it, to give those of a disk
/// (app/batch/file_system.hpp) or texts that it holds in memory. Threads may call it at once.
class Loader {
public:
  enum class FileKind : std::uint8_t {
    none, ///< missing, or a folder
    regular,
    stream, ///< a pipe or a device, which can be read only once
  };

  Loader() = default;
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;
  virtual ~Loader() = default;

  // These two throw Failure.
  [[nodiscard]] virtual std::unique_ptr<Source> open(const std::filesystem::path& path) const;
  [[nodiscard]] virtual std::unique_ptr<Source> open_standard_input() const;

  /// One path for all the ways of spelling a file's, such as `a/../b` and `b`. It opens nothing.
  [[nodiscard]] virtual std::filesystem::path identity_of(const std::filesystem::path& path) const;
  [[nodiscard]] virtual FileKind kind_of(const std::filesystem::path& path) const;
  /// Is called before anything else for each import, and throws Failure to refuse it.
  virtual void admit(const std::filesystem::path& /*path*/) const {}
};

inline const Loader no_files{};

/// Passes every request on to another loader. It is the base of those that restrict or watch one.
class ForwardingLoader : public Loader {
public:
  explicit ForwardingLoader(const Loader* inner) : inner_(inner) {}

  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) const override {
    return inner_->open(path);
  }
  [[nodiscard]] std::unique_ptr<Source> open_standard_input() const override {
    return inner_->open_standard_input();
  }
  [[nodiscard]] std::filesystem::path
  identity_of(const std::filesystem::path& path) const override {
    return inner_->identity_of(path);
  }
  [[nodiscard]] FileKind kind_of(const std::filesystem::path& path) const override {
    return inner_->kind_of(path);
  }
  void admit(const std::filesystem::path& path) const override { inner_->admit(path); }

private:
  const Loader* inner_;
};

/// The paths that files were opened by, each under its `identity_of`.
using FilePaths = std::map<std::filesystem::path, std::filesystem::path>;

/// Notes in `opened` each file that it gives. Only one thread may use it.
class RecordingLoader final : public ForwardingLoader {
public:
  RecordingLoader(const Loader* inner, FilePaths& opened)
      : ForwardingLoader(inner), opened_(opened) {}

  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) const override;

private:
  FilePaths& opened_;
};

} // namespace codb
