#include "reduce/lazy/heap.hpp"

#include "base/budget.hpp"
#include "base/failure.hpp"

namespace codb::lazy {
namespace {

// In words. The nursery starts small, because most terms are, and grows once one is not.
constexpr Word first_place = 2; // after the null reference
constexpr Word smallest_nursery = 1U << 11U;
constexpr Word usual_nursery = 1U << 19U;
constexpr std::size_t most_words = (std::size_t{1} << 31U) - 1;

/// Where `ref` leads once its object is moved, by `move` if that is still to do. Nothing from
/// `limit` up moves.
[[gnu::always_inline]] inline Ref forwarded(Ref ref, Word* from, Ref limit, auto move) {
  for (; ref < limit; ref = from[place_of(ref) + 1]) {
    Word* object = from + place_of(ref);
    if (object[0] == header::indirection) continue;
    if (object[0] != header::moved) {
      object[1] = move(object);
      object[0] = header::moved;
    }
    return read_through(ref, object[1]);
  }
  return ref;
}

/// Copies the live objects below `limit` to the places from `end` on in `to`, where there must be
/// room for them all. It goes breadth first (Cheney's algorithm), which is the quicker.
class Promoter {
public:
  Promoter(const Word* code, Word* from, Ref limit, Word* to, Word end)
      : code_(code), from_(from), to_(to), limit_(limit), scanned_(end), end_(end) {}

  [[nodiscard, gnu::always_inline]] Ref copy(Ref ref) {
    return forwarded(ref, from_, limit_, [this](const Word* object) {
      const Word fields = code_[object[0] + entry::fields];
      Word* target = to_ + end_;
      // Most objects are this small, and copying a little too much costs less than a branch.
      const std::array<Word, eagerly_copied> start{object[0], object[1], object[2], object[3]};
      std::ranges::copy(start, target);
      for (Word at = eagerly_copied; at <= fields; ++at) target[at] = object[at];
      return ref_to(std::exchange(end_, end_ + object_size(fields)));
    });
  }

  /// Copies all that the objects copied so far refer to, and returns where the copies then end.
  [[nodiscard]] Word finish() const {
    Promoter local = *this; // a local copy's members can stay in registers
    for (Word place = scanned_; place < local.end_;) {
      Word* object = local.to_ + place;
      const Word fields = local.code_[object[0] + entry::fields];
      for (Word field = 1; field <= fields; ++field) object[field] = local.copy(object[field]);
      place += object_size(fields);
    }
    return local.end_;
  }

  static constexpr Word eagerly_copied = 4;

private:
  const Word* code_;
  Word* from_;
  Word* to_;
  Ref limit_;
  Word scanned_;
  Word end_;
};

/// Copies every live object to another array. It goes depth first, which leaves the cells of each
/// list together, and so pays for objects that are to last.
class Compactor {
public:
  Compactor(const Word* code, Word* from, Buffer<Word>& to) : code_(code), from_(from), to_(to) {}

  [[nodiscard]] Ref copy(Ref ref) {
    copies_.beat(); // a large heap takes seconds, which must not outlast a time limit
    return forwarded(ref, from_, UINT32_MAX, [this](const Word* object) {
      const Word fields = code_[object[0] + entry::fields];
      const auto place = static_cast<Word>(to_.size());
      Word* target = to_.extend(object_size(fields));
      target[0] = object[0];
      target[1] = object[1];
      for (Word at = 2; at <= fields; ++at) target[at] = object[at];
      for (Word at = fields; at > 0; --at) pending_.push(place + at);
      return ref_to(place);
    });
  }

  /// Copies all that the objects copied so far refer to.
  void finish() {
    while (!pending_.empty()) {
      const Word place = pending_.pop();
      const Ref copied = copy(to_[place]);
      to_[place] = copied;
    }
  }

private:
  const Word* code_;
  Word* from_;
  Buffer<Word>& to_;
  Buffer<Word> pending_; ///< the fields in `to_` that still refer to `from_`
  Pulse copies_;
};

void keep_surviving(const Word* from, const HashMap<Ref, Term>& cached,
                    HashMap<Ref, Term>& survivors) {
  for (Pulse pulse; const auto& [value, term] : cached.entries()) {
    pulse.beat();
    const Word* object = from + place_of(value);
    if (object[0] == header::moved) survivors.find_or_add(shared(object[1]), term);
  }
}

} // namespace

Heap::Heap(BytecodeProgram& program)
    : program_(program), nursery_end_(smallest_nursery), next_free_(first_place) {
  words_.extend(nursery_end_);
  make_null();
}

void Heap::clear() {
  words_.truncate(nursery_end_);
  next_free_ = first_place;
  promotion_ = {};
  updated_.clear();
  constants_made_ = old_constants_ = 0;
  young_cache_ = {};
  old_cache_ = {};
}

/// The null object is forwarded to itself, so the collector needs no test for null.
void Heap::make_null() {
  words_[0] = header::moved;
  words_[1] = null_ref;
}

Ref Heap::add_object(CodeAddress header, std::span<const Ref> fields) {
  const Word size = object_size(static_cast<Word>(fields.size()));
  assert(room() >= size);
  words_[next_free_] = header;
  std::ranges::copy(fields, &words_[next_free_ + 1]);
  return ref_to(std::exchange(next_free_, next_free_ + size));
}

Ref Heap::add_leaf(CodeAddress header, Word payload) {
  assert(room() >= 2);
  words_[next_free_] = header;
  words_[next_free_ + 1] = payload;
  return ref_to(std::exchange(next_free_, next_free_ + 2));
}

void Heap::redirect(Ref thunk, Ref value) {
  object(thunk)[0] = header::indirection;
  object(thunk)[1] = value;
  if (thunk >= first_old()) remember_update(thunk);
}

Word Heap::room_for_new_constants() const {
  return static_cast<Word>(program_.constants().size() - constants_made_) * object_size(2);
}

void Heap::add_new_constants() {
  for (; constants_made_ < program_.constants().size(); ++constants_made_) {
    const Constant& constant = program_.constants()[constants_made_];
    const auto earlier = [&](std::size_t by) {
      return program_.registers()[program_.constants()[constants_made_ - by].home];
    };
    program_.registers()[constant.home] =
        shared(constant.header == header::wide_number
                   ? add_object(constant.header, std::array{earlier(1), earlier(2)})
                   : add_leaf(constant.header, constant.payload));
  }
}

/// The nursery also grows with the roots that each collection must scan, to keep that cost linear.
Word Heap::wanted_nursery(const Roots& roots, Word needed) const {
  const auto scanned = static_cast<Word>(roots.stack.size() - roots.base + roots.held.size());
  const Word least = std::max(needed + first_place + slack, scanned / 4);
  const Word grown = std::max(nursery_end_, std::min(nursery_end_ * 8, usual_nursery));
  return least <= grown ? grown : least * 2;
}

void Heap::collect(Roots& roots, Word needed) {
  if (words_.size() >= full_at_ || wanted_nursery(roots, needed) != nursery_end_) {
    collect_everything(roots, needed);
  } else if (promotion_.is_suspended()) {
    make_everything_young(roots, needed);
  } else {
    collect_nursery(roots);
  }
}

void Heap::collect_nursery(Roots& roots) {
  words_.make_room(next_free_ + Promoter::eagerly_copied);
  Promoter copier(program_.code().begin(), words(), first_old(), words(),
                  static_cast<Word>(words_.size()));
  for (const Ref thunk : updated_) object(thunk)[1] = copier.copy(object(thunk)[1]);
  copy_roots(copier, roots);
  copy_new_constants(copier);
  const std::size_t promoted = copier.finish() - words_.size();
  words_.extend(promoted);
  promotion_.note_minor_collection(promoted);
  keep_surviving(words(), young_cache_, old_cache_);
  young_cache_ = {};
  updated_.clear();
  next_free_ = first_place;
  words_.make_room(slack);
}

void Heap::collect_everything(Roots& roots, Word needed) {
  nursery_end_ = wanted_nursery(roots, needed);
  Buffer<Word> from = std::exchange(words_, {});
  words_.extend(nursery_end_);
  make_null();
  Compactor copier(program_.code().begin(), from.begin(), words_);
  roots.old_stack = 0;
  roots.old_frames = 0;
  copy_roots(copier, roots);
  copier.finish();

  const std::size_t without_constants = words_.size();
  old_constants_ = 0;
  copy_new_constants(copier);
  const std::size_t with_their_roots = words_.size();
  copier.finish();

  old_cache_ = take_surviving_cache(from.begin());
  updated_.clear();
  next_free_ = first_place;

  if (words_.size() - with_their_roots > without_constants) forget_constant_thunks();
  if (words_.size() + std::size_t{nursery_end_} * 4 > most_words / 2) {
    throw OutOfMemory("memory limit of 4G of live closures reached");
  }
  words_.make_room(slack);
  full_at_ = words_.size() * 2 + nursery_end_;
  const std::size_t live = words_.size() - nursery_end_ + size_of_roots(roots);
  promotion_.note_full_collection(live);
  if (live > most_kept_young()) promotion_ = {};
}

/// The copies are made past the end of the array, and then moved back as one.
void Heap::make_everything_young(Roots& roots, Word needed) {
  words_.make_room(words_.size() + Promoter::eagerly_copied);
  Word* const copies = words_.end();
  Promoter copier(program_.code().begin(), words(), UINT32_MAX, copies, first_place);
  roots.old_stack = roots.old_frames = 0;
  copy_roots(copier, roots);
  old_constants_ = 0;
  copy_new_constants(copier);
  const Word end = copier.finish();
  young_cache_ = take_surviving_cache(words());
  std::copy(copies + first_place, copies + end, words() + first_place);
  words_.truncate(std::max(end, nursery_end_));
  updated_.clear();
  roots.old_stack = roots.old_frames = 0;
  old_constants_ = 0;
  next_free_ = end;

  const std::size_t live = end + size_of_roots(roots);
  promotion_.note_collection_without_promotion(live);
  if (live > most_kept_young() || room() < needed) collect_everything(roots, needed);
}

/// What a collection of everything looks at besides the objects, roughly in words.
std::size_t Heap::size_of_roots(const Roots& roots) const {
  constexpr std::size_t for_each_cached = 8;
  return roots.stack.size() + roots.frames.size() + roots.held.size() + constants_made_ +
         (young_cache_.entries().size() + old_cache_.entries().size()) * for_each_cached;
}

Heap::ReadBackCache Heap::take_surviving_cache(const Word* from) {
  ReadBackCache cached;
  keep_surviving(from, std::exchange(young_cache_, {}), cached);
  keep_surviving(from, std::exchange(old_cache_, {}), cached);
  return cached;
}

template <class Copier> void Heap::copy_new_constants(Copier& copier) {
  for (; old_constants_ < constants_made_; ++old_constants_) {
    Ref& home = program_.registers()[program_.constants()[old_constants_].home];
    home = copier.copy(home);
  }
}

template <class Copier> void Heap::copy_roots(Copier& copier, Roots& roots) {
  roots.current = copier.copy(roots.current);
  roots.repeated = copier.copy(roots.repeated);
  for (std::size_t at = roots.old_stack; at < roots.stack.size(); ++at) {
    roots.stack[at] = copier.copy(roots.stack[at]);
  }
  for (std::size_t at = std::max<Word>(roots.old_frames, 1); at < roots.frames.size(); ++at) {
    if (Continuation& frame = roots.frames[at]; frame.has_thunk())
      frame.thunk = copier.copy(frame.thunk);
  }
  if (roots.paused_tree != 0) {
    const Word* paused = &program_.code()[roots.paused_tree];
    Ref* const first = program_.registers().begin() + paused[tree::first_register];
    for (Ref& live : std::span(first, paused[tree::live])) live = copier.copy(live);
  }
  for (Ref& held : roots.held) held = copier.copy(held);
  roots.old_stack = roots.base;
  roots.old_frames = static_cast<Word>(roots.frames.size());
}

/// A constant such as the list of all numbers would keep every element ever used. When constants
/// alone hold most of the heap, they go back to being thunks, to be computed again if wanted.
void Heap::forget_constant_thunks() {
  for (std::size_t at = 0; at < constants_made_; ++at) {
    const Constant& constant = program_.constants()[at];
    if (!program_.is_thunk(constant)) continue;
    program_.registers()[constant.home] = shared(ref_to(words_.size()));
    words_.push(constant.header);
    words_.push(0);
  }
}

void Heap::cache(Ref value, Term term) {
  (value < first_old() ? young_cache_ : old_cache_).find_or_add(value, term);
}

const Term* Heap::find_cached(Ref value) const {
  return (value < first_old() ? young_cache_ : old_cache_).find(value);
}

} // namespace codb::lazy
