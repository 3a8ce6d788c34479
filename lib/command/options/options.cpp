#include "command/options/options.hpp"

#include "base/text.hpp"
#include "command/exit_status.hpp"

#include <vector>

namespace codb {

void Options::flag(const std::string& names, const std::string& help, bool& target) {
  action(names, help, [&target] { target = true; });
}

void Options::choice(const std::string& names, const std::string& value_name,
                     const std::string& help, std::span<const std::string_view> words,
                     const std::function<void(std::size_t)>& take) {
  value(names, value_name, help,
        [take, choices = std::vector(words.begin(), words.end())](auto& name, auto& text) {
          take(choice_of(name, text, choices));
        });
}

void Options::path(const std::string& name, const std::string& value_name, const std::string& help,
                   std::string& target) {
  value(name, value_name, help, [&target](auto& option, auto& text) {
    refuse_if(text.empty(), option + ": expected a path, found nothing");
    target = text;
  });
}

std::size_t choice_of(const std::string& option, const std::string& text,
                      std::span<const std::string_view> choices) {
  const auto found = std::ranges::find(choices, text);
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  std::string all; // app/completion/codb.bash reads the choices from this message
  for (const std::string_view choice : choices) all += join(all.empty() ? "" : ", ", choice);
  throw UsageError(join(option, ": expected one of ", all, "; found ", quote(text)));
}

std::string alternatives(std::span<const std::string_view> words, std::string_view default_word) {
  std::string text;
  for (const std::string_view& word : words) {
    if (!text.empty()) text += &word == &words.back() ? " or " : ", ";
    text += join(word, word == default_word ? " (default)" : "");
  }
  return text;
}

} // namespace codb
