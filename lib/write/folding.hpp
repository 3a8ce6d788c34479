#pragma once

#include "write/fold/data_reader.hpp"
#include "write/fold/page_index.hpp"
#include "write/write.hpp"

namespace codb {

/// What `--values` reads as data.
enum class Values : std::uint8_t {
  none,
  all,
  all_but_true, ///< Scott's zero is also `true`, and where data is Church's it is only that
  as_literals,  ///< lists, and just those numerals that literals stand for
};

struct FoldOptions {
  Values values = Values::none;
  Numerals numerals = Numerals::church;
  const NamesUsed* names_used = nullptr;
  bool* prints_true_as_zero = nullptr; ///< is set where `Values::all` does that
};

/// Works out the names that `--fold` prints. A closed subterm has the name of the user's latest
/// definition that is or normalises to it; else it is a numeral; else it has the prelude's name.
/// The names that the item used come before those, and values before all.
class Folder {
public:
  /// `glossary`, and what `options` points to, must outlive this.
  Folder(Store& store, const Glossary& glossary, const Scope& scope,
         const QuickNormaliser& normalise, const FoldOptions& options = {});

  /// For the subterms of `term`, which may have hints.
  [[nodiscard]] Folding folding_for(Term term);

private:
  struct Meaning {
    std::string name;
    bool yields_to_numerals;
  };

  void prefer(const NamesUsed& used);
  [[nodiscard]] const std::string* name_used_for(NodeId node);
  [[nodiscard]] std::optional<std::uint32_t> literal_for(NodeId node);
  [[nodiscard]] std::optional<Meaning> meaning_of(NodeId node);
  [[nodiscard]] std::optional<std::string> name_for(NodeId node);
  [[nodiscard]] std::optional<std::uint32_t> number_for(NodeId node);
  /// Whether a free variable has the name, or a definition on a page from `first_page` on.
  [[nodiscard]] bool is_taken(const std::string& name, std::size_t first_page) const;

  Store& store_;
  const Glossary& glossary_;
  std::vector<std::shared_ptr<const PageIndex>> indices_; ///< one for each page
  std::unordered_set<std::string> free_names_;
  Fingerprints fingerprints_;
  NumeralValues numerals_;
  FoldOptions options_;
  DataReader data_;

  /// The names that the item used. Nodes have binders' names, which tell `K` from `true`.
  struct Preferred {
    std::unordered_set<std::string_view> names;
    std::unordered_set<std::uint32_t> tree_sizes;
    std::map<NodeId, const std::string*> by_node;
    std::map<Fingerprint, const std::string*> by_fingerprint;
  } preferred_;
};

} // namespace codb
