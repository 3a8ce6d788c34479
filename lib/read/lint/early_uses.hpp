#pragma once

#include "read/resolve/definitions.hpp"

namespace codb {

/// Warns of names that an input uses first and defines later.
class EarlyUses {
public:
  explicit EarlyUses(const Definitions& definitions) : definitions_(definitions) {}

  void note_free(const std::string& name, std::uint64_t line);

  /// Each puts its warnings before the other `diagnostics` of an item that has taken effect.
  void about_definition(const Definition& definition, const Location& location,
                        std::vector<Diagnostic>& diagnostics);
  void about_import(const Location& location, std::vector<Diagnostic>& diagnostics);

  /// A definition that has free names may yet prove to be mutually recursive with later ones, and
  /// then moving it is no fix. So its warning is held until the run of definitions ends.
  [[nodiscard]] bool holds_warnings() const { return !held_.empty(); }
  [[nodiscard]] std::vector<Diagnostic> take_held_warnings();

private:
  /// The names of those that are mutually recursive with it, and then its own.
  [[nodiscard]] std::vector<std::string_view> group_with(const Definition& definition) const;

  const Definitions& definitions_;
  std::unordered_map<std::string, std::uint64_t> first_lines_;
  std::size_t room_ = 10'000; ///< so that a stream of new names takes no more and more memory
  std::vector<std::pair<std::string, Diagnostic>> held_;
};

} // namespace codb
