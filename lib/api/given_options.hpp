#pragma once

#include "api/given_files.hpp"
#include "command/command.hpp"

#include <map>

namespace codb {

/// The options of a session or of a call, such as `{"to": "index", "max_steps": 1000}`.
class GivenOptions {
public:
  /// What an option is set to. If it has neither part, it is null.
  struct Value {
    std::optional<bool> flag{};
    std::optional<std::vector<std::string>> texts{}; ///< numbers too, as they would follow a flag
    bool is_list = false;
  };

  GivenOptions() = default;
  /// Throws UsageError.
  explicit GivenOptions(std::string_view json);

  /// Sets up `command` as a command line would: with those of `defaults` that it has, and then all
  /// of these. It puts in `files` what the command may open. Throws UsageError.
  void apply(const GivenOptions& defaults, Command& command, GivenFiles& files) const;
  /// Whether the results are to be records, and not the text that the command prints.
  [[nodiscard]] bool wants_records(const GivenOptions& defaults) const;

private:
  /// Whether a session's option holds for a call of `command` with these.
  [[nodiscard]] bool keeps(const std::string& flag, std::string_view command) const;
  [[nodiscard]] bool is_on(const std::string& flag) const;

  std::map<std::string, Value> values_; ///< by flag, such as `--max-steps`
  std::map<std::string, std::string> files_;
  bool drops_files_ = false; ///< those of the session
};

} // namespace codb
