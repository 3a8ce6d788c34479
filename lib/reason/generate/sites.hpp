#pragma once

#include "term/syntax.hpp"
#include "term/term.hpp"

namespace codb {

/// The subterms of some terms, with their kinds: the places where a change can be made. They are
/// listed in prefix order, so each one's own parts come straight after it.
class Sites {
public:
  static constexpr std::uint32_t no_site = UINT32_MAX;

  struct Site {
    Term part;
    Kind kind; ///< as an argument, so with the variables that are bound just above `part`
    std::uint32_t parent;
    std::uint32_t place; ///< among its parent's arguments, or among the terms
    bool is_count = false;
    std::uint32_t end = 0; ///< of its parts
  };

  Sites(Store& store, const Syntax& syntax) : store_(store), syntax_(syntax) {}

  /// `kinds` are those of `terms`, and `scope` those of their variables, which must outlive the
  /// list.
  void list(std::span<const Kind> scope, std::span<const Term> terms, std::span<const Kind> kinds);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(sites_.size()); }
  [[nodiscard]] const Site& operator[](std::uint32_t site) const { return sites_[site]; }
  [[nodiscard]] auto begin() const { return sites_.begin(); }
  [[nodiscard]] auto end() const { return sites_.end(); }
  [[nodiscard]] std::vector<Kind> scope_at(std::uint32_t site) const;

  /// `terms` are those that were listed, perhaps changed at sites that are not above this one.
  void replace(std::span<Term> terms, std::uint32_t site, Term part) const;

private:
  [[nodiscard]] std::vector<Site> arguments_of(std::uint32_t site) const;

  Store& store_;
  const Syntax& syntax_;
  std::span<const Kind> scope_;
  std::vector<Site> sites_;
};

} // namespace codb
