#pragma once

#include "answer/diff/pairing.hpp"
#include "command/comparing/comparing.hpp"

namespace codb {

constexpr const char* diff_needs_two_inputs = "diff needs exactly two inputs, A and B";

class DiffCommand final : public ComparingCommand {
public:
  [[nodiscard]] CommandHelp help() const override;
  void run(std::span<const Input> inputs, Runner& runner) override;

  /// As `run`, for a client that pairs the files of two folders, which `operands` name. True if
  /// `--align` might have paired the terms better.
  bool compare(std::span<const InputPair> pairs, std::array<std::string, 2> operands,
               Runner& runner) const;
  /// Nothing without `--stored-as`, and empty if that names one of codb's own forms.
  [[nodiscard]] std::optional<std::string> ending_of_stored_form() const;

private:
  void declare_own(Options& options) override;
  void set_up() override;
  /// Any strategy's results can be stored, and compared as they are written.
  [[nodiscard]] bool takes_steps() const override { return is_golden_; }

  DiffSettings settings_;
  std::string stored_file_; ///< if the stored form is `notation`
  bool is_golden_ = false;
  std::unique_ptr<DiffRelation> relation_;
};

} // namespace codb
