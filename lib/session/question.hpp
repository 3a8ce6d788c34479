#pragma once

#include "session/session.hpp"

namespace codb {

/// What one job answers: an item, or a pair of them. It refers to no store, so any thread can take
/// it.
struct Question {
  Question() = default;
  Question(ParsedItem&& read, const Input& from) : item(std::move(read)), input(&from) {}

  ParsedItem item;
  /// The item of another input that it is paired with. Where that input has none, it is a notice
  /// that only names the input.
  std::unique_ptr<ParsedItem> counterpart;
  std::string defined_name; ///< if the two are definitions
  /// If the item is a reduction exercise: the items of an answer that may solve it.
  std::vector<ParsedItem> attempts;

  const Input* input = nullptr;
  bool ends_input = false;
  bool input_was_readable = true;

  /// Whether there is a term or a comparison to answer, and not just something to report.
  [[nodiscard]] bool counts() const {
    return item.role != ParsedItem::Role::notice || counterpart != nullptr;
  }
};

/// Hands out the questions of a run, in order. One thread at a time uses it.
class QuestionSource {
public:
  QuestionSource() = default;
  QuestionSource(const QuestionSource&) = delete;
  QuestionSource& operator=(const QuestionSource&) = delete;
  virtual ~QuestionSource() = default;

  /// `before_waiting` is called before a read that may take long, and must outlive this.
  [[nodiscard]] virtual std::optional<Question>
  next(const std::function<void()>& before_waiting) = 0;

  /// Text that any thread may read meanwhile, if there is some. `next` must wait until each such
  /// chunk has been read and rejoined, in the order of cutting.
  [[nodiscard]] virtual std::unique_ptr<Chunk> cut() { return nullptr; }
  /// Gives `take` the chunk's questions, unless they are left for `next`.
  virtual void rejoin(Chunk&, const std::function<void(Question&&)>& /*take*/) {}
};

/// Those items of some inputs that the command answers. Others are passed on only as notices, where
/// there is something to report.
class ItemQuestions final : public QuestionSource {
public:
  ItemQuestions(const Session& session, std::span<const Input> inputs)
      : session_(session), inputs_(inputs), wanted_(session.settings().needs.items) {}

  [[nodiscard]] std::optional<Question> next(const std::function<void()>& before_waiting) override;
  [[nodiscard]] std::unique_ptr<Chunk> cut() override { return reader_ ? reader_->cut() : nullptr; }
  void rejoin(Chunk& chunk, const std::function<void(Question&&)>& take) override;

private:
  /// Whether the item gets a question. One that is not wanted may become a notice.
  [[nodiscard]] bool admit(ParsedItem& item);
  [[nodiscard]] Question end_input();

  const Session& session_;
  std::span<const Input> inputs_;
  Needs::Items wanted_;
  std::optional<InputReader> reader_;
  std::size_t inputs_done_ = 0;
  bool has_wanted_ = false;
  bool has_other_ = false;
};

} // namespace codb
