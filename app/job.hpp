#pragma once

#include "app/exit_status.hpp"
#include "app/inputs.hpp"

namespace codb {

/// One unit of a batch, which any thread can do, and its result.
struct Job {
  Item item;
  /// For `diff`: the term of the other input. Either side may be missing.
  std::unique_ptr<Item> counterpart;
  /// For `diff`: the input that lacks this item or its whole file.
  std::string missing_from;

  const Input* input = nullptr;
  bool ends_input = false;
  bool input_was_readable = true;

  std::string results;  ///< for standard output
  std::string messages; ///< for standard error
  std::string reason;   ///< why it did not succeed
  Outcome outcome = Outcome::success;
  std::optional<std::uint64_t> visits; ///< of nodes, by `subst`

  /// Whether there is a term or a comparison to answer, and not just something to report.
  [[nodiscard]] bool counts() const {
    return item.role != Item::Role::notice || !missing_from.empty();
  }
};

/// Hands out the jobs of a run, in order. One thread at a time uses it.
class JobSource {
public:
  JobSource() = default;
  JobSource(const JobSource&) = delete;
  JobSource& operator=(const JobSource&) = delete;
  virtual ~JobSource() = default;

  /// `before_waiting` is called before a read that may take long, and must outlive this.
  [[nodiscard]] virtual std::optional<Job> next(const std::function<void()>& before_waiting) = 0;
};

/// The terms of some inputs, or their assertions. Other items are passed on only as notices.
class ItemJobs final : public JobSource {
public:
  enum class Wanted : std::uint8_t { terms, assertions };

  ItemJobs(const Context& context, std::span<const Input> inputs, Wanted wanted)
      : context_(context), inputs_(inputs), wanted_(wanted) {}

  [[nodiscard]] std::optional<Job> next(const std::function<void()>& before_waiting) override;

private:
  [[nodiscard]] Job end_input();

  const Context& context_;
  std::span<const Input> inputs_;
  Wanted wanted_;
  std::optional<InputReader> reader_;
  std::size_t inputs_done_ = 0;
  bool has_wanted_ = false;
  bool has_other_ = false;
};

} // namespace codb
