#pragma once

#include "base/code.hpp"
#include "base/message.hpp"

#include <cstdint>
#include <exception>
#include <memory>
#include <string_view>

namespace codb {

/// What became of one term.
enum class Status : std::uint8_t { ok, error, limit, loops };

[[nodiscard]] constexpr std::string_view name_of(Status status) {
  switch (status) {
  case Status::ok: return "ok";
  case Status::error: return "error";
  case Status::limit: return "limit";
  case Status::loops: return "loops";
  }
  return {};
}

/// Why the work on a term has stopped without a result.
enum class Reason : std::uint8_t {
  bad_input,
  step_limit,
  work_limit, ///< of an analysis, which users cannot raise
  time_limit,
  memory_limit,
  output_limit,
  size_limit,   ///< a fixed one, such as that on the width of a scope
  stored_limit, ///< the input is a stored result, which says that some limit was reached
  cancelled,
  loops, ///< it is proved that there is no result
};

[[nodiscard]] constexpr Status status_of(Reason reason) {
  if (reason == Reason::bad_input) return Status::error;
  return reason == Reason::loops ? Status::loops : Status::limit;
}

static_assert(static_cast<Reason>(Code::loops) == Reason::loops, "each Reason needs its Code");

[[nodiscard]] constexpr Reason reason_of(Code code) {
  if (code <= Code::loops) return static_cast<Reason>(code);
  return code == Code::stored_undecided ? Reason::loops : Reason::bad_input;
}

/// Ends the work on one term. The message is for the user, and the other terms still run.
class Failure : public std::exception {
public:
  Failure(Code code, Message message)
      : code_(code), message_(std::make_shared<const Message>(std::move(message))) {}
  Failure(Reason reason, Message message)
      : Failure(static_cast<Code>(reason), std::move(message)) {}

  [[nodiscard]] Code code() const { return code_; }
  [[nodiscard]] Reason reason() const { return reason_of(code_); }
  [[nodiscard]] Status status() const { return status_of(reason()); }
  [[nodiscard]] const Message& message() const { return *message_; }
  [[nodiscard]] const char* what() const noexcept override { return message_->plain().c_str(); }

private:
  Code code_;
  std::shared_ptr<const Message> message_; ///< shared, so that a copy cannot throw
};

/// The one limit that an engine can survive by freeing what it holds.
class OutOfMemory : public Failure {
public:
  explicit OutOfMemory(Message message) : Failure(Reason::memory_limit, std::move(message)) {}
};

} // namespace codb
