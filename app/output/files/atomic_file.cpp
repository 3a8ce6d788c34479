#include "app/output/files/atomic_file.hpp"

#include "app/batch/file_system.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"
#include "read/source/source.hpp"

#include <array>
#include <atomic>
#include <chrono>
#include <climits>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace codb {
namespace {

namespace fs = std::filesystem;

// Fixed storage, because a signal handler reads it.
std::array<char, PATH_MAX> unfinished_path{};
std::atomic<bool> has_unfinished{false};

void end_by_signal(int signal) {
  AtomicFile::remove_unfinished();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

bool clean_up_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGALRM, SIGVTALRM, SIGPROF,
                           SIGUSR1, SIGUSR2, SIGABRT}) {
    struct sigaction before {};
    if (sigaction(signal, nullptr, &before) == 0 && before.sa_handler == SIG_DFL)
      std::signal(signal, end_by_signal);
  }
  return true;
}

/// Not the process id, which containers on one volume have in common.
std::uint64_t random_number() {
  std::uint64_t number = 0;
  if (getentropy(&number, sizeof number) == 0) return number;
  return static_cast<std::uint64_t>(std::chrono::system_clock::now().time_since_epoch().count());
}

/// A file with no name yet, so that not even SIGKILL leaves it behind; or -1 if there can be none.
int open_nameless([[maybe_unused]] const fs::path& folder, [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
  static const bool can_be_named = access("/proc/self/fd", X_OK) == 0;
  if (can_be_named) return open((folder / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
#endif
  return -1;
}

} // namespace

AtomicFile::AtomicFile(fs::path target) : target_(std::move(target)), destination_(target_) {
  refuse_an_input();
  if (destination_.is_replaceable()) open_beside();
  else if (destination_.descriptor)
    descriptor_ = fcntl(*destination_.descriptor, F_DUPFD_CLOEXEC, 0);
  else descriptor_ = open(target_.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC);
  if (descriptor_ < 0) fail(std::strerror(errno));
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  remove_unfinished();
}

void AtomicFile::open_beside() {
  const fs::path folder = destination_.path.parent_path();
  std::error_code error;
  if (!folder.empty() && !fs::create_directories(folder, error) && error) fail(error.message());
  // The old file may be private, and then so is the new one from the start.
  const mode_t mode = fs::exists(destination_.path, error) ? 0600 : 0666;
  descriptor_ = open_nameless(folder, mode);
  if (descriptor_ >= 0) return;
  name_unfinished([&](const char* name) {
    descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return descriptor_ >= 0;
  });
}

void AtomicFile::name_unfinished(const std::function<bool(const char*)>& create) {
  [[maybe_unused]] static const bool cleans_up = clean_up_on_signals();
  do {
    const std::string beside =
        destination_.path.parent_path() / join(".codb-", random_number(), ".part");
    if (beside.size() >= unfinished_path.size()) fail(std::strerror(ENAMETOOLONG));
    std::memcpy(unfinished_path.data(), beside.c_str(), beside.size() + 1);
    has_unfinished = true; // first, so that no signal falls between the two
    if (create(unfinished_path.data())) return;
    has_unfinished = false;
  } while (errno == EEXIST);
  fail(std::strerror(errno));
}

void AtomicFile::write(std::string_view text) {
  if (!write_all(descriptor_, text)) fail(std::strerror(errno));
}

/// As far as the user and the file system allow.
void AtomicFile::keep_owner_and_mode() const {
  struct stat old {};
  if (stat(destination_.path.c_str(), &old) != 0) return;
  [[maybe_unused]] const bool keeps_group =
      fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
      fchown(descriptor_, static_cast<uid_t>(-1), old.st_gid) == 0;
  fchmod(descriptor_, old.st_mode & 0777U);
}

void AtomicFile::commit() {
  refuse_an_input();
  const bool replaces = destination_.is_replaceable();
  if (replaces) {
    keep_owner_and_mode();
    // After a crash, the new name could otherwise be on the disk and the contents not.
    if (fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP) fail(std::strerror(errno));
    if (!has_unfinished) {
      const std::string nameless = join("/proc/self/fd/", descriptor_);
      name_unfinished([&](const char* name) {
        return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
      });
    }
  }
  if (close(std::exchange(descriptor_, -1)) != 0 ||
      (replaces && rename(unfinished_path.data(), destination_.path.c_str()) != 0)) {
    fail(std::strerror(errno));
  }
  has_unfinished = false;
}

/// Imports are known only once they have been read.
void AtomicFile::refuse_an_input() const {
  if (target_ != "-" && file_system().has_opened(target_)) fail("refusing to overwrite an input");
}

void AtomicFile::remove_unfinished() {
  if (has_unfinished.exchange(false)) unlink(unfinished_path.data());
}

void AtomicFile::fail(const std::string& reason) const {
  throw Failure(Reason::bad_input, join("cannot write '", target_.string(), "': ", reason));
}

} // namespace codb
