#include "reduce/lazy/engine.hpp"

#include "base/ablation.hpp"
#include "reduce/lazy/numerals.hpp"
#include "reduce/lazy/spines.hpp"
#include "term/lambda.hpp"

namespace codb::lazy {

Engine::Engine(Store& store, Term term, Budget& steps, Collection collection)
    : store_(store), has_spines_(store.has_spine(term.node)),
      machine_(store, factor_numerals(store, has_spines_ ? hide_spines(store, term) : term), steps,
               collection),
      roots_(machine_.roots()), scope_(term.scope()) {}

std::optional<Term> Engine::advance(Work work) {
  const auto reading_work = [&] { return values_read_.beats() * work_per_value_read; };
  const Work end = machine_.work_done() + reading_work() + work;
  while (!result_) {
    if (machine_.work_done() + reading_work() >= end || !evaluate(end - reading_work())) {
      return std::nullopt;
    }
    read_value();
  }
  machine_.settle();
  return has_spines_ ? restore_spines(store_, *result_) : *result_;
}

bool Engine::evaluate(Work pause_at) {
  const CodeAddress kind = machine_.heap().object(roots_.current)[0];
  const bool is_neutral = kind == header::variable || kind == header::stuck;
  const bool has_value = (is_neutral && roots_.frames.size() == 1) || machine_.evaluate(pause_at);
  if (const std::uint64_t links = machine_.take_links(); links > 0) {
    links_passed_ += links;
    add_links(links);
  }
  if (has_value) roots_.repeated = null_ref;
  return has_value;
}

/// Adds applications of `f` to the task on top. A count takes no memory, so `f (f (f ...))` could
/// go on past the limit. Each link is charged a word, about what writing it will take.
void Engine::add_links(std::uint64_t links) {
  Word& count = tasks_.back().count;
  count = static_cast<Word>(std::min<std::uint64_t>(count + links, UINT32_MAX));
  store_.check_count(count);
  const std::uint64_t bytes = std::uint64_t{count} * sizeof(Word);
  if (bytes > charge_for_links_.bytes()) charge_for_links_.add(bytes - charge_for_links_.bytes());
}

void Engine::read_value() {
  while (true) {
    values_read_.beat();
    const Word* value = machine_.heap().object(roots_.current);
    const auto waiting = static_cast<Word>(roots_.stack.size() - roots_.base);
    if (value[0] == header::variable || value[0] == header::atom) {
      const Term head = value[0] == header::variable ? variable(Level{value[1]}, scope_)
                                                     : closed(NodeId{value[1]}, scope_);
      return waiting == 0 ? deliver(head) : read_applied(head, waiting);
    }
    const bool is_whole = waiting == 0 || value[0] == header::stuck;
    if (is_whole && is_shared(roots_.current) && ablation::shares_results) {
      // A value's node is the same under any number of binders.
      if (const Term* known = machine_.heap().find_cached(roots_.current)) {
        const Term term = in_scope(*known, scope_);
        return waiting == 0 ? deliver(term) : read_applied(term, waiting);
      }
      if (waiting == 0) cache_when_read();
    }
    if (value[0] != header::stuck) return read_function();
    if (waiting == 0) {
      unwrap(value);
    } else {
      tasks_.push({Action::head, waiting, {}});
      roots_.base += waiting;
    }
  }
}

void Engine::cache_when_read() {
  tasks_.push({Action::cache, 0, {}});
  machine_.push(roots_.current);
  ++roots_.base;
}

/// The current value is neutral, and reads back as `function`.
void Engine::read_applied(Term function, Word count) {
  if (count == 1) roots_.repeated = shared(roots_.current);
  read_argument(function, count);
}

/// Gives the function fresh variables for the arguments that it lacks.
void Engine::read_function() {
  Heap& heap = machine_.heap();
  while (heap.object(roots_.current)[0] == header::partial) unwrap(heap.object(roots_.current));

  BytecodeProgram& program = machine_.program();
  const CodeAddress entry = heap.object(roots_.current)[0];
  const auto given = static_cast<Word>(roots_.stack.size() - roots_.base);
  const Word lacking = program.code()[entry + entry::arity] - given;
  NodeId lambda = program.source(program.block(program.block_at(entry)));
  for (Word skipped = 0; skipped < given; ++skipped) lambda = store_.body(lambda);

  machine_.reserve(2 * lacking);
  roots_.stack.extend(lacking);
  Ref* arguments = roots_.stack.begin() + roots_.base;
  std::copy_backward(arguments, arguments + given, roots_.stack.end());
  for (Word place = lacking; place-- > 0; lambda = store_.body(lambda)) {
    arguments[place] = heap.add_leaf(header::variable, scope_++);
    tasks_.push({Action::lambda, static_cast<Word>(store_.hint(lambda)), {}});
  }
}

/// Turns to the next of the `count` arguments that `function` has on the stack.
void Engine::read_argument(Term function, Word count) {
  if (count > 1) {
    tasks_.push({Action::argument, count - 1, function});
  } else if (!tasks_.empty() && tasks_.back().action == Action::last_argument &&
             tasks_.back().function == function) {
    add_links(1);
  } else {
    tasks_.push({Action::last_argument, 1, function});
  }
  roots_.current = roots_.pop();
}

/// Hands a normal form to the waiting tasks, until one has something more to evaluate.
void Engine::deliver(Term term) {
  while (!tasks_.empty()) {
    const ReadBackTask task = tasks_.pop();
    switch (task.action) {
    case Action::head: return read_argument(term, task.count);
    case Action::argument:
      ++applications_built_;
      return read_argument(app(store_, task.function, term), task.count);
    case Action::last_argument:
      applications_built_ += task.count;
      term = task.count == 1 ? app(store_, task.function, term)
                             : app_repeatedly(store_, task.function, task.count, term);
      break;
    case Action::lambda:
      term = lam(store_, term, Hint{task.count});
      --scope_;
      break;
    case Action::cache: machine_.heap().cache(roots_.pop(), term); break;
    }
  }
  result_ = term;
}

/// Moves the argument of an application cell to the stack, leaving its function current.
void Engine::unwrap(const Word* cell) {
  machine_.push(read_through(roots_.current, cell[2]));
  roots_.current = read_through(roots_.current, cell[1]);
}

} // namespace codb::lazy
