#include "term/lambda.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/printer.hpp"

// Abel and Kraus's ordered terms. Every bound variable is a dot. An application says how many dots
// of its function are bound outside it. A lambda has a number for each of its own dots: how many
// dots of lambdas further out lie between that one and the one before.
namespace codb {
namespace {

/// How many dots have been written for each depth of binder, as a Fenwick tree.
class DotTally {
public:
  void reach(Width depth) {
    while (sums_.size() <= depth) {
      const auto next = static_cast<Width>(sums_.size());
      sums_.push(outside(next) - outside(next & (next + 1)));
    }
  }
  void count(Width depth) {
    for (; depth < sums_.size(); depth |= depth + 1) ++sums_[depth];
  }
  /// The dots of all lesser depths.
  [[nodiscard]] std::uint64_t outside(Width depth) const {
    std::uint64_t sum = 0;
    for (; depth > 0; depth &= depth - 1) sum += sums_[depth - 1];
    return sum;
  }

private:
  Buffer<std::uint64_t> sums_;
};

/// A lambda's numbers are known only after its body, so the text is first written without them.
class OrderedPrinter : public Printer<OrderedPrinter> {
public:
  OrderedPrinter(Output& draft, const Subject& shown, const WriteOptions& chosen)
      : Printer(draft, shown, chosen), free_(static_cast<Width>(shown.scope.size())) {
    never_copy();
  }

  void print(Term term, std::uint32_t context) {
    if (context == after_function) return print_cut(term);
    if (term.node == NodeId::variable) return print_variable(number_of(term.thinning.first()));
    if (print_mark(term, context)) return;
    const bool is_lambda = is_lam(store, term.node);
    if (context == as_argument || (context == as_function && is_lambda)) {
      out.put('(');
      later(")");
    }
    if (is_lambda) return print_lambda(term);
    before_functions_.push(dots_.outside(depth_of(term)));
    later(right_of(store, term), as_argument);
    later(term, after_function);
    later(left_of(store, term), as_function);
  }

  /// The draft, with the numbers put in.
  void write_whole(Output& whole) const {
    const TextRange marked = options.marked_bytes != nullptr ? *options.marked_bytes : TextRange();
    std::size_t done = 0;
    const auto copy_up_to = [&](std::size_t end) {
      if (options.marked_bytes != nullptr) {
        if (marked.start >= done) options.marked_bytes->start = whole.size() + marked.start - done;
        if (marked.end >= done) options.marked_bytes->end = whole.size() + marked.end - done;
      }
      whole.put(out.view().substr(done, end - done));
      done = end;
    };
    for (const Lambda& lambda : lambdas_) {
      copy_up_to(lambda.offset);
      for (std::size_t gap = gaps_[lambda.start].next; gap != 0; gap = gaps_[gap].next) {
        whole.put_number(gaps_[gap].dots);
        if (gaps_[gap].next != 0) whole.put(',');
      }
    }
    copy_up_to(out.size());
  }

private:
  static constexpr std::uint32_t as_function = 1;
  static constexpr std::uint32_t as_argument = 2;
  static constexpr std::uint32_t after_function = 3;

  /// One of a lambda's numbers, in a list that starts with a dummy.
  struct Gap {
    std::uint64_t dots;
    std::size_t next; ///< 0 at the end
  };
  struct Lambda {
    std::size_t offset; ///< in the draft
    std::size_t start;  ///< among the gaps
  };
  /// Where an open lambda last had a dot, or else began.
  struct LastDot {
    std::size_t gap;
    std::uint64_t outer_dots;
  };

  [[nodiscard]] Width depth_of(Term term) const { return term.scope() - free_; }

  void print_lambda(Term term) {
    const Width depth = depth_of(term);
    out.put(lambda_sign(options));
    out.put("^[");
    lambdas_.push({out.size(), gaps_.size()});
    out.put("]. ");
    dots_.reach(depth);
    open_.truncate(depth);
    open_.push({gaps_.size(), dots_.outside(depth)});
    gaps_.push({0, 0});
    later(body_of(store, term));
  }

  void print_variable(Width level) {
    if (level < free_) return out.put(subject.scope[level].name);
    out.put("•");
    const Width depth = level - free_;
    const LastDot here{gaps_.size(), dots_.outside(depth)};
    const LastDot last = std::exchange(open_[depth], here);
    gaps_[last.gap].next = here.gap;
    gaps_.push({here.outer_dots - last.outer_dots, 0});
    dots_.count(depth);
  }

  void print_cut(Term application) {
    out.put(" ^");
    out.put_number(dots_.outside(depth_of(application)) - before_functions_.pop());
    out.put(' ');
  }

  Width free_;
  DotTally dots_;
  Buffer<std::uint64_t> before_functions_;
  Buffer<LastDot> open_; ///< by depth
  Buffer<Lambda> lambdas_;
  Buffer<Gap> gaps_;
};

} // namespace

void write_ordered(Output& out, const Subject& subject, const WriteOptions& options) {
  Output draft;
  OrderedPrinter printer(draft, subject, options);
  printer.run();
  printer.write_whole(out);
}

} // namespace codb
