#pragma once

#include "reduce/lazy/program.hpp"

namespace codb::lazy {

/// What awaits a value, and where the arguments of whatever it interrupted begin.
struct Frame {
  /// A thunk, which is always shared; else a place in a decision tree; or null for the driver.
  Ref thunk;
  Word outer_base;

  [[nodiscard]] static Frame returning_to(CodeAddress address, Word outer_base) {
    return {ref_to(address), outer_base};
  }
  [[nodiscard]] bool has_thunk() const { return is_shared(thunk); }
  [[nodiscard]] CodeAddress return_address() const { return static_cast<Word>(place_of(thunk)); }
};

/// Everything outside the heap and the constants that refers to it.
struct Roots {
  Ref current = null_ref;
  CodeAddress paused_tree = 0; ///< if not 0, the instruction to run in place of `current`
  Buffer<Ref> stack;           ///< arguments, the next one on top
  Word base = 0;               ///< those from here up belong to the current object
  Buffer<Frame> frames;        ///< the first has no thunk, and stands for the read-back
  Buffer<Ref> held;            ///< for whoever drives the machine
  /// A shared neutral value, or null. Where the driver would be given it with one argument, the
  /// machine counts a link of `f (f (f ...))` and goes on with that argument.
  Ref repeated = null_ref;

  // How much of each stack has not changed since the last collection.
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
  explicit Heap(Program& program);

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
  /// An old thunk that now refers to its value, which may be young.
  void remember_update(Ref thunk) { updated_.push(thunk); }

  [[nodiscard]] Buffer<Ref>& updated() { return updated_; }

  /// The words that the constants added since the last call need, and that call.
  [[nodiscard]] Word room_for_new_constants() const;
  void add_new_constants();

  /// Leaves at least `needed` words of room. After a Failure, the heap can only be destroyed.
  void collect(Roots& roots, Word needed);
  void collect_everything(Roots& roots, Word needed);

  /// The term that a value has been read back as. The note does not keep the value alive.
  void note(Ref value, Term term);
  [[nodiscard]] const Term* find_note(Ref value) const;

private:
  /// A `match` reads a word past the smallest object.
  static constexpr Word slack = 1;

  using Notes = HashMap<Ref, Term>;

  void collect_nursery(Roots& roots);
  void make_null();
  template <class Copier> void copy_roots(Copier& copier, Roots& roots);
  void forget_constant_thunks();
  [[nodiscard]] Word wanted_nursery(const Roots& roots, Word needed) const;

  Program& program_;
  Buffer<Word> words_;
  Word nursery_end_;
  Word next_free_;
  std::size_t full_at_ = 0; ///< the size at which the old objects are collected too
  Buffer<Ref> updated_;
  std::size_t constants_made_ = 0;
  std::size_t old_constants_ = 0;
  Notes young_notes_;
  Notes old_notes_;
};

} // namespace codb::lazy
