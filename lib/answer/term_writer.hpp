#pragma once

#include "answer/reply.hpp"
#include "write/folding.hpp"

namespace codb {

/// What a term's text must give when it is read again, with the same definitions.
enum class Fidelity : std::uint8_t {
  equal_term, ///< a folded name may stand for its normal form, and a scope is left out if it can be
  same_term,  ///< with the same redexes, and in the scope that the item declared
};

/// Finds the subterms to print as names or as data, in terms whose free variables are `scope`.
/// Nothing if the style asks for neither.
[[nodiscard]] std::optional<TermFolder> folder_for(Job& job, const Scope& scope,
                                                   Fidelity fidelity = Fidelity::equal_term);

/// A fast path for `TermWriter::write_line`, for what the direct evaluator has made of the job's
/// item. False, with nothing written, if it has to go through the store.
[[nodiscard]] bool write_plain_line(Reply& reply, const DeBruijn& normal_form);

/// Writes the terms that come of one item, as the style asks.
class TermWriter {
public:
  explicit TermWriter(Job& job, Fidelity fidelity = Fidelity::equal_term);

  /// For a Böhm tree, which has parts left out. It cannot be read back, so it gets no table of
  /// nodes.
  void allow_gaps() { has_gaps_ = true; }

  /// Must follow a garbage collection, since it remembers what it has folded.
  void forget_nodes();

  /// The whole line: the text, or the JSON record with `add_fields` at its end.
  void write_line(Reply& reply, Term term, const Reply::AddFields& add_fields = {});

  /// Just the text. `marked` is `term` with a redex marked, or `term` again.
  void write_text(Output& out, Term term, Term marked, const WriteOptions& options);

  /// Gives `write` the term as `write_text` would write it.
  void with_subject(Term term, const std::function<void(const Subject&)>& write);

  /// Gives `draw` the term for a picture, which is not read back, and so states no scope.
  void depict(Term term, const std::function<void(const Subject&)>& draw);

private:
  /// A term with its scope cut down to the names that it uses, unless that was declared.
  struct Prepared {
    std::optional<Scope> narrowed; ///< if that is not all of the item's
    Term term;
    bool scope_is_inferred = false; ///< a reader would find the same one, so it is not printed
    std::optional<Folding> folding;
  };

  [[nodiscard]] Prepared prepare(Term term, Term marked);
  [[nodiscard]] const Scope& scope_of(const Prepared& prepared) const {
    return prepared.narrowed ? *prepared.narrowed : job_.item().scope;
  }
  [[nodiscard]] Subject subject_of(const Prepared& prepared) const;
  void write_record(Reply& reply, const Subject& subject, const Reply::AddFields& add_fields);

  Job& job_;
  WriteOptions options_;
  Fidelity fidelity_;
  std::optional<TermFolder> folder_;
  bool has_gaps_ = false;
};

} // namespace codb
