#include "read/stored_result.hpp"

#include "base/text.hpp"

namespace codb {
namespace {

Code code_of_stored_line(std::string_view message) {
  // A quotation holds the user's own text, which may have any words.
  const std::string_view unquoted = message.substr(0, message.find('\''));
  const auto says = [&](std::string_view words) {
    return unquoted.find(words) != std::string_view::npos;
  };
  if (message.starts_with("the term loops")) return Code::loops;
  if (says("loop") || says("no normal form")) return Code::stored_undecided;
  if (says("limit") || says("the system refused") || says("interrupted")) return Code::stored_limit;
  return Code::bad_input;
}

} // namespace

Failure failure_in_stored_line(std::string_view message) {
  return {code_of_stored_line(message),
          message.empty() ? "no reason is given" : shortened(message, 1000)};
}

std::optional<Code> code_of_stored_record(std::string_view status, std::string_view message) {
  if (status == name_of(Status::error)) return Code::bad_input;
  if (status == name_of(Status::limit)) return Code::stored_limit;
  if (status != name_of(Status::loops)) return std::nullopt;
  return message.find("undecided") == std::string_view::npos ? Code::loops : Code::stored_undecided;
}

} // namespace codb
