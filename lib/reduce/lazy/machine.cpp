#include "reduce/lazy/machine.hpp"

namespace codb::lazy {
namespace {

constexpr Word largest_grant = 1U << 16U;
constexpr std::size_t deepest_stack = UINT32_MAX / 8;

} // namespace

Machine::Machine(const Store& store, Term term, Budget& steps, Collection collection)
    : steps_(steps), collection_(collection), program_(store), compiler_(store, program_),
      heap_(program_) {
  restart(term);
}

void Machine::restart(Term term) {
  heap_.clear();
  roots_ = {};
  meter_.left = granted_ = 0;
  roots_.frames.push({null_ref, 0});
  const CodeAddress root = compiler_.add_root(term);
  make_constants();
  reserve(2);
  roots_.current = heap_.add_leaf(root, 0);
}

Stop Machine::resume(Stop stop, Work pause_at) {
  was_brief_ = false;
  for (; stop != Stop::value && stop != Stop::question; stop = execute()) {
    if (stop == Stop::black_hole) {
      throw Failure(Reason::loops, "the term loops: a value is needed to compute itself");
    }
    if (stop == Stop::no_room) {
      refill(meter_.needed);
    } else if (heap_.object(roots_.current)[0] == external_) {
      const Ref value = shared(supply_());
      heap_.redirect(std::exchange(roots_.current, value), value);
    } else {
      work_ += compiler_.compile(heap_.object(roots_.current)[0]);
      make_constants();
    }
    if (work_ >= pause_at) return Stop::no_room;
  }
  return stop;
}

void Machine::make_constants() {
  reserve(heap_.room_for_new_constants());
  heap_.add_new_constants();
}

void Machine::settle() {
  const Cost spent = granted_ - meter_.left;
  granted_ = meter_.left;
  work_ += room_in(spent);
  steps_.add_steps(steps_in(spent));
  const std::uint64_t conditions = std::exchange(meter_.conditions, 0);
  if (steps_in(spent) == 0) steps_.add_conditions(conditions);
}

void Machine::refill(Word needed) {
  settle();
  check_budget();
  if (work_ >= native_from_) {
    native_from_ = UINT64_MAX;
    native_ = Native::start(program_);
  }
  Word grant = needed;
  if (collection_ == Collection::always) {
    if (++refills_ % 4 == 0) heap_.collect_everything(roots_, needed);
    else if (refills_ % 8 == 2) heap_.make_everything_young(roots_, needed);
    else heap_.collect(roots_, needed);
  } else {
    if (heap_.room() < needed || heap_.is_nearly_full()) heap_.collect(roots_, needed);
    // Small at first, so that a small term needs only small stacks.
    const auto earned = static_cast<Word>(std::min<Work>(work_ / 4 + 256, largest_grant));
    grant = std::max(needed, std::min(heap_.room(), earned));
  }
  if (roots_.stack.size() > deepest_stack) {
    throw OutOfMemory("memory limit of 2G of waiting arguments reached");
  }
  roots_.stack.make_room(grant);
  roots_.frames.make_room(grant);
  // The steps count down from the top of their half, so they never borrow from the room.
  meter_.left = granted_ = cost_of(grant, UINT32_MAX);
}

} // namespace codb::lazy
