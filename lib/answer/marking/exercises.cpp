#include "answer/marking/exercises.hpp"

#include "answer/check/chain.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

/// The tests are read again for each answer, which a pipe does not allow.
void keep_text_of_stream(Input& input, const Loader& loader) {
  const bool is_file = input.kind == Input::Kind::file;
  if (input.kind == Input::Kind::text ||
      (is_file && loader.kind_of(input.name) != Loader::FileKind::stream))
    return;
  input.text = input.open(loader)->whole_text();
  input.kind = Input::Kind::text;
}

} // namespace

Exercises::Exercises(const Session& session, std::vector<Input> inputs, const Standards& standards)
    : session_(session), standards_(standards), inputs_(std::move(inputs)),
      libraries_(session.loaded_files()) {
  for (Input& input : inputs_) keep_text_of_stream(input, session.loader());
  const RecordingLoader loader(&session.loader(), libraries_);
  for_each_item(
      session.definitions(), loader, [&](std::size_t input, ParsedItem& item, const Definitions&) {
        if (item.is_assertion())
          assertions_.push_back({input, item.location, item.chain ? item.chain->name : ""});
        has_reductions_ = has_reductions_ || is_reduction_exercise(item);
        // A declared scope leaves out the names that the answers are to define.
        const bool awaits_answer =
            item.is_assertion() && item.status != Status::ok && item.fault == Code::undeclared_name;
        has_undeclared_name_ = has_undeclared_name_ || awaits_answer;
        if (awaits_answer) return;
        for (const Diagnostic& diagnostic : item.diagnostics) {
          if (diagnostic.severity == Severity::error) session.report(diagnostic);
        }
        outcome_ = std::max(outcome_, outcome_of(item.status));
        if (item.is_assertion() && item.status == Status::ok && !item.is_declared)
          assertions_.back().is_open = names_.add(item);
      });
  names_.finish(session.settings().read.closed);
  if (outcome_ != Outcome::success) return;
  if (assertions_.empty()) throw Failure(Reason::bad_input, no_assertion_to_check);
  if (has_reductions_ && !takes_single_steps(standards.strategy))
    throw Failure(Reason::bad_input, takes_no_steps(standards.strategy));
}

std::string Exercises::title_of(std::size_t assertion) const {
  const Assertion& own = assertions_[assertion];
  const std::string line = own.location.file_and_line();
  if (!own.name.empty()) return join(line, " (", own.name, ')');
  const auto shares_line = [&](std::size_t other) {
    return other < size() && assertions_[other].location.file_and_line() == line;
  };
  const bool is_alone =
      (assertion == 0 || !shares_line(assertion - 1)) && !shares_line(assertion + 1);
  return is_alone ? line : join(line, ':', own.location.column);
}

void Exercises::for_each_item(const Definitions& given, const Loader& loader,
                              const TakeItem& take) const {
  const std::function<void()> no_waiting;
  for (std::size_t at = 0; at < inputs_.size(); ++at) {
    ReadOptions options = session_.read_options(inputs_[at].relative_path);
    options.closed = false; // the names are required instead
    options.awaits_definitions = true;
    options.has_exercises = true;
    options.keeps_names = true;
    options.loader = &loader;
    InputReader reader(given, inputs_[at], options, no_waiting, session_.client().loader);
    while (std::optional<ParsedItem> item = reader.next()) take(at, *item, reader.definitions());
  }
}

/// Items are matched with the first reading by line and column, since an answer's definitions may
/// give one an error, and then it may not look like an assertion.
std::vector<ParsedItem> Exercises::read_after(const Definitions& given,
                                              const AtReduction& at_reduction) const {
  std::vector<ParsedItem> items;
  const auto skip_to = [&](std::size_t input, std::uint64_t line, std::uint64_t column) {
    while (items.size() < size()) {
      const std::size_t next_input = assertions_[items.size()].input;
      const Location& next = assertions_[items.size()].location;
      const auto order =
          std::tie(next_input, next.line, next.column) <=> std::tie(input, line, column);
      if (std::is_gteq(order)) return std::is_eq(order);
      ParsedItem& lost = items.emplace_back();
      lost.location = next;
      lost.fail(next, {Reason::bad_input, "the answer's definitions make this unreadable"});
    }
    return false;
  };
  for_each_item(given, session_.loader(),
                [&](std::size_t input, ParsedItem& item, const Definitions& in_force) {
                  const bool is_usable = item.is_assertion() || item.status != Status::ok;
                  if (!is_usable || !skip_to(input, item.location.line, item.location.column))
                    return;
                  if (at_reduction && is_reduction_exercise(item))
                    at_reduction(items.size(), in_force);
                  items.push_back(std::move(item));
                });
  skip_to(inputs_.size(), 0, 0);
  for (ParsedItem& item : items) {
    if (!item.is_assertion()) item.role = ParsedItem::Role::equality;
  }
  return items;
}

} // namespace codb
