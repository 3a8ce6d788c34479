#pragma once

#include "term/syntax.hpp"

namespace codb {

/// Calls `take(sort, datum)` on `literal` and its neighbours, for each sort of data that has them.
/// A comparison changes its answer at a literal, so those are the data most worth trying.
void for_each_datum_near(const Datum& literal, auto take) {
  if (const auto* text = std::get_if<std::string>(&literal)) {
    take(Sort::string, Datum(*text));
    return take(Sort::string, Datum(*text + 'a'));
  }
  const std::int64_t number = std::get<std::int64_t>(literal);
  for (const std::int64_t near :
       {number - (number > INT64_MIN ? 1 : 0), number, number + (number < INT64_MAX ? 1 : 0)}) {
    take(Sort::integer, Datum(near));
    if (near >= 0) take(Sort::natural, Datum(near));
  }
}

} // namespace codb
