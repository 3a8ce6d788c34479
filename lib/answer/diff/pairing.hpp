#pragma once

#include "answer/diff/alignment.hpp"
#include "answer/diff/inventory.hpp"

#include <deque>

namespace codb {

/// Two inputs to compare. Where two folders are compared, one of them may be missing.
struct InputPair {
  std::optional<Input> left;
  std::optional<Input> right;
};

struct DiffSettings {
  bool definitions = false; ///< they are compared too, by name, and not only if there is no term
  bool align = false;       ///< equal terms are paired first, and not the nth with the nth
  std::optional<Form> stored_form; ///< of the right side
  /// The two sides as the user named them, to say which lacks an input.
  std::array<std::string, 2> operands;
};

/// The questions of `diff`: for each pair of inputs, pairs of their terms, and then perhaps of
/// their definitions. Unless it aligns, it reads no further than the pair that it gives.
class DiffQuestions final : public QuestionSource {
public:
  /// The arguments must outlive this.
  DiffQuestions(const Session& session, const DiffSettings& settings, const DiffRelation& relation,
                std::span<const InputPair> inputs)
      : session_(session), settings_(settings), relation_(relation), inputs_(inputs),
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

  /// Any notices before it become questions.
  [[nodiscard]] std::optional<ParsedItem> next_term(DiffSide& side);
  [[nodiscard]] bool are_readable() const {
    return left_->was_readable() && right_->was_readable();
  }
  Question& add_question(ParsedItem item, const Input& input);
  Question& add_pair(std::optional<ParsedItem> left, std::optional<ParsedItem> right);

  const Session& session_;
  const DiffSettings& settings_;
  const DiffRelation& relation_;
  std::span<const InputPair> inputs_; ///< from the present one on
  /// Only the session's names are used to fold a definition, or `two` would be shown as just `two`.
  Definitions inherited_;
  Stage stage_ = Stage::opening;
  std::optional<DiffSide> left_;
  std::optional<DiffSide> right_;
  std::deque<DefinitionPair> definitions_; ///< still to be compared
  std::deque<Question> ready_;
  bool counts_differed_ = false;
};

} // namespace codb
