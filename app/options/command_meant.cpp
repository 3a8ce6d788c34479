#include "app/options/command_meant.hpp"

#include "base/edit_distance.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace codb {
namespace {

struct Synonym {
  std::string_view word;
  std::string_view command;
};

constexpr auto command_synonyms = std::to_array<Synonym>({
    {"normalise", "nf"},
    {"normalize", "nf"},
    {"normal-form", "nf"},
    {"eval", "nf"},
    {"evaluate", "nf"},
    {"reduce", "nf"},
    {"run", "nf"},
    {"simplify", "nf"},
    {"beta", "nf"},
    {"compute", "nf"},
    {"rewrite", "nf"},
    {"interpret", "nf"},
    {"whnf", "nf --strategy name"},
    {"hnf", "nf --strategy head"},
    {"format", "convert"},
    {"fmt", "convert"},
    {"parse", "convert"},
    {"print", "convert"},
    {"pretty", "convert"},
    {"show", "convert"},
    {"translate", "convert"},
    {"export", "convert"},
    {"substitute", "subst"},
    {"compare", "diff"},
    {"cmp", "diff"},
    {"equal", "diff"},
    {"eq", "diff"},
    {"equivalent", "diff"},
    {"test", "check"},
    {"verify", "check"},
    {"assert", "check"},
    {"grade", "check"},
    {"mark", "check"},
    {"steps", "trace"},
    {"debug", "trace"},
    {"stats", "info"},
    {"size", "info"},
    {"graph", "draw"},
    {"plot", "draw"},
    {"render", "draw"},
    {"shell", "repl"},
    {"interactive", "repl"},
    {"prompt", "repl"},
    {"infer", "type"},
    {"typecheck", "type"},
    {"typeof", "type"},
    {"solve", "unify"},
    {"match", "unify"},
    {"prove", "derive"},
    {"query", "derive"},
    {"confluent", "confluence"},
    {"version", "--version"},
    {"help", "--help"},
});

/// How far `typed` is from `word`, if it is near enough to be a slip or an abbreviation.
std::optional<std::size_t> slips_between(std::string_view typed, std::string_view word) {
  constexpr std::size_t shortest_abbreviation = 4;
  constexpr std::size_t letters_for_each_slip = 4;
  if (typed == word) return 0;
  if (typed.size() >= shortest_abbreviation && word.starts_with(typed)) return 1;
  if (std::equal(typed.begin(), typed.end(), word.rbegin(), word.rend())) return 1;
  const std::size_t allowed = std::min<std::size_t>(word.size() / letters_for_each_slip, 2);
  if (typed.size() > word.size() + allowed) return std::nullopt;
  const std::size_t distance = edit_distance(typed, word);
  return distance <= allowed ? std::optional(distance) : std::nullopt;
}

} // namespace

std::optional<std::string_view> command_meant_by(std::string_view word,
                                                 std::span<const CommandGroup> groups) {
  if (word.starts_with('-') || word.find_first_of("./") != std::string_view::npos)
    return std::nullopt;
  std::string typed(word);
  for (char& letter : typed)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  std::optional<std::string_view> best;
  std::size_t fewest = SIZE_MAX;
  const auto consider = [&](const Synonym& synonym) {
    const std::size_t slips = slips_between(typed, synonym.word).value_or(SIZE_MAX);
    if (slips < fewest) best = synonym.command;
    fewest = std::min(fewest, slips);
  };
  for (const CommandGroup& group : groups) {
    for (const auto& command : group.commands)
      consider({command->help().name, command->help().name});
  }
  std::ranges::for_each(command_synonyms, consider);
  return best;
}

} // namespace codb
