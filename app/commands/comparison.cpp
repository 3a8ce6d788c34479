#include "app/commands/comparison.hpp"

#include "base/text.hpp"

namespace codb {

void show_tally(const Totals& totals, std::string_view noun, std::string_view good,
                std::string_view bad, std::string_view advice) {
  std::string text = join("codb: ", counted(totals.total(), noun), ": ",
                          totals.count(Outcome::success), ' ', good);
  const auto add = [&](Outcome outcome, std::string_view word) {
    if (totals.count(outcome) > 0) text += join(", ", totals.count(outcome), ' ', word);
  };
  add(Outcome::different, bad);
  add(Outcome::no_answer, "undecided");
  add(Outcome::bad_input, "with errors");
  write_standard_error(join(text, advice.empty() ? "" : "; ", advice, '\n'));
}

} // namespace codb
