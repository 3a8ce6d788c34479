#pragma once

#include <array>
#include <fcntl.h>
#include <string>
#include <unistd.h>
#include <vector>

// The small files in which the kernel describes a process.
namespace codb {

/// Empty if it cannot be read. A stream would add its locale to every start-up.
[[nodiscard]] inline std::string contents_of(const std::string& file) {
  std::string text;
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return text;
  std::array<char, 4096> chunk{};
  for (ssize_t length = 0; (length = read(descriptor, chunk.data(), chunk.size())) > 0;)
    text.append(chunk.data(), static_cast<std::size_t>(length));
  close(descriptor);
  return text;
}

[[nodiscard]] inline std::vector<std::string_view> pieces_of(std::string_view text,
                                                             char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

} // namespace codb
