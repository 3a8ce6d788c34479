#pragma once

#include "session/session.hpp"

#include <set>

namespace codb {

[[nodiscard]] inline bool is_hash_file(const Input& input) {
  return ending_of(input.relative_path) == ".hash";
}

/// One of the two inputs that `diff` is comparing: its terms as they come, and what else it has.
/// For a file in a folder, it also finds out which form of text they are in.
class DiffSide {
public:
  using Assertions = std::multiset<std::pair<ParsedItem::Role, Wording>>;

  /// `form` is that of its text, if the user has said. If it `is_golden`, a stored line that says
  /// that the term loops is a result like any other. The references must outlive this.
  DiffSide(const Session& session, const Input& input, std::optional<Form> form, bool is_golden,
           const std::function<void()>& before_waiting);

  /// The next term or notice.
  [[nodiscard]] std::optional<ParsedItem> next();

  [[nodiscard]] const Input& input() const { return input_; }
  [[nodiscard]] bool is_golden() const { return is_golden_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }

  // These speak of what has been read so far.
  [[nodiscard]] bool was_readable() const { return reader_->was_readable() && !is_ambiguous_; }
  [[nodiscard]] std::size_t terms() const { return terms_; }
  [[nodiscard]] const Assertions& assertions() const { return assertions_; }
  [[nodiscard]] const Definitions& definitions() const { return reader_->definitions(); }

private:
  [[nodiscard]] bool has_term_in(Form form) const;
  [[nodiscard]] ParsedItem reconsider_form(ParsedItem failed);

  const Session& session_;
  const Input& input_;
  const std::function<void()>& before_waiting_;
  ReadOptions options_;
  bool is_golden_;
  bool form_is_assumed_;
  bool is_ambiguous_ = false;
  std::optional<InputReader> reader_;
  std::size_t terms_ = 0;
  Assertions assertions_;
};

} // namespace codb
