#include "reduce/compiled/data.hpp"
#include "reduce/compiled/engine.hpp"
#include "term/lambda.hpp"

namespace codb::compiled {

using namespace lazy;

Engine::Engine(Store& store, Term term, std::span<const Rule> rules, Evaluation evaluation,
               Budget& steps, Collection collection)
    : store_(store), steps_(steps), translator_(store, false),
      machine_(store, translator_.translate(term), steps, collection), roots_(machine_.roots()),
      heap_(machine_.heap()), program_(machine_.program()),
      trees_(store, program_, machine_.compiler(), rules, evaluation),
      normal_values_(store, machine_, translator_), substituter_(store),
      matcher_(store, substituter_), hints_(store), scope_(term.scope()) {
  roots_.held.push(null_ref);
}

void Engine::restart(Term term) {
  machine_.restart(translator_.translate(term));
  roots_.held.push(null_ref);
  results_.clear();
  links_ = 0;
  has_cached_links_ = false;
  scope_ = term.scope();
  is_done_ = false;
}

Work Engine::work_done() const {
  constexpr Work work_per_move = 8;
  return machine_.work_done() + moves_.beats() * work_per_move;
}

std::optional<Term> Engine::advance(Work work) {
  for (const Work end = work_done() + work; !is_done_; moves_.beat()) {
    const Work so_far = work_done();
    if (so_far >= end) return std::nullopt;
    const Stop stop = machine_.run(machine_.work_done() + (end - so_far));
    if (stop == Stop::question) {
      answer();
    } else if (stop == Stop::value) {
      if (tasks_.empty() || tasks_.back().action != Action::compare) read_value();
      run_tasks();
    }
  }
  machine_.settle();
  return results_.back();
}

/// Does the tasks, until there is something for the machine to do.
void Engine::run_tasks() {
  roots_.current = null_ref;
  while (roots_.paused_tree == 0 && roots_.current == null_ref) {
    is_done_ = tasks_.empty();
    if (is_done_) return;
    DriverTask& task = tasks_.back();
    if (task.action == Action::compare) {
      if (!compare_next(task)) return;
    } else if (task.waiting > 0) {
      --task.waiting;
      start_to_read(roots_.pop());
    } else {
      finish(tasks_.pop());
    }
  }
}

/// Leaves it current only if the machine must evaluate it.
void Engine::start_to_read(Ref value) {
  if (const auto known = normal_values_.find(value, scope_)) return results_.push(*known);
  while (heap_.object(value)[0] == header::indirection) value = heap_.object(value)[1];
  roots_.current = value;
  const Word* object = heap_.object(value);
  if (program_.code()[object[0]] != word_of(Opcode::enter_constructor_0_0)) return;
  moves_.beat();
  read_constructor(object);
  roots_.current = null_ref;
}

/// Adds the current value's normal form to the results, or else a task that will.
void Engine::read_value() {
  const Word* value = heap_.object(roots_.current);
  for (; value[0] == header::stuck; value = heap_.object(roots_.current)) {
    machine_.push(shared(value[2]));
    roots_.current = value[1];
  }
  if (value[0] == header::variable) {
    results_.push(variable(Level{value[1]}, scope_));
    const auto arguments = static_cast<Word>(roots_.stack.size() - roots_.base);
    if (arguments > 0) tasks_.push({Action::spine, arguments + 1, arguments, 0});
  } else if (is_datum(value[0])) {
    results_.push(closed(store_.add_datum(datum_at(store_, heap_, roots_.current)), scope_));
  } else if (program_.code()[value[0]] == word_of(Opcode::enter_constructor_0_0)) {
    read_constructor(value);
  } else if (!reads_from_cache(true)) {
    read_function();
  }
}

/// A value with several arguments can make a graph far larger as a tree, so each is cached. Chains
/// such as `s(s(...))` often have a tail in common, which a few cached links are enough to find.
void Engine::read_constructor(const Word* value) {
  constexpr std::uint64_t links_for_each_cached = 32;
  const Word fields = program_.code()[value[0] + entry::fields];
  links_ = fields == 1 ? links_ + 1 : 0;
  const bool is_cached_link = fields == 1 && links_ % links_for_each_cached == 0;
  has_cached_links_ |= is_cached_link;
  if ((fields > 1 || (fields == 1 && has_cached_links_)) &&
      reads_from_cache(fields > 1 || is_cached_link)) {
    links_ = 0;
    return;
  }
  if (fields > 0) check_for_cycle();
  for (Word at = fields; at > 0; --at) machine_.push(shared(value[at]));
  tasks_.push({Action::construct, fields, fields, static_cast<Word>(trees_.label_of(value[0]))});
}

/// True if the current value's normal form is cached. Otherwise may add a task to cache it.
bool Engine::reads_from_cache(bool is_worth_caching) {
  roots_.current = shared(roots_.current);
  if (const Term* known = heap_.find_cached(roots_.current)) {
    results_.push(in_scope(*known, scope_));
    return true;
  }
  if (!is_worth_caching) return false;
  machine_.push(roots_.current);
  tasks_.push({Action::cache, 1, 0, 0});
  return false;
}

/// `ones ~> cons(1, ones)` is a cycle in the heap, which takes no steps to go round. So a value is
/// compared with one above it, which is renewed at doubling depths (Brent's test).
void Engine::check_for_cycle() {
  Ref& above = roots_.held[0];
  if (above != null_ref && place_of(above) == place_of(roots_.current)) {
    throw Failure(Reason::loops, "the term loops: its normal form would contain itself");
  }
  if (above == null_ref || tasks_.size() >= next_checkpoint_) {
    above = roots_.current;
    checkpoint_depth_ = tasks_.size();
    next_checkpoint_ = 2 * tasks_.size() + 2;
  }
}

void Engine::read_function() {
  const CodeAddress header = heap_.object(roots_.current)[0];
  const Word arity = program_.code()[header + entry::arity];
  std::vector<std::string> names;
  NodeId lambda = program_.block(program_.block_at(header)).node;
  for (Word left = arity; left > 0 && store_.hint(lambda) != Hint::none; --left) {
    names.push_back(store_.names(store_.hint(lambda)).front());
    lambda = store_.body(lambda);
  }
  machine_.reserve(arity * (object_size(0) + object_size(2)));
  Ref body = roots_.current;
  for (Word left = arity; left > 0; --left) {
    body = heap_.add_object(header::suspended,
                            std::array{body, heap_.add_leaf(header::variable, scope_++)});
  }
  machine_.push(body);
  tasks_.push({Action::bind, arity, 1,
               static_cast<Word>(names.empty() ? Hint::none : store_.add_hint(names))});
}

void Engine::finish(const DriverTask& task) {
  constexpr std::uint32_t smallest_cached = 8;
  if (tasks_.size() <= checkpoint_depth_) roots_.held[0] = null_ref;
  const std::span<const Term> parts = results_.last(task.action == Action::bind ? 1 : task.count);
  Term result;
  switch (task.action) {
  case Action::construct:
    result = codb::construct(store_, static_cast<Label>(task.detail), parts, scope_);
    break;
  case Action::spine: result = apply_variable(store_, parts.front(), parts.subspan(1)); break;
  case Action::bind:
    result = bind(store_, Label::none, task.count, parts.front(), Hint{task.detail});
    scope_ -= task.count;
    break;
  case Action::cache:
    if (const Ref value = roots_.pop(); store_.tree_size(parts.front().node) >= smallest_cached) {
      heap_.cache(value, parts.front());
    }
    return;
  case Action::same: {
    const bool are_equal = parts[0].thinning == parts[1].thinning &&
                           hints_.erase(parts[0].node) == hints_.erase(parts[1].node);
    results_.drop(2);
    if (!are_equal) end_comparison(false);
    return;
  }
  default: return fit(task);
  }
  results_.drop(parts.size());
  results_.push(result);
}

} // namespace codb::compiled
