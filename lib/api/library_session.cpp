#include "api/library_session.hpp"

#include "api/callback_runner.hpp"
#include "api/given_files.hpp"
#include "base/text.hpp"
#include "command/advice.hpp"
#include "command/catalogue.hpp"

namespace codb {
namespace {

std::string text_of(const Diagnostic& diagnostic) { return render(diagnostic, nullptr, false); }

/// Gives a variable another value for as long as it lives.
template <class Value> class Temporarily {
public:
  Temporarily(Value& variable, Value value)
      : variable_(variable), before_(std::exchange(variable, value)) {}
  Temporarily(const Temporarily&) = delete;
  Temporarily& operator=(const Temporarily&) = delete;
  ~Temporarily() { variable_ = before_; }

private:
  Value& variable_;
  Value before_;
};

} // namespace

LibrarySession::~LibrarySession() {
  // It may be closed from another session's callback, whose job must not be credited with this.
  Budget unlimited;
  const Budget::Scope apart(unlimited, {});
  prepared_.clear();
}

void LibrarySession::open(Call& call, std::string_view options) {
  const Temporarily in_call(call_, &call);
  // As a call's own, they must all be known, where a session's would be passed over.
  std::list<Prepared> checked = take_prepared("nf", options);
  options_ = GivenOptions(options);
  checked.front().options.clear();
  put_back(checked);
}

void LibrarySession::define(Call& call, std::string_view definitions) {
  const Temporarily in_call(call_, &call);
  Input input{Input::Kind::text, "<definitions>", plainly_utf8(definitions)};
  std::list<Prepared> one = take_prepared("nf", "");
  std::vector<Diagnostic> warnings;
  const Temporarily holding(held_warnings_, &warnings);
  static_cast<void>(one.front().command->define(input));
  for (const Diagnostic& warning : warnings) call.report(warning);
  check_budget();
  for (const Diagnostic& warning : warnings) said_of_definitions_.insert(text_of(warning));
  definitions_.push_back(std::move(input));
  ++one.front().definitions_read;
  put_back(one);
}

Outcome LibrarySession::run(Call& call, std::string_view command, std::string_view options,
                            std::span<const std::string_view> texts) {
  const Temporarily in_call(call_, &call);
  std::list<Prepared> one = take_prepared(command, options);
  Prepared& prepared = one.front();

  std::string_view program_input;
  if (command == "execute" && texts.size() == 2) {
    program_input = texts.back();
    texts = texts.first(1);
  }
  std::vector<Input> inputs;
  for (const std::string_view text : texts)
    inputs.push_back(text_input(plainly_utf8(text), inputs.size(), texts.size()));

  CallbackRunner runner(call, prepared.job.get(), prepared.gives_records, program_input);
  prepared.command->run(inputs, runner);
  put_back(one);
  return runner.totals().outcome();
}

auto LibrarySession::take_prepared(std::string_view name, std::string_view options)
    -> std::list<Prepared> {
  std::list<Prepared> one;
  const auto found = std::ranges::find_if(prepared_, [&](const Prepared& prepared) {
    return prepared.name == name && prepared.options == options;
  });
  if (found != prepared_.end()) one.splice(one.begin(), prepared_, found);
  std::vector<Diagnostic> warnings;
  const Temporarily holding(held_warnings_, &warnings);
  if (one.empty() || !catch_up(one.front())) {
    one.clear();
    Prepared& fresh = one.emplace_back();
    fresh.name = name;
    fresh.options = options;
    prepare(fresh);
  }
  // Other options may read the definitions in another way, and so find more to warn of.
  for (Diagnostic& warning : warnings) {
    if (!said_of_definitions_.contains(text_of(warning)))
      one.front().warnings.push_back(std::move(warning));
  }
  for (const Diagnostic& warning : one.front().warnings) call_->report(warning);
  return one;
}

void LibrarySession::put_back(std::list<Prepared>& one) {
  if (call_->is_cancelled()) return;
  prepared_.splice(prepared_.begin(), one);
  if (prepared_.size() > most_prepared) prepared_.pop_back();
}

bool LibrarySession::catch_up(Prepared& prepared) const {
  for (; prepared.definitions_read < definitions_.size(); ++prepared.definitions_read) {
    if (!prepared.command->define(definitions_[prepared.definitions_read])) return false;
  }
  return true;
}

void LibrarySession::prepare(Prepared& prepared) {
  prepared.command = make_command(prepared.name);
  refuse_if(!prepared.command, join("there is no command ", quote(printable(prepared.name))));
  Command& command = *prepared.command;
  const GivenOptions own(prepared.options);
  own.apply(options_, command, prepared.files);
  prepared.gives_records = own.wants_records(options_);
  command.input.definitions = definitions_;
  prepared.definitions_read = definitions_.size();
  command.prepare({.loader = &prepared.files,
                   .advisor = advice_by_flags,
                   .report = [this](const Diagnostic& diagnostic) { report(diagnostic); },
                   .meanwhile =
                       [this] {
                         if (call_ != nullptr) call_->show_progress();
                       },
                   .cancellation = &cancellation_});
  if (command.session() != nullptr) prepared.job = std::make_unique<Job>(*command.session());
}

void LibrarySession::report(const Diagnostic& diagnostic) {
  if (held_warnings_ != nullptr && diagnostic.severity == Severity::warning) {
    held_warnings_->push_back(diagnostic);
    return;
  }
  // An error ends the reading, and follows the warnings that came before it.
  if (held_warnings_ != nullptr) {
    for (const Diagnostic& warning : std::exchange(*held_warnings_, {})) call_->report(warning);
  }
  call_->report(diagnostic);
}

} // namespace codb
