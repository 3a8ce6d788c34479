#pragma once

#include "base/ablation.hpp"
#include "base/budget.hpp"
#include "write/write.hpp"

namespace codb {

/// The walk that the text forms share. `Notation` derives from it and has
///
///   void print(Term term, std::uint32_t context)
///
/// which writes the start of a term and schedules the rest, last part first. A subterm that comes
/// again in the same context is copied from where it was first written.
template <class Notation> class Printer {
public:
  Printer(Output& output, const Subject& shown, const WriteOptions& chosen)
      : out(output), store(shown.store), subject(shown), options(chosen),
        end_of_room_(chosen.max_output == 0 ? SIZE_MAX : output.size() + chosen.max_output),
        // Looking for copies pays only if the tree is well beyond the whole store.
        copies_(ablation::shares_results && !chosen.keeps_names &&
                store.tree_size(shown.term.node) / 4 > store.size()) {}

  void run() {
    later(subject.term);
    for (Pulse pulse; !tasks_.empty(); pulse.beat()) {
      const Task task = tasks_.pop();
      switch (task.action) {
      case Action::print:
        if (!may_copy(task.term.node) || !copy(task))
          static_cast<Notation*>(this)->print(task.term, task.number);
        break;
      case Action::text:
        out.put(task.text);
        if (task.number > 1) repeat_from(out.size() - task.text.size(), task.number - 1);
        break;
      case Action::repeat: repeat_from(starts_.pop(), task.number); break;
      case Action::note_copy: {
        const std::size_t start = starts_.pop();
        written_.find_or_add(TermKey(task.term, task.number), {start, out.size() - start});
        break;
      }
      }
      check_room(0);
    }
  }

protected:
  void later(Term term, std::uint32_t context = 0) {
    tasks_.push({Action::print, context, term, {}});
  }

  /// `text` must last. Ten million closing brackets are one task.
  void later(std::string_view text, std::uint32_t times = 1) {
    if (!tasks_.empty() && tasks_.back().text.data() == text.data()) tasks_.back().number += times;
    else tasks_.push({Action::text, times, {}, text});
  }

  /// What is written and scheduled from here on will be there `times` in all.
  void start_repeating(std::uint32_t times) {
    starts_.push(out.size());
    tasks_.push({Action::repeat, times - 1, {}, {}});
  }

  /// If `term` is a trace's mark, writes it around its body.
  bool print_mark(Term term, std::uint32_t context = 0) {
    if (store.label(term.node) != Label::mark) return false;
    out.put(options.mark_start);
    later(options.mark_end);
    later(body_of(store, term), context);
    return true;
  }

  /// For a notation that must see every subterm, or whose text depends on more than the context.
  void never_copy() { copies_ = false; }

  [[nodiscard]] bool may_copy(NodeId node) const {
    constexpr std::uint32_t smallest_worth_copying = 32;
    return copies_ && store.tree_size(node) >= smallest_worth_copying;
  }

  void check_room(std::size_t more) const {
    if (out.size() + more > end_of_room_) [[unlikely]]
      throw OutputTooLarge(options.max_output);
  }

  Output& out;
  const Store& store;
  const Subject& subject;
  const WriteOptions& options;

private:
  enum class Action : std::uint8_t { print, text, repeat, note_copy };

  struct Task {
    Action action;
    std::uint32_t number; ///< a term's context, or how often to write the text
    Term term;
    std::string_view text;
  };

  struct Written {
    std::size_t start;
    std::size_t length;
  };

  /// It stops just past the limit, since an excerpt shows what was written.
  void repeat_from(std::size_t start, std::size_t times) {
    check_room(0);
    if (out.size() == start) return;
    const std::size_t fitting = (end_of_room_ - out.size()) / (out.size() - start);
    out.repeat_from(start, std::min(times, fitting + 1));
  }

  bool copy(const Task& task) {
    if (const Written* earlier = written_.find(TermKey(task.term, task.number))) {
      check_room(earlier->length);
      out.put_again(earlier->start, earlier->length);
      return true;
    }
    starts_.push(out.size());
    tasks_.push({Action::note_copy, task.number, task.term, {}});
    return false;
  }

  std::size_t end_of_room_;
  bool copies_;
  Buffer<Task> tasks_;
  Buffer<std::size_t> starts_;
  HashMap<TermKey, Written> written_;
};

} // namespace codb
