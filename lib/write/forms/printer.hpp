#pragma once

#include "base/ablation.hpp"
#include "base/budget.hpp"
#include "write/write.hpp"

namespace codb {

/// The traversal that the text forms share. It keeps its own stack, so no term is too deep for it.
/// `Notation` derives from it and has
///
///   void print(Term term, std::uint32_t context)
///
/// which writes the start of a term and pushes the rest with `later`, last part first. `context` is
/// the notation's own, such as "is an argument, so needs brackets". When a shared subterm comes
/// again in the same context, its text is copied from where it was first written.
template <class Notation> class Printer {
public:
  Printer(Output& output, const Subject& shown, const WriteOptions& chosen)
      : out(output), store(shown.store), subject(shown), options(chosen),
        end_of_room_(output.size_after(chosen.max_output)),
        // Copying pays only with much sharing: a tree far larger than the whole store.
        copies_(ablation::shares_results && !chosen.keeps_names &&
                store.tree_size(shown.term.node) / 4 > store.size()) {}

  void run() {
    later(subject.term);
    for (Pulse pulse; !pending_.empty(); pulse.beat()) {
      const PendingOutput next = pending_.pop();
      switch (next.action) {
      case Action::print:
        if (!next.text.empty()) out.put(next.text);
        if (!may_copy(next.term.node) || !copy(next))
          static_cast<Notation*>(this)->print(next.term, next.number);
        break;
      case Action::text:
        out.put(next.text);
        if (next.number > 1) repeat_from(out.size() - next.text.size(), next.number - 1);
        break;
      case Action::repeat: repeat_from(starts_.pop(), next.number); break;
      case Action::note_copy: {
        const std::size_t start = starts_.pop();
        written_.find_or_add(TermKey(next.term, next.number), {start, out.size() - start});
        break;
      }
      case Action::end_mark: options.marked_bytes->end = out.size(); break;
      }
      check_room(0);
    }
  }

protected:
  void later(Term term, std::uint32_t context = 0) {
    pending_.push({Action::print, context, term, {}});
  }

  /// `lead` comes before the term, and must outlive the printer.
  void later(std::string_view lead, Term term, std::uint32_t context = 0) {
    pending_.push({Action::print, context, term, lead});
  }

  /// `text` must outlive the printer. Repeats are counted, so ten million closing brackets take one
  /// entry of the stack.
  void later(std::string_view text, std::uint32_t times = 1) {
    if (!pending_.empty() && pending_.back().text.data() == text.data() &&
        pending_.back().action == Action::text)
      pending_.back().number += times;
    else pending_.push({Action::text, times, {}, text});
  }

  /// What the caller writes and pushes after this call will appear `times` times in a row.
  void start_repeating(std::uint32_t times) {
    starts_.push(out.size());
    pending_.push({Action::repeat, times - 1, {}, {}});
  }

  /// If `term` marks the redex of a trace, writes the marks around its body and returns true.
  /// `context` is the term's own, which its body has too unless the marks serve as brackets.
  bool print_mark(Term term, std::uint32_t context = 0) {
    if (store.label(term.node) != Label::mark) return false;
    if (options.marked_bytes != nullptr) {
      options.marked_bytes->start = out.size();
      pending_.push({Action::end_mark, 0, {}, {}});
    } else {
      out.put(options.mark_start);
      later(options.mark_end);
      if (options.marks_are_brackets) context = 0;
    }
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
    if (std::uint64_t{out.size()} + more > end_of_room_) [[unlikely]]
      throw OutputTooLarge(options.max_output);
  }

  Output& out;
  const Store& store;
  const Subject& subject;
  const WriteOptions& options;

private:
  enum class Action : std::uint8_t { print, text, repeat, note_copy, end_mark };

  struct PendingOutput {
    Action action;
    std::uint32_t number; ///< a term's context, or how often to write the text
    Term term;
    std::string_view text;
  };

  struct Written {
    std::size_t start;
    std::size_t length;
  };

  /// It writes until just past the output limit before that fails, since `excerpt_of` shows the
  /// text so far.
  void repeat_from(std::size_t start, std::size_t times) {
    check_room(0);
    if (out.size() == start) return;
    const std::size_t fitting = (end_of_room_ - out.size()) / (out.size() - start);
    out.repeat_from(start, std::min(times, fitting + 1));
  }

  bool copy(const PendingOutput& next) {
    if (const Written* earlier = written_.find(TermKey(next.term, next.number))) {
      check_room(earlier->length);
      out.put_again(earlier->start, earlier->length);
      return true;
    }
    starts_.push(out.size());
    pending_.push({Action::note_copy, next.number, next.term, {}});
    return false;
  }

  std::size_t end_of_room_;
  bool copies_;
  Buffer<PendingOutput> pending_;
  Buffer<std::size_t> starts_;
  HashMap<TermKey, Written> written_;
};

} // namespace codb
