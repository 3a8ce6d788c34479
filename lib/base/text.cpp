#include "base/text.hpp"

namespace codb {

std::string detail::concatenated(std::initializer_list<std::string_view> texts) {
  std::string all;
  for (const std::string_view text : texts) all += text;
  return all;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return join(count, ' ', noun, count == 1 ? "" : "s");
}

std::string size_text(std::uint64_t bytes) {
  constexpr std::string_view suffixes = "KMGT";
  std::uint64_t unit = 1;
  std::size_t steps = 0;
  while (steps < suffixes.size() && bytes / unit >= 1024) {
    unit *= 1024;
    ++steps;
  }
  if (steps == 0) return counted(bytes, "byte");
  const std::uint64_t tenths = bytes % unit * 10 / unit;
  return join(bytes / unit, tenths == 0 ? "" : join('.', tenths), suffixes[steps - 1]);
}

std::string shortened(std::string_view text, std::size_t characters) {
  if (text.size() <= characters) return std::string(text);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_continuation_byte(text[at])) continue;
    if (characters-- == 0) return join(text.substr(0, at), "...");
  }
  return std::string(text);
}

std::string quote(std::string_view text) { return join('\'', shortened(text, 60), '\''); }

std::string in_lower_case(std::string text) {
  for (char& byte : text) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return text;
}

} // namespace codb
