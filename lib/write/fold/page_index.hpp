#pragma once

#include "language/glossary.hpp"
#include "write/fold/fingerprints.hpp"

#include <functional>
#include <map>

namespace codb {

/// Gives a normal form only where it comes quickly: a definition need not have one.
using QuickNormaliser = std::function<std::optional<Term>(Store&, Term)>;

/// Finds the definitions on one page of the glossary by their terms, or by their normal forms. It
/// refers to no store, so it is built once and serves every term and thread.
struct PageIndex {
  /// A quick filter: a node of any other size needs no fingerprint.
  std::unordered_set<std::uint32_t> tree_sizes;
  struct Match {
    std::size_t place; ///< in the page's `names`
    bool is_exact;     ///< the term is the definition itself, and not just its normal form
  };
  /// For each term, its definitions, in the order of the page.
  std::map<Fingerprint, std::vector<Match>> matches;
};

/// The first call builds the index and caches it in the page. Throws Failure at a limit.
[[nodiscard]] std::shared_ptr<const PageIndex> index_of(const GlossaryPage& page,
                                                        const QuickNormaliser& normalise);

} // namespace codb
