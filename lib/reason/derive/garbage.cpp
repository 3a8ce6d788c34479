#include "reason/derive/search.hpp"

#include "base/text.hpp"

#include <functional>

// The part of Search that lets a long derivation run in bounded memory. Only backtracking shortens
// its stacks, so now and then they are compacted, between two premises: first the stacks, then the
// trail, and last the unknowns and nodes that all those still lead to.
//
// That alone does not do for small-step semantics, where each step leaves choice points that would
// all fail, but only to try them could show it. So the oldest are forgotten, and if the search does
// come back for them, its client starts again.
namespace codb::derive {
namespace {

/// A search that holds less is never interrupted.
constexpr std::size_t bytes_before_compacting = std::size_t{128} << 20U;

/// Adds a pointer to a part of each entry.
template <class Mark> void add_marks(std::vector<Mark*>& marks, auto& entries, auto part_of) {
  for (auto& entry : entries) marks.push_back(&std::invoke(part_of, entry));
}

template <class Mark> std::vector<Mark*> marks_in(auto& entries, auto part_of) {
  std::vector<Mark*> marks;
  add_marks(marks, entries, part_of);
  return marks;
}

/// Adds entries `first` to `end` of an array to the `kept` ones at its start.
template <class T>
void slide_down(Buffer<T>& entries, std::size_t first, std::size_t end, std::uint32_t& kept) {
  for (std::size_t at = first; at < end; ++at) entries[kept++] = entries[at];
}

} // namespace

void Search::collect_garbage(Forgets forgets) {
  assert(!keeps_record_ && !is_under_way_);
  forgets_ = forgets;
  unknowns_.drop_spare_tokens();
  collector_.emplace(unknowns_.store(), bytes_before_compacting);
}

std::size_t Search::bytes_on_stacks() const {
  constexpr std::size_t bytes_per_entry = 32;
  const Unifier::Mark unifier = unifier_.mark();
  const Conditions::Mark conditions = conditions_.mark();
  const std::size_t entries = unifier.unknowns.unknowns + unifier.unknowns.solved +
                              unifier.binders + unifier.postponed.watches +
                              conditions.suspended.watches + conditions.terms +
                              index_.mark().changes;
  return entries * bytes_per_entry + frames_.size() * sizeof(RuleFrame) +
         (slots_.size() + saved_arguments_.size() + call_arguments_.size()) * sizeof(Term) +
         choices_.size() * sizeof(ChoicePoint) + calls_.size() * sizeof(Call) +
         exits_.size() * sizeof(Exit);
}

/// A quick lower bound, which is large in a deep recursion: the frames that are yet to be resumed,
/// each with about one call, and what waits.
std::size_t Search::bytes_surely_alive() const {
  constexpr std::size_t bytes_per_waiting = 160;
  std::size_t bytes = waiting() * bytes_per_waiting;
  for (std::uint32_t at = state_.rest.frame; at != no_frame; at = frames_[at].caller.frame)
    bytes += sizeof(RuleFrame) + sizeof(Call) + frames_[at].clause->scope.size() * sizeof(Term);
  return bytes;
}

void Search::make_room() {
  // Memory would run out long before, if frames were not dropped.
  constexpr std::uint32_t deepest = 4'000'000'000;
  if (state_.depth > deepest)
    throw Failure(Reason::size_limit, join("derivation depth limit of ", deepest, " reached"));
  // Choice points are alive too, unless they can be forgotten. That is a gamble, so it is left
  // late.
  const std::size_t held = bytes_held();
  const bool would_forget = forgets_ == Forgets::calls_and_choices &&
                            (choices_kept_ > 0 || held >= 2 * bytes_before_compacting);
  const std::size_t chosen = would_forget ? 0 : choices_.size() * sizeof(ChoicePoint);
  if (bytes_surely_alive() + chosen > held / 16 && collector_->put_off()) return;
  if (choices_kept_ == 0) {
    compact();
    choices_kept_ = choices_worth_keeping();
    if (choices_kept_ == 0) return;
  }
  if (choices_.size() - 1 > choices_kept_)
    forget_choices(static_cast<std::uint32_t>(choices_.size()) - 1 - choices_kept_);
  compact();
}

/// 0 for all. To start again doubles the time, so none are forgotten until memory is at stake.
std::uint32_t Search::choices_worth_keeping() const {
  constexpr std::size_t fewest = 8;
  constexpr std::size_t most = 256;
  if (forgets_ != Forgets::calls_and_choices) return 0;
  const std::size_t count = std::min(most, choices_.size() / 8);
  if (collector_->is_stressed()) return static_cast<std::uint32_t>(count);
  const bool is_much = bytes_held() > collector_->patience() / 4 * 3;
  return is_much && count >= fewest ? static_cast<std::uint32_t>(count) : 0;
}

/// The oldest, apart from the one for `restart`.
void Search::forget_choices(std::uint32_t count) {
  has_forgotten_choices_ = true;
  const auto lowered = [&](std::uint32_t size) {
    return size > count ? size - count : std::min(size, 1U);
  };
  const std::uint32_t first_argument = choices_[1 + count].first_argument;
  std::uint32_t kept = 0;
  slide_down(saved_arguments_, first_argument, saved_arguments_.size(), kept);
  saved_arguments_.truncate(kept);
  kept = 1;
  slide_down(choices_, 1 + count, choices_.size(), kept);
  choices_.truncate(kept);
  for (std::size_t at = 1; at < kept; ++at) choices_[at].first_argument -= first_argument;
  for (Call& call : calls_) call.choices = lowered(call.choices);
  kept = 0;
  for (Exit exit : exits_) {
    exit.choices = lowered(exit.choices);
    if (exit.choices > 1) exits_[kept++] = exit;
  }
  exits_.truncate(kept);
}

void Search::compact() {
  compact_frames();
  compact_calls();
  compact_hypotheses();
  conditions_.compact(marks_in<Conditions::Mark>(choices_, &ChoicePoint::conditions));
  unifier_.compact(marks_in<Unifier::Mark>(choices_, &ChoicePoint::unifier));

  auto marks = marks_in<Unknowns::Mark>(
      choices_, [](ChoicePoint& choice) -> auto& { return choice.unifier.unknowns; });
  add_marks(marks, calls_, &Call::unknowns);
  add_marks(marks, exits_, &Exit::unknowns);
  const std::size_t unknowns = unknowns_.mark().unknowns;
  Survivors alive(0, unknowns);
  conditions_.suspensions().keep_watched(alive);
  unifier_.postponed().keep_watched(alive);
  renumber_changes(unknowns_.compact_trail(marks, alive));

  // The client holds those that were there at the start, so they must keep their numbers.
  for (std::uint32_t at = 0; at < choices_[0].unifier.unknowns.unknowns; ++at) alive.keep(at);
  const auto show_all_roots = [&](Compaction& compaction) {
    show_roots(compaction);
    if (compaction.is_swept()) unknowns_.renumber(compaction, alive);
    else unknowns_.keep_reachable(compaction, alive);
  };
  if (!collector_->collect(show_all_roots, [&] { return bytes_on_stacks(); })) return;
  for (Unknowns::Mark* mark : marks) mark->unknowns = alive.new_number(mark->unknowns);
  conditions_.suspensions().renumber_unknowns(alive);
  unifier_.renumber_unknowns(alive, unknowns);
}

/// Keeps the frames that the search, or one of its choice points, has yet to come back to.
void Search::compact_frames() {
  Survivors frames(1, frames_.size());
  const auto keep = [&](const State& state) {
    for (std::uint32_t at = state.rest.frame; at != no_frame && frames.keep(at);)
      at = frames_[at].caller.frame;
  };
  keep(state_);
  for (const ChoicePoint& choice : choices_) keep(choice.state);
  frames.close();
  frames.compact(frames_);

  const auto renumber = [&](Continuation& rest) {
    if (rest.frame != no_frame) rest.frame = frames.new_number(rest.frame);
  };
  std::uint32_t slots = 0;
  for (RuleFrame& frame : frames_) {
    renumber(frame.caller);
    const std::size_t first = std::exchange(frame.first_slot, slots);
    slide_down(slots_, first, first + frame.clause->scope.size(), slots);
  }
  slots_.truncate(slots);
  renumber(state_.rest);
  for (ChoicePoint& choice : choices_) {
    renumber(choice.state.rest);
    const std::uint32_t count = frames.new_number(choice.live.frames);
    choice.live = {count, count < frames_.size() ? frames_[count].first_slot : slots};
  }
}

/// A last premise ends when its conclusion does. With no choice point between them, one call can
/// stand for both, except that it may not know when only the inner one is needless to resume.
bool Search::may_merge_with_outer(const Call& call) const {
  const Call& outer = calls_[call.outer];
  return forgets_ != Forgets::nothing && call.is_last_premise && call.choices == outer.choices &&
         call.is_moot == outer.is_moot;
}

void Search::compact_calls() {
  Survivors reached(1, calls_.size());
  Survivors calls(1, calls_.size());
  const auto reach_from = [&](std::uint32_t at) {
    while (reached.keep(at)) at = calls_[at].outer;
  };
  reach_from(state_.call);
  for (const ChoicePoint& choice : choices_) reach_from(choice.state.call);
  for (const Exit& exit : exits_) {
    reach_from(exit.call);
    calls.keep(exit.call);
  }

  Buffer<std::uint32_t> places(calls_.size(), 0); // a merged call has that of its outer one
  reached.for_each([&](std::uint32_t at) {
    if (!may_merge_with_outer(calls_[at])) calls.keep(at);
  });
  calls.close();
  std::uint32_t arguments = 0;
  std::uint32_t end_before = 0;
  for (std::uint32_t at = 1; at < calls_.size(); ++at) {
    Call call = calls_[at];
    const std::uint32_t first = std::exchange(end_before, call.end_of_arguments);
    if (calls.has(at)) {
      slide_down(call_arguments_, first, call.end_of_arguments, arguments);
      call.end_of_arguments = arguments;
      call.outer = places[call.outer];
      places[at] = calls.new_number(at);
      calls_[places[at]] = call;
    } else if (reached.has(at)) {
      places[at] = places[call.outer];
      calls_[places[at]].stands_for_more = true;
    }
  }
  calls_.truncate(1 + calls.kept());
  call_arguments_.truncate(arguments);

  state_.call = places[state_.call];
  for (Exit& exit : exits_) exit.call = places[exit.call];
  for (ChoicePoint& choice : choices_) {
    choice.state.call = places[choice.state.call];
    choice.calls = calls.new_number(choice.calls);
  }
}

void Search::compact_hypotheses() {
  auto marks = marks_in<ClauseIndex::Mark>(choices_, &ChoicePoint::hypotheses);
  add_marks(marks, exits_, &Exit::hypotheses);
  const Survivors entries = index_.compact(marks);
  for (ChoicePoint& choice : choices_) {
    for (Place* place : {&choice.clause, &choice.cursor.alike, &choice.cursor.loose})
      ClauseIndex::renumber(*place, entries);
  }
}

void Search::renumber_changes(const Survivors& changes) {
  conditions_.suspensions().renumber_changes(changes);
  unifier_.postponed().renumber_changes(changes);
  for (ChoicePoint& choice : choices_) {
    for (SuspensionsMark* mark : {&choice.conditions.suspended, &choice.unifier.postponed})
      mark->changes_seen = changes.new_number(mark->changes_seen);
  }
  last_outer_change_ = 0;
}

void Search::show_roots(Compaction& compaction) {
  for (Buffer<OpenedTerm>* terms : {&slots_, &saved_arguments_}) {
    for (OpenedTerm& term : *terms) {
      compaction.visit(term.node);
      compaction.visit(term.thinning);
    }
  }
  compaction.visit_each(call_arguments_);
  single_steps_.forget();
  instantiator_.show_roots(compaction);
  index_.show_roots(compaction);
  conditions_.show_roots(compaction);
  unifier_.show_roots(compaction);
}

/// Drops each hypothesis that was assumed and discharged with no mark in between.
Survivors ClauseIndex::compact(std::span<Mark*> marks) {
  std::ranges::sort(marks, {}, [](const Mark* mark) { return mark->changes; });
  const Mark start = *marks.front();
  Buffer<bool> is_spent(entries_.size() + 1, false); // by place
  std::size_t newest = start.entries;
  std::size_t stretch = 0;
  for (std::size_t at = start.changes; at < changes_.size(); ++at) {
    while (stretch + 1 < marks.size() && marks[stretch + 1]->changes <= at) ++stretch;
    const auto place = static_cast<std::size_t>(changes_[at]);
    if (place > newest) newest = place;
    else is_spent[place] = place > marks[stretch]->entries;
  }
  Survivors entries(start.entries + 1, entries_.size() + 1); // likewise
  Survivors changes(start.changes, changes_.size());
  for (std::uint32_t at = start.changes; at < changes_.size(); ++at) {
    const auto place = static_cast<std::uint32_t>(changes_[at]);
    if (is_spent[place]) continue;
    changes.keep(at);
    entries.keep(place);
  }
  entries.close();
  changes.close();
  std::size_t kept = start.entries;
  entries.for_each([&](std::uint32_t place) { entries_[kept++] = entries_[place - 1]; });
  entries_.truncate(kept);
  changes.compact(changes_);
  renumber_places(entries);
  for (Mark* mark : marks)
    *mark = {entries.new_number(mark->entries + 1) - 1, changes.new_number(mark->changes)};
  return entries;
}

void ClauseIndex::renumber_places(const Survivors& entries) {
  for (Candidate& entry : entries_) {
    for (Place* place : {&entry.older, &entry.older_alike, &entry.below}) renumber(*place, entries);
  }
  for (Heads& heads : heads_) {
    renumber(heads.all, entries);
    renumber(heads.loose, entries);
  }
  for (Place& place : changes_) renumber(place, entries);
  renumber(top_, entries);
  HashMap<Likeness, Place> alike;
  for (auto [likeness, place] : alike_.entries()) {
    renumber(place, entries);
    if (place != Place::none) alike.find_or_add(likeness, place);
  }
  alike_ = std::move(alike);
}

void Conditions::compact(std::span<Mark* const> marks) {
  using Priority = Suspensions<Suspended>::Priority;
  auto of_suspended =
      marks_in<SuspensionsMark>(marks, [](Mark* mark) -> auto& { return mark->suspended; });
  suspended_.compact(of_suspended);
  Survivors terms(0, terms_.size());
  suspended_.for_each([&](const Suspended& condition, Priority) {
    for (std::uint32_t at = 0; at < terms_of(condition.posed).size(); ++at)
      terms.keep(condition.posed.first_term + at);
  });
  terms.close();
  terms.compact(terms_);
  suspended_.for_each([&](Suspended& condition, Priority& priority) {
    priority = condition.posed.first_term = terms.new_number(condition.posed.first_term);
  });
  for (Mark* mark : marks) mark->terms = terms.new_number(mark->terms);
}

void Conditions::show_roots(Compaction& compaction) {
  compaction.visit_each(terms_);
  suspended_.for_each([&](Suspended& condition, auto) {
    compaction.visit(condition.rest.left);
    compaction.visit(condition.rest.right);
  });
  equations_.show_roots(compaction);
}

} // namespace codb::derive
