#include "answer/normalisers/against.hpp"
#include "base/text.hpp"

#include <cstdio>

namespace codb {
namespace {

constexpr std::array<std::string_view, 6> mistake_names{"wrong", "unreadable", "missing",
                                                        "extra", "crash",      "hang"};

/// The normaliser's own text may have anything in it.
std::string shown_safely(std::string_view text) {
  constexpr std::size_t longest = 2000;
  return printable(shortened(text, longest));
}

std::string what_it_did(const Mistake& mistake, double patience) {
  std::string line = mistake.line ? shown_safely(*mistake.line) : "nothing";
  std::array<char, 32> seconds{};
  std::snprintf(seconds.data(), seconds.size(), "%g", patience);
  switch (mistake.kind) {
  case Mistake::Kind::unreadable: return join(line, "  -- unreadable: ", printable(mistake.detail));
  case Mistake::Kind::extra:
    return join(line, "  -- and too much more: ", shown_safely(mistake.detail));
  case Mistake::Kind::crash: return join(line, "  -- the command ", mistake.detail);
  case Mistake::Kind::hang:
    return join(line, "  -- the command hangs: it was silent for ", seconds.data(), " s");
  default: return line;
  }
}

/// Each line of `text` after `label`, or after as much space.
void add_labelled(std::string& report, std::string_view label, std::string_view text) {
  constexpr std::size_t column = 10;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    report += join("\n  ", label, std::string(column - label.size(), ' '), printable(line));
    label = {};
  }
}

std::string report_of(const AgainstResult::Failed& failed, double patience) {
  const Mistake& mistake = failed.mistake;
  std::string report = "FAILED: " + failed.term;
  add_labelled(report, "expected:", failed.expected);
  add_labelled(report, "got:", what_it_did(mistake, patience));
  if (mistake.trial.text != failed.term) add_labelled(report, "given as:", mistake.trial.text);
  if (!mistake.whole_input.empty()) {
    constexpr std::size_t most_shown = 8;
    std::string input = join("it is right when given alone, but not in this run of ",
                             counted(mistake.whole_input.size(), "term"), '\n');
    for (std::size_t at = 0; at < std::min(mistake.whole_input.size(), most_shown); ++at)
      input += mistake.whole_input[at] + '\n';
    add_labelled(report, "input:", mistake.whole_input.size() > most_shown ? input + "..." : input);
  }
  add_labelled(report, "stderr:", mistake.errors);
  return report;
}

} // namespace

void write(Reply& reply, const AgainstResult& result) {
  std::string text = join(result.cases > 0 ? "ok: " : "undecided: ", counted(result.cases, "case"));
  if (result.skipped > 0) text += join(", ", result.skipped, " skipped");
  if (result.failed) text = report_of(*result.failed, result.patience);
  if (result.failed || result.cases == 0) {
    reply.response().outcome = result.failed ? Outcome::different : Outcome::no_answer;
    reply.response().reason = text;
  }
  reply.write_line("normaliser", text, [&](JsonObject& record) {
    record.add_boolean("holds", !result.failed && result.cases > 0);
    record.add_number("cases", result.cases);
    record.add_number("skipped", result.skipped);
    if (!result.failed) return;
    const Mistake& mistake = result.failed->mistake;
    record.add_string("mistake", mistake_names.at(static_cast<std::size_t>(mistake.kind)));
    record.add_string("term", result.failed->term);
    record.add_string("given", mistake.trial.text);
    record.add_string("expected", result.failed->expected);
    if (mistake.line) record.add_string("got", *mistake.line);
    else record.add_null("got");
  });
}

} // namespace codb
