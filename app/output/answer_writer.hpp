#pragma once

#include "answer/reply.hpp"
#include "reason/unifier.hpp"
#include "reason/unknown_namer.hpp"

namespace codb {

/// Writes one answer to a problem, from the present state of its unknowns.
class AnswerWriter {
public:
  using AddFields = std::function<void(JsonObject&)>;

  /// `form` is what the JSON record calls itself.
  AnswerWriter(Reply& reply, Problem& problem, std::string_view form);

  // Each of these writes a whole line, or a record with `add_fields` at its end, and sets the
  // entry's outcome.

  /// `?m := a. f ?1[a]; ?n := ?2`, or `yes`.
  void write_yes(const AddFields& add_fields = {});
  void write_no(const std::string& reason, const AddFields& add_fields = {});
  void write_undecided(const std::string& reason, const AddFields& add_fields = {});

  /// A whole term in the style's form, whose unknowns are numbered as in the answer. It is in the
  /// scope of the constants and then of `locals`.
  [[nodiscard]] std::string text_of(Term term, const Scope& locals = {});

  // For reasons: these are short, in the named form, and keep the user's names.

  [[nodiscard]] std::string excerpt(Term term, const Scope& locals = {});
  /// Why `unifier` has failed, which must not have been undone yet; or what it has postponed.
  [[nodiscard]] std::string explain(const Unifier& unifier, Unification outcome,
                                    const Scope& locals = {});

private:
  void name_images();
  void write_term_to(Output& out, NamedTerm named, Form form);
  void write_line(std::string_view answer, std::string_view text, const AddFields& add_fields);
  [[nodiscard]] std::string excerpt_of_named(const NamedTerm& named);
  [[nodiscard]] Scope locals_of(const Unifier& unifier, const Equation& equation, Scope locals);
  [[nodiscard]] std::string origins_of_unknowns(const Unifier& unifier);

  Reply& reply_;
  Problem& problem_;
  std::string_view form_;
  UnknownNamer canonical_;
  UnknownNamer users_;
  HintEraser hints_;
  std::optional<std::vector<NamedTerm>> images_;
};

} // namespace codb
