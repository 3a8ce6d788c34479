#include "answer/normalisers/examiner.hpp"

#include "answer/read_back_check.hpp"

namespace codb {
namespace {

/// Without blank ones, or space at their ends.
std::vector<std::string_view> answer_lines(const Transcript& transcript) {
  std::string_view text = transcript.output;
  // What it had half written when it was stopped is no answer.
  if (transcript.ending != Transcript::Ending::finished)
    text = text.substr(0, text.rfind('\n') + 1);
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    constexpr std::string_view blanks = " \t\r";
    if (const std::size_t first = line.find_first_not_of(blanks); first != std::string_view::npos)
      lines.push_back(line.substr(first, line.find_last_not_of(blanks) + 1 - first));
  }
  return lines;
}

} // namespace

Examiner::Examiner(const Session& session, const Normaliser& normaliser)
    : normaliser_(normaliser), readings_{session.read_options({})} {
  // Most programs answer in the form that they were asked in.
  const WriteOptions written = session.write_options();
  const ReadSettings& read = session.settings().read;
  if (!read.from && !read.from_json && written.form != Form::named && is_readable(written.form)) {
    readings_.insert(readings_.begin(), readings_.front());
    readings_.front().form = written.form;
    readings_.front().notations = written.notations;
  }
  for (ReadOptions& options : readings_) {
    options.takes_any_name = true;
    options.loader = &no_files;
  }
}

std::optional<Mistake> Examiner::judge(Store& store, const TrialTerm& trial,
                                       std::string_view line) const {
  Mistake mistake{trial, Mistake::Kind::unreadable, std::string(line)};
  for (const ReadOptions& options : readings_) {
    const std::optional<ParsedItem> item = only_term_in(line, options);
    if (item && item->status == Status::ok) {
      if (is_same_term(store, *item, *trial.scope, trial.result)) return std::nullopt;
      mistake.kind = Mistake::Kind::wrong;
    } else if (mistake.detail.empty()) {
      mistake.detail = item ? item->failure().message().plain() : "it is not one term";
    }
  }
  if (mistake.kind == Mistake::Kind::wrong) mistake.detail.clear();
  return mistake;
}

std::optional<Examiner::Suspicion> Examiner::run(Store& store, std::span<const TrialTerm> trials,
                                                 double patience) {
  std::string input;
  for (const TrialTerm& trial : trials) input.append(trial.text).push_back('\n');
  const Transcript transcript = normaliser_(input, trials.size(), patience);
  const std::vector<std::string_view> lines = answer_lines(transcript);

  std::optional<Mistake> wrong;
  std::size_t right = 0;
  while (right < std::min(lines.size(), trials.size()) &&
         !(wrong = judge(store, trials[right], lines[right])))
    ++right;
  const std::size_t place = std::min(right, trials.size() - 1);
  Mistake mistake = wrong.value_or(Mistake{trials[place], Mistake::Kind::missing});
  if (!wrong && place < lines.size()) mistake.line = lines[place];
  mistake.errors = transcript.errors;

  using Ending = Transcript::Ending;
  const bool has_all = lines.size() >= trials.size();
  if (transcript.ending == Ending::crashed) {
    mistake.kind = Mistake::Kind::crash;
    mistake.detail = transcript.cause;
  } else if (transcript.ending == Ending::hung && !has_all && !wrong) {
    mistake.kind = Mistake::Kind::hang;
  } else if (!wrong && (lines.size() > trials.size() || transcript.ending == Ending::flooded)) {
    mistake.kind = Mistake::Kind::extra;
    if (lines.size() > trials.size()) mistake.detail = lines[trials.size()];
  } else if (!wrong && has_all) {
    return std::nullopt;
  }
  const bool was_cut_short = transcript.ending != Ending::finished && !wrong && !has_all;
  return Suspicion{place, was_cut_short ? place : 0, std::move(mistake)};
}

std::optional<Mistake> Examiner::find_mistake(Store& store, std::span<const TrialTerm> trials,
                                              double patience) {
  if (trials.empty()) return std::nullopt;
  std::optional<Suspicion> suspicion = run(store, trials, patience);
  if (!suspicion) return std::nullopt;
  if (trials.size() == 1) return std::move(suspicion->mistake);
  if (auto alone = find_mistake(store, trials.subspan(suspicion->place, 1), patience)) return alone;

  // In runs that double, since the culprit is most often near, and each hang costs a wait.
  std::span<const TrialTerm> rest = trials.subspan(suspicion->first_suspect);
  for (std::size_t length = 1; !rest.empty(); length *= 2) {
    length = std::min({length, rest.size(), trials.size() / 2});
    if (auto mistake = find_mistake(store, rest.first(length), patience)) return mistake;
    rest = rest.subspan(length);
  }
  // It has answered every term now, so what looked like a hang was only slowness.
  if (suspicion->mistake.kind == Mistake::Kind::hang) return std::nullopt;
  for (const TrialTerm& trial : trials) suspicion->mistake.whole_input.push_back(trial.text);
  return std::move(suspicion->mistake);
}

double Examiner::seconds_for_nothing(double patience) const {
  return normaliser_("", 0, patience).seconds;
}

} // namespace codb
