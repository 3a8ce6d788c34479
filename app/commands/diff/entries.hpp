#pragma once

#include "app/commands/diff/alignment.hpp"
#include "app/commands/diff/file_pairs.hpp"
#include "app/commands/diff/inventory.hpp"

#include <deque>

namespace codb {

struct DiffOptions {
  bool definitions = false;
  bool align = false;
  bool golden = false;
  std::optional<Form> stored_form;     ///< of the right side
  std::array<std::string, 2> operands; ///< the two files or folders, as the user named them
};

/// Pairs the terms of each two inputs, and then perhaps their definitions.
class DiffEntries final : public QuestionSource {
public:
  /// The arguments must outlive this.
  DiffEntries(const Session& session, const DiffOptions& options, const DiffRelation& relation,
              std::span<const FilePair> files)
      : session_(session), options_(options), relation_(relation), files_(files),
        inherited_(&session.definitions()) {}

  [[nodiscard]] std::optional<Question> next(const std::function<void()>& before_waiting) override;

  /// Whether some two inputs both had terms, but not equally many.
  [[nodiscard]] bool counts_differed() const { return counts_differed_; }

private:
  enum class Stage : std::uint8_t { opening, terms, definitions };

  void open(const std::function<void()>& before_waiting);
  void pair_next_terms();
  void pair_all_terms();
  void end_terms();
  void pair_next_definitions();
  void close();

  /// Passes on the notices before it.
  [[nodiscard]] std::optional<ParsedItem> next_term(DiffSide& side);
  [[nodiscard]] bool are_readable() const {
    return left_->was_readable() && right_->was_readable();
  }
  Question& add_entry(ParsedItem item, const Input& input);
  Question& add_pair(std::optional<ParsedItem> left, std::optional<ParsedItem> right);

  const Session& session_;
  const DiffOptions& options_;
  const DiffRelation& relation_;
  std::span<const FilePair> files_; ///< from the present one on
  /// Definitions are folded by these alone, or each would be shown as its own name.
  Definitions inherited_;
  Stage stage_ = Stage::opening;
  std::optional<DiffSide> left_;
  std::optional<DiffSide> right_;
  std::deque<DefinitionPair> definitions_; ///< still to be compared
  std::deque<Question> ready_;
  bool counts_differed_ = false;
};

} // namespace codb
