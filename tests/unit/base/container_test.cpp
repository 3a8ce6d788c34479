#include "app/batch/cgroup.hpp"
#include "base/budget.hpp"
#include "base/buffer.hpp"
#include "base/failure.hpp"

#include <cstdlib>
#include <doctest/doctest.h>
#include <filesystem>
#include <fstream>
#include <thread>

namespace codb::testing {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// A temporary folder that stands for `/`.
class MockRoot {
public:
  MockRoot(const std::string& groups, const std::string& mounts) {
    REQUIRE(mkdtemp(root_.data()) != nullptr);
    write("/proc/self/cgroup", groups);
    write("/proc/self/mountinfo", "23 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  }
  MockRoot(const MockRoot&) = delete;
  MockRoot& operator=(const MockRoot&) = delete;
  ~MockRoot() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  void write(const std::string& file, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + file).parent_path());
    std::ofstream(root_ + file) << text;
  }
  [[nodiscard]] std::size_t limit() const { return cgroup_memory_limit(root_).value_or(0); }

private:
  std::string root_ = std::filesystem::temp_directory_path() / "codb-cgroup-XXXXXX";
};

TEST_CASE("under cgroup v2 the least limit of a group and those above it holds") {
  const MockRoot root("0::/jobs/a:b\n",
                      "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 none rw\n");
  CHECK(root.limit() == 0);
  root.write("/sys/fs/cgroup/jobs/a:b/memory.max", "max\n");
  root.write("/sys/fs/cgroup/other/memory.max", "100\n");
  CHECK(root.limit() == 0);
  root.write("/sys/fs/cgroup/jobs/a:b/memory.max", "3000\n");
  CHECK(root.limit() == 3000);
  root.write("/sys/fs/cgroup/jobs/memory.max", "2000\n");
  CHECK(root.limit() == 2000);
}

TEST_CASE("in a cgroup namespace the limit is at the top of the mount") {
  const MockRoot root("0::/\n", "30 23 0:26 / /my\\040groups ro - cgroup2 cgroup rw\n");
  root.write("/my groups/memory.max", "5000\n");
  CHECK(root.limit() == 5000);
}

TEST_CASE("under cgroup v1 only the memory controller counts, wherever it is mounted from") {
  const MockRoot root("5:cpu:/other\n4:memory:/docker/c1/job\n0::/\n",
                      "33 23 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n"
                      "36 23 0:33 /docker/c1 /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
                      "42 23 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n");
  root.write("/sys/fs/cgroup/cpu/memory.limit_in_bytes", "100\n");
  root.write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  CHECK(root.limit() == 0);
  root.write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  CHECK(root.limit() == 7000);
  root.write("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "6000\n");
  CHECK(root.limit() == 6000);
}

TEST_CASE("files that make no sense give no limit") {
  CHECK(MockRoot("", "").limit() == 0);
  CHECK(MockRoot("::\n:\nx", "- cgroup2\n\n1 2 3 \\ \\0 6 - cgroup2 9 10").limit() == 0);
}

TEST_CASE("a container's limit is for all the jobs of a session together") {
  memory::SharedAccount shared([] { return std::optional(256 * mebibyte); });
  const auto can_take = [](memory::Account& account, std::size_t bytes) {
    try {
      account.add(bytes);
      account.subtract(bytes);
      return true;
    } catch (const OutOfMemory&) {
      return false;
    }
  };
  memory::Account second(&shared);
  {
    memory::Account first(&shared);
    CHECK_FALSE(can_take(first, 250 * mebibyte));
    first.add(150 * mebibyte);
    CHECK(can_take(second, 50 * mebibyte));
    CHECK_FALSE(second.was_crowded_out());
    CHECK_FALSE(can_take(second, 150 * mebibyte));
    CHECK(second.was_crowded_out());
  }
  CHECK(can_take(second, 150 * mebibyte));
  memory::Account of_another_session;
  CHECK(can_take(of_another_session, 250 * mebibyte));
}

} // namespace
} // namespace codb::testing
