#pragma once

#include "answer/reply.hpp"

// The commands that give a term for each term: `nf`, `convert` and `subst`.
namespace codb {

/// A term in the job's store, and in the scope of its item.
struct TermResult {
  Term term;
  bool has_gaps = false; ///< it is a Böhm tree, with parts left out
};

[[nodiscard]] TermResult normal_form(Job& job, const Reduction& reduction);
/// Writes what `normal_form` would give. For most small terms it needs no store.
void write_normal_form(Reply& reply, const Reduction& reduction);

/// The term as it was read. It is `write` that puts it in another form.
[[nodiscard]] TermResult converted(Job& job);

constexpr Needs subst_needs{.has_unknowns = true};
/// With its free variables replaced at once, as `Session::add_images` has been told.
[[nodiscard]] TermResult substituted(Job& job);

void write(Reply& reply, const TermResult& result);

} // namespace codb
