#include "app/repl/typed_lines.hpp"

#include "app/output/terminal.hpp"
#include "app/repl/interrupt.hpp"
#include "app/repl/prompt_commands.hpp"
#include "read/unfinished.hpp"

#include <unistd.h>

namespace codb {
namespace {

std::ptrdiff_t brackets_opened_in(std::string_view line) {
  return std::ranges::count(line, '(') - std::ranges::count(line, ')');
}

/// Not every colon starts a command: a term may go on with one, before a type or in `:=`.
bool breaks_off_item(std::string_view line) {
  return line.empty() || prompt_command_for(first_word_of(line)) != nullptr;
}

} // namespace

std::string_view trimmed(std::string_view line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
  return line.substr(0, line.find_last_not_of(" \t\r") + 1);
}

std::string_view first_word_of(std::string_view line) {
  return line.substr(0, line.find_first_of(" \t"));
}

TypedLines::TypedLines(const Prompt& prompt)
    : prompt_(prompt), editor_([&prompt](std::string_view before, std::string_view word) {
        return completions_at(prompt, trimmed(before), word);
      }),
      is_interactive_(is_terminal(STDIN_FILENO)) {}

std::optional<std::string> TypedLines::next(const std::string& shown) {
  ++number_;
  if (!put_back_.empty()) {
    std::string line = std::move(put_back_.front());
    put_back_.pop_front();
    return line;
  }
  std::optional<std::string> line = editor_.read_line(shown);
  if (is_interactive_ && (!line || is_interrupted())) write_standard_output("\n");
  return line;
}

std::optional<std::string> TypedLines::finish_item(const std::string& start) {
  // Lines that were put back have been searched for an end already.
  if (!put_back_.empty()) return start;

  const ReadOptions options = prompt_.session().read_options({});
  std::deque<std::string> more;
  std::string text = start;
  std::ptrdiff_t open_brackets = brackets_opened_in(start);
  // A long text is not parsed again for each line while it plainly has a bracket open.
  constexpr std::size_t long_text = 4096;
  while ((text.size() > long_text && open_brackets > 0 && !more.empty()) ||
         is_unfinished(text, options, prompt_.definitions())) {
    const std::string line = next("  ... ").value_or("");
    if (is_interrupted()) return std::nullopt;
    more.push_back(line);
    if (breaks_off_item(trimmed(line))) {
      // The item was never finished. In a script its first line was probably just wrong, so the
      // later ones each count for themselves.
      if (is_interactive_) more.erase(more.begin(), more.end() - 1);
      else text = start;
      number_ -= more.size();
      put_back_ = std::move(more);
      break;
    }
    text += '\n' + line;
    open_brackets += brackets_opened_in(line);
  }
  return text;
}

} // namespace codb
