#include "app/repl/line_editor.hpp"

#include "app/output/terminal.hpp"
#include "app/repl/history_file.hpp"
#include "app/repl/interrupt.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <dlfcn.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

#ifdef CODB_HAS_LIBEDIT
#include <histedit.h>
#endif

namespace codb {
namespace {

std::optional<std::string> read_plain_line(const std::string& prompt) {
  if (is_terminal(STDIN_FILENO)) write_standard_output(prompt);
  std::string line;
  for (int byte = 0; (byte = std::getchar()) != '\n'; line += static_cast<char>(byte)) {
    if (byte != EOF) continue;
    std::clearerr(stdin);
    if (is_interrupted()) return "";
    if (line.empty()) return std::nullopt;
    break;
  }
  return line;
}

} // namespace

#ifdef CODB_HAS_LIBEDIT
namespace {

void* load_libedit() {
  for (const char* name : {"libedit.so.2", "libedit.so.0", "libedit.so", "libedit.3.dylib"}) {
    if (void* library = dlopen(name, RTLD_NOW)) return library;
  }
  return nullptr;
}

// These turn bracketed paste on and off: the terminal marks pasted text, so that a tab in it is not
// taken for a request to complete.
constexpr std::string_view mark_pastes = "\x1b[?2004h";
constexpr std::string_view leave_pastes_unmarked = "\x1b[?2004l";

/// False for a terminal that would just print the escape code. A fatal signal turns it off again.
bool ask_to_mark_pastes() {
  const char* terminal = std::getenv("TERM");
  if (terminal == nullptr || std::string_view(terminal) == "dumb") return false;
  for (const int ending : {SIGHUP, SIGQUIT, SIGTERM}) {
    const auto restore_and_end = [](int number) {
      static_cast<void>(write_all(STDOUT_FILENO, leave_pastes_unmarked));
      std::signal(number, SIG_DFL);
      std::raise(number);
    };
    if (std::signal(ending, restore_and_end) == SIG_IGN) std::signal(ending, SIG_IGN);
  }
  return write_all(STDOUT_FILENO, mark_pastes);
}

bool are_keys_waiting() {
  pollfd keys{STDIN_FILENO, POLLIN, 0};
  return poll(&keys, 1, 0) > 0;
}

std::string common_prefix(const std::vector<std::string>& words) {
  std::string prefix = words.front();
  for (const std::string& word : words)
    prefix.erase(std::ranges::mismatch(prefix, word).in1, prefix.end());
  while (prefix.size() < words.front().size() &&
         is_continuation_byte(words.front()[prefix.size()])) {
    prefix.pop_back();
  }
  return prefix;
}

} // namespace

#define CODB_LIBEDIT(function) reinterpret_cast<decltype(&(function))>(dlsym(library_, #function))

/// libedit's state, and the callbacks that it is given.
class LineEditor::Editing {
public:
  static std::unique_ptr<Editing> start(Completer completer) {
    void* library = load_libedit();
    return library == nullptr ? nullptr : std::make_unique<Editing>(library, std::move(completer));
  }

  Editing(void* library, Completer completer)
      : library_(library), completer_(std::move(completer)) {
    active = this;
    // libedit drops what the locale cannot decode, and terms are UTF-8 whatever the locale is.
    std::setlocale(LC_CTYPE, "");
    if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
    editor_ = CODB_LIBEDIT(el_init)("codb", stdin, stdout, stderr);
    history_ = load_history(history_file().c_str());

    const auto set = CODB_LIBEDIT(el_set);
    set(editor_, EL_EDITOR, "emacs");
    set(editor_, EL_SIGNAL, 1);
    set(editor_, EL_HIST, CODB_LIBEDIT(history), history_);
    set(
        editor_, EL_PROMPT, +[](EditLine*) { return active->prompt_.c_str(); });
    set(
        editor_, EL_ADDFN, "complete", "Complete a name",
        +[](EditLine*, int) { return active->complete(); });
    set(editor_, EL_BIND, "^I", "complete", nullptr);
    set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    set(
        editor_, EL_ADDFN, "paste-start", "Take tabs as spaces",
        +[](EditLine*, int) { return active->note_paste(true); });
    set(
        editor_, EL_ADDFN, "paste-end", "Take tabs as keys",
        +[](EditLine*, int) { return active->note_paste(false); });
    set(editor_, EL_BIND, "\\e[200~", "paste-start", nullptr);
    set(editor_, EL_BIND, "\\e[201~", "paste-end", nullptr);
    are_pastes_marked_ = ask_to_mark_pastes();
  }
  Editing(const Editing&) = delete;
  Editing& operator=(const Editing&) = delete;

  ~Editing() {
    if (are_pastes_marked_) static_cast<void>(write_all(STDOUT_FILENO, leave_pastes_unmarked));
    CODB_LIBEDIT(history_end)(history_);
    CODB_LIBEDIT(el_end)(editor_);
  }

  std::optional<std::string> read_line(const std::string& prompt) {
    prompt_ = prompt;
    int length = 0;
    const char* typed = CODB_LIBEDIT(el_gets)(editor_, &length);
    if (typed == nullptr) {
      CODB_LIBEDIT(el_reset)(editor_);
      is_in_paste_ = false;
      return is_interrupted() ? std::optional<std::string>("") : std::nullopt;
    }
    std::string line = typed;
    if (line.ends_with('\n')) line.pop_back();
    if (!line.empty()) remember(line);
    return line;
  }

private:
  bool tell(History* lines, int operation, auto argument) {
    HistEvent event{};
    return CODB_LIBEDIT(history)(lines, &event, operation, argument) >= 0;
  }

  History* load_history(const char* file) {
    constexpr int lines_kept = 1000;
    History* lines = CODB_LIBEDIT(history_init)();
    tell(lines, H_SETSIZE, lines_kept);
    tell(lines, H_SETUNIQUE, 1);
    tell(lines, H_LOAD, file);
    return lines;
  }

  /// The file gets each line at once, after any that other prompts have added.
  void remember(const std::string& line) {
    tell(history_, H_ENTER, line.c_str());
    update_history_file([&](const char* old, const char* fresh) {
      History* lines = load_history(old);
      const bool is_saved = tell(lines, H_ENTER, line.c_str()) && tell(lines, H_SAVE, fresh);
      CODB_LIBEDIT(history_end)(lines);
      return is_saved;
    });
  }

  unsigned char note_paste(bool starts) {
    is_in_paste_ = starts;
    return CC_NORM;
  }

  unsigned char insert(const std::string& text) {
    CODB_LIBEDIT(el_insertstr)(editor_, text.c_str());
    return CC_REFRESH;
  }

  unsigned char complete() {
    if (is_in_paste_) return insert(" ");
    const LineInfo* line = CODB_LIBEDIT(el_line)(editor_);
    const std::string typed(line->buffer, line->cursor);
    const std::size_t start = typed.find_last_of(" \t()[]{},.;=\\") + 1;
    const std::string word = typed.substr(start);
    const std::vector<std::string> words = completer_(typed.substr(0, start), word);
    // Not every terminal marks a paste. Keys that come all at once are one, or else are typed ahead
    // by someone who knows that the name has only one ending.
    const bool is_clear = words.size() == 1 && word.size() > 1;
    if (words.empty() || (!is_clear && are_keys_waiting())) return insert(" ");
    const std::string added =
        common_prefix(words).substr(word.size()) + (words.size() == 1 ? " " : "");
    if (!added.empty()) return insert(added);
    std::string list;
    for (const std::string& candidate : words) list += candidate + "  ";
    write_standard_output(join('\n', shortened(list, 2000), '\n'));
    return CC_REDISPLAY;
  }

  static inline Editing* active = nullptr; ///< libedit's callbacks are plain functions

  void* library_;
  Completer completer_;
  EditLine* editor_ = nullptr;
  History* history_ = nullptr;
  std::string prompt_;
  bool are_pastes_marked_ = false;
  bool is_in_paste_ = false;
};

#undef CODB_LIBEDIT
#else
class LineEditor::Editing {
public:
  static std::unique_ptr<Editing> start(const Completer&) { return nullptr; }
  std::optional<std::string> read_line(const std::string& prompt) {
    return read_plain_line(prompt);
  }
};
#endif

LineEditor::LineEditor(Completer completer) {
  if (!is_terminal(STDIN_FILENO) || !is_terminal(STDOUT_FILENO)) return;
  editing_ = Editing::start(std::move(completer));
  if (!editing_) write_standard_error("There is no line editing, because libedit was not found.\n");
}

LineEditor::~LineEditor() = default;

std::optional<std::string> LineEditor::read_line(const std::string& prompt) {
  return editing_ ? editing_->read_line(prompt) : read_plain_line(prompt);
}

} // namespace codb
