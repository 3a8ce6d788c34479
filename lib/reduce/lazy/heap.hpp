#pragma once

#include "reduce/lazy/program.hpp"
#include "reduce/lazy/promotion.hpp"

namespace codb::lazy {

/// What to do with the value being computed: update a thunk, return to a decision tree, or stop and
/// give it to the *driver*, which is the C++ code that runs the machine.
struct Continuation {
  /// A thunk, which is always shared; else a place in a decision tree; or null for the driver.
  Ref thunk;
  Word outer_base; ///< the `Roots::base` to go back to

  [[nodiscard]] static Continuation returning_to(CodeAddress address, Word outer_base) {
    return {ref_to(address), outer_base};
  }
  [[nodiscard]] bool has_thunk() const { return is_shared(thunk); }
  [[nodiscard]] CodeAddress return_address() const { return static_cast<Word>(place_of(thunk)); }
};

/// The machine's registers and stacks. With the constants, they are the collector's roots.
struct Roots {
  Ref current = null_ref;
  CodeAddress paused_tree = 0; ///< if not 0, the instruction to run in place of `current`
  Buffer<Ref> stack;           ///< arguments, the next one on top
  Word base = 0;               ///< those from here up belong to the current object
  Buffer<Continuation> frames; ///< the first has no thunk, and stands for the read-back
  Buffer<Ref> held;            ///< the driver's own references, which the collector updates
  /// A fast path for long results such as Church numerals: the shared neutral value `f`, or null.
  /// Where the machine would stop with `f x`, it counts one *link* of `f (f (f ...))` and goes on
  /// to evaluate `x`.
  Ref repeated = null_ref;

  // How much of each stack is unchanged since the last collection, so that a minor one can skip it.
  Word old_stack = 0;
  Word old_frames = 0;

  /// Takes the top of the stack. What is left below it is no argument of the current object.
  Ref pop() {
    const Ref top = stack.pop();
    base = static_cast<Word>(stack.size());
    old_stack = std::min(old_stack, base);
    return top;
  }
};

/// A generational copying heap: a nursery that fits the cache, then the old objects, in one array.
class Heap {
public:
  explicit Heap(BytecodeProgram& program);

  /// Forgets every object, the constants too.
  void clear();

  [[nodiscard]] Word* words() { return words_.begin(); }
  [[nodiscard]] Word* object(Ref ref) { return &words_[place_of(ref)]; }
  /// The same, past any indirections.
  [[nodiscard]] const Word* value_of(Ref ref) {
    while (object(ref)[0] == header::indirection) ref = object(ref)[1];
    return object(ref);
  }

  /// The nursery is filled upwards from here.
  [[nodiscard]] Word next_free() const { return next_free_; }
  void set_next_free(Word place) { next_free_ = place; }
  [[nodiscard]] Word room() const { return nursery_end_ - next_free_ - slack; }
  [[nodiscard]] bool is_nearly_full() const { return room() < nursery_end_ / 16; }

  /// An object without references. There must be room for its two words.
  [[nodiscard]] Ref add_leaf(CodeAddress header, Word payload);
  /// There must be room for it.
  [[nodiscard]] Ref add_object(CodeAddress header, std::span<const Ref> fields);
  /// Makes a thunk stand for another object.
  void redirect(Ref thunk, Ref value);

  /// References from here up are to old objects.
  [[nodiscard]] Ref first_old() const { return ref_to(nursery_end_); }
  /// The write barrier, for an old thunk that has been updated with a value that may be young.
  void remember_update(Ref thunk) { updated_.push(thunk); }

  [[nodiscard]] Buffer<Ref>& updated() { return updated_; }

  /// Builds the objects of the program's new constants. There must be this much room for them.
  [[nodiscard]] Word room_for_new_constants() const;
  void add_new_constants();

  /// Leaves at least `needed` words of room. After a Failure, the heap can only be destroyed.
  void collect(Roots& roots, Word needed);
  void collect_everything(Roots& roots, Word needed);
  /// Moves every live object to the start of the nursery, if they are few enough.
  void make_everything_young(Roots& roots, Word needed);

  /// A weak cache of the term that each shared value has been read back as, so that a result costs
  /// its size as a graph.
  void cache(Ref value, Term term);
  [[nodiscard]] const Term* find_cached(Ref value) const;

private:
  /// A `match` reads a word past the smallest object.
  static constexpr Word slack = 1;

  using ReadBackCache = HashMap<Ref, Term>;

  void collect_nursery(Roots& roots);
  void make_null();
  [[nodiscard]] std::size_t size_of_roots(const Roots& roots) const;
  template <class Copier> void copy_roots(Copier& copier, Roots& roots);
  template <class Copier> void copy_new_constants(Copier& copier);
  [[nodiscard]] ReadBackCache take_surviving_cache(const Word* from);
  [[nodiscard]] Word most_kept_young() const { return nursery_end_ / 4; }
  void forget_constant_thunks();
  [[nodiscard]] Word wanted_nursery(const Roots& roots, Word needed) const;

  BytecodeProgram& program_;
  Buffer<Word> words_;
  Word nursery_end_;
  Word next_free_;
  std::size_t full_at_ = 0; ///< the size at which the old objects are collected too
  Promotion promotion_;
  Buffer<Ref> updated_;
  std::size_t constants_made_ = 0;
  std::size_t old_constants_ = 0;
  ReadBackCache young_cache_;
  ReadBackCache old_cache_;
};

} // namespace codb::lazy
