#include "reduce/compiled/data.hpp"
#include "reduce/compiled/engine.hpp"
#include "reduce/lazy/equality.hpp"

namespace codb::compiled {

using namespace lazy;

void Engine::answer() {
  const CodeAddress instruction = roots_.paused_tree;
  Question& question = trees_.question(program_.code()[instruction + ask::question]);
  if (const auto* calculation = std::get_if<Calculation>(&question)) return calculate(*calculation);
  if (const auto* which = std::get_if<WhichDatum>(&question)) {
    const Datum datum = datum_at(store_, heap_, at(which->subject));
    const auto found = std::ranges::lower_bound(which->cases, datum);
    if (found == which->cases.end() || *found != datum) return take_branch(0);
    return take_branch(1 + static_cast<Word>(found - which->cases.begin()));
  }
  if (std::holds_alternative<AreDistinctVariables>(question)) {
    return take_branch(has_distinct_variables() ? 1 : 0);
  }
  if (auto* unexplored = std::get_if<Unexplored>(&question)) {
    const CodeAddress start = trees_.explore(*unexplored);
    machine_.make_constants();
    roots_.paused_tree = start;
    return;
  }
  if (const auto* equality = std::get_if<AreEqual>(&question)) {
    interrupt_tree({equality->left, equality->right});
    tasks_.push({Action::compare, 0, 1, instruction});
  } else {
    interrupt_tree({std::get<FitsUnderBinders>(question).subject});
    has_looked_under_binders_ = true;
    tasks_.push({Action::fit, 1, 1, instruction});
  }
  run_tasks();
}

void Engine::take_branch(Word branch) {
  roots_.paused_tree = program_.code()[roots_.paused_tree + ask::branches + branch];
}

Register Engine::first_unused_register() const {
  const Word* paused = &program_.code()[roots_.paused_tree];
  return Register{paused[tree::first_register] + paused[tree::live]};
}

void Engine::calculate(const Calculation& question) {
  const Calculator::Lookup lookup = [this, &question](Level metavariable) {
    return datum_at(store_, heap_, at(question.homes[number_of(metavariable)]));
  };
  if (question.condition != nullptr) {
    return take_branch(calculator_.holds(*question.rule, *question.condition, lookup) ? 1 : 0);
  }
  machine_.reserve(static_cast<Word>(question.computed.size()) * most_words_in_datum);
  for (const Computed& computed : question.computed) {
    const Datum datum = calculator_.value_of(*question.rule, computed, lookup);
    at(question.homes[number_of(computed.metavariable)]) = shared(add_datum(store_, heap_, datum));
  }
  take_branch(0);
}

/// Saves the tree's registers below a barrier, and pushes the values that the question is about.
void Engine::interrupt_tree(std::initializer_list<Register> subjects) {
  const Word first = program_.code()[roots_.paused_tree + tree::first_register];
  const Word end = number_of(first_unused_register());
  for (Word live = first; live < end; ++live) machine_.push(at(Register{live}));
  machine_.push_barrier();
  for (const Register subject : subjects) machine_.push(shared(at(subject)));
  roots_.base = static_cast<Word>(roots_.stack.size());
  roots_.paused_tree = 0;
  roots_.held[0] = null_ref; // a value may be compared while it is being read
}

void Engine::resume_tree(CodeAddress question) {
  roots_.paused_tree = question;
  roots_.current = null_ref;
  const Word first = program_.code()[question + tree::first_register];
  for (Word live = number_of(first_unused_register()); live-- > first;)
    at(Register{live}) = roots_.pop();
  roots_.base = roots_.frames.pop().outer_base;
  roots_.old_stack = std::min(roots_.old_stack, roots_.base);
  roots_.old_frames = std::min(roots_.old_frames, static_cast<Word>(roots_.frames.size()));
}

/// Compares values in place, as far as the first difference, and builds no node. Only what binds or
/// has a spine is read back. False if the machine must evaluate something first.
bool Engine::compare_next(DriverTask& task) {
  if (task.waiting == 0) {
    end_comparison(true);
    return true;
  }
  const Buffer<Word>& code = program_.code();
  std::array<Ref, 2> sides{roots_.stack.last(2)[0], roots_.stack.last(2)[1]};
  const Word links = skip_equal_links(code.begin(), heap_.words(), sides[0], sides[1]);
  // A long comparison counts as steps, or that of two cyclic values would never reach the limit.
  constexpr std::uint64_t pairs_in_step = 1024;
  for (Word pairs = links + 1; pairs > 0; --pairs) {
    moves_.beat();
    if (moves_.beats() % pairs_in_step == 0 && ++task.count > pairs_in_step) steps_.add_steps(1);
  }
  if (links > 0) {
    roots_.pop();
    roots_.pop();
    for (const Ref side : sides) machine_.push(shared(side));
  }
  const Word* left = heap_.object(sides[0]);
  const Word* right = heap_.object(sides[1]);
  const auto is_constructor = [&](const Word* value) {
    return code[value[0]] == word_of(Opcode::enter_constructor_0_0);
  };
  for (const Ref side : sides) {
    const CodeAddress kind = heap_.object(side)[0];
    const bool is_thunk = kind == header::black_hole ||
                          (kind >= header::first_block && code[kind + entry::arity] == 0 &&
                           !is_constructor(heap_.object(side)));
    if (!is_thunk) continue;
    roots_.current = shared(side);
    roots_.base = static_cast<Word>(roots_.stack.size());
    return false;
  }

  roots_.pop();
  roots_.pop();
  --task.waiting;
  if (left == right) return true;
  if (is_constructor(left) || is_constructor(right)) {
    if (left[0] != right[0]) {
      end_comparison(false);
      return true;
    }
    for (Word field = code[left[0] + entry::fields]; field > 0; --field, ++task.waiting) {
      machine_.push(shared(left[field]));
      machine_.push(shared(right[field]));
    }
  } else if (is_datum(left[0])) {
    if (datum_at(store_, heap_, sides[0]) != datum_at(store_, heap_, sides[1]))
      end_comparison(false);
  } else {
    machine_.push(shared(sides[1]));
    machine_.push(shared(sides[0]));
    tasks_.push({Action::same, 2, 2, 0});
  }
  return true;
}

void Engine::end_comparison(bool are_equal) {
  const DriverTask task = tasks_.pop();
  for (Word left = 2 * task.waiting; left > 0; --left) roots_.pop();
  resume_tree(task.detail);
  take_branch(are_equal ? 1 : 0);
}

/// With the closure's normal form in the store, "x does not occur" is a look at a thinning.
void Engine::fit(const DriverTask& task) {
  const auto& question =
      std::get<FitsUnderBinders>(trees_.question(program_.code()[task.detail + ask::question]));
  resume_tree(task.detail);
  if (!matcher_.match(question.pattern, results_.pop()).found) return take_branch(0);

  Word words = 0;
  for (const Level metavariable : question.metavariables) {
    words += NormalValues::room_for(matcher_.images()[number_of(metavariable)]);
  }
  machine_.reserve(words);
  Word next = number_of(first_unused_register());
  for (const Level metavariable : question.metavariables) {
    at(Register{next++}) = shared(normal_values_.add(matcher_.images()[number_of(metavariable)]));
  }
  take_branch(1);
}

bool Engine::has_distinct_variables() {
  Thinning seen = Thinning::none(scope_);
  const Word first = program_.code()[roots_.paused_tree + tree::first_register] + 2;
  for (Word live = first; live < number_of(first_unused_register()); ++live) {
    const Word* value = heap_.value_of(at(Register{live}));
    if (value[0] != header::variable || seen.keeps(Level{value[1]})) return false;
    seen = unite(seen, Thinning::only(Level{value[1]}, scope_));
  }
  return true;
}

} // namespace codb::compiled
