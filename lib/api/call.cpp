#include "api/call.hpp"

#include "command/advice.hpp"
#include "write/json.hpp"

namespace codb {
namespace {

/// The host program may have chosen one in which a half is `0,5`.
locale_t c_locale() {
  static const locale_t locale = newlocale(LC_ALL_MASK, "C", nullptr);
  return locale;
}

struct DiagnosticWords {
  std::string_view severity;
  std::string_view code;
  std::string_view message;
  std::string_view brief;
  std::string_view text;
};

std::string as_json(const DiagnosticWords& words, const Location& location) {
  Output out;
  JsonObject object(out);
  object.add_string("severity", words.severity);
  object.add_string("code", words.code);
  object.add_string("message", words.message);
  object.add_string("brief", words.brief);
  object.add_string("source", location.source);
  object.add_number("line", location.line);
  object.add_number("column", location.column);
  object.add_number("end_line", location.end_line);
  object.add_number("end_column", location.end_column);
  object.add_string("text", words.text);
  object.close();
  return std::string(out.view());
}

} // namespace

Call::Call(Listener listener, Cancellation& cancellation)
    : listener_(listener), cancellation_(cancellation), callers_locale_(uselocale(c_locale())) {}

Call::~Call() { uselocale(callers_locale_); }

void Call::report(const Diagnostic& diagnostic) {
  if (listener_.callback == nullptr || is_cancelled()) return;
  // A job that streams its results may be at its limit on memory, which is not for messages.
  Budget unlimited;
  const Budget::Scope apart(unlimited, {});
  emit(CODB_DIAGNOSTIC,
       as_json({diagnostic.severity == Severity::error ? "error" : "warning",
                name_of(diagnostic.code), worded(diagnostic.message), diagnostic.message.plain(),
                render(diagnostic, advice_by_flags, false)},
               diagnostic.location));
}

void Call::report(const Failure& failure) {
  report(Diagnostic::error(Location::of_run(), failure));
}

void Call::remark(const Location& location, std::string_view lines) {
  const std::string_view message = lines.substr(0, lines.find_last_not_of('\n') + 1);
  emit(CODB_DIAGNOSTIC, as_json({"note", "stats", message, message, lines}, location));
}

void Call::show_progress() {
  if (listener_.callback == nullptr || Clock::now() - last_progress_ < between_progress) return;
  emit(CODB_PROGRESS, "");
  last_progress_ = Clock::now();
}

void Call::emit(codb_event event, std::string_view text) {
  if (listener_.callback == nullptr || is_cancelled()) return;
  terminated_ = text;
  uselocale(callers_locale_);
  try {
    if (listener_.callback(listener_.context, event, terminated_.c_str(), text.size()) != 0)
      cancellation_.request();
  } catch (...) {
    cancellation_.request(); // it must not unwind the caller's C frames
  }
  uselocale(c_locale());
}

} // namespace codb
