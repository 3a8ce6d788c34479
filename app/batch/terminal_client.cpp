#include "app/batch/terminal_client.hpp"

#include "app/batch/cgroup.hpp"
#include "app/batch/file_system.hpp"
#include "app/output/terminal.hpp"

#include <cstdlib>
#include <unistd.h>

namespace codb {
namespace {

NativeUse native_use_in_environment() {
  const char* const setting = std::getenv("CODB_NATIVE");
  const std::string_view choice = setting == nullptr ? "" : setting;
  if (choice == "off") return NativeUse::never;
  return choice == "always" ? NativeUse::always : NativeUse::when_hot;
}

Collecting collecting_in_environment() {
  const char* const setting = std::getenv("CODB_COLLECT");
  const std::string_view choice = setting == nullptr ? "" : setting;
  if (choice == "off") return Collecting::never;
  return choice == "often" ? Collecting::often : Collecting::when_due;
}

} // namespace

Client terminal_client(const InputOptions& input, const LimitOptions& limits, Advisor advisor) {
  Client client{.loader = &file_system(),
                .advisor = advisor,
                .report = show,
                .native = native_use_in_environment(),
                .collecting = collecting_in_environment()};
  if (!input.syntax_file.empty() && is_terminal(STDERR_FILENO)) client.hint = show_hint;
  if (!limits.is_max_memory_given)
    client.find_container_limit = [] { return cgroup_memory_limit(); };
  return client;
}

} // namespace codb
