#include "reduce/lazy/compiler.hpp"

#include "base/ablation.hpp"
#include "term/lambda.hpp"

#include <array>

namespace codb::lazy {
namespace {

constexpr std::uint32_t largest_inlined = 40;
constexpr Word most_inlinings = 8; // a bound, or `(\x. x x) (\x. x x)` would compile for ever
constexpr std::size_t most_cheap_arguments = 4;

// In the machine's unit, which is about a word allocated.
constexpr Work work_per_block = 100;
constexpr Work work_per_variable = 10;

} // namespace

CodeAddress Compiler::add_root(Term term) {
  bindings_.clear();
  term.thinning.for_each_kept([&](Level level) {
    bindings_.push(program_.add_constant(header::variable, number_of(level)));
  });
  Block& root = program_.block(program_.find_block(term.node, false, bindings_).block);
  root.runs_once = true;
  return root.entry;
}

Work Compiler::compile(CodeAddress stub) {
  work_ = work_per_block;
  steps_ = 0;
  inlinings_ = 0;
  Term term = load_environment(program_.block_at(stub));
  for (; is_lam(store_, term.node); ++steps_) term = bind_operand(term, assembler_.add_local());

  const Operand head = operands_of_call(term);
  assembler_.call(head, operands_, stub, atom_meanings_ == nullptr ? steps_ : 0);
  return work_ + scope() * work_per_variable;
}

CodeAddress Compiler::compile_in_tree(Term term, std::span<const Operand> environment,
                                      LiveRegisters live, Word steps) {
  inlinings_ = 0;
  runs_once_ = false;
  environment_.clear();
  std::ranges::copy(environment, environment_.extend(environment.size()));
  const Operand head = operands_of_call(term);
  return assembler_.call(head, operands_, live, steps);
}

CodeAddress Compiler::header_of_closure(NodeId node, Width support) {
  bindings_.clear();
  bindings_.resize(support, captured);
  return program_.block(program_.find_block(node, false, bindings_).block).entry;
}

/// Returns the head, and leaves the arguments in `operands_`.
Operand Compiler::operands_of_call(Term term) {
  constructions_ = 0;
  const Operand head = reduce_head(term);
  operands_.clear();
  for (const Term argument : arguments_) operands_.push(operand_for(argument));
  arguments_.clear();
  return head;
}

/// A constructor without rules is built at once, where anything else would need a thunk.
std::optional<Operand> Compiler::construction(Term term) {
  constexpr Word most_in_block = 16; // since this recurses, and sees no sharing
  if (atom_meanings_ == nullptr || !is_app(store_, term.node) || constructions_ == most_in_block) {
    return std::nullopt;
  }
  NodeId atom = term.node;
  while (is_app(store_, atom)) atom = store_.left(atom);
  if (atom == NodeId::variable || is_lam(store_, atom)) return std::nullopt;
  const std::optional<CodeAddress> header = atom_meanings_->header_for(atom);
  if (!header) return std::nullopt;

  Buffer<Operand> fields;
  ++constructions_;
  for (; is_app(store_, term.node); term = left_of(store_, term)) {
    fields.push(operand_for(right_of(store_, term)));
  }
  std::ranges::reverse(fields);
  const Operand value = assembler_.add_local();
  assembler_.make(value, *header, fields);
  return value;
}

Term Compiler::load_environment(BlockId id) {
  const Block block = program_.block(id);
  // With rules, the code may be cached for later terms, and their steps must not depend on that.
  runs_once_ = block.runs_once && atom_meanings_ == nullptr;
  environment_.clear();
  bool captures = false;
  for (const ConstantId binding : program_.bindings(block)) {
    captures |= binding == captured;
    environment_.push(binding == captured ? assembler_.add_local()
                                          : Operand::of(binding, Operand::Kind::propagated));
  }
  const Width support = ablation::trims_closures ? block.support : support_of(store_, block.node);
  const Term term = whole(block.node, support);
  if (!block.is_recursive) return term;
  return bind_operand(term, captures ? assembler_.add_local()
                                     : Operand::of(block.constant, Operand::Kind::propagated));
}

/// Leaves the arguments that the head does not take in `arguments_`.
Operand Compiler::reduce_head(Term term) {
  while (true) {
    if (const auto value = arguments_.empty() ? construction(term) : std::nullopt) return *value;
    for (; is_app(store_, term.node); term = left_of(store_, term)) {
      arguments_.push(right_of(store_, term));
    }
    const std::optional<Function> function = arguments_.empty() ? std::nullopt : function_at(term);
    if (!function) return operand_for_value(term);
    if (is_fixed_point(term, arguments_.back())) {
      return closure_for(arguments_.pop(), Closure::recursive);
    }
    if (!is_worth_inlining(*function, term)) return operand_for_value(term);

    term = inline_function(*function, term);
    const Term argument = arguments_.pop();
    const bool is_used = store_.usage(term.node).keeps_all();
    term = bind_argument(term, is_used ? operand_for(argument) : Operand{});
  }
}

std::optional<Compiler::Function> Compiler::function_at(Term head) const {
  if (is_lam(store_, head.node)) return Function{head.node, std::nullopt};
  if (head.node != NodeId::variable) return std::nullopt;
  const Operand operand = environment_[number_of(head.thinning.first())];
  if (!operand.is_constant()) return std::nullopt;
  const CodeAddress header = program_.constant(operand.constant()).header;
  if (header < header::first_block) return std::nullopt;
  const BlockId id = program_.block_at(header);
  const Block& block = program_.block(id);
  if (block.is_recursive || !is_lam(store_, block.node)) return std::nullopt;
  return Function{block.node, id};
}

/// A large closed lambda may be a definition that is used in many places, so it is inlined only at
/// its first use. For a `let`, that is the only one.
bool Compiler::is_worth_inlining(const Function& function, Term head) const {
  const bool is_small = store_.tree_size(function.node) <= largest_inlined;
  if (function.constant) return is_small && inlinings_ < most_inlinings;
  return is_small || !head.thinning.keeps_none() || !applied_before_[function.node];
}

/// The lambda that `head` is or names.
Term Compiler::inline_function(const Function& function, Term head) {
  if (!function.constant) return head;
  ++inlinings_;
  const Block& block = program_.block(*function.constant);
  const Thinning outside = Thinning::none(scope());
  for (const ConstantId binding : program_.bindings(block)) {
    environment_.push(Operand::of(binding, Operand::Kind::propagated));
  }
  return {block.node, concatenate(outside, Thinning::identity(block.support))};
}

/// Each lambda may propagate a constant once. That covers every `let`. Were there no such bound, a
/// closed term would be evaluated here, one new block at a time.
Term Compiler::bind_argument(Term lambda, Operand argument) {
  ++steps_;
  if (argument.is_constant()) {
    argument.kind =
        applied_before_[lambda.node] ? Operand::Kind::constant : Operand::Kind::propagated;
  }
  applied_before_.set(lambda.node, true);
  return bind_operand(lambda, argument);
}

Term Compiler::bind_operand(Term lambda, Operand operand) {
  if (store_.usage(lambda.node).keeps_none()) return {store_.body(lambda.node), lambda.thinning};
  const Term body = body_of(store_, in_scope(lambda, scope()));
  environment_.push(operand);
  return body;
}

Operand Compiler::operand_for(Term term) {
  if (!is_app(store_, term.node)) return operand_for_value(term);
  if (atom_meanings_ != nullptr) {
    const auto value = is_all_known(term) ? std::nullopt : construction(term);
    return value ? *value : closure_for(term, Closure::plain);
  }
  if (is_fixed_point(left_of(store_, term), right_of(store_, term))) {
    return closure_for(right_of(store_, term), Closure::recursive);
  }
  if (!is_cheap_partial_application(term)) return closure_for(term, Closure::plain);
  if (is_all_known(term)) return closure_for(term, Closure::worth_keeping);
  return closure_for(reduce_partial_application(term), Closure::plain);
}

Operand Compiler::operand_for_value(Term term) {
  if (term.node == NodeId::variable) return environment_[number_of(term.thinning.first())];
  return is_lam(store_, term.node) ? closure_for(term, Closure::plain) : atom_for(term.node);
}

/// `Y (\self. body)`, which becomes a closure that refers to itself.
bool Compiler::is_fixed_point(Term function, Term argument) const {
  if (!is_lam(store_, argument.node)) return false;
  const std::optional<Function> known = function_at(function);
  return known && is_fixed_point_combinator(store_, known->node);
}

/// Like `cons x xs`: building its value costs no more than building a thunk for it.
bool Compiler::is_cheap_partial_application(Term term) const {
  std::size_t count = 0;
  for (; is_app(store_, term.node); term = left_of(store_, term)) {
    const NodeId argument = store_.right(term.node);
    const bool is_free_of_cost =
        argument == NodeId::variable ||
        (is_lam(store_, argument) && store_.cover(term.node).right.keeps_none());
    if (!is_free_of_cost || ++count > most_cheap_arguments) return false;
  }
  const std::optional<Function> function = function_at(term);
  if (!function || store_.tree_size(function->node) > largest_inlined) return false;
  NodeId rest = function->node;
  for (; count > 0 && is_lam(store_, rest); --count) rest = store_.body(rest);
  return is_lam(store_, rest);
}

Term Compiler::reduce_partial_application(Term term) {
  std::array<Operand, most_cheap_arguments> arguments{};
  std::size_t count = 0;
  for (; is_app(store_, term.node); term = left_of(store_, term)) {
    arguments.at(count++) = operand_for_value(right_of(store_, term));
  }
  term = inline_function(function_at(term).value(), term);
  while (count > 0) term = bind_argument(term, arguments.at(--count));
  return term;
}

bool Compiler::is_all_known(Term term) const {
  bool known = true;
  term.thinning.for_each_kept([&](Level level) {
    known &= environment_[number_of(level)].kind == Operand::Kind::propagated;
  });
  return known;
}

Operand Compiler::closure_for(Term term, Closure kind) {
  bindings_.clear();
  fields_.clear();
  term.thinning.for_each_kept([&](Level level) {
    const Operand operand = environment_[number_of(level)];
    const bool is_known = operand.kind == Operand::Kind::propagated;
    bindings_.push(is_known ? operand.constant() : captured);
    if (!is_known) fields_.push(operand);
  });
  if (!ablation::trims_closures) capture_whole_environment();
  work_ += work_per_block / 2 + bindings_.size() * work_per_variable;
  const auto [id, is_new] = program_.find_block(term.node, kind == Closure::recursive, bindings_);

  // A thunk that is wanted once is better left unshared, and free to die, than made a constant.
  const bool is_wanted_once =
      runs_once_ && is_new && kind == Closure::plain && !is_lam(store_, term.node);
  program_.block(id).runs_once = is_wanted_once;
  if (fields_.empty() && !is_wanted_once) {
    return Operand::of(program_.constant_for(id), Operand::Kind::propagated);
  }
  const Operand closure = assembler_.add_local();
  if (kind == Closure::recursive) fields_.push(closure);
  assembler_.make(closure, program_.block(id).entry, fields_);
  return closure;
}

/// For the ablation build, which measures what closures would cost if nodes had no supports.
void Compiler::capture_whole_environment() {
  for (const Operand operand : environment_) {
    if (!operand.is_local() || std::ranges::count(fields_, operand) > 0) continue;
    bindings_.push(captured);
    fields_.push(operand);
  }
}

Operand Compiler::atom_for(NodeId node) {
  ConstantId& constant = atoms_.find_or_add(node, captured);
  if (constant == captured) {
    constant = atom_meanings_ != nullptr ? atom_meanings_->constant_for(node)
                                         : program_.add_constant(header::atom, number_of(node));
  }
  return Operand::of(constant, Operand::Kind::propagated);
}

} // namespace codb::lazy
