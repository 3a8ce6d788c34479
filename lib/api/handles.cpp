#include "api/handles.hpp"

#include <mutex>
#include <pthread.h>

namespace codb {
namespace {

using Serial = std::uintptr_t;

struct HandleTable {
  std::mutex mutex;
  std::map<Serial, std::shared_ptr<OpenSession>> sessions;
  Serial last = 0;
};

/// It is never destroyed, since other threads may still be at work while the process exits.
HandleTable& handle_table() {
  static auto* const table = [] {
    auto* const made = new HandleTable;
    // A forked child must not start with the mutex held by a thread that it lacks.
    const auto unlock = [] { handle_table().mutex.unlock(); };
    pthread_atfork([] { handle_table().mutex.lock(); }, unlock, unlock);
    return made;
  }();
  return *table;
}

Serial serial_of(const codb_session* handle) { return reinterpret_cast<Serial>(handle); }

} // namespace

codb_session* new_handle(std::shared_ptr<OpenSession> session) {
  HandleTable& table = handle_table();
  const std::lock_guard lock(table.mutex);
  // With 32 bits the numbers could come round again.
  while (++table.last == 0 || table.sessions.contains(table.last)) {}
  table.sessions.emplace(table.last, std::move(session));
  return reinterpret_cast<codb_session*>(table.last); // NOLINT(performance-no-int-to-ptr)
}

std::shared_ptr<OpenSession> session_of_handle(const codb_session* handle) {
  HandleTable& table = handle_table();
  const std::lock_guard lock(table.mutex);
  const auto found = table.sessions.find(serial_of(handle));
  return found == table.sessions.end() ? nullptr : found->second;
}

std::shared_ptr<OpenSession> remove_handle(const codb_session* handle) {
  HandleTable& table = handle_table();
  const std::lock_guard lock(table.mutex);
  auto entry = table.sessions.extract(serial_of(handle));
  return entry ? std::move(entry.mapped()) : nullptr;
}

} // namespace codb
