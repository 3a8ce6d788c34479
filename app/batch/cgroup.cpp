#include "app/batch/cgroup.hpp"

#include "app/process/system_file.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

namespace codb {
namespace {

bool lists_memory(std::string_view names) {
  return std::ranges::count(pieces_of(names, ','), "memory") > 0;
}

/// mountinfo writes a space as `\040`. The root folder comes back empty.
std::string mounted_path(std::string_view field) {
  std::string path;
  while (!field.empty()) {
    unsigned code = 0;
    const bool is_escape = field.size() >= 4 && field.front() == '\\' &&
                           std::from_chars(&field[1], field.data() + 4, code, 8).ec == std::errc();
    path += is_escape ? static_cast<char>(code) : field.front();
    field.remove_prefix(is_escape ? 4 : 1);
  }
  return path == "/" ? "" : path;
}

/// The process's group in the unified hierarchy, or else in that of v1's memory controller.
std::optional<std::string> own_group(std::string_view groups, bool is_unified) {
  for (const std::string_view line : pieces_of(groups, '\n')) {
    const auto fields = pieces_of(line, ':'); // number:controllers:path
    if (fields.size() >= 3 && (is_unified ? fields[1].empty() : lists_memory(fields[1])))
      return std::string(line.substr(fields[0].size() + fields[1].size() + 2));
  }
  return std::nullopt;
}

/// v2 writes no limit as `max`, and v1 as a number near 2^63.
constexpr std::uint64_t unlimited_bytes = std::uint64_t{1} << 62U;

std::uint64_t least_limit_upwards(const std::string& mount, std::string group,
                                  std::string_view file) {
  std::uint64_t least = unlimited_bytes;
  while (true) {
    const std::string text = contents_of(join(mount, group, '/', file));
    std::uint64_t bytes = 0;
    std::from_chars(text.data(), text.data() + text.size(), bytes);
    if (bytes != 0) least = std::min(least, bytes);
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return least;
    group.erase(slash);
  }
}

} // namespace

std::optional<std::size_t> cgroup_memory_limit(const std::string& root) {
  const std::string groups = contents_of(root + "/proc/self/cgroup");
  const std::string mounts = contents_of(root + "/proc/self/mountinfo");
  std::uint64_t least = unlimited_bytes;
  for (const std::string_view line : pieces_of(mounts, '\n')) {
    // id parent device top mount-point options ... - type source options
    const auto fields = pieces_of(line, ' ');
    if (fields.size() < 10) continue;
    const std::string_view type = fields[fields.size() - 3];
    const bool is_unified = type == "cgroup2";
    if (!is_unified && (type != "cgroup" || !lists_memory(fields.back()))) continue;
    const std::optional<std::string> group = own_group(groups, is_unified);
    if (!group) continue;
    // A container often has only its own part of the hierarchy mounted.
    const std::string top = mounted_path(fields[3]);
    const bool is_below_top = group->starts_with(top + '/') && !group->starts_with("/..");
    least =
        std::min(least, least_limit_upwards(root + mounted_path(fields[4]),
                                            is_below_top ? group->substr(top.size()) : "",
                                            is_unified ? "memory.max" : "memory.limit_in_bytes"));
  }
  if (least >= std::min<std::uint64_t>(unlimited_bytes, SIZE_MAX)) return std::nullopt;
  return static_cast<std::size_t>(least);
}

} // namespace codb
