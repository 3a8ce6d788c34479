#pragma once

#include "app/commands/library_subcommand.hpp"
#include "app/output/files/report_file.hpp"
#include "app/output/terminal.hpp"

#include <unistd.h>

namespace codb {

/// Adds folders and a JUnit report to `check` or `diff`.
template <class Comparing> class ComparingSubcommand : public LibrarySubcommand<Comparing> {
public:
  void declare(Flags& flags) override {
    this->operands_.declare_with_endings(flags);
    this->command_->declare(flags);
    declare_report_file(flags, junit_file_);
    this->command_->limits.declare_threads(flags);
  }

  [[nodiscard]] Outcome run() final {
    this->command_->style.colour = wants_colour(STDOUT_FILENO);
    return with_report_file(junit_file_, this->operands_, this->command_->input,
                            [this] { return compare_all(); });
  }

protected:
  [[nodiscard]] virtual Outcome compare_all() = 0;

  std::string junit_file_;
};

/// `codb: 3 assertions: 2 ok, 1 failed`, on standard error.
void show_tally(const Totals& totals, std::string_view noun, std::string_view good,
                std::string_view bad, std::string_view advice = "");

} // namespace codb
