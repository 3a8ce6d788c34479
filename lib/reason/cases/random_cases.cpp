#include "reason/cases/random_cases.hpp"

namespace codb::cases {

void RandomCases::change_style() {
  constexpr std::array<std::int64_t, 8> spreads{0, 0, 0, 0, 3, 10, 100, 1000};
  run_.order().change_weights(random_);
  spread_ = random_.pick(spreads);
}

void RandomCases::draw(const Request& request, const TakeCase& take,
                       const std::function<Given(Unknowns&)>& prepare) {
  constexpr std::uint32_t most_cases = 8;
  const std::uint64_t allowed = steps_to_allow(request);
  request_ = request;
  run_.order().go_at_random(random_, request.nodes);
  run_.restart();
  given_ = prepare ? prepare(run_.problem().unknowns()) : Given();
  const std::uint32_t wanted = run_.has_steps() ? most_cases : 1; // not just a term's first step
  std::uint32_t taken = 0;
  std::uint64_t last_step = 0;
  for (Ending ending = Ending::starts_again; ending != Ending::enough && taken < wanted;) {
    if (ending == Ending::starts_again) {
      run_.order().restart();
      run_.give(given_);
      run_.allow(allowed);
      last_step = steps() + allowed;
    }
    const Verdict verdict = steps() < last_step ? run_.next() : Verdict::fails;
    if (verdict == Verdict::fails) break;
    if (verdict == Verdict::holds || verdict == Verdict::undecided) ending = take_derivation(take);
    else ending = take(run_.problem().images(), verdict) ? Ending::taken : Ending::enough;
    if (ending == Ending::starts_again) run_.restart();
    else if (ending != Ending::no_case) ++taken;
  }
  if (!prepare) run_.order().note_outcome(taken > 0);
  if (taken > 0) {
    failures_ = 0;
    steps_of_late_ = std::max(steps_of_late_ - steps_of_late_ / 8, steps() + allowed - last_step);
  } else if (++failures_ % failures_for_each_style == 0 && !prepare) {
    change_style();
  }
}

/// Mostly few, but ever more now and then while attempts fail, in the way of Luby's restarts: 1, 2,
/// 1, 4, 1, 2, 1, 8 times the usual.
std::uint64_t RandomCases::steps_to_allow(const Request& request) const {
  const std::uint64_t usual = 60 + 8 * std::uint64_t{request.nodes};
  const auto doublings = failures_ < failures_for_each_style ? 0 : std::countr_zero(failures_);
  return std::min(request.most_steps, std::max(usual, steps_of_late_) << std::min(doublings, 20));
}

/// Fills the blanks of the derivation that has just been found.
RandomCases::Ending RandomCases::take_derivation(const TakeCase& take) {
  Blanks& blanks = run_.blanks();
  numbers_.clear();
  values_.clear();
  for (run_.find_blanks(); !blanks.all().empty(); run_.find_blanks()) {
    if (blanks.largest_size() > request_.size) return Ending::enough;
    std::size_t image = 0;
    for (const Blank& blank : blanks.all()) {
      if (!run_.problem().unknowns().is_open(blank.unknown)) continue;
      if (std::exchange(image, blank.image) != blank.image) {
        if (auto given = run_.reason_to_start_again(blank, given_)) {
          given_ = std::move(*given);
          return Ending::starts_again;
        }
      }
      const Verdict verdict = fill_at_random(blank);
      if (verdict == Verdict::fails) return Ending::no_case;
      if (verdict != Verdict::holds)
        return take(run_.problem().images(), verdict) ? Ending::taken : Ending::enough;
    }
  }
  if (blanks.largest_size() > request_.size) return Ending::enough;
  const Verdict verdict = run_.conclude();
  if (verdict == Verdict::fails) return Ending::no_case;
  return take(blanks.images(), verdict) ? Ending::taken : Ending::enough;
}

/// Tries values until the conditions that wait for this blank accept one.
Verdict RandomCases::fill_at_random(const Blank& blank) {
  const Sort sort = blank.kind.result;
  const std::uint32_t most_refusals = is_data(sort) ? 32 : 6;
  const derive::Search::Checkpoint before = run_.search().checkpoint();
  for (std::uint32_t refusals = 0; refusals < most_refusals; ++refusals) {
    const std::optional<Term> value =
        is_data(sort) ? closed(store_.add_datum(random_datum(sort, refusals)), 0)
                      : random_term(blank);
    if (!value) break;
    const Verdict verdict = run_.fill(blank, *value);
    if (verdict == Verdict::fails) {
      run_.search().undo(before);
      continue;
    }
    if (!is_data(sort)) values_.emplace_back(blank.kind, *value);
    else if (sort != Sort::string) numbers_.push(std::get<std::int64_t>(store_.datum(value->node)));
    return verdict;
  }
  return Verdict::fails;
}

std::optional<Term> RandomCases::random_term(const Blank& blank) {
  if (!values_.empty() && random_.one_in(6)) {
    const auto& [kind, value] = random_.pick(values_);
    if (kind == blank.kind) return value;
  }
  Blanks& blanks = run_.blanks();
  const std::uint64_t size = blanks.size_of(blank.image);
  // A blank inside a term shares what the derivation has left; one that is a whole term has it all.
  const std::uint64_t wanted = std::min<std::uint64_t>(request_.nodes + 2, request_.size);
  std::uint64_t room = size < wanted ? wanted - size : 0;
  if (size > 1) room = 2 * room / (blanks.all().size() + 1) + (size + 2 < request_.size ? 2 : 0);
  const auto nodes = static_cast<std::uint32_t>(1 + random_.below(room + 1));
  return terms_.random_term(store_, random_, {}, blank.kind, nodes);
}

Datum RandomCases::random_datum(Sort sort, std::uint32_t refusals) {
  if (sort == Sort::string) return terms_.random_datum(random_, sort);
  if (!numbers_.empty() && random_.one_in(refusals == 0 ? 4 : 2)) return number_near_others(sort);
  if (spread_ == 0 || random_.one_in(4)) return terms_.random_datum(random_, sort);
  const std::int64_t number = random_.below(spread_ + 1);
  return sort == Sort::integer && random_.one_in(4) ? -number : number;
}

/// Conditions mostly relate a number to those of the same case: equal, beyond them, or between two.
std::int64_t RandomCases::number_near_others(Sort sort) {
  constexpr std::int64_t far = INT64_MAX / 4; // so nothing here overflows
  const std::int64_t one =
      std::clamp(random_.one_in(2) ? numbers_.back() : random_.pick(numbers_), -far, far);
  const std::int64_t other = std::clamp(random_.pick(numbers_), -far, far);
  const std::int64_t step = 1 + random_.below(1 + spread_ / 4);
  const std::array choices{one,         one,         one + step, one - step,       one + step,
                           one + other, one - other, -one,       (one + other) / 2};
  const std::int64_t number = random_.pick(choices);
  return sort == Sort::natural ? std::abs(number) : number;
}

} // namespace codb::cases
