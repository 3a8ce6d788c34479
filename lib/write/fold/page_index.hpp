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
  /// For each term, where its definitions are in the page's `names`, in rising order.
  std::map<Fingerprint, std::vector<std::size_t>> places;
};

/// The first call builds the index and caches it in the page. Throws Failure at a limit.
[[nodiscard]] std::shared_ptr<const PageIndex> index_of(const GlossaryPage& page,
                                                        const QuickNormaliser& normalise);

} // namespace codb
