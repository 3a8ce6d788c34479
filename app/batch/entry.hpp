#pragma once

#include "app/batch/inputs.hpp"
#include "app/output/exit_status.hpp"

namespace codb {

/// One unit of a batch, which any thread can do, and its result.
struct BatchEntry {
  BatchEntry() = default;
  BatchEntry(ParsedItem&& read, const Input& from) : item(std::move(read)), input(&from) {}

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

  std::string results;  ///< for standard output
  std::string messages; ///< for standard error
  std::string reason;   ///< why it did not succeed
  Outcome outcome = Outcome::success;
  bool has_different_normal_forms = false; ///< which says little if the rules are not confluent
  bool prints_true_as_zero = false;        ///< of which a run warns once

  /// Whether there is a term or a comparison to answer, and not just something to report.
  [[nodiscard]] bool counts() const {
    return item.role != ParsedItem::Role::notice || counterpart != nullptr;
  }
};

/// Hands out the entries of a run, in order. One thread at a time uses it.
class EntrySource {
public:
  EntrySource() = default;
  EntrySource(const EntrySource&) = delete;
  EntrySource& operator=(const EntrySource&) = delete;
  virtual ~EntrySource() = default;

  /// `before_waiting` is called before a read that may take long, and must outlive this.
  [[nodiscard]] virtual std::optional<BatchEntry>
  next(const std::function<void()>& before_waiting) = 0;

  /// Text that any thread may read meanwhile, if there is some. `next` must wait until each such
  /// stretch has been read and rejoined, in the order of cutting.
  [[nodiscard]] virtual std::unique_ptr<Stretch> cut() { return nullptr; }
  /// Gives `take` the stretch's entries, unless they are left for `next`.
  virtual void rejoin(Stretch&, const std::function<void(BatchEntry&&)>& /*take*/) {}
};

/// The terms of some inputs, their assertions, or both as problems. Other items are passed on only
/// as notices.
class ItemEntries final : public EntrySource {
public:
  enum class Wanted : std::uint8_t { terms, assertions, problems };

  ItemEntries(const RunSetup& setup, std::span<const Input> inputs, Wanted wanted)
      : setup_(setup), inputs_(inputs), wanted_(wanted) {}

  [[nodiscard]] std::optional<BatchEntry>
  next(const std::function<void()>& before_waiting) override;
  [[nodiscard]] std::unique_ptr<Stretch> cut() override {
    return reader_ ? reader_->cut() : nullptr;
  }
  void rejoin(Stretch& stretch, const std::function<void(BatchEntry&&)>& take) override;

private:
  /// Whether the item gets an entry. One that is not wanted may become a notice.
  [[nodiscard]] bool admit(ParsedItem& item);
  [[nodiscard]] BatchEntry end_input();

  const RunSetup& setup_;
  std::span<const Input> inputs_;
  Wanted wanted_;
  std::optional<InputReader> reader_;
  std::size_t inputs_done_ = 0;
  bool has_wanted_ = false;
  bool has_other_ = false;
};

} // namespace codb
