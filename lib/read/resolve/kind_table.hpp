#pragma once

#include "term/syntax.hpp"

#include <optional>
#include <vector>

namespace codb {

/// Kinds while they are being inferred, with a union-find over their sorts.
///
/// Terms are eta-long, so each use of a variable shows how many parameters it has, and an
/// argument's binders simply are the parameters of its kind. Only sorts ever need to be unified.
class KindTable {
public:
  enum class KindId : std::uint32_t {};
  enum class SortId : std::uint32_t {};

  explicit KindTable(const Syntax& syntax);

  [[nodiscard]] SortId add_unknown_sort();
  [[nodiscard]] static SortId id_of(Sort sort) { return static_cast<SortId>(sort); }
  [[nodiscard]] std::optional<Sort> known(SortId sort);
  /// False if they are known to differ.
  [[nodiscard]] bool unify(SortId one, SortId other);

  [[nodiscard]] KindId add_unknown_kind();
  [[nodiscard]] KindId add(const Kind& kind);
  [[nodiscard]] static KindId id_of_base(Sort sort) { return static_cast<KindId>(sort); }

  /// Gives the kind `count` parameters if its shape is unknown. False if it has another number.
  [[nodiscard]] bool fit(KindId kind, std::uint32_t count);
  [[nodiscard]] std::uint32_t parameter_count(KindId kind) const { return at(kind).count; }
  [[nodiscard]] KindId parameter(KindId kind, std::uint32_t position) const {
    return KindId{at(kind).first_parameter + position};
  }
  [[nodiscard]] SortId result(KindId kind) const { return at(kind).result; }

  /// Nothing if a part's sort is unknown and there is no default. Throws Failure if it is too deep.
  [[nodiscard]] std::optional<Kind> resolve(KindId kind, std::optional<Sort> by_default,
                                            std::uint32_t depth = 0);

private:
  struct PartialKind {
    bool has_shape = false;
    std::uint32_t first_parameter = 0;
    std::uint32_t count = 0;
    SortId result{};
  };

  [[nodiscard]] const PartialKind& at(KindId kind) const {
    return kinds_[static_cast<std::size_t>(kind)];
  }
  [[nodiscard]] SortId representative(SortId sort);
  void fill(KindId place, const Kind& kind);

  const Syntax& syntax_;
  std::vector<SortId> parents_;    ///< the syntax's own sorts come first, and stay roots
  std::vector<PartialKind> kinds_; ///< likewise its base kinds
};

} // namespace codb
