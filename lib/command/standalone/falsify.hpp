#pragma once

#include "answer/falsify/property_test.hpp"
#include "answer/normalisers/against.hpp"
#include "command/command.hpp"

namespace codb {

/// Its inputs are descriptions. With none, it takes that of `input.syntax_file`.
class FalsifyCommand final : public Command {
public:
  [[nodiscard]] CommandHelp help() const override;
  void declare(Options& options) override;
  void run(std::span<const Input> inputs, Runner& runner) override;

  /// For a client that tests a normaliser in place of `prepare` and `run`: the count, the size, the
  /// seed and the time. Throws UsageError.
  [[nodiscard]] AgainstSettings settings_for_normaliser() const;

private:
  void set_up() override;
  void check_amount() const;
  void try_description(const Input& description, Runner& runner, bool warns_of_none) const;
  /// Null if the description has faults, which have then been reported.
  [[nodiscard]] std::unique_ptr<Session> session_of(const Input& description, Runner& runner) const;

  FalsifySettings settings_;
  std::optional<std::uint64_t> count_;
  std::string property_;
};

} // namespace codb
