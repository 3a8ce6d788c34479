#include "read/resolve/cover_check.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace codb {

Support levels_from(Width first, Width count) {
  Support support;
  support.reserve(count);
  for (Width level = first; level < first + count; ++level) support.push_back(Level{level});
  return support;
}

Support thinned(const Support& support, std::string_view digits) {
  const auto is_bit = [](char digit) { return digit == '0' || digit == '1'; };
  if (digits.size() != support.size() || !std::ranges::all_of(digits, is_bit)) {
    throw Failure(Code::bad_cover, join("the thinning ", quote(digits),
                                        " does not fit: expected a 0 or 1 for each of ",
                                        counted(support.size(), "variable")));
  }
  Support kept;
  kept.reserve(digits.size() + 1); // a binder often adds one
  for (std::size_t at = 0; at < digits.size(); ++at) {
    if (digits[at] == '1') kept.push_back(support[at]);
  }
  return kept;
}

Support CoverCheck::add_child(std::string_view digits) {
  Support kept = thinned(support_, digits);
  for (std::size_t at = 0; at < digits.size(); ++at) {
    if (digits[at] == '1') is_covered_[at] = true;
  }
  return kept;
}

void CoverCheck::finish() const {
  const auto unused = std::count(is_covered_.begin(), is_covered_.end(), false);
  if (unused == 0) return;
  throw Failure(Code::bad_cover,
                join("the cover does not fit: this node is given ",
                     counted(support_.size(), "variable"), " and leaves ", unused, " unused"));
}

} // namespace codb
