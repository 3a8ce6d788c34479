#include "command/options/quantities.hpp"

#include "base/text.hpp"
#include "command/exit_status.hpp"

#include <cctype>
#include <cmath>
#include <cstdlib>

namespace codb {
namespace {

struct Quantity {
  double value = -1;
  std::string unit; ///< in lower case
};

Quantity read_quantity(std::string text) {
  std::erase(text, '_');
  Quantity quantity;
  char* rest = nullptr;
  const double value = std::strtod(text.c_str(), &rest); // from_chars would load libm at start-up
  if (rest != text.c_str() && std::isfinite(value)) quantity.value = value;
  for (; *rest != '\0'; ++rest) {
    if (*rest != ' ')
      quantity.unit += static_cast<char>(std::tolower(static_cast<unsigned char>(*rest)));
  }
  return quantity;
}

[[noreturn]] void refuse(const std::string& option, const std::string& text,
                         std::string_view wanted) {
  throw UsageError(join(option, ": expected ", wanted, ", found ", quote(text)));
}

/// Far beyond any real limit, and safe to add to.
std::uint64_t capped(double value) {
  return static_cast<std::uint64_t>(std::min(std::ceil(value), 0x1p62));
}

} // namespace

std::uint64_t read_count(const std::string& option, const std::string& text) {
  const auto [value, unit] = read_quantity(text);
  if (value < 0 || !unit.empty() || value != std::floor(value))
    refuse(option, text, "a whole number");
  return capped(value);
}

std::uint32_t read_nodes(const std::string& option, const std::string& text) {
  constexpr std::uint64_t most_nodes = 1'000'000'000;
  const std::uint64_t nodes = read_count(option, text);
  if (nodes == 0 || nodes > most_nodes) refuse(option, text, "a number from 1 to 1e9");
  return static_cast<std::uint32_t>(nodes);
}

std::uint64_t read_size(const std::string& option, const std::string& text) {
  auto [value, unit] = read_quantity(text);
  if (const std::size_t power = std::string_view("kmgt").find(unit.c_str()[0]);
      power != std::string::npos) {
    value *= static_cast<double>(std::uint64_t{1024} << (10 * power));
    unit.erase(0, unit.substr(1) == "ib" ? 2 : 1);
  }
  if (value < 0 || (!unit.empty() && unit != "b"))
    refuse(option, text, "a size such as 64K, 500M or 2G");
  return capped(value);
}

double read_seconds(const std::string& option, const std::string& text) {
  const auto [value, unit] = read_quantity(text);
  if (value < 0 || (!unit.empty() && unit != "s")) refuse(option, text, "a number of seconds");
  return value;
}

std::string count_text(std::uint64_t count) {
  const std::string digits = std::to_string(count);
  const std::size_t significant = digits.find_last_not_of('0') + 1;
  const std::size_t zeros = digits.size() - significant;
  return zeros <= 4 ? digits : join(digits.substr(0, significant), 'e', zeros);
}

} // namespace codb
