#include "reason/cases/small_cases.hpp"

namespace codb::cases {
namespace {

Datum nth_datum(Sort sort, std::uint32_t place) {
  constexpr std::uint32_t letters = 3;
  if (sort == Sort::string)
    return std::string(1 + place / letters, static_cast<char>('a' + place % letters));
  if (sort == Sort::natural) return std::int64_t{place};
  const std::int64_t magnitude = (std::int64_t{place} + 1) / 2;
  return place % 2 == 1 ? magnitude : -magnitude;
}

} // namespace

bool SmallCases::list(const Bound& bound, const Given& given, const TakeCase& take) {
  bound_ = bound;
  given_ = &given;
  take_ = &take;
  has_delegated_ = has_left_one_open_ = false;
  last_step_ = steps() + bound.steps;
  // To check a known term builds nothing, so only a bound on depth stops a rule that never ends.
  const std::uint64_t depth =
      bound.nodes ? 8 + 4 * std::uint64_t{*bound.nodes} : 1000 + 100 * bound.size;
  if (bound.nodes) {
    run_.order().go_in_order(*bound.nodes);
  } else {
    run_.order().go_in_order([this] {
      run_.blanks().find();
      return run_.search().was_cut() || run_.blanks().largest_size() > bound_.size;
    });
  }
  run_.restart(static_cast<std::uint32_t>(std::min<std::uint64_t>(depth, UINT32_MAX)));
  run_.give(given);
  run_.allow(bound.steps);
  while (steps() < last_step_) {
    const Verdict verdict = run_.next();
    if (verdict == Verdict::fails)
      return !run_.was_stopped() && (bound.nodes || !run_.search().was_cut());
    const bool is_derived = verdict == Verdict::holds || verdict == Verdict::undecided;
    if (!(is_derived ? fill_in_every_way() : take(run_.problem().images(), verdict))) break;
  }
  return false;
}

bool SmallCases::fill_in_every_way() {
  spare_ = bound_.most_extra;
  if (bound_.nodes) {
    const std::uint32_t built = run_.order().nodes_built(run_.search().guide_mark());
    spare_ = std::min(spare_, *bound_.nodes - std::min(built, *bound_.nodes));
  }
  dials_.clear();
  if (!go_deeper(0)) return false;
  while (!dials_.empty()) {
    if (steps() >= last_step_) return false;
    Dial& dial = dials_.back();
    run_.search().undo(dial.before);
    const std::optional<Term> value = next_value(dial);
    if (!value) {
      dials_.pop_back();
      continue;
    }
    const Verdict verdict = run_.fill(dial.blank, *value);
    if (verdict == Verdict::fails) continue;
    const bool goes_on = verdict == Verdict::holds ? go_deeper(dial.spent_before + dial.extra)
                                                   : (*take_)(run_.problem().images(), verdict);
    if (!goes_on) return false;
  }
  return true;
}

/// Adds a dial for the next blank, or else hands over the case.
bool SmallCases::go_deeper(std::uint32_t spent) {
  run_.find_blanks();
  Blanks& blanks = run_.blanks();
  if (blanks.largest_size() > bound_.size) return true;
  if (blanks.all().empty()) {
    const Verdict verdict = run_.conclude();
    return verdict == Verdict::fails || (*take_)(blanks.images(), verdict);
  }
  const Blank& blank = blanks.all().front();
  if (const auto given = run_.reason_to_start_again(blank, *given_)) return delegate(*given);
  const std::uint64_t size = blanks.size_of(blank.image);
  has_left_one_open_ = has_left_one_open_ || size == 1;
  std::uint64_t most_extra = spare_ - spent;
  if (!is_data(blank.kind.result)) most_extra = std::min(most_extra, bound_.size - size);
  else if (!bound_.nodes) most_extra = 0;
  dials_.push_back(
      {blank, run_.search().checkpoint(), spent, static_cast<std::uint32_t>(most_extra)});
  return true;
}

/// The recursion is no deeper than the goal has unknowns.
bool SmallCases::delegate(const Given& given) {
  if (!delegate_) delegate_ = std::make_unique<SmallCases>(store_, goal_, shapes_, terms_);
  Bound bound = bound_;
  bound.steps = last_step_ - std::min(last_step_, steps());
  const std::uint64_t before = delegate_->steps();
  has_delegated_ = true;
  const bool is_complete = delegate_->list(bound, given, *take_);
  has_delegated_ = false;
  run_.steps().add_steps(delegate_->steps() - before);
  return is_complete;
}

std::optional<Term> SmallCases::next_value(Dial& dial) {
  const Kind& kind = dial.blank.kind;
  if (is_data(kind.result) && bound_.nodes) {
    if (dial.number > dial.most_extra) return std::nullopt;
    dial.extra = static_cast<std::uint32_t>(dial.number++);
    return closed(store_.add_datum(nth_datum(kind.result, dial.extra)), 0);
  }
  const auto largest =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(bound_.size, TermEnumerator::size_limit));
  while (dial.least == 0 || dial.number >= terms_.count({}, kind, dial.least + dial.extra)) {
    if (dial.number == 0 && dial.extra == 0) ++dial.least;
    else ++dial.extra;
    dial.number = 0;
    if (dial.extra > dial.most_extra || dial.least + dial.extra > largest) return std::nullopt;
  }
  return terms_.term(store_, {}, kind, dial.least + dial.extra, dial.number++);
}

} // namespace codb::cases
