#include "read/resolve/cover_check.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace codb {

Support levels_from(Width first, Width count) {
  Support support;
  for (Width level = first; level < first + count; ++level) support.push_back(Level{level});
  return support;
}

Support thinned(const Support& support, std::string_view digits) {
  if (digits.size() != support.size() || digits.find_first_not_of("01") != std::string_view::npos) {
    throw Failure(Code::bad_cover, join("the thinning ", quote(digits),
                                        " does not fit: expected a 0 or 1 for each of ",
                                        counted(support.size(), "variable")));
  }
  Support kept;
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
