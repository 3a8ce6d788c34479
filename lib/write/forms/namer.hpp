#pragma once

#include "base/fresh_name.hpp"
#include "write/write.hpp"

#include <functional>

namespace codb {

/// `a` to `z`, then `a1` to `z1`, and so on, without those that are taken.
class NamesByDepth {
public:
  /// The view lasts until the next call. `is_taken` must give the same answers in each.
  [[nodiscard]] std::string_view at(Width depth, auto is_taken) {
    const auto spell = [](std::uint32_t ordinal) { return nth_name(ordinal); };
    for (std::uint32_t next = ordinals_.empty() ? 0 : ordinals_.back() + 1;
         ordinals_.size() <= depth;) {
      static_cast<void>(next_free_name(next, spell, is_taken));
      ordinals_.push(next - 1);
    }
    const std::uint32_t ordinal = ordinals_[depth];
    if (ordinal < lower_case_letters.size()) return lower_case_letters.substr(ordinal, 1);
    return spelling_ = spell(ordinal);
  }

  /// A fast path for `at`. Null unless that has chosen the name already, and it is one letter.
  [[nodiscard]] const char* known_letter(Width depth) const {
    const bool is_letter = depth < ordinals_.size() && ordinals_[depth] < lower_case_letters.size();
    return is_letter ? &lower_case_letters[ordinals_[depth]] : nullptr;
  }

private:
  Buffer<std::uint32_t> ordinals_; ///< by depth: the place in a, b, ..., z, a1, ...
  std::string spelling_;
};

/// Names the variables of a term, as a writer goes under its binders.
///
/// A binder is named by its depth, `a` to `z`, then `a1` to `z1`, passing over the names that mean
/// something else. With `keeps_names` it has the user's name instead, unless that would capture.
class Namer {
public:
  /// `can_spell` says which names a notation can write, if not all of codb's.
  Namer(const Subject& subject, bool keeps_names,
        std::function<bool(const std::string&)> can_spell = {});

  /// Chooses names for the innermost `count` variables of `body`, from `hint`.
  void bind(Term body, Width count, Hint hint) {
    if (keeps_names_) choose_names(body, count, hint);
  }

  /// The view lasts until the next call.
  [[nodiscard]] std::string_view name(Level level) {
    if (number_of(level) < free_variables_) return subject_.scope[number_of(level)].name;
    const Width depth = number_of(level) - free_variables_;
    if (keeps_names_) return chosen_[depth];
    const char* const letter = by_depth_.known_letter(depth);
    return letter != nullptr ? std::string_view(letter, 1) : name_by_depth(depth);
  }

private:
  static constexpr Width most_names_scanned = 8;

  [[nodiscard, gnu::noinline]] std::string_view name_by_depth(Width depth);
  [[nodiscard]] bool is_free(const std::string& name) const;
  [[nodiscard]] bool is_reserved(const std::string& name) const;
  void choose_names(Term body, Width count, Hint hint);
  [[nodiscard]] Width reused_place(Width depth, Term body);
  [[nodiscard]] bool is_available(const std::string& name, Term body);

  const Subject& subject_;
  bool keeps_names_;
  std::function<bool(const std::string&)> can_spell_;
  Width free_variables_;
  std::unordered_set<std::string_view> free_names_; ///< only if they are too many to scan
  NamesByDepth by_depth_;
  std::vector<std::string> chosen_; ///< by depth
  /// For each name, the variables in scope that have it, innermost last.
  std::unordered_map<std::string, std::vector<Level>> holders_;
};

} // namespace codb
