#pragma once

#include "write/fold/data_reader.hpp"
#include "write/fold/page_index.hpp"
#include "write/write.hpp"

namespace codb {

/// Which encoded data is written as numbers and lists.
enum class DataShown : std::uint8_t {
  none,
  all,
  /// All except Scott's zero, `\z s. z`, which is also Church's `true` and is written as that.
  all_but_true,
  as_literals, ///< lists, and only numerals in the encoding that a literal `2` has
};

struct FoldOptions {
  DataShown values = DataShown::none;
  Numerals numerals = Numerals::church;
  const NamesUsed* names_used = nullptr;
  bool is_exact = false;               ///< no name stands for its definition's normal form
  bool* prints_true_as_zero = nullptr; ///< is set if `\a b. a` is written as 0, for a warning
};

/// Folds definitions back into a term: finds the closed subterms that can be written as a name. A
/// subterm gets the first of these that fits:
///
///   1. a number or a list, if `FoldOptions::values` asks for those
///   2. a name that the input term was written with
///   3. the user's latest definition that is the subterm, or normalises to it
///   4. a numeral
///   5. a name from the prelude
class TermFolder {
public:
  /// `glossary`, and what `options` points to, must outlive this.
  TermFolder(Store& store, const Glossary& glossary, const Scope& scope,
             const QuickNormaliser& normalise, const FoldOptions& options = {});

  /// For the subterms of `term`, which may have hints.
  [[nodiscard]] Folding folding_for(Term term);

private:
  struct DefinedName {
    std::string name;
    bool yields_to_numerals; ///< it is the prelude's, so `0` is preferred to `false`
  };

  void prefer(const NamesUsed& used);
  [[nodiscard]] const std::string* name_used_for(NodeId node);
  [[nodiscard]] std::optional<std::uint32_t> literal_for(NodeId node);
  [[nodiscard]] std::optional<DefinedName> defined_name_for(NodeId node);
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

  /// The names that the input term was written with. A node keeps its binders' names, so `by_node`
  /// can tell `K` from `true`. A fingerprint cannot.
  struct Preferred {
    std::unordered_set<std::string_view> names;
    std::unordered_set<std::uint32_t> tree_sizes;
    std::map<NodeId, const std::string*> by_node;
    std::map<Fingerprint, const std::string*> by_fingerprint;
  } preferred_;
};

} // namespace codb
