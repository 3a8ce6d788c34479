#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

// A form is a notation for terms, such as `named`, `index` or `blc`.
namespace codb {

/// What a form is for. The help lists forms in this order.
enum class FormFamily : std::uint8_t {
  readable, ///< codb reads it back
  derived,  ///< notations that are derived from the syntax; it reads these back too
  cited,    ///< the notation of some paper, to be compared with co-de-Bruijn
  combinators,
  typeset,
  digest,
  from_file, ///< the user names a file of notations, and not the form
};

struct FormTraits {
  FormFamily family;
  bool has_names = false;        ///< so binders can keep theirs, and definitions can be folded
  bool has_node_table = false;   ///< in its JSON records
  bool has_spines = true;        ///< it can show a metavariable with arguments, such as `m[x]`
  bool serves_any_syntax = true; ///< and not just the lambda calculus
  bool shows_redexes = true;     ///< they are parts of its text, which a trace can mark
};

// The one list of forms, each with its family and any traits that differ from the defaults. The
// compiler then asks for a new form's writer, in `write_term`.
#define CODB_FORMS(FORM)                                                                           \
  FORM(named, readable, .has_names = true, .has_node_table = true)                                 \
  FORM(index, readable, .has_node_table = true)                                                    \
  FORM(level, readable, .has_node_table = true)                                                    \
  FORM(codb, readable, .has_node_table = true)                                                     \
  FORM(blc, readable, .serves_any_syntax = false)                                                  \
  FORM(paper, cited, .serves_any_syntax = false)                                                   \
  FORM(maps, cited, .serves_any_syntax = false)                                                    \
  FORM(latex, typeset, .has_names = true)                                                          \
  FORM(hash, digest, .shows_redexes = false)                                                       \
  FORM(ski, combinators, .has_spines = false, .serves_any_syntax = false, .shows_redexes = false)  \
  FORM(ordered, cited, .has_spines = false, .serves_any_syntax = false)                            \
  FORM(adbmal, cited, .has_spines = false, .serves_any_syntax = false)                             \
  FORM(shifts, cited, .has_spines = false, .serves_any_syntax = false)                             \
  FORM(sexp, derived, .has_names = true, .has_spines = false, .shows_redexes = false)              \
  FORM(haskell, derived, .has_names = true, .has_spines = false, .shows_redexes = false)           \
  FORM(tree, derived, .has_names = true, .has_spines = false, .shows_redexes = false)              \
  FORM(notation, from_file, .has_names = true, .shows_redexes = false)

#define CODB_ENUMERATOR(name, ...) name,
#define CODB_NAME(name, ...) std::string_view(#name),
#define CODB_TRAITS(name, kind, ...) FormTraits{.family = FormFamily::kind, __VA_ARGS__},
enum class Form : std::uint8_t { CODB_FORMS(CODB_ENUMERATOR) };
inline constexpr std::array form_names{CODB_FORMS(CODB_NAME)};
inline constexpr std::array form_traits{CODB_FORMS(CODB_TRAITS)};
#undef CODB_TRAITS
#undef CODB_NAME
#undef CODB_ENUMERATOR
#undef CODB_FORMS

[[nodiscard]] constexpr std::string_view name_of(Form form) {
  return form_names.at(static_cast<std::size_t>(form));
}

[[nodiscard]] constexpr const FormTraits& traits_of(Form form) {
  return form_traits.at(static_cast<std::size_t>(form));
}

[[nodiscard]] constexpr std::optional<Form> form_named(std::string_view name) {
  for (std::size_t at = 0; at < form_names.size(); ++at) {
    if (form_names.at(at) == name) return static_cast<Form>(at);
  }
  return std::nullopt;
}

/// The names of the forms that `is_wanted` accepts, family by family.
[[nodiscard]] std::vector<std::string_view> names_of_forms(auto is_wanted) {
  std::vector<std::string_view> names;
  for (const std::string_view name : form_names) {
    const Form form = *form_named(name);
    if (form != Form::notation && is_wanted(form)) names.push_back(name);
  }
  std::ranges::stable_sort(names, {},
                           [](auto name) { return traits_of(*form_named(name)).family; });
  return names;
}

/// Whether it is another program's, so that its text has only terms, and no scopes or definitions.
[[nodiscard]] constexpr bool is_foreign(Form form) {
  return traits_of(form).family == FormFamily::derived || form == Form::notation;
}
[[nodiscard]] constexpr bool is_readable(Form form) {
  return traits_of(form).family == FormFamily::readable || is_foreign(form);
}
[[nodiscard]] constexpr bool has_names(Form form) { return traits_of(form).has_names; }
[[nodiscard]] constexpr bool has_node_table(Form form) { return traits_of(form).has_node_table; }
[[nodiscard]] constexpr bool has_spines(Form form) { return traits_of(form).has_spines; }
[[nodiscard]] constexpr bool serves_any_syntax(Form form) {
  return traits_of(form).serves_any_syntax;
}
[[nodiscard]] constexpr bool shows_redexes(Form form) { return traits_of(form).shows_redexes; }

/// The `version` of JSON records. A reader takes every version up to its own.
constexpr int json_version = 1;

} // namespace codb
