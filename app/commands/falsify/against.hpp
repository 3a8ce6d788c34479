#pragma once

#include "answer/normalisers/against.hpp"
#include "app/options/operands.hpp"
#include "command/command.hpp"

namespace codb {

/// `falsify --against`, and the options that only it has.
struct AgainstOptions {
  std::string command;
  std::string sort;
  ReductionOptions reduction;

  /// `input` gets the options on how answers and files are read.
  void declare(Options& options, InputOptions& input);
  /// Throws UsageError if one of them is given without `--against`.
  void refuse_if_given(const InputOptions& input) const;

  /// `settings` has the count, the size, the seed and the time. Throws UsageError.
  [[nodiscard]] Outcome run(AgainstSettings settings, const Operands& operands, Command& falsify,
                            const std::string& junit_file) const;
};

} // namespace codb
