#pragma once

#include "language/chain.hpp"
#include "language/glossary.hpp"
#include "read/source/diagnostic.hpp"
#include "term/de_bruijn.hpp"

#include <deque>
#include <functional>
#include <memory>
#include <unordered_map>
#include <unordered_set>

namespace codb {

struct Definition;

/// De Bruijn terms before linking: they still refer to definitions, and number their free names in
/// order of appearance.
struct Fragment {
  DeBruijn terms;
  std::vector<std::string> free_names; ///< what the operands of `free` number
  std::vector<const Definition*> uses; ///< what the operands of `defined` number
  /// It is known to have only variables, lambdas, and applications that say where their functions
  /// end. No pass need look for anything else.
  bool is_plain = false;
};

/// A hash of how an item is written, apart from layout and the names of binders. `diff` uses it to
/// see whether two files make the same assertions.
enum class Wording : std::uint64_t {};

/// Definitions count by their names, whatever they stand for.
[[nodiscard]] Wording wording_of(const Fragment& fragment, std::span<const Link> links = {});

struct Definition {
  std::string name;
  Fragment body;
  bool is_broken = false; ///< it had an error, so whatever uses it has no result
  bool is_closed = false;
  bool is_built_in = false;
  Location location; ///< only under `takes_inventory`
  /// If its name is `def` or the like, that stays a keyword, as it does for a built-in definition.
  bool yields_to_keyword = false;
};

/// The definitions in force: a file's own, over those that every input starts with.
class Definitions {
public:
  /// `outer` must outlive this, and not change meanwhile.
  explicit Definitions(const Definitions* outer = nullptr) : outer_(outer) {}
  Definitions(const Definitions&) = delete;
  Definitions& operator=(const Definitions&) = delete;

  /// Hides any earlier definition of the name, which its users keep.
  const Definition& add(Definition definition);
  /// Brings in all that `imported` itself defines or has brought in.
  void adopt(const std::shared_ptr<const Definitions>& imported);

  [[nodiscard]] const Definition* find(const std::string& name) const;
  /// Oldest first.
  [[nodiscard]] std::vector<const Definition*> visible() const;
  /// Those that are visible and not of the outer ones, each once, oldest first.
  [[nodiscard]] std::vector<const Definition*> own() const;
  [[nodiscard]] const Definitions* outer() const { return outer_; }

  /// Remembers all that `fragment` uses, directly or through other definitions.
  void note_uses(const Fragment& fragment);
  [[nodiscard]] bool is_used(const Definition& definition) const {
    return used_.contains(&definition);
  }

  /// The defined name that is spelt most like `name`, if any comes close.
  [[nodiscard]] std::optional<std::string> nearest(const std::string& name) const;

  /// The definitions in force, for folding results back into names. New ones make a new page, and
  /// pages of similar size merge, so that each definition is linked only O(log n) times.
  [[nodiscard]] std::shared_ptr<const Glossary> glossary();

private:
  void make_visible(const Definition& definition);
  [[nodiscard]] std::shared_ptr<const GlossaryPage> page_from(std::size_t first) const;

  const Definitions* outer_;
  std::deque<Definition> own_;
  std::vector<std::shared_ptr<const Definitions>> adopted_;
  std::vector<const Definition*> history_;
  std::unordered_map<std::string, const Definition*> by_name_;
  std::unordered_set<const Definition*> used_;
  std::shared_ptr<const Glossary> glossary_;
  std::vector<const Definition*> paged_; ///< the outer ones, then `history_` as far as it is paged
  std::size_t outer_paged_ = 0;
};

} // namespace codb
