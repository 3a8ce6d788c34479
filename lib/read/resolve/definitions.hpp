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

/// De Bruijn terms that still refer to definitions, and whose scope is not yet in order.
struct Fragment {
  DeBruijn terms;
  std::vector<std::string> free_names; ///< what the operands of `free` number
  std::vector<const Definition*> uses; ///< what the operands of `defined` number
};

/// A digest of how something is written, but for its layout and the names of its binders.
enum class Wording : std::uint64_t {};

/// Definitions count by their names, whatever they stand for.
[[nodiscard]] Wording wording_of(const Fragment& fragment, std::span<const Link> links = {});

struct Definition {
  std::string name;
  Fragment body;
  bool is_broken = false; ///< it had an error, so whatever uses it has no result
  bool is_closed = false;
  bool is_built_in = false;
  Location location;              ///< only if an inventory is taken
  bool yields_to_keyword = false; ///< as a built-in one does, if its name is `def` or the like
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

  [[nodiscard]] std::shared_ptr<const Glossary> glossary();

private:
  void show(const Definition& definition);
  [[nodiscard]] std::shared_ptr<const GlossaryPage> page_from(std::size_t first) const;

  const Definitions* outer_;
  std::deque<Definition> own_;
  std::vector<std::shared_ptr<const Definitions>> adopted_;
  std::vector<const Definition*> history_;
  std::unordered_map<std::string, const Definition*> by_name_;
  std::unordered_set<const Definition*> used_;
  std::shared_ptr<const Glossary> glossary_;
  std::vector<const Definition*>
      glossed_; ///< the outer ones, then `history_` as far as it is paged
  std::size_t outer_glossed_ = 0;
};

} // namespace codb
