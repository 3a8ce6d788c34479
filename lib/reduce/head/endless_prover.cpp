#include "reduce/head/endless_prover.hpp"

#include "reduce/lazy/spines.hpp"
#include "term/lambda.hpp"

namespace codb {

EndlessProver::EndlessProver(Store& store, Term term)
    : store_(store), reducer_(store, steps_), wildcards_(store, reducer_) {
  if (store.has_spine(term.node)) term = lazy::hide_spines(store, term);
  places_.find_or_add(term.node, 0);
  supports_.push(term.thinning.kept());
}

void EndlessProver::advance_to(Work total) {
  while (explored_ < places_.size() && work_done() < total &&
         reducer_.can_afford(term_at(explored_), total)) {
    explore(explored_++);
  }
  // The test for a cycle goes through the whole graph, so it waits until that has grown by a
  // quarter.
  const bool is_last_search = explored_ == places_.size() && needs_.size() > needs_checked_;
  if (!is_last_search && needs_.size() <= needs_checked_ + needs_checked_ / 4) return;
  needs_checked_ = needs_.size();
  if (has_cycle()) {
    throw Failure(Reason::loops,
                  join("the term loops: its unfolding contains itself, so it has no normal form",
                       Advice::depth_shows_start));
  }
}

void EndlessProver::explore(Place place) {
  constexpr Work most_work = 1000;
  constexpr std::size_t most_arguments_generalised = 16;
  HeadForm form(store_, term_at(place));
  const Work end = work_done() + most_work;
  arguments_passed_ += form.argument_count();
  if (form.is_at_self_application() && form.argument_count() <= most_arguments_generalised) {
    add_generalised_calls(place, form);
  }
  for (bool has_moved = false; form.progress() == HeadForm::Progress::under_way; has_moved = true) {
    const bool stops_here =
        has_moved && (work_done() >= end || (form.is_at_self_application() &&
                                             form.argument_count() <= most_arguments_generalised));
    if (stops_here) return add_need(place, form.body(store_));
    reducer_.step(form);
  }
  if (form.progress() == HeadForm::Progress::unsolvable) {
    throw Failure(
        Reason::loops,
        join("the term loops: a part of it reduces to itself, perhaps with more arguments",
             Advice::depth_shows_rest));
  }
  for (std::size_t at = 0; at < form.argument_count(); ++at) {
    if (wildcards_.needs_argument(form.head().node, at)) add_need(place, form.argument(at));
  }
}

/// The function that recurses is within the first argument, or else it is the second.
void EndlessProver::add_generalised_calls(Place place, const HeadForm& call) {
  for (std::size_t kept = 1; kept <= 2 && kept < call.argument_count(); ++kept) {
    for (const bool keeps_shapes : {false, true}) {
      Term generalised = call.prefix(store_, kept);
      for (std::size_t at = kept; at < call.argument_count(); ++at) {
        Term argument = call.argument(at);
        if (argument.node != NodeId::variable) {
          argument = closed(keeps_shapes ? wildcards_.for_term(argument) : wildcards_.any(),
                            argument.scope());
        }
        generalised = app(store_, generalised, argument);
      }
      if (generalised.node != call.body(store_).node) add_need(place, generalised);
    }
  }
}

void EndlessProver::add_need(Place place, Term needed) {
  if (!store_.has_beta_redex(needed.node)) return;
  supports_.make_room(1);
  const Place found = places_.find_or_add(needed.node, places_.size());
  if (found == supports_.size()) supports_.push(needed.thinning.kept());
  needs_.push({place, found});
}

/// Takes away the terms that nothing needs, until there are none. What is left has a cycle.
bool EndlessProver::has_cycle() const {
  Buffer<std::uint32_t> needed_by(places_.size(), 0);
  for (const Need& need : needs_) ++needed_by[need.needed];
  Buffer<Place> unneeded;
  if (needed_by[0] == 0) unneeded.push(0);
  std::size_t needs_left = needs_.size();
  while (!unneeded.empty()) {
    for (const Need& need : std::ranges::equal_range(needs_, unneeded.pop(), {}, &Need::of)) {
      --needs_left;
      if (--needed_by[need.needed] == 0) unneeded.push(need.needed);
    }
  }
  return needs_left > 0;
}

void refuse_if_endless(Store& store, Term term, Work work) {
  try {
    EndlessProver(store, term).advance_to(work);
  } catch (const OutOfMemory&) {
    // Then there is no proof.
  }
}

} // namespace codb
