#include "reason/derive/clauses/clause.hpp"

#include <unordered_map>

namespace codb::derive {
namespace {

/// Fills in where each instruction leads.
void link_instructions(std::vector<Instruction>& instructions) {
  using enum Premise::Op;
  struct End {
    std::uint32_t landing;
    std::uint32_t partner;
  };
  std::vector<End> ends; // of each `or` and `not` that has been entered from behind
  auto landing = static_cast<std::uint32_t>(instructions.size());
  for (std::uint32_t at = landing; at-- > 0;) {
    Instruction& instruction = instructions[at];
    const Premise::Op op = instruction.op;
    instruction.next = landing;
    if (op == joined || op == denied) ends.push_back({landing, op == denied ? at : 0});
    if (op == otherwise) instruction.partner = std::exchange(ends.back().partner, at);
    if (op == either || op == deny) {
      instruction.partner = ends.back().partner;
      ends.pop_back();
    }
    if (op == otherwise) landing = ends.back().landing;
    else if (op != joined && op != chosen) landing = at;
  }
}

/// Moves the first uses of metavariables out to the outermost `or` or `not` around them.
void hoist_first_uses(std::vector<Instruction>& instructions) {
  using enum Premise::Op;
  Instruction* outermost = nullptr;
  std::size_t depth = 0;
  for (Instruction& instruction : instructions) {
    if ((instruction.op == either || instruction.op == deny) && depth++ == 0)
      outermost = &instruction;
    if (depth == 0) continue;
    outermost->end_part = instruction.end_part;
    if (std::exchange(instruction.has_first_use, false)) outermost->has_first_use = true;
    if (instruction.op == joined || instruction.op == denied) --depth;
  }
}

void mark_alternatives(std::vector<Instruction>& instructions) {
  using enum Premise::Op;
  std::size_t depth = 0;
  bool follows_failure = false;
  for (Instruction& instruction : instructions) {
    const Premise::Op op = instruction.op;
    if (op == either) ++depth;
    if (op == joined) --depth;
    instruction.is_alternative = depth > 0;
    instruction.follows_failure = follows_failure || op == otherwise;
    const bool cannot_fail =
        op == otherwise || op == compute || (instruction.premise->opens() && op != deny);
    follows_failure = instruction.follows_failure && cannot_fail;
  }
}

/// What rules and goals have in common: the instructions, and the variables of `all`.
class ClauseWriter {
public:
  ClauseWriter(Clause& clause, const Scope& scope)
      : clause_(clause), scope_(scope), offsets_(scope.size()), homes_(scope.size()) {
    for (std::uint32_t slot = 0; slot < scope.size(); ++slot)
      slots_.emplace(scope[slot].name, slot);
  }

  /// `add_term` gets the number of each term, in the order in which they are used.
  void add_premises(std::span<const Premise> premises, auto add_term) {
    for (const Premise& premise : premises) {
      if (premise.op == Premise::Op::introduce) {
        offsets_[slots_.at(premise.names.front())] = locals();
        introductions_.push_back(clause_.instructions.size());
      }
      if (premise.op == Premise::Op::forget) introductions_.pop_back();
      Instruction instruction{.premise = &premise,
                              .op = premise.op,
                              .left_is_natural = is_natural(premise, premise.left),
                              .right_is_natural = is_natural(premise, premise.right),
                              .first_part = next_part(),
                              .locals = locals()};
      if (premise.op == Premise::Op::introduce || premise.op == Premise::Op::choose) {
        instruction.slot = slots_.at(premise.names.front());
        instruction.introduced = scope_[instruction.slot].kind;
        homes_[instruction.slot] = locals();
      }
      for (std::uint32_t at = 0; at < premise.term_count(); ++at) add_term(premise.first_term + at);
      instruction.end_part = next_part();
      instruction.has_first_use = std::ranges::any_of(
          std::span(clause_.parts).subspan(instruction.first_part), &Part::is_first);
      clause_.instructions.push_back(std::move(instruction));
    }
    link_instructions(clause_.instructions);
    hoist_first_uses(clause_.instructions);
    mark_alternatives(clause_.instructions);
  }

  [[nodiscard]] Width locals() const { return static_cast<Width>(introductions_.size()); }
  [[nodiscard]] std::uint32_t next_part() const {
    return static_cast<std::uint32_t>(clause_.parts.size());
  }
  /// Where the variable of `all` in this slot stands among the rule's.
  [[nodiscard]] std::optional<Width> offset_of(std::uint32_t slot) const { return offsets_[slot]; }
  /// How many of those variables stand around the `some` of this slot. Its value may use them.
  [[nodiscard]] std::optional<Width> home_of(std::uint32_t slot) const { return homes_[slot]; }
  [[nodiscard]] std::uint32_t slot_of(std::string_view name) const { return slots_.at(name); }
  [[nodiscard]] std::size_t introduction_of(Width offset) const { return introductions_[offset]; }

private:
  [[nodiscard]] bool is_natural(const Premise& premise, const Expression& side) const {
    return side.steps.size() == 1 && side.steps[0].op == Expression::Op::metavariable &&
           scope_[slots_.at(premise.names[side.steps[0].operand])].kind.result == Sort::natural;
  }

  Clause& clause_;
  const Scope& scope_;
  std::unordered_map<std::string_view, std::uint32_t> slots_;
  std::vector<std::optional<Width>> offsets_;
  std::vector<std::optional<Width>> homes_;
  std::vector<std::size_t> introductions_;
};

class RuleCompiler {
public:
  RuleCompiler(const Inference& rule, Clause& clause, std::vector<Leaf>& leaves)
      : rule_(rule), clause_(clause), parts_(clause.parts), leaves_(leaves),
        writer_(clause, rule.scope), set_before_(rule.scope.size(), SIZE_MAX) {
    for (std::size_t at = 0; at < rule.terms.steps.size(); ++at) {
      if (rule.terms.steps[at].op == Op::conjunct) starts_.push_back(at + 1);
    }
  }

  void run() {
    clause_.origin.name = rule_.name;
    clause_.scope = rule_.scope;
    add_term(0);
    std::size_t argument = 0;
    for (std::uint32_t at = 1; at < parts_.size() && argument < clause_.keys.size();
         at = parts_[at].end)
      clause_.keys[argument++] = key_at(parts_[at]);
    is_in_premises_ = true;
    writer_.add_premises(rule_.premises, [&](std::uint32_t term) { add_term(term); });
  }

private:
  using Op = DeBruijn::Op;

  [[nodiscard]] Key key_at(const Part& part) const {
    if (part.binds > 0 || part.op > Part::Op::leaf) return Key::any;
    if (part.label != Label::none) return key_of(part.label);
    return key_of(std::get<Datum>(leaves_[part.operand]));
  }

  void add_term(std::uint32_t term) {
    const std::vector<DeBruijn::Step>& steps = rule_.terms.steps;
    depth_ = writer_.locals();
    for (std::size_t at = starts_[term]; at < steps.size() && steps[at].op != Op::conjunct; ++at)
      perform(steps[at].op, steps[at].operand);
  }

  void perform(Op op, std::uint32_t operand) {
    switch (op) {
    case Op::constructor:
      parents_.push_back(writer_.next_part());
      add(Part::Op::constructor, 0).label = static_cast<Label>(operand);
      return;
    case Op::spine: return parents_.push_back(writer_.next_part() - 1);
    case Op::argument:
      binds_ = operand;
      depth_ = parts_[parents_.back()].depth + operand;
      return;
    case Op::close: return close(operand);
    case Op::bound: add(Part::Op::variable, depth_ - 1 - operand); return;
    case Op::free: return add_free(operand);
    case Op::datum: add(Part::Op::leaf, add_leaf(rule_.terms.data[operand])); return;
    default: return;
    }
  }

  Part& add(Part::Op op, std::uint32_t operand) {
    parts_.push_back({.op = op,
                      .operand = operand,
                      .binds = std::exchange(binds_, 0),
                      .depth = depth_,
                      .end = writer_.next_part() + 1});
    return parts_.back();
  }

  template <class Part> std::uint32_t add_leaf(const Part& leaf) {
    leaves_.emplace_back(leaf);
    return static_cast<std::uint32_t>(leaves_.size() - 1);
  }

  void add_free(std::uint32_t slot) {
    const Variable& variable = rule_.scope[slot];
    if (const auto offset = writer_.offset_of(slot)) {
      add(Part::Op::variable, *offset);
    } else if (variable.name == "_" && variable.kind.parameters.empty()) {
      add(Part::Op::wildcard, depth_ - writer_.locals());
    } else if (writer_.home_of(slot)) {
      add(Part::Op::hole, slot);
    } else {
      add(Part::Op::hole, slot).is_first = set_before_[slot] == SIZE_MAX;
      const std::size_t next = is_in_premises_ ? clause_.instructions.size() + 1 : 0;
      set_before_[slot] = std::min(set_before_[slot], next);
    }
    parts_.back().is_data = is_data(variable.kind.result);
  }

  void close(std::uint32_t arguments) {
    const std::uint32_t place = parents_.back();
    parents_.pop_back();
    Part& parent = parts_[place];
    parent.arguments = arguments;
    if (parent.op == Part::Op::constructor && arguments == 0) {
      parent.op = Part::Op::leaf;
      parent.operand = add_leaf(parent.label);
    } else if (parent.op == Part::Op::hole && has_innermost_variables(place)) {
      parts_.erase(parts_.begin() + static_cast<std::ptrdiff_t>(place) + 1, parts_.end());
      offer_names(parts_.back());
    } else if (parent.op == Part::Op::hole) {
      parent.op = Part::Op::slot;
    }
    parts_[place].end = writer_.next_part();
  }

  [[nodiscard]] bool has_innermost_variables(std::uint32_t place) const {
    const Part& head = parts_[place];
    const Width room = head.depth - writer_.home_of(head.operand).value_or(0);
    if (parts_.size() != place + 1 + head.arguments || head.arguments > room) return false;
    Width offset = head.depth - head.arguments;
    return std::ranges::all_of(std::span(parts_).subspan(place + 1), [&](const Part& part) {
      return part.op == Part::Op::variable && part.binds == 0 && part.operand == offset++;
    });
  }

  void offer_names(const Part& hole) {
    const Width first = hole.depth - hole.arguments;
    for (Width offset = first; offset < writer_.locals(); ++offset) {
      const std::size_t introduction = writer_.introduction_of(offset);
      auto& source = clause_.instructions[introduction].name_source;
      if (!source && set_before_[hole.operand] <= introduction)
        source = {hole.operand, offset - first};
    }
  }

  const Inference& rule_;
  Clause& clause_;
  std::vector<Part>& parts_;
  std::vector<Leaf>& leaves_;
  ClauseWriter writer_;
  std::vector<std::size_t> starts_;     ///< of the terms, among the steps
  std::vector<std::size_t> set_before_; ///< by slot: the first instruction to find a value there
  std::vector<std::uint32_t> parents_;
  bool is_in_premises_ = false;
  Width binds_ = 0;
  Width depth_ = 0;
};

} // namespace

ClauseSet::ClauseSet(const Syntax& with_judgements, std::span<const Inference> inferences)
    : syntax(with_judgements), clauses(inferences.size()) {
  for (std::size_t at = 0; at < inferences.size(); ++at)
    RuleCompiler(inferences[at], clauses[at], leaves).run();
}

Clause compile_goal(std::span<const Premise> premises, const Scope& scope, const Scope& constants) {
  Clause clause;
  ClauseWriter writer(clause, scope);
  writer.add_premises(premises, [&](std::uint32_t term) {
    clause.parts.push_back({.op = Part::Op::given,
                            .operand = term,
                            .depth = writer.locals(),
                            .end = writer.next_part() + 1});
  });
  std::vector<std::uint32_t> own_slots(scope.size()); // by place in `scope`
  for (std::size_t level = 0; level < constants.size(); ++level) {
    const Variable& constant = constants[level];
    if (written_name(constant.name) == constant.name) continue;
    clause.replacements.resize(constants.size());
    if (is_wildcard_of_goal(constant.name)) {
      clause.replacements[level] = {.op = Part::Op::wildcard,
                                    .is_data = is_data(constant.kind.result),
                                    .operand = static_cast<Width>(constant.kind.parameters.size())};
      continue;
    }
    const std::uint32_t place = writer.slot_of(constant.name);
    const std::optional<Width> offset = writer.offset_of(place);
    own_slots[place] = static_cast<std::uint32_t>(clause.scope.size());
    clause.replacements[level] = {.op = offset ? Part::Op::variable : Part::Op::hole,
                                  .operand = offset.value_or(own_slots[place]),
                                  .arguments = static_cast<Width>(constant.kind.parameters.size())};
    clause.scope.push_back(constant);
  }
  for (Instruction& instruction : clause.instructions) {
    if (instruction.op == Premise::Op::choose) instruction.slot = own_slots[instruction.slot];
  }
  return clause;
}

} // namespace codb::derive
