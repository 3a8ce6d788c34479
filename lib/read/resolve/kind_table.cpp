#include "read/resolve/kind_table.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

namespace codb {

KindTable::KindTable(const Syntax& syntax) : syntax_(syntax) {
  for (std::size_t left = syntax.sort_names().size(); left > 0; --left) {
    kinds_.push_back({true, 0, 0, add_unknown_sort()});
  }
}

KindTable::SortId KindTable::add_unknown_sort() {
  return parents_.emplace_back(static_cast<SortId>(parents_.size()));
}

KindTable::SortId KindTable::representative(SortId sort) {
  const auto parent = [&](SortId of) -> SortId& { return parents_[static_cast<std::size_t>(of)]; };
  while (parent(sort) != sort) sort = parent(sort) = parent(parent(sort));
  return sort;
}

std::optional<Sort> KindTable::known(SortId sort) {
  const auto root = static_cast<std::size_t>(representative(sort));
  return root < syntax_.sort_names().size() ? std::optional(static_cast<Sort>(root)) : std::nullopt;
}

bool KindTable::unify(SortId one, SortId other) {
  const SortId first = representative(one);
  const SortId second = representative(other);
  const SortId later = std::max(first, second);
  if (first != second && known(later)) return false;
  parents_[static_cast<std::size_t>(later)] = std::min(first, second);
  return true;
}

KindTable::KindId KindTable::add_unknown_kind() {
  kinds_.emplace_back();
  return static_cast<KindId>(kinds_.size() - 1);
}

KindTable::KindId KindTable::add(const Kind& kind) {
  if (kind.parameters.empty()) return id_of_base(kind.result);
  const KindId place = add_unknown_kind();
  fill(place, kind);
  return place;
}

void KindTable::fill(KindId place, const Kind& kind) {
  const auto first = static_cast<std::uint32_t>(kinds_.size());
  const auto count = static_cast<std::uint32_t>(kind.parameters.size());
  kinds_.resize(first + count);
  kinds_[static_cast<std::size_t>(place)] = {true, first, count, id_of(kind.result)};
  for (std::uint32_t at = 0; at < count; ++at) fill(KindId{first + at}, kind.parameters[at]);
}

bool KindTable::fit(KindId kind, std::uint32_t count) {
  if (at(kind).has_shape) return at(kind).count == count;
  const auto first = static_cast<std::uint32_t>(kinds_.size());
  kinds_.resize(first + count);
  kinds_[static_cast<std::size_t>(kind)] = {true, first, count, add_unknown_sort()};
  return true;
}

std::optional<Kind> KindTable::resolve(KindId kind, std::optional<Sort> by_default,
                                       std::uint32_t depth) {
  if (depth > deepest_kind) {
    throw Failure(Reason::size_limit, join("kind depth limit of ", deepest_kind, " reached"));
  }
  std::optional<Sort> sort = at(kind).has_shape ? known(result(kind)) : std::nullopt;
  if (!sort) sort = by_default;
  if (!sort) return std::nullopt;
  Kind resolved{{}, *sort};
  for (std::uint32_t position = 0; position < parameter_count(kind); ++position) {
    std::optional<Kind> part = resolve(parameter(kind, position), by_default, depth + 1);
    if (!part) return std::nullopt;
    resolved.parameters.push_back(std::move(*part));
  }
  return resolved;
}

} // namespace codb
