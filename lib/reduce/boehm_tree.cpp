#include "reduce/boehm_tree.hpp"

#include "reduce/head/head_reducer.hpp"
#include "reduce/lazy/spines.hpp"
#include "term/lambda.hpp"

#include <deque>

namespace codb {
namespace {

/// The tree is cut wherever one of these limits is reached.
struct Cutting {
  std::uint64_t depth = UINT64_MAX;
  std::uint64_t heads = UINT64_MAX;
  Work work = unlimited_work;
};

/// Reads a Böhm tree from the lazy machine, depth first. The machine finds the heads. It cannot
/// tell that a search for one is hopeless, so while one takes long, a little work goes to following
/// the same path by head reduction, which can.
class TreeReader {
public:
  TreeReader(Store& store, lazy::ValueStack& values, Width scope, Cutting cutting,
             std::optional<Term> source)
      : store_(store), values_(values), scope_(scope), cutting_(cutting),
        end_of_work_(values.work_done() + cutting.work), source_(source), reducer_(store, steps_) {}

  Term run() {
    for (Pulse pulse;; pulse.beat()) {
      std::optional<Term> done = start_subtree();
      while (done || branches_.back().arguments_left == 0) {
        if (done && branches_.empty()) return *done;
        Branch& branch = branches_.back();
        if (done) {
          branch.term = app(store_, branch.term, *std::exchange(done, std::nullopt));
          --branch.arguments_left;
        } else {
          done = under_lambdas(branch.term, branch.outer_scope);
          branches_.drop(1);
        }
        while (followed_.size() > branches_.size()) followed_.pop_back();
      }
    }
  }

private:
  /// A head whose arguments are being read.
  struct Branch {
    Term term; ///< with those read so far
    Width outer_scope;
    lazy::Word arguments;
    lazy::Word arguments_left;
    std::uint64_t depth; ///< of its arguments
    NodeId head;
  };

  /// Gives the whole subtree if it is a gap (a cut or a bottom); otherwise adds a branch.
  std::optional<Term> start_subtree() {
    const Width outer = scope_;
    const std::uint64_t depth = branches_.empty() ? 0 : branches_.back().depth;
    const bool is_cut =
        depth >= cutting_.depth || heads_ >= cutting_.heads || values_.work_done() >= end_of_work_;
    if (is_cut && !is_in_spine()) {
      values_.pop();
      return gap(Label::cut, outer);
    }
    for (Work turn = first_turn, pause_at = values_.work_done() + turn;;) {
      const std::optional<lazy::Head> head = values_.open(pause_at);
      if (head && head->kind == lazy::Head::Kind::black_hole) return gap(Label::bottom, outer);
      if (head && head->kind != lazy::Head::Kind::function) {
        return add_branch(*head, outer, depth, is_cut && !is_first_of_spine());
      }
      if (head) pass_lambdas(*head);
      if (values_.work_done() < pause_at) continue;
      const bool is_hopeless =
          proves_unsolvable(std::min(turn, first_turn * 64) / 64 + turn / 4096);
      if (is_hopeless || values_.work_done() >= end_of_work_) {
        values_.pop();
        return gap(is_hopeless ? Label::bottom : Label::cut, outer);
      }
      pause_at = std::min(values_.work_done() + (turn += turn / 2), end_of_work_);
    }
  }

  void pass_lambdas(const lazy::Head& function) {
    values_.close(function.arguments);
    values_.apply_to_variables(Level{scope_}, function.lacking);
    NodeId lambda{function.name};
    for (lazy::Word left = function.lacking; left > 0; --left, lambda = store_.body(lambda)) {
      hints_.push(store_.hint(lambda));
      ++scope_;
    }
  }

  std::optional<Term> add_branch(const lazy::Head& head, Width outer, std::uint64_t depth,
                                 bool is_cut) {
    ++heads_;
    values_.pop();
    const Term term = head.kind == lazy::Head::Kind::variable ? variable(Level{head.name}, scope_)
                                                              : closed(NodeId{head.name}, scope_);
    const bool is_glue = store_.label(term.node) == Label::none && term.node != NodeId::variable;
    if (is_cut && !is_glue) {
      for (lazy::Word left = head.arguments; left > 0; --left) values_.pop();
      return gap(Label::cut, outer);
    }
    branches_.push(
        {term, outer, head.arguments, head.arguments, depth + (is_glue ? 0 : 1), term.node});
    return std::nullopt;
  }

  // A spine is spelt with atoms, which must stay whole: see lazy/spines.hpp.

  [[nodiscard]] bool is_in_spine() const {
    if (branches_.empty() || branches_.back().head == NodeId::variable) return false;
    return branches_.back().arguments - branches_.back().arguments_left < 2;
  }
  [[nodiscard]] bool is_first_of_spine() const {
    return is_in_spine() && store_.label(branches_.back().head) == Label::spine &&
           branches_.back().arguments_left == branches_.back().arguments;
  }

  Term gap(Label label, Width outer) {
    hints_.drop(scope_ - outer);
    scope_ = outer;
    if (!branches_.empty() && store_.shape(branches_.back().head) == Shape::datum) {
      const auto binds = std::get<std::int64_t>(store_.datum(branches_.back().head));
      scope_ += static_cast<Width>(binds);
      hints_.resize(hints_.size() + scope_ - outer, Hint::none);
    }
    return under_lambdas(closed(store_.add_unit(label), scope_), outer);
  }

  Term under_lambdas(Term body, Width outer) {
    for (; scope_ > outer; --scope_) body = lam(store_, body, hints_.pop());
    return body;
  }

  bool proves_unsolvable(Work work) {
    if (!source_) return false;
    if (followed_.empty()) followed_.emplace_back(store_, *source_);
    for (const Work end = reducer_.work_done() + work;;) {
      HeadForm& form = followed_.back();
      reducer_.advance(form, end);
      if (followed_.size() > branches_.size() || form.progress() != HeadForm::Progress::normal) {
        return form.progress() == HeadForm::Progress::unsolvable;
      }
      const Branch& branch = branches_[followed_.size() - 1];
      followed_.emplace_back(store_, form.argument(branch.arguments - branch.arguments_left));
    }
  }

  static constexpr Work first_turn = 1U << 12U;

  Store& store_;
  lazy::ValueStack& values_;
  Width scope_;
  Cutting cutting_;
  Work end_of_work_;
  std::uint64_t heads_ = 0;
  Buffer<Branch> branches_;
  Buffer<Hint> hints_; ///< of the lambdas passed
  std::optional<Term> source_;
  Budget steps_;
  HeadReducer reducer_;
  std::deque<HeadForm>
      followed_; ///< head reduction along the path from the root, as far as it has come
};

Term tree_of(Store& store, Term term, Cutting cutting, Budget& steps) {
  const bool has_spines = store.has_spine(term.node);
  if (has_spines) term = lazy::hide_spines(store, term);
  lazy::ValueStack values(store, std::array{term}, steps);
  const Term tree = TreeReader(store, values, term.scope(), cutting, term).run();
  return has_spines ? lazy::restore_spines(store, tree) : tree;
}

constexpr Cutting for_a_line{.heads = 100, .work = 1U << 22U};

} // namespace

Term boehm_tree(Store& store, Term term, std::uint64_t depth, Budget& steps) {
  return tree_of(store, term, {.depth = depth}, steps);
}

Term glimpse(Store& store, Term term) {
  Budget steps;
  return tree_of(store, term, for_a_line, steps);
}

Term glimpse(Store& store, lazy::ValueStack& values, Width scope) {
  return TreeReader(store, values, scope, for_a_line, std::nullopt).run();
}

} // namespace codb
