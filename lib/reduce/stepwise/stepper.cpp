#include "reduce/stepwise/stepper.hpp"

namespace codb {

Stepper::Stepper(Store& store, Calculus& calculus, Order order, Term term)
    : store_(store), calculus_(calculus), order_(order), focus_(term) {}

bool Stepper::is_known_normal(NodeId node) const {
  return calculus_.is_surely_normal(node) || searched_.contains(node);
}

Search Stepper::find_redex(Work pause_at) {
  while (true) {
    if (!is_known_normal(focus_.node)) {
      const bool is_time_to_match = order_.outermost != is_ascending_;
      if (act_on(is_time_to_match ? calculus_.match(focus_) : Match{})) return Search::found;
    } else if (!is_at_root()) {
      ascend();
    } else if (trials_.empty()) {
      return Search::none;
    } else if (act_on(finish_trial())) {
      return Search::found;
    }
    if (!trials_.empty() && work_done() >= pause_at) return Search::paused;
  }
}

/// True if the focus is a redex.
bool Stepper::act_on(const Match& match) {
  if (match.found) is_ascending_ = false;
  else if (match.awaits_normal_form) start_trial();
  else if (is_ascending_) searched_.insert(focus_.node);
  else is_ascending_ = !descend(match);
  return match.found;
}

void Stepper::start_trial() {
  moves_.beat();
  if (on_trial_.contains(focus_.node)) {
    throw Failure(Reason::loops, join("the term loops: a condition of ", quote(rule_on_trial()),
                                      " needs its own result"));
  }
  on_trial_.insert(focus_.node);
  if (trials_.empty()) switch_order();
  root_depth_ = context_.size();
  trials_.push({focus_, root_depth_, std::exchange(checkpoint_, {}), steps_});
  focus_ = calculus_.awaited_term();
  is_ascending_ = false;
}

/// The focus is the normal form that was awaited.
Match Stepper::finish_trial() {
  moves_.beat();
  const Trial trial = trials_.pop();
  on_trial_.erase(trial.subterm.node);
  if (steps_ != trial.steps_before) took_steps_.insert(trial.subterm.node);
  if (trials_.empty()) switch_order();
  root_depth_ = trials_.empty() ? 0 : trials_.back().depth;
  checkpoint_ = trial.checkpoint;
  is_ascending_ = !order_.outermost;
  return calculus_.resume(std::exchange(focus_, trial.subterm));
}

void Stepper::switch_order() {
  const auto is_full = [](Order order) {
    return order.under_binders && order.beyond_first_argument;
  };
  if (is_full(order_) && is_full(other_order_)) return;
  std::swap(order_, other_order_);
  std::swap(searched_, other_searched_);
}

/// Goes to the focus's first child, if the strategy looks there.
bool Stepper::descend(const Match& match) {
  ContextFrame frame{focus_, Side::left, match.awaits_dropped_variable, Match::never};
  if (match.awaits_size_change != Match::never) {
    frame.awaits_total_change = total_change_ + match.awaits_size_change;
  }
  if (!is_at_root()) {
    frame.awaits_dropped_variable |= context_.back().awaits_dropped_variable;
    frame.awaits_total_change =
        std::min(frame.awaits_total_change, context_.back().awaits_total_change);
  }
  if (store_.shape(focus_.node) == Shape::binder) {
    if (!order_.under_binders && store_.usage(focus_.node).width() > 0) return false;
    frame.side = Side::body;
  } else if (store_.shape(focus_.node) != Shape::pair) {
    return false;
  }
  enter(frame);
  return true;
}

/// Goes to a sibling not yet searched, or else to the parent.
void Stepper::ascend() {
  ContextFrame frame = leave();
  is_ascending_ = frame.side != Side::left || !order_.beyond_first_argument;
  if (is_ascending_) return;
  frame.parent = focus_;
  frame.side = Side::right;
  enter(frame);
}

void Stepper::enter(ContextFrame frame) {
  moves_.beat();
  context_.push(frame);
  const NodeId node = frame.parent.node;
  switch (frame.side) {
  case Side::left: focus_ = whole(store_.left(node), store_.cover(node).left.kept()); break;
  case Side::right: focus_ = whole(store_.right(node), store_.cover(node).right.kept()); break;
  case Side::body:
    focus_ = whole(store_.body(node), frame.parent.thinning.kept() + store_.usage(node).kept());
    break;
  }
}

Stepper::ContextFrame Stepper::leave() {
  moves_.beat();
  const ContextFrame frame = context_.pop();
  focus_ = rebuilt(frame, focus_);
  if (context_.size() < checkpoint_.depth) checkpoint_.is_stale = true;
  return frame;
}

Term Stepper::rebuilt(const ContextFrame& frame, Term child) const {
  const auto [node, thinning] = frame.parent;
  const auto is_still = [&](NodeId old) { return child.node == old && child.thinning.keeps_all(); };
  if (frame.side == Side::body) {
    if (is_still(store_.body(node))) return frame.parent;
    const Thinning usage = store_.usage(node);
    const Term body = weaken(child, concatenate(Thinning::identity(thinning.kept()), usage));
    return weaken(bind(store_, store_.label(node), usage.width(), body, store_.hint(node)),
                  thinning);
  }
  const Cover cover = store_.cover(node);
  Term left{store_.left(node), cover.left};
  Term right{store_.right(node), cover.right};
  Term& hole = frame.side == Side::left ? left : right;
  if (is_still(hole.node)) return frame.parent;
  hole = weaken(child, hole.thinning);
  return weaken(pair(store_, store_.label(node), left, right), thinning);
}

Term Stepper::plugged(Term term, std::size_t root, std::size_t depth) const {
  while (depth-- > root) term = rebuilt(context_[depth], term);
  return term;
}

Term Stepper::whole_term() const {
  return trials_.empty() ? plugged(focus_, 0, context_.size())
                         : plugged(trials_[0].subterm, 0, trials_[0].depth);
}

Term Stepper::with_redex_marked() const {
  return plugged(bind(store_, Label::mark, 0, trials_.empty() ? focus_ : trials_[0].subterm), 0,
                 trials_.empty() ? context_.size() : trials_[0].depth);
}

std::optional<Stepper::MarkedTerm> Stepper::condition_term() const {
  if (trials_.empty()) return std::nullopt;
  const std::optional<Term> plain = outside_trials(plugged(focus_, root_depth_, context_.size()));
  // A known part of a pattern may bind the pattern's variables, and is then no term by itself.
  if (!plain || is_abstraction(store_, plain->node)) return std::nullopt;
  const Term marked = plugged(bind(store_, Label::mark, 0, focus_), root_depth_, context_.size());
  return MarkedTerm{*plain, {marked.node, plain->thinning}};
}

std::optional<Term> Stepper::outside_trials(Term term) const {
  for (std::size_t trial = trials_.size(); trial-- > 0;) {
    term = weaken(term, trials_[trial].subterm.thinning);
    const std::size_t root = trial == 0 ? 0 : trials_[trial - 1].depth;
    for (std::size_t depth = trials_[trial].depth; depth-- > root;) {
      const auto [node, thinning] = context_[depth].parent;
      if (context_[depth].side == Side::body) {
        const auto [outer, local] = split(term.thinning, store_.usage(node).kept());
        if (local.kept() > 0) return std::nullopt;
        term.thinning = outer;
      } else {
        const Cover cover = store_.cover(node);
        term = weaken(term, context_[depth].side == Side::left ? cover.left : cover.right);
      }
      term = weaken(term, thinning);
    }
  }
  return term;
}

void Stepper::contract() {
  ++steps_;
  if (!order_.outermost && may_postpone()) return postpone();
  const std::uint32_t before = store_.tree_size(focus_.node);
  focus_ = calculus_.contract(focus_);
  const std::uint32_t after = store_.tree_size(focus_.node);
  total_change_ += std::max(before, after) - std::min(before, after);
  moves_.beat();
  if (order_.outermost) rise_to_possible_redex();
  check_for_cycle();
}

bool Stepper::may_postpone() const {
  if (context_.size() < root_depth_ + 2) return false;
  const ContextFrame& binder = context_.back();
  const ContextFrame& pair = context_[context_.size() - 2];
  return binder.side == Side::body && pair.side == Side::left &&
         calculus_.may_postpone(focus_, binder.parent.node, pair.parent.node);
}

/// Goes on as if the step had given a normal form.
void Stepper::postpone() {
  checkpoint_.is_stale = true;
  check_for_cycle();
  leave();
  ascend();
}

void Stepper::rise_to_possible_redex() {
  std::uint32_t reach = calculus_.reach_for(store_.label(focus_.node));
  // A dropped variable changes the covers up to the first node that still uses it elsewhere.
  while (!is_at_root() && context_.back().awaits_dropped_variable && !focus_.thinning.keeps_all()) {
    leave();
    reach = calculus_.reach();
  }
  for (; reach > 0 && !is_at_root(); --reach) leave();
  while (!is_at_root() && context_.back().awaits_total_change <= total_change_) leave();
}

/// The same focus in an untouched context is the same term, and the strategy is deterministic.
void Stepper::check_for_cycle() {
  if (!checkpoint_.is_stale && checkpoint_.depth == context_.size() &&
      checkpoint_.focus == focus_) {
    throw Failure(Reason::loops, "the term loops: reducing it gives the same term again");
  }
  if (++checkpoint_.age == checkpoint_.lifetime) {
    checkpoint_ = {focus_, context_.size(), false, 0, checkpoint_.lifetime * 2};
  } else if (checkpoint_.is_stale) {
    checkpoint_ = {focus_, context_.size(), false, checkpoint_.age, checkpoint_.lifetime};
  }
}

void Stepper::show_roots(Compaction& compaction) {
  calculus_.show_roots(compaction);
  compaction.visit(focus_);
  compaction.visit(checkpoint_.focus);
  for (ContextFrame& frame : context_) compaction.visit(frame.parent);
  for (Trial& trial : trials_) {
    compaction.visit(trial.subterm);
    compaction.visit(trial.checkpoint.focus);
  }
  // If a normal form dies and is made again, it is searched again. That must take no steps, so one
  // whose conditions took some to fail is kept.
  took_steps_.for_each([&](NodeId node) {
    if (searched_.contains(node) || other_searched_.contains(node)) compaction.visit(node);
  });
  for (NodeSet* set : {&searched_, &other_searched_, &on_trial_, &took_steps_})
    compaction.visit_keys(*set);
}

} // namespace codb
