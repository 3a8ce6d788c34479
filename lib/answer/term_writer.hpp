#pragma once

#include "answer/reply.hpp"
#include "write/folding.hpp"

namespace codb {

/// For terms of this item in `scope`, if the style has `--fold` or `--values`.
[[nodiscard]] std::optional<TermFolder> folder_for(Job& job, const Scope& scope);

/// Writes the terms that come of one item, as the style asks.
class TermWriter {
public:
  explicit TermWriter(Job& job);

  /// For a Böhm tree, which is not to be read back.
  void allow_gaps() { has_gaps_ = true; }

  /// The whole line: the text, or the JSON record with `add_fields` at its end.
  void write_line(Reply& reply, Term term, const std::function<void(JsonObject&)>& add_fields = {});

  /// Just the text. `marked` is `term` with a redex marked, or `term` again.
  void write_text(Output& out, Term term, Term marked, const WriteOptions& options);

  /// For a picture, which is not read back, and so states no scope.
  void depict(Term term, const std::function<void(const Subject&)>& draw);

private:
  /// A term with its scope cut down to the names that it uses, unless that was declared.
  struct Prepared {
    Scope scope;
    Term term;
    bool scope_is_inferred = false;
    std::optional<Folding> folding;
  };

  [[nodiscard]] Prepared prepare(Term term, Term marked);
  [[nodiscard]] Subject subject_of(const Prepared& prepared) const;
  void write_record(Reply& reply, const Subject& subject,
                    const std::function<void(JsonObject&)>& add_fields);

  Job& job_;
  WriteOptions options_;
  std::optional<TermFolder> folder_;
  bool has_gaps_ = false;
};

} // namespace codb
