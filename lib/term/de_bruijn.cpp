#include "term/de_bruijn.hpp"

#include "base/budget.hpp"
#include "term/lambda.hpp"

namespace codb {
namespace {

using Op = DeBruijn::Op;

class Encoder {
public:
  Encoder(Store& store, const DeBruijn& source, Width free_variables)
      : store_(store), source_(source), scope_(free_variables) {}

  std::vector<Term> run() {
    constexpr std::size_t steps_between_checks = 4096;
    std::span<const DeBruijn::Step> rest = source_.steps;
    for (; rest.size() > steps_between_checks; rest = rest.subspan(steps_between_checks)) {
      perform(rest.first(steps_between_checks));
      check_budget();
    }
    perform(rest);
    return {terms_.begin(), terms_.end()};
  }

private:
  /// The steps that make up most of any lambda term are inline.
  [[gnu::noinline]] void perform(std::span<const DeBruijn::Step> steps) {
    Width scope = scope_;
    for (const auto [op, operand] : steps) {
      if (op == Op::bound) {
        terms_.push(variable(level_of(Index{operand}, scope), scope));
      } else if (op == Op::apply) {
        const Term argument = terms_.pop();
        terms_.back() = app(store_, terms_.back(), argument);
      } else if (op == Op::open) {
        scope += operand;
      } else if (op == Op::lambda && operand == 0) {
        terms_.back() = lam(store_, terms_.back());
        --scope;
      } else {
        scope_ = scope;
        perform_other(op, operand);
        scope = scope_;
      }
    }
    scope_ = scope;
  }

  [[gnu::noinline]] void perform_other(Op op, std::uint32_t operand) {
    switch (op) {
    case Op::free: return terms_.push(variable(Level{operand}, scope_));
    case Op::numeral: return terms_.push(closed(numeral(operand), scope_));
    case Op::scott_numeral: return terms_.push(closed(scott_numeral(operand), scope_));
    case Op::datum: return terms_.push(closed(store_.add_datum(source_.data[operand]), scope_));
    case Op::defined: return terms_.push(in_scope(definitions_[operand], scope_));
    case Op::lambda: return leave_binders(Label::lam, 1, operand);
    case Op::abstract: return leave_binders(Label::none, abstracted_.pop(), operand);
    case Op::recursive: return leave_recursive(operand);
    case Op::let: {
      const Term function = terms_.pop();
      terms_.back() = app(store_, function, terms_.back());
      return;
    }
    case Op::constructor: return labels_.push(static_cast<Label>(operand));
    case Op::spine: return labels_.push(Label::spine);
    case Op::close: return close(labels_.pop(), operand);
    case Op::define: return definitions_.push(terms_.pop());
    case Op::remember: return remembered_.push(terms_.back().node);
    case Op::recall: return recall(source_.recalls[operand]);
    case Op::argument:
      if (operand > 0) abstracted_.push(operand);
      return;
    default: return;
    }
  }

  NodeId numeral(std::uint32_t value) {
    if (const NodeId* known = numerals_.find(value)) return *known;
    return numerals_.find_or_add(value, church_numeral(store_, value));
  }

  /// Zero is `\z s. z`, and the successor of n is `\z s. s n`. Each contains all the smaller ones.
  NodeId scott_numeral(std::uint32_t value) {
    for (Pulse pulse; scott_numerals_.size() <= value; pulse.beat()) {
      const Term body = scott_numerals_.empty()
                            ? variable(Level{0}, 2)
                            : app(store_, variable(Level{1}, 2), closed(scott_numerals_.back(), 2));
      scott_numerals_.push(lam(store_, lam(store_, body)).node);
    }
    return scott_numerals_[value];
  }

  void leave_binders(Label label, Width count, std::uint32_t hint) {
    scope_ -= count;
    terms_.back() = bind(store_, label, count, terms_.back(),
                         hint == 0 ? Hint::none : store_.add_hint(source_.hints[hint - 1]));
  }

  void leave_recursive(std::uint32_t hint) {
    if (terms_.back().thinning.keeps(Level{scope_ - 1})) {
      leave_binders(Label::lam, 1, hint);
      terms_.back() = app(store_, closed(fixed_point_combinator(store_), scope_), terms_.back());
    } else {
      terms_.back() = in_scope(terms_.back(), --scope_);
    }
  }

  void close(Label label, std::uint32_t count) {
    const auto arguments = terms_.last(count);
    terms_.drop(count);
    if (label == Label::spine) terms_.back() = apply_variable(store_, terms_.back(), arguments);
    else terms_.push(construct(store_, label, arguments, scope_));
  }

  void recall(const DeBruijn::Recall& recall) {
    Thinning support = Thinning::none(scope_);
    for (const Level level : recall.support) {
      support = unite(support, Thinning::only(level, scope_));
    }
    terms_.push({remembered_[recall.remembered], support});
  }

  Store& store_;
  const DeBruijn& source_;
  Width scope_;
  Buffer<Term> terms_;
  Buffer<Width> abstracted_;
  Buffer<Label> labels_;
  Buffer<Term> definitions_;
  Buffer<NodeId> remembered_;
  HashMap<std::uint32_t, NodeId> numerals_;
  Buffer<NodeId> scott_numerals_; ///< by value
};

class Decoder {
public:
  Decoder(const Store& store, Width free_variables)
      : store_(store), free_variables_(free_variables) {}

  DeBruijn run(Term root) {
    Pulse pulse;
    visit(root);
    while (!tasks_.empty()) {
      pulse.beat();
      const TermOrStep task = tasks_.pop();
      if (task.term) visit(*task.term);
      else result_.steps.push_back(task.step);
    }
    return std::move(result_);
  }

private:
  /// A term to write, or else a step.
  struct TermOrStep {
    std::optional<Term> term;
    DeBruijn::Step step;
  };

  void later(Op op, std::uint32_t operand = 0) { tasks_.push({std::nullopt, {op, operand}}); }

  void visit(Term term) {
    if (store_.shape(term.node) == Shape::datum) {
      result_.add(Op::datum, static_cast<std::uint32_t>(result_.data.size()));
      return result_.data.push_back(store_.datum(term.node));
    }
    const std::uint32_t count = add_arguments(store_, term, arguments_);
    if (has_variable_head(store_, term.node)) {
      const Level head = head_of(store_, term);
      if (number_of(head) < free_variables_) result_.add(Op::free, number_of(head));
      else result_.add(Op::bound, number_of(index_of(head, term.scope())));
      if (term.node == NodeId::variable) return;
      result_.add(Op::spine, count);
    } else {
      result_.add(Op::constructor, static_cast<std::uint32_t>(store_.label(term.node)));
    }
    later(Op::close, count);
    while (!arguments_.empty()) {
      const Argument argument = arguments_.pop();
      if (argument.binds() > 0) later(Op::abstract);
      tasks_.push({argument.body, {}});
      if (argument.binds() > 0) later(Op::open, argument.binds());
      later(Op::argument, argument.binds());
    }
  }

  const Store& store_;
  Width free_variables_;
  DeBruijn result_;
  Buffer<TermOrStep> tasks_;
  Buffer<Argument> arguments_;
};

} // namespace

std::vector<Term> to_co_de_bruijn(Store& store, const DeBruijn& source, Width free_variables) {
  return Encoder(store, source, free_variables).run();
}

DeBruijn to_de_bruijn(const Store& store, Term term) {
  return Decoder(store, term.scope()).run(term);
}

} // namespace codb
