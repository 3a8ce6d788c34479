#include "app/batch/file_system.hpp"

#include "base/text.hpp"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace codb {
namespace {

[[noreturn]] void fail_with_errno(std::string_view verb) {
  throw Failure(Code::unreadable_input, join("cannot ", verb, " it: ", std::strerror(errno)));
}

class DescriptorStream final : public ByteStream {
public:
  DescriptorStream(int descriptor, bool owns_it) : descriptor_(descriptor), owns_it_(owns_it) {
    if (fstat(descriptor, &facts_) != 0) facts_ = {};
  }
  ~DescriptorStream() override {
    if (owns_it_) close(descriptor_);
  }

  std::size_t read(std::span<char> buffer) override {
    while (true) {
      const ssize_t length = ::read(descriptor_, buffer.data(), buffer.size());
      if (length >= 0) return static_cast<std::size_t>(length);
      if (errno == EAGAIN) static_cast<void>(wait_for_bytes(-1));
      else if (errno != EINTR) fail_with_errno("read");
    }
  }
  [[nodiscard]] bool is_ready() const override { return is_regular() || wait_for_bytes(0); }

  [[nodiscard]] bool is_regular() const { return S_ISREG(facts_.st_mode); }
  [[nodiscard]] std::pair<dev_t, ino_t> inode() const { return {facts_.st_dev, facts_.st_ino}; }

private:
  [[nodiscard]] bool wait_for_bytes(int milliseconds) const {
    pollfd wanted{descriptor_, POLLIN, 0};
    return poll(&wanted, 1, milliseconds) > 0;
  }

  int descriptor_;
  bool owns_it_;
  struct stat facts_ {};
};

} // namespace

std::unique_ptr<Source> FileSystem::open(const std::filesystem::path& path) const {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_with_errno("open");
  auto stream = std::make_unique<DescriptorStream>(descriptor, true);
  if (stream->is_regular()) {
    const std::lock_guard lock(mutex_);
    opened_.insert(stream->inode());
  }
  return std::make_unique<Source>(path.string(), path, std::move(stream));
}

std::unique_ptr<Source> FileSystem::open_standard_input() const {
  return std::make_unique<Source>("<stdin>", std::filesystem::path(), standard_input_stream());
}

std::unique_ptr<ByteStream> standard_input_stream() {
  return std::make_unique<DescriptorStream>(STDIN_FILENO, false);
}

std::filesystem::path FileSystem::identity_of(const std::filesystem::path& path) const {
  std::error_code ignored;
  const std::filesystem::path canonical = std::filesystem::weakly_canonical(path, ignored);
  return canonical.empty() ? path : canonical;
}

Loader::FileKind FileSystem::kind_of(const std::filesystem::path& path) const {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path, ignored);
  if (is_regular_file(status)) return FileKind::regular;
  return is_other(status) ? FileKind::stream : FileKind::none;
}

bool FileSystem::has_opened(const std::filesystem::path& path) const {
  struct stat facts {};
  const std::lock_guard lock(mutex_);
  return stat(path.c_str(), &facts) == 0 && opened_.contains({facts.st_dev, facts.st_ino});
}

const FileSystem& file_system() {
  static const FileSystem files;
  return files;
}

} // namespace codb
