#include "answer/terms/info.hpp"
#include "answer/terms/trace.hpp"
#include "answer/terms/transform.hpp"
#include "app/batch/inputs.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/worker.hpp"
#include "app/commands/answers.hpp"
#include "app/commands/commands.hpp"
#include "app/output/terminal.hpp"
#include "app/repl/interrupt.hpp"
#include "app/repl/line_editor.hpp"
#include "base/text.hpp"
#include "read/unfinished.hpp"

#include <deque>
#include <unistd.h>

namespace codb {
namespace {

constexpr std::string_view help_text = R"(  TERM                 normalise it
  NAME = TERM          define a name
  TERM == TERM         judge an assertion; also != and the steps -> and ->>
  :convert TERM        show it with no reduction
  :trace TERM          show each step
  :info TERM           show its size, depth and support
  :type TERM           give its simple type
  :unify TERM == TERM  solve for unknowns such as ?m[x]
  :derive GOAL         derive it from the inference rules of --syntax
  :proof GOAL          likewise, and show the derivation
  :confluence [FILE]   say whether the rules of --syntax, or of FILE, are confluent
  :to FORM             named, index, level, codb, latex, ski, ...; Tab lists them all
  :strategy NAME       auto, hereditary, lazy, normal, applicative, head, name or value
  :up-to RELATION      alpha, beta or eta, for :unify
  :eta :fold :values :keep-names :unicode :stats   each takes on or off
  :load FILE           read a file's definitions
  :defs                list the defined names
  :help  :quit
An unfinished term goes on in the next line; an empty line ends it.
Tab completes a name. Ctrl-C stops the running term, and Ctrl-D leaves.
)";

constexpr std::array<std::string_view, 21> prompt_commands{
    ":convert",    ":trace",   ":info",   ":to",    ":strategy",   ":eta",    ":fold",
    ":keep-names", ":unicode", ":stats",  ":load",  ":defs",       ":help",   ":quit",
    ":type",       ":unify",   ":derive", ":proof", ":confluence", ":values", ":up-to"};

/// What to do with the terms of a line.
enum class TermAction : std::uint8_t {
  normalise,
  convert,
  trace,
  info,
  type,
  unify,
  derive,
  proof
};

/// In the order of the enumeration.
constexpr std::array<std::string_view, 8> term_commands{"",      ":convert", ":trace",  ":info",
                                                        ":type", ":unify",   ":derive", ":proof"};

bool has_goals(TermAction action) { return action >= TermAction::derive; }

/// The prompt can turn names on later, for terms that use definitions read before.
Needs needs_of(TermAction action) {
  Needs needs;
  if (action == TermAction::trace) needs = trace_needs;
  else if (action == TermAction::type) needs = type_needs;
  else if (action == TermAction::unify) needs = unify_needs;
  else if (has_goals(action)) needs = derive_needs;
  needs.keeps_names = true;
  return needs;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t")));
  return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

/// A line that goes on with a term may also start with a colon, before a type or in `:=`.
bool is_command(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  return word.size() > 1 &&
         std::ranges::any_of(prompt_commands, [&](auto name) { return name.starts_with(word); });
}

/// Whether it is what another tool's prompt calls `:load`.
bool loads_elsewhere(std::string_view command) {
  constexpr std::array words{":import", ":include", ":require", ":use", ":open", ":add", ":source"};
  return std::ranges::count(words, command) > 0;
}

std::ptrdiff_t depth_gained_in(std::string_view line) {
  return std::ranges::count(line, '(') - std::ranges::count(line, ')');
}

class Repl {
public:
  Repl(Session& session, const InputOptions& input, const ReductionSettings& reduction)
      : session_(session), input_(input), reduction_(reduction), style_(session.settings().style),
        definitions_(&session.definitions()),
        editor_([this](std::string_view before, std::string_view word) {
          return completions(before, word);
        }) {}

  void run() {
    if (!input_.arguments.empty()) {
      for (const Input& input : all_inputs(input_.arguments)) load(input);
    }
    if (is_interactive_) write_standard_output("codb " CODB_VERSION ". Type a term, or :help.\n");
    cancel_on_ctrl_c(session_.cancellation());
    while (!is_over_) {
      session_.cancellation().withdraw();
      const std::optional<std::string> line = next_line("codb> ");
      if (!line) return;
      try {
        perform(trimmed(*line));
      } catch (const Failure& failure) {
        show_error(failure.message());
      } catch (const UsageError& error) {
        show_error(error.what());
      }
      session_.settings().needs = needs_of(TermAction::normalise);
    }
  }

private:
  std::optional<std::string> next_line(const std::string& prompt) {
    ++lines_read_;
    if (!put_back_.empty()) {
      std::string line = std::move(put_back_.front());
      put_back_.pop_front();
      return line;
    }
    std::optional<std::string> line = editor_.read_line(prompt);
    if (is_interactive_ && (!line || is_interrupted())) write_standard_output("\n");
    return line;
  }

  /// Answers the item that `start` begins, with as many more lines as that takes.
  void continue_and_answer(const std::string& start, TermAction action) {
    refuse_if(action == TermAction::type && !session_.syntax().is_lambda(),
              ":type is for lambda terms");
    refuse_if(has_goals(action) && input_.syntax_file.empty(),
              "a goal needs 'codb repl --syntax FILE', a description with 'judgement' and 'infer'");
    session_.settings().needs = needs_of(action);
    const ReadOptions options = session_.read_options({});
    const std::uint64_t first_line = lines_read_;
    // Lines that were put back have been searched for an end already.
    if (!put_back_.empty()) return answer(start, action, first_line);

    std::deque<std::string> more;
    std::string text = start;
    std::ptrdiff_t depth = depth_gained_in(start);
    // A long text is not parsed again for each line while it plainly has a bracket open.
    constexpr std::size_t long_text = 4096;
    while ((text.size() > long_text && depth > 0 && !more.empty()) ||
           is_unfinished(text, options, definitions_)) {
      const std::string line = next_line("  ... ").value_or("");
      if (is_interrupted()) return;
      more.push_back(line);
      if (trimmed(line).empty() || is_command(trimmed(line))) {
        // Nobody meant to go on, so in a script each line counts for itself.
        if (is_interactive_) more.erase(more.begin(), more.end() - 1);
        else text = start;
        lines_read_ -= more.size();
        put_back_ = std::move(more);
        break;
      }
      text += '\n' + line;
      depth += depth_gained_in(line);
    }
    answer(text, action, first_line);
  }

  void perform(std::string_view line) {
    if (!line.starts_with(':'))
      return continue_and_answer(std::string(line), TermAction::normalise);
    const std::string_view typed = line.substr(0, line.find_first_of(" \t"));
    const std::string argument(trimmed(line.substr(typed.size())));
    // Any start of a command will do; the first that has it wins.
    const auto* found =
        std::ranges::find_if(prompt_commands, [&](auto name) { return name.starts_with(typed); });
    if (found == prompt_commands.end() || typed.size() == 1) {
      throw UsageError(
          join("there is no command ", quote(typed),
               loads_elsewhere(typed) ? "; to read a file, write :load FILE" : "; try :help"));
    }
    const std::string_view command = *found;
    const auto* action = std::ranges::find(term_commands, command);
    if (action != term_commands.end())
      continue_and_answer(argument, static_cast<TermAction>(action - term_commands.begin()));
    else if (command == ":confluence")
      judge_rules(argument.empty() ? input_.syntax_file : argument);
    else if (command == ":load") load({Input::Kind::file, argument, "", {}});
    else if (command == ":defs") list_definitions();
    else if (command == ":help") write_standard_output(help_text);
    else if (command == ":quit") is_over_ = true;
    else change_setting(command, argument);
  }

  void change_setting(std::string_view command, const std::string& value) {
    ReductionSettings reduction = reduction_;
    Style style = style_;
    const auto refuse = [&] {
      throw UsageError(join(command, " does not take ", quote(value), "; try :help"));
    };
    if (command == ":to") {
      if (const auto form = form_named(value)) style.to = *form;
      else refuse();
    } else if (command == ":up-to") {
      up_to_ =
          static_cast<Equality>(choice_of(":up-to", value, std::span(equality_names).first(3)));
    } else if (command == ":strategy") {
      const auto* found = std::ranges::find(strategy_names, value);
      if (found == strategy_names.end()) refuse();
      reduction.strategy = static_cast<Strategy>(found - strategy_names.begin());
    } else {
      if (value != "on" && value != "off" && !value.empty()) refuse();
      if (command == ":eta") reduction.eta = value != "off";
      else if (command == ":fold") style.fold = value != "off";
      else if (command == ":values") style.values = value != "off";
      else if (command == ":keep-names") style.keep_names = value != "off";
      else if (command == ":unicode") style.unicode = value != "off";
      else session_.settings().limits.stats = value != "off";
    }
    check_against_syntax(input_, style, reduction);
    reduction_ = reduction;
    style_ = style;
  }

  void answer_item(Reply& reply, TermAction action) const {
    if (has_goals(action)) return answer_derive(reply, action == TermAction::proof);
    Reduction reduction = session_.reduction(reduction_);
    if (action == TermAction::trace) name_steps_as_traced(reply.job(), reduction);
    if (reply.job().item().is_assertion() && action != TermAction::unify) {
      // A comparison needs whole normal forms.
      if (!reaches_normal_form(reduction.strategy)) reduction.strategy = Strategy::automatic;
      const Strategy of_steps =
          reply.job().item().chain ? reduction_.strategy : Strategy::automatic;
      return answer_check(reply, {Equality::beta, reduction, of_steps});
    }
    switch (action) {
    case TermAction::normalise: return write(reply, normal_form(reply.job(), reduction));
    case TermAction::convert: return write(reply, converted(reply.job()));
    case TermAction::trace: return write_trace(reply, reduction);
    case TermAction::info: return write(reply, term_info(reply.job()));
    case TermAction::type: return answer_type(reply);
    case TermAction::unify: return answer_unify(reply, up_to_, ":up-to");
    case TermAction::derive:
    case TermAction::proof: break;
    }
  }

  void answer(std::string_view text, TermAction action, std::uint64_t first_line) {
    const auto source = Source::of_text("<repl>", text);
    source->start_at_line(first_line);
    const ReadOptions options = session_.read_options({});
    const auto reader = read_items(*source, options, definitions_);
    // After a fault, the reader would take the later lines of a term for terms of their own.
    const bool stops_at_fault =
        is_interactive_ && first_line > 0 && text.find('\n') != std::string_view::npos;
    while (std::optional<ParsedItem> item = reader->next()) {
      BatchEntry entry;
      entry.question.item = std::move(*item);
      run_entry(entry, [&](Reply& reply) { answer_item(reply, action); });
      if (is_interrupted() || (stops_at_fault && entry.question.item.status != Status::ok)) break;
    }
  }

  void judge_rules(const std::string& file) {
    refuse_if(file.empty(), ":confluence needs a FILE, or 'codb repl --syntax FILE'");
    const Input input{Input::Kind::file, file, "", {}};
    BatchEntry entry{{{}, input}};
    entry.question.item.location.source = file;
    run_entry(entry, answer_confluence);
  }

  void run_entry(BatchEntry& entry, const Answer& answer) const {
    ResultSink sink(input_, {});
    Worker(session_, sink).run(entry, answer);
    // At a terminal the message has said it already.
    if (is_terminal(STDOUT_FILENO) && !style_.json &&
        entry.response.results.starts_with("-- no result:"))
      entry.response.results.clear();
    sink.take(entry);
    sink.finish();
  }

  void load(const Input& input) {
    if (input.kind == Input::Kind::text) return answer(input.text, TermAction::normalise, 0);
    static_cast<void>(session_.load({Input::Kind::file, input.name}, definitions_));
  }

  void list_definitions() const {
    std::string names;
    for (const Definition* definition : definitions_.visible())
      names += join(names.empty() ? "" : " ", definition->name);
    write_standard_output(names + '\n');
  }

  [[nodiscard]] std::vector<std::string> completions(std::string_view before,
                                                     std::string_view word) const {
    std::vector<std::string> words;
    before = trimmed(before);
    if (word.starts_with(':')) words.assign(prompt_commands.begin(), prompt_commands.end());
    else if (before == ":to") words.assign(form_names.begin(), form_names.end());
    else if (before == ":up-to") words.assign(equality_names.begin(), equality_names.begin() + 3);
    else if (before == ":strategy") words.assign(strategy_names.begin(), strategy_names.end());
    else words = known_names();
    std::erase_if(words,
                  [&](const std::string& candidate) { return !candidate.starts_with(word); });
    std::ranges::sort(words);
    return words;
  }

  [[nodiscard]] std::vector<std::string> known_names() const {
    std::vector<std::string> names;
    for (const Definition* definition : definitions_.visible()) names.push_back(definition->name);
    if (session_.syntax().is_lambda()) return names;
    for (const Constructor& constructor : session_.syntax().constructors())
      names.push_back(constructor.name);
    return names;
  }

  Session& session_;
  const InputOptions& input_;
  ReductionSettings reduction_;
  Style& style_;
  std::optional<Equality> up_to_; ///< for :unify
  Definitions definitions_;
  LineEditor editor_;
  std::uint64_t lines_read_ = 0;
  std::deque<std::string> put_back_;
  bool is_interactive_ = is_terminal(STDIN_FILENO);
  bool is_over_ = false;
};

class ReplCommand final : public Command {
public:
  ReplCommand() { style_.keep_names = true; }

  [[nodiscard]] CommandHelp help() const override {
    return {"repl", "[FILE...]", "Start an interactive prompt, with the files' definitions",
            R"(  codb repl --prelude --fold)"};
  }

  void declare(Options& options) override {
    input_.declare(options);
    reduction_.declare(options);
    style_.declare_form(options);
    style_.declare(options);
    limits_.declare(options);
  }

  Outcome run() override {
    check_against_syntax(input_, style_, reduction_);
    style_.colour = wants_colour(STDOUT_FILENO);
    const auto session = open_session(input_, style_, limits_, needs_of(TermAction::normalise));
    Repl(*session, input_, reduction_).run();
    return Outcome::success;
  }

private:
  InputOptions input_;
  ReductionOptions reduction_;
  StyleOptions style_;
  LimitOptions limits_;
};

} // namespace

std::unique_ptr<Command> repl_command() { return std::make_unique<ReplCommand>(); }

} // namespace codb
