#include "reduce/compiled/trees.hpp"

#include "reduce/compiled/number_steps.hpp"

namespace codb::compiled {

using namespace lazy;

namespace {

/// Then `x. m[x]` may have a variable for its `m`, and not a closure.
bool binds_higher_kind(const Rule& rule) {
  const auto is_bound_head = [](DeBruijn::Step step, DeBruijn::Step next) {
    return step.op == DeBruijn::Op::bound && next.op == DeBruijn::Op::spine;
  };
  return std::ranges::adjacent_find(rule.sides.steps, is_bound_head) != rule.sides.steps.end();
}

} // namespace

Trees::Trees(Store& store, BytecodeProgram& program, Compiler& compiler,
             std::span<const Rule> rules, Evaluation evaluation)
    : store_(store), program_(program), code_(program.code()), compiler_(compiler),
      evaluation_(evaluation), translator_(store, false), closure_passer_(store, true),
      rules_(store, rules) {
  compiler.give_meaning_to(*this);
}

// What atoms mean.

std::optional<CodeAddress> Trees::header_for(NodeId atom) {
  const Operator head = operator_of(store_, atom);
  if (head.is_inert) return constructor_for(head);
  if (head.label == choice_by_variables || rules_.is_defined(head.label) ||
      (evaluation_ == Evaluation::eager && head.arity > 0))
    return std::nullopt;
  return constructor_for(head);
}

ConstantId Trees::constant_for(NodeId atom) {
  if (store_.shape(atom) == Shape::datum) {
    const auto* number = std::get_if<std::int64_t>(&store_.datum(atom));
    if (number == nullptr) return program_.add_constant(header::atom, number_of(atom));
    const ConstantId low = program_.add_constant(header::number, static_cast<Word>(*number));
    if (std::in_range<std::int32_t>(*number)) return low;
    program_.add_constant(header::number, static_cast<Word>(*number >> 32));
    return program_.add_constant(header::wide_number, 0);
  }
  const Operator head = operator_of(store_, atom);
  const bool is_value = head.arity == 0 && (head.is_inert || !rules_.is_defined(head.label));
  if (head.label == choice_by_variables) return program_.add_constant(choice_for(head.arity), 0);
  return program_.add_constant(is_value ? constructor_for(head) : function_for(head), 0);
}

CodeAddress Trees::constructor_for(Operator head) {
  const std::uint64_t key =
      std::uint64_t{head.arity} << 16U | static_cast<std::uint16_t>(head.label);
  const CodeAddress fresh = program_.end_of_code();
  const CodeAddress header = constructors_.find_or_add(key, fresh);
  if (header == fresh) {
    const auto tag = static_cast<Word>(labels_.size());
    for (const Word word : {word_of(Opcode::enter_constructor_0_0), head.arity, Word{0}, tag}) {
      code_.push(word);
    }
    labels_.push(head.label);
  }
  return header;
}

CodeAddress Trees::emit_take(LiveRegisters arguments, auto is_used_once) {
  constexpr Word most_unrolled = 3;
  const CodeAddress entry = program_.end_of_code();
  code_.push(word_of(Opcode::take_0_0, std::min(arguments.count, most_unrolled + 1)));
  for (const Word word : {Word{0}, arguments.count, arguments.first, Word{0}}) code_.push(word);
  for (Word at = 0; at < arguments.count; ++at) {
    code_.push(is_used_once(Register{arguments.first + at}) ? 0 : shared_bit);
  }
  code_[entry + take::tree] = program_.end_of_code();
  return entry;
}

CodeAddress Trees::choice_for(Word arity) {
  const LiveRegisters live{program_.add_registers(arity), arity};
  const CodeAddress entry = emit_take(live, [](Register) { return true; });
  const CodeAddress ask = emit(Opcode::ask_0_0, live, {static_cast<Word>(questions_.size()), 0, 0});
  questions_.emplace_back(AreDistinctVariables{});
  for (const Word chosen : {0U, 1U}) {
    const Operand head{Operand::Kind::matched, live.first + chosen};
    const CodeAddress code = Assembler(program_).call(head, {}, live, 0);
    code_[ask + ask::branches + chosen] = code;
  }
  return entry;
}

CodeAddress Trees::function_for(Operator head) {
  std::vector<const StoredRule*> own;
  std::size_t registers = head.arity + 2; // a `match` always loads two fields
  for (const RuleNumber number : rules_.with_head(head.label)) {
    const StoredRule& source = rules_.stored(number);
    if (arity_of(store_, source.sides.front()) != head.arity) continue;
    own.push_back(&source);
    registers += source.rule.sides.steps.size() + source.rule.metavariables.size();
  }
  const Word first = program_.add_registers(static_cast<Word>(registers));
  Matrix matrix{constructor_for(head), {first, head.arity}};
  for (const StoredRule* source : own) {
    const auto row = std::make_shared<Row>(Row{source});
    row->homes.resize(source->rule.metavariables.size(), Register::none);
    row->add_arguments_of(store_, source->sides.front(), Register{first}, 0);
    matrix.rows.push_back(row);
  }

  // An argument that is evaluated before all else needs no update, unless it was shared already.
  const bool has_test = !own.empty() && !matrix.first().tests.empty();
  const CodeAddress entry = emit_take(matrix.live, [&](Register argument) {
    return evaluation_ == Evaluation::eager ||
           (has_test && matrix.first().tests.front().subject == argument);
  });
  if (evaluation_ == Evaluation::lazy) {
    leave_for_later(entry + take::tree, std::move(matrix));
    return entry;
  }
  for (Word at = first; at < first + head.arity; ++at) {
    emit(Opcode::force_0_0, matrix.live, {at});
    emit(Opcode::restore_0_0, matrix.live, {at});
  }
  emit_jump_to(std::move(matrix));
  return entry;
}

// The nodes of a tree.

CodeAddress Trees::explore(Unexplored& node) {
  const CodeAddress start = compile(std::move(node.matrix));
  return code_[node.branch] = start;
}

CodeAddress Trees::compile(Matrix matrix) {
  const LiveRegisters live = matrix.live;
  if (matrix.rows.empty()) {
    return emit(Opcode::construct_0_0, live,
                {matrix.constructor, code_[matrix.constructor + entry::fields]});
  }
  const std::shared_ptr<const Row> held = matrix.rows.front();
  const Row& row = *held;
  if (!row.tests.empty()) return switch_on(matrix, row.tests.front().subject);
  if (!row.under_binders.empty()) return look_under_binders(std::move(matrix));
  Matrix no = matrix.without_first();
  if (!row.repeats.empty()) {
    const auto [left, right] = row.repeats.front();
    auto& repeats = matrix.edit_first().repeats;
    repeats.erase(repeats.begin());
    return emit_equality(live, {left, right}, std::move(no), std::move(matrix));
  }
  if (row.pattern != nullptr && row.next_known_part < row.pattern->known_parts.size())
    return compare_known_part(std::move(matrix));
  if (row.is_veto) return compile(no.without_first());

  const Rule& rule = row.source->rule;
  const Condition* condition =
      row.next_condition < rule.conditions.size() ? &rule.conditions[row.next_condition] : nullptr;
  const std::vector<Computed>& computed =
      condition != nullptr ? condition->computed : rule.computed;
  if (!row.has_computed && !computed.empty()) return calculate(std::move(matrix), computed);
  if (condition == nullptr) return emit_term(matrix, row.source->sides[1], 1);
  Row& rest = matrix.edit_first();
  ++rest.next_condition;
  rest.has_computed = false;
  if (condition->names_datum()) return emit_jump_to(std::move(matrix));
  if (condition->has_pattern())
    return match_pattern(std::move(matrix), *condition, *row.source->patterns[row.next_condition]);
  if (condition->first_term) return compare_terms(std::move(matrix), *condition);
  Calculation question{&rule, rest.homes, {}, condition};
  return emit_question(live, std::move(question), no_and_yes(std::move(no), std::move(matrix)));
}

CodeAddress Trees::switch_on(const Matrix& matrix, Register subject) {
  auto [cases, otherwise] = branch_on(store_, matrix, subject);
  if (store_.shape(cases.front().first.node) != Shape::datum) {
    return emit_match(matrix.live, subject, std::move(cases), std::move(otherwise));
  }
  std::ranges::sort(
      cases, {}, [&](const auto& each) -> const Datum& { return store_.datum(each.first.node); });
  WhichDatum question{subject, {}};
  std::vector<Matrix> branches;
  branches.push_back(std::move(otherwise));
  for (auto& [datum, branch] : cases) {
    question.cases.push_back(store_.datum(datum.node));
    branches.push_back(std::move(branch));
  }
  return emit_question(matrix.live, std::move(question), std::move(branches));
}

CodeAddress Trees::look_under_binders(Matrix matrix) {
  Matrix no = matrix.without_first();
  Row& row = matrix.edit_first();
  const Row::Test test = row.under_binders.front();
  row.under_binders.erase(row.under_binders.begin());
  FitsUnderBinders question{
      test.subject, Pattern(store_, test.pattern, row.source->rule.metavariables), {}};
  test.pattern.thinning.for_each_kept([&](Level metavariable) {
    question.metavariables.push_back(metavariable);
    row.bind(metavariable, matrix.next_register());
    ++matrix.live.count;
  });
  const LiveRegisters live = no.live;
  return emit_question(live, std::move(question), no_and_yes(std::move(no), std::move(matrix)));
}

CodeAddress Trees::calculate(Matrix matrix, std::span<const Computed> computed) {
  const LiveRegisters live = matrix.live;
  Row& row = matrix.edit_first();
  row.has_computed = true;
  for (const Computed& datum : computed) {
    row.homes[number_of(datum.metavariable)] = matrix.next_register();
    ++matrix.live.count;
  }
  Calculation question{&row.source->rule, row.homes, computed, nullptr};
  std::vector<Matrix> branches;
  branches.push_back(std::move(matrix));
  return emit_question(live, std::move(question), std::move(branches));
}

/// Like `pair(num(0), nil)`: a small closed term that no rule can change, and that binds nothing.
bool Trees::is_ground_value(Term term) {
  constexpr std::uint32_t largest = 32;
  if (!term.thinning.keeps_none() || store_.tree_size(term.node) > largest) return false;
  Buffer<Term> parts;
  for (parts.push(term); !parts.empty();) {
    const Term part = parts.pop();
    if (store_.shape(part.node) == Shape::datum) continue;
    if (is_abstraction(store_, part.node) || rules_.is_defined(store_.label(part.node)))
      return false;
    add_unopened(store_, part, parts);
  }
  return true;
}

/// Adds a test after any code that has been added since `start`, and returns where to enter. That
/// code falls through, but a test is not entered at its first instruction.
CodeAddress Trees::emit_after(CodeAddress start, LiveRegisters live, auto emit_test) {
  if (program_.end_of_code() == start) return emit_test();
  const CodeAddress jump = emit(Opcode::jump_0_0, live, {0});
  const CodeAddress test = emit_test();
  code_[jump + jump::target] = test;
  return start;
}

/// Against a ground value, as in `less(a, b) == true` or `rem(a, b) != num(0)`, a condition is only
/// one more pattern to match.
CodeAddress Trees::compare_terms(Matrix matrix, const Condition& condition) {
  Term left = matrix.first().source->sides[*condition.first_term];
  Term right = matrix.first().source->sides[*condition.first_term + 1];
  if (is_ground_value(left)) std::swap(left, right);
  const bool is_pattern = is_ground_value(right);
  const CodeAddress start = program_.end_of_code();
  const Register one = value_of(matrix, left);
  const Register other = is_pattern ? Register::none : value_of(matrix, right);
  const LiveRegisters live = matrix.live;
  const bool wants_equal = condition.relation == Relation::equal;
  return emit_after(start, live, [&] {
    if (is_pattern) {
      if (!wants_equal) matrix.add_veto();
      matrix.edit_first().tests.push_back({one, right});
      return switch_on(matrix, one);
    }
    Matrix no = matrix.without_first();
    if (!wants_equal) std::swap(no, matrix);
    return emit_equality(live, {one, other}, std::move(no), std::move(matrix));
  });
}

/// The pattern's tests join the row's, so the subject is evaluated only as far as they need.
CodeAddress Trees::match_pattern(Matrix matrix, const Condition& condition,
                                 const ConditionPattern& pattern) {
  const CodeAddress start = program_.end_of_code();
  const Register subject = value_of(matrix, matrix.first().source->sides[condition.subject_side()]);
  if (condition.relation != Relation::equal) matrix.add_veto();
  matrix.edit_first().add_pattern(store_, pattern, subject);
  if (matrix.first().tests.empty()) {
    emit_jump_to(std::move(matrix));
    return start;
  }
  return emit_after(start, matrix.live, [&] { return switch_on(matrix, subject); });
}

CodeAddress Trees::compare_known_part(Matrix matrix) {
  Row& row = matrix.edit_first();
  const std::size_t part = row.next_known_part++;
  const Register found = row.homes[number_of(row.pattern->place_of(part))];
  const CodeAddress start = program_.end_of_code();
  const Register known = value_of(matrix, row.pattern->known_parts[part]);
  const LiveRegisters live = matrix.live;
  return emit_after(start, live, [&] {
    Matrix no = matrix.without_first();
    return emit_equality(live, {found, known}, std::move(no), std::move(matrix));
  });
}

/// Adds code to evaluate a term of the first row, unless a register has it already.
Register Trees::value_of(Matrix& matrix, Term term) {
  KnownValue wanted{term.node, {}, matrix.next_register()};
  term.thinning.for_each_kept(
      [&](Level level) { wanted.support.push_back(matrix.first().homes[number_of(level)]); });
  if (term.node == NodeId::variable) return wanted.support.front();
  for (const KnownValue& known : matrix.known) {
    if (known.node == wanted.node && known.support == wanted.support) return known.value;
  }
  const CodeAddress save = emit(Opcode::save_0_0, matrix.live, {0, 0});
  const CodeAddress code = emit_term(matrix, term, 0);
  const CodeAddress restore = emit(Opcode::restore_0_0, matrix.live, {number_of(wanted.value)});
  code_[save + save::term] = code;
  code_[save + save::return_address] = restore;
  ++matrix.live.count;
  return matrix.known.emplace_back(std::move(wanted)).value;
}

CodeAddress Trees::emit_term(const Matrix& matrix, Term term, Word steps) {
  std::vector<Operand> environment;
  for (const Register home : std::span(matrix.first().homes).first(term.scope())) {
    environment.push_back({Operand::Kind::matched, number_of(home)});
  }
  Translator& translator =
      binds_higher_kind(matrix.first().source->rule) ? translator_ : closure_passer_;
  return compiler_.compile_in_tree(with_sharing(store_, translator.translate(term)), environment,
                                   matrix.live, steps);
}

} // namespace codb::compiled
