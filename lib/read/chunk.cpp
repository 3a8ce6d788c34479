#include "read/chunk.hpp"

namespace codb {
namespace {

/// It is not blank, indented, a comment or the rest of something.
bool looks_like_item(std::string_view line) {
  constexpr std::string_view unlikely_starts = "\n \t-#%/{;)]}=!.,`~";
  return unlikely_starts.find(line.front()) == std::string_view::npos;
}

} // namespace

std::optional<Cut> choose_cut(std::string_view lines) {
  lines = lines.substr(0, Cut::most_bytes);
  std::optional<Cut> last;
  for (std::size_t start = 0, count = 0; count <= Cut::most_lines; ++count) {
    const std::size_t end = lines.find('\n', start);
    if (end == std::string_view::npos) break;
    if (count > 0 && looks_like_item(lines.substr(start))) last = {start, count, end + 1};
    start = end + 1;
  }
  return last;
}

} // namespace codb
