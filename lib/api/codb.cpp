#include "api/codb.h"

#include "api/handles.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

codb_status ending(const Call& call, Outcome outcome) {
  return call.is_cancelled() ? CODB_CANCELLED : static_cast<codb_status>(exit_status(outcome));
}

/// Runs `task`. Whatever it throws becomes a diagnostic and a status.
codb_status status_of(Call& call, auto task) {
  const auto failing = [&](const Failure& failure) {
    call.report(failure);
    return ending(call, outcome_of(failure.status()));
  };
  try {
    return task();
  } catch (const UsageError& error) {
    if (*error.what() != '\0') call.report(Failure(Code::usage, error.what()));
    return ending(call, error.outcome());
  } catch (const Failure& failure) {
    return failing(failure);
  } catch (const std::bad_alloc&) {
    return failing(OutOfMemory("the system refused more memory"));
  } catch (const std::exception& error) {
    return failing({Reason::size_limit, join("codb could not go on: ", error.what())});
  }
}

/// The last resort, for when there is not even the memory for a message.
codb_status without_exceptions(auto task) noexcept {
  try {
    return task();
  } catch (...) {
    return CODB_NO_ANSWER;
  }
}

codb_status misuse(Listener listener, const char* message) {
  Cancellation unused;
  Call(listener, unused).report(Failure(Code::usage, message));
  return CODB_MISUSE;
}

/// Has `task` use the session, while no other call may.
codb_status with_session(const codb_session* handle, Listener listener, auto task) {
  const std::shared_ptr<OpenSession> open = session_of_handle(handle);
  if (!open) return misuse(listener, "the session is null or closed");
  if (open->is_busy.exchange(true))
    return misuse(listener, "the session is busy with another call");
  open->cancellation.withdraw();
  if (open->is_closed) open->cancellation.request(); // another thread has just closed it
  const codb_status status = without_exceptions([&] {
    Call call(listener, open->cancellation);
    return status_of(call, [&] { return task(call, open->session); });
  });
  open->is_busy = false;
  return status;
}

bool is_null_text(codb_text text) { return text.bytes == nullptr && text.length > 0; }

std::string_view view_of(codb_text text) { return {text.bytes, text.length}; }
std::string_view view_of(const char* text) { return text == nullptr ? "" : text; }

} // namespace
} // namespace codb

using namespace codb;

const char* codb_version() { return CODB_VERSION; }

codb_status codb_open(const char* options, codb_callback callback, void* context,
                      codb_session** session) {
  return without_exceptions([&] {
    if (session == nullptr) return misuse({callback, context}, "the place for the session is null");
    *session = nullptr;
    const auto open = std::make_shared<OpenSession>();
    Call call({callback, context}, open->cancellation);
    return status_of(call, [&] {
      open->session.open(call, view_of(options));
      check_budget();
      *session = new_handle(open);
      return CODB_OK;
    });
  });
}

codb_status codb_define(codb_session* session, codb_text definitions, codb_callback callback,
                        void* context) {
  return without_exceptions([&] {
    if (is_null_text(definitions)) return misuse({callback, context}, "the text is null");
    return with_session(session, {callback, context}, [&](Call& call, LibrarySession& own) {
      own.define(call, view_of(definitions));
      return CODB_OK;
    });
  });
}

codb_status codb_run(codb_session* session, const char* command, const char* options,
                     const codb_text* inputs, size_t count, codb_callback callback, void* context) {
  return without_exceptions([&] {
    if (command == nullptr) return misuse({callback, context}, "the command is null");
    if ((inputs == nullptr && count > 0) || std::any_of(inputs, inputs + count, is_null_text))
      return misuse({callback, context}, "an input is null");
    std::vector<std::string_view> texts;
    for (const codb_text& input : std::span(inputs, count)) texts.push_back(view_of(input));
    return with_session(session, {callback, context}, [&](Call& call, LibrarySession& own) {
      return ending(call, own.run(call, command, view_of(options), texts));
    });
  });
}

codb_status codb_cancel(codb_session* session) {
  return without_exceptions([&] {
    const std::shared_ptr<OpenSession> open = session_of_handle(session);
    if (!open) return CODB_MISUSE;
    open->cancellation.request();
    return CODB_OK;
  });
}

codb_status codb_close(codb_session* session) {
  return without_exceptions([&] {
    const std::shared_ptr<OpenSession> open = remove_handle(session);
    if (!open) return CODB_MISUSE;
    open->is_closed = true;
    open->cancellation.request();
    return CODB_OK;
  });
}
