#pragma once

#include "command/options/options.hpp"

#include <memory>
#include <vector>

namespace codb {

/// A file, a folder or `-`; or the text of an `-e`.
struct InputArgument {
  std::string value;
  bool is_text = false;
};

/// The options of one command, as its command line gives them.
class Flags final : public Options {
public:
  explicit Flags(std::string_view command);
  ~Flags() override;

  void action(const std::string& names, const std::string& help,
              const std::function<void()>& act) override;
  void value(const std::string& names, const std::string& value_name, const std::string& help,
             const Take& take) override;
  /// Where the operands go. It also declares an option such as `-e`, whose texts go among them in
  /// the order given. Every command calls it once.
  void inputs(const std::string& names, const std::string& value_name, const std::string& help,
              std::vector<InputArgument>& target);

  [[nodiscard]] bool takes_value(const std::string& argument) const;
  [[nodiscard]] std::string help() const;

  /// Throws UsageError.
  void parse(std::vector<std::string> arguments);
  /// Throws UsageError if an operand proves to be an unknown option. It is not part of `parse`, so
  /// that `--help` can be answered first.
  void take_operands();

private:
  struct Parser; ///< hides CLI11, which is slow to compile

  void take_operands_so_far();

  std::string_view command_;
  std::unique_ptr<Parser> parser_;
  std::vector<InputArgument>* inputs_ = nullptr;
  std::size_t operands_taken_ = 0;
  std::vector<std::string> after_dashes_;
};

} // namespace codb
