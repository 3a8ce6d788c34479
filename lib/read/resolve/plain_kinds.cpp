#include "read/resolve/plain_kinds.hpp"

#include <algorithm>
#include <array>

namespace codb {
namespace {

/// Each function that returns a bool says whether the check can go on.
class PlainKindChecker {
public:
  // NOLINTNEXTLINE(*-member-init): to clear the stacks would take longer than to check a small term
  PlainKindChecker(const Syntax& syntax, const DeBruijn& terms, Scope& scope)
      : syntax_(syntax), terms_(terms), scope_(scope) {}

  static constexpr Sort undecided{UINT32_MAX};

  [[gnu::flatten]] bool run() {
    return std::ranges::all_of(terms_.steps, [&](DeBruijn::Step step) { return check(step); });
  }

private:
  using Op = DeBruijn::Op;
  static constexpr std::size_t deepest = 256;

  /// A constructor whose arguments are being read. It may have one count.
  struct Parent {
    const Field* next;
    const Field* end;
    std::uint32_t count;
    std::uint32_t copies_passed; ///< of `next`, if the count repeats it
    std::uint32_t binds;         ///< in the present argument
    bool has_count;
  };

  bool check(DeBruijn::Step step) {
    const std::uint32_t operand = step.operand;
    if (step.op == Op::argument) return depth_ > 0 && start_argument(parents_[depth_ - 1], operand);
    if (step.op == Op::constructor) return start_constructor(static_cast<Label>(operand));
    if (step.op == Op::close) return close();
    switch (step.op) {
    case Op::bound: return operand < bound_count_ && produce(bound_[bound_count_ - 1 - operand]);
    case Op::free: return use_free(scope_[operand].kind);
    case Op::datum: return depth_ > 0 && use_datum(terms_.data[operand]);
    case Op::abstract: bound_count_ -= parents_[depth_ - 1].binds; return true;
    case Op::defined: return produce(definitions_[operand]);
    case Op::define: definitions_.push_back(std::exchange(root_sort_, undecided)); return true;
    case Op::open:
    case Op::remember:
    case Op::recall: return true;
    default: return false;
    }
  }

  bool produce(Sort sort) {
    if (depth_ > 0) return sort == expected_;
    if (root_sort_ == undecided) root_sort_ = sort;
    return sort == root_sort_ && sort != undecided;
  }

  bool use_free(Kind& kind) {
    if (kind.result == undecided) kind.result = depth_ > 0 ? expected_ : root_sort_;
    return kind.parameters.empty() && !is_data(kind.result) && produce(kind.result);
  }

  bool use_datum(const Datum& datum) {
    const auto* number = std::get_if<std::int64_t>(&datum);
    if (number == nullptr) return expected_ == Sort::string;
    if (expected_ != Sort::natural || *number < 0) return expected_ == Sort::integer;
    if (!is_at_count_) return true;
    Parent& parent = parents_[depth_ - 1];
    parent.count = static_cast<std::uint32_t>(*number);
    return static_cast<std::uint64_t>(*number) <= largest_count &&
           !std::exchange(parent.has_count, true);
  }

  bool start_constructor(Label label) {
    const Constructor& constructor = syntax_.constructor(label);
    if (!produce(constructor.sort) || depth_ == deepest) return false;
    const Field* const first = constructor.fields.data();
    parents_[depth_++] = {first, first + constructor.fields.size(), 0, 0, 0, false};
    return true;
  }

  /// False if no field is left.
  static bool find_next_field(Parent& parent) {
    for (; parent.next != parent.end; ++parent.next, parent.copies_passed = 0) {
      if (!parent.next->repeated_by || parent.copies_passed < parent.count) return true;
    }
    return false;
  }

  bool start_argument(Parent& parent, std::uint32_t binds) {
    if (!find_next_field(parent)) return false;
    const Field& field = *parent.next;
    if (field.repeated_by) ++parent.copies_passed;
    else ++parent.next;
    expected_ = field.result;
    is_at_count_ = !field.count_name.empty();
    parent.binds = binds;
    if (binds == 0) return field.parameters.empty();
    if (field.parameters.size() != binds || binds > deepest - bound_count_) return false;
    return std::ranges::all_of(field.parameters, [&](const Field& parameter) {
      bound_[bound_count_++] = parameter.result;
      return parameter.parameters.empty() && !parameter.repeated_by && !is_data(parameter.result);
    });
  }

  bool close() { return depth_ > 0 && !find_next_field(parents_[--depth_]); }

  const Syntax& syntax_;
  const DeBruijn& terms_;
  Scope& scope_;
  Sort root_sort_ = undecided;
  Sort expected_ = undecided; ///< of the present argument
  bool is_at_count_ = false;
  std::size_t depth_ = 0;
  std::size_t bound_count_ = 0;
  std::vector<Sort> definitions_;
  std::array<Parent, deepest> parents_;
  std::array<Sort, deepest> bound_;
};

} // namespace

std::optional<Scope> check_plain_kinds(const Syntax& syntax, const DeBruijn& terms,
                                       const std::vector<std::string>& names,
                                       std::span<const DeclaredKind> declared) {
  Scope scope;
  scope.reserve(names.size());
  for (std::size_t at = 0; at < names.size(); ++at) {
    const bool has_kind = at < declared.size() && declared[at];
    scope.push_back({names[at], has_kind ? *declared[at] : Kind{{}, PlainKindChecker::undecided}});
  }
  const auto is_undecided = [](const Variable& variable) {
    return variable.kind.result == PlainKindChecker::undecided;
  };
  if (!PlainKindChecker(syntax, terms, scope).run() || std::ranges::any_of(scope, is_undecided))
    return std::nullopt;
  return scope;
}

} // namespace codb
