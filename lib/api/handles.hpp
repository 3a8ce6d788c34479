#pragma once

#include "api/library_session.hpp"

#include <atomic>

// A `codb_session*` is a serial number, and is never followed as a pointer. So a call on a closed
// session is an error, and so is one that races with the closing. Their table is all that sessions
// share. Any thread may use it.
namespace codb {

/// A session, with what other threads may touch while one uses it.
struct OpenSession {
  Cancellation cancellation;
  std::atomic<bool> is_busy{false};
  std::atomic<bool> is_closed{false};
  LibrarySession session{cancellation};
};

[[nodiscard]] codb_session* new_handle(std::shared_ptr<OpenSession> session);
// These give null for a handle that is null or closed.
[[nodiscard]] std::shared_ptr<OpenSession> session_of_handle(const codb_session* handle);
[[nodiscard]] std::shared_ptr<OpenSession> remove_handle(const codb_session* handle);

} // namespace codb
