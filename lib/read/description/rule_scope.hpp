#pragma once

#include "read/resolve/builder.hpp"

namespace codb {

/// The metavariables of a rewrite rule that is being read. The left side *binds* some, and each
/// condition may bind more. One that is mentioned but not yet bound is *new*. A metavariable's
/// level is its slot among the builder's free names.
class RuleScope {
public:
  /// Some consecutive steps of the builder's terms.
  struct Steps {
    std::size_t first = 0;
    std::size_t end = 0;
  };

  RuleScope(Builder& builder, const Syntax& syntax) : builder_(builder), syntax_(syntax) {}

  /// Takes note of the names that the builder has met since the last call.
  void update();
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(names_.size()); }
  [[nodiscard]] const std::string& name(std::uint32_t slot) const { return names_[slot]; }
  [[nodiscard]] bool is_new(std::uint32_t slot) const {
    return slot >= bound_.size() || bound_[slot].name.empty();
  }

  /// The places of the steps that use a metavariable.
  [[nodiscard]] std::vector<std::size_t> uses_in(Steps steps) const;
  /// The first of those whose metavariable is new.
  [[nodiscard]] std::optional<std::size_t> first_new_in(Steps steps) const;
  [[nodiscard]] std::uint32_t& slot_at(std::size_t step) const {
    return builder_.terms().steps[step].operand;
  }

  /// A bound metavariable, to stand for the result of some arithmetic.
  [[nodiscard]] std::uint32_t add_computed(Offset offset);
  /// Gives each `_` a metavariable of its own. Slots before `first_own` are used elsewhere.
  void separate_wildcards(Steps steps, std::uint32_t first_own);

  /// Binds the new metavariables of a left side or a whole condition, and returns them.
  std::vector<Level> bind(Steps steps);
  void bind_datum(std::uint32_t slot, bool is_string);
  /// Returns them without binding them: elsewhere in the rule, their names mean other ones.
  std::vector<Level> keep_local(Steps steps, std::uint32_t first_own);

  /// By slot, with their kinds. A new one has no name here. Throws SyntaxError.
  [[nodiscard]] const Scope& bound();
  /// The kinds of all of them, once `terms` is the whole rule. Throws SyntaxError.
  [[nodiscard]] Scope kinds_in(const DeBruijn& terms) const;

private:
  [[nodiscard]] std::uint32_t add(std::string name, Offset offset);
  void infer_kinds(Steps steps);

  Builder& builder_;
  const Syntax& syntax_;
  std::vector<std::string> names_;
  Scope bound_;
  std::vector<bool> has_kind_;
  std::vector<Steps> unchecked_; ///< these bind metavariables whose kinds nobody has needed yet
};

} // namespace codb
