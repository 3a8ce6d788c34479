#include "read/resolve/kinds.hpp"

#include "base/text.hpp"
#include "language/inference.hpp"
#include "language/keyword.hpp"
#include "language/unknown_name.hpp"
#include "read/resolve/kind_table.hpp"

#include <algorithm>

namespace codb {
namespace {

using Op = DeBruijn::Op;
using KindId = KindTable::KindId;
using SortId = KindTable::SortId;

class KindChecker {
public:
  KindChecker(const Syntax& syntax, const DeBruijn& terms, const std::vector<std::string>& names,
              Checking checking)
      : syntax_(syntax), terms_(terms), names_(names), checking_(checking), table_(syntax),
        root_sort_(table_.add_unknown_sort()), first_uses_(names.size(), SIZE_MAX) {}

  Scope run(std::span<const DeclaredKind> declared) {
    for (std::size_t at = 0; at < names_.size(); ++at) {
      const bool has_kind = at < declared.size() && declared[at];
      free_.push_back(has_kind ? table_.add(declared[at].value()) : table_.add_unknown_kind());
      if (at < declared.size() && !has_kind) static_cast<void>(table_.fit(free_.back(), 0));
    }
    for (; step_ < terms_.steps.size(); ++step_) {
      check(terms_.steps[step_].op, terms_.steps[step_].operand);
    }
    check_operands();
    for (const auto& [step, sort] : bare_data_) check_bare_datum(step, sort);
    return checking_ == Checking::definition ? Scope{} : resolved_scope();
  }

private:
  /// A constructor, a variable or an image whose arguments are being read.
  struct Parent {
    std::size_t step;
    std::optional<FieldCursor> fields;
    KindId kind{}; ///< if it is no constructor
    bool is_image = false;
    std::uint32_t arguments = 0;
    SortId expected{};
    std::uint64_t last_number = 0;
  };

  /// A variable in arithmetic. It is checked last, since its other uses decide between int and nat.
  struct Operand {
    std::size_t step;
    Conjunct wanted;
    SortId sort;
  };

  void check(Op op, std::uint32_t operand) {
    switch (op) {
    case Op::bound: return use_variable(bound_[bound_.size() - 1 - operand]);
    case Op::free:
      first_uses_[operand] = std::min(first_uses_[operand], step_);
      return use_variable(free_[operand]);
    case Op::datum: return use_datum(terms_.data[operand]);
    case Op::defined:
      if (checking_ != Checking::definition) produce(definitions_[operand], "a definition");
      return;
    case Op::define:
      return definitions_.push_back(std::exchange(root_sort_, table_.add_unknown_sort()));
    case Op::conjunct: return start_conjunct(static_cast<Conjunct>(operand));
    case Op::open:
      return bound_.resize(bound_.size() + operand, KindTable::id_of_base(Sort::first_of_terms));
    case Op::lambda:
    case Op::recursive: return bound_.pop_back();
    case Op::abstract:
      bound_.resize(bound_.size() - abstracted_.back());
      return abstracted_.pop_back();
    case Op::constructor:
      return start_constructor(syntax_.constructor(static_cast<Label>(operand)));
    case Op::argument: return start_argument(operand);
    case Op::close: return close();
    case Op::image: parents_.assign(1, {step_, std::nullopt, free_[operand], true}); return;
    default: return; // the rest is of sort tm in the lambda calculus, or has been checked before
    }
  }

  void start_conjunct(Conjunct wanted) {
    has_premises_ = has_premises_ || wanted != Conjunct::any;
    wants_judgement_ = wanted == Conjunct::judgement;
    if (wanted == Conjunct::same) return;
    root_sort_ =
        wants_judgement_ ? KindTable::id_of(judgement_sort(syntax_)) : table_.add_unknown_sort();
    if (wanted >= Conjunct::number) operands_.push_back({step_ + 1, wanted, root_sort_});
  }

  void check_operands() {
    for (const Operand& operand : operands_) {
      if (operand.wanted <= Conjunct::string)
        check_operand(operand, operand.wanted == Conjunct::string);
    }
    for (std::size_t at = 1; at < operands_.size(); ++at) {
      if (operands_[at].wanted != Conjunct::same_datum) continue;
      const std::optional<Sort> first = table_.known(operands_[at - 1].sort);
      const bool is_string = (first ? first : table_.known(operands_[at].sort)) == Sort::string;
      check_operand(operands_[at - 1], is_string);
      check_operand(operands_[at], is_string);
    }
  }

  void check_operand(const Operand& operand, bool is_string) {
    step_ = operand.step;
    const std::string start =
        join("expected ", is_string ? "a string" : "a number", ", but ", name_at(step_), " is ");
    if (!may_be_data(terms_.steps[step_])) fail(Code::wrong_sort, start + "a variable");
    const std::optional<Sort> sort = table_.known(operand.sort);
    if (!sort) return produce_as(operand.sort, is_string ? Sort::string : Sort::integer);
    if (!is_data(*sort) || (*sort == Sort::string) != is_string)
      fail(Code::wrong_sort, start + describe(*sort));
  }

  void produce_as(SortId open, Sort sort) {
    static_cast<void>(table_.unify(open, KindTable::id_of(sort)));
  }

  void use_variable(KindId kind) {
    const bool has_spine =
        step_ + 1 < terms_.steps.size() && terms_.steps[step_ + 1].op == Op::spine;
    const std::uint32_t given = has_spine ? terms_.steps[step_ + 1].operand : 0;
    if (const auto sort = table_.known(expected()); sort && is_data(*sort)) {
      if (is_at_count())
        fail(Code::wrong_sort, join(place(), " is a count, so it must be written as a number"));
      if (!may_be_data(terms_.steps[step_]) || has_spine) {
        fail(Code::wrong_sort, join(place(), " must be ", describe(*sort), ", not a variable"));
      }
    }
    if (!table_.fit(kind, given)) {
      const std::string wanted = counted(table_.parameter_count(kind), "argument");
      fail(Code::wrong_arity,
           given == 0 ? join(name_at(step_), " lacks its spine: expected ", wanted, " in [...]")
                      : join(name_at(step_), " takes ", wanted, " in [...], but has ", given));
    }
    if (!table_.unify(expected(), table_.result(kind))) {
      fail_on_sort(table_.result(kind), name_at(step_));
    }
    if (has_spine) parents_.push_back({step_, std::nullopt, kind});
  }

  [[nodiscard]] bool may_be_data(DeBruijn::Step variable) const {
    if (variable.op != Op::free) return false;
    const std::string& name = names_[variable.operand];
    if (written_name(name) != name)
      return name.front() == serial_sign || is_wildcard_of_goal(name) || is_existential(name);
    return checking_ == Checking::rule || is_unknown_name(name);
  }

  void use_datum(const Datum& datum) {
    const auto* number = std::get_if<std::int64_t>(&datum);
    const std::optional<Sort> sort = table_.known(expected());
    if (!sort && parents_.empty() && has_unknowns_) {
      bare_data_.emplace_back(step_, root_sort_);
      return;
    }
    const bool fits = number == nullptr
                          ? sort == Sort::string
                          : sort == Sort::integer || (sort == Sort::natural && *number >= 0);
    if (!fits) {
      fail(Code::wrong_sort, join(place(), " must be ", sort ? describe(*sort) : "a term", ", not ",
                                  number == nullptr ? "a string" : join("the number ", *number)));
    }
    if (number == nullptr || !is_at_count()) return;
    parents_.back().last_number = static_cast<std::uint64_t>(*number);
    if (parents_.back().last_number > largest_count) {
      throw KindError(Code::size_limit, step_,
                      join("count limit: a count may be at most ", largest_count));
    }
  }

  /// In `?n == 3`, the other uses of `?n` have the first say on the sort.
  void check_bare_datum(std::size_t step, SortId sort) {
    step_ = step;
    root_sort_ = sort;
    parents_.clear();
    const Datum& datum = terms_.data[terms_.steps[step].operand];
    const bool is_text = std::holds_alternative<std::string>(datum);
    if (!table_.known(sort))
      static_cast<void>(
          table_.unify(sort, KindTable::id_of(is_text ? Sort::string : Sort::integer)));
    use_datum(datum);
  }

  void start_constructor(const Constructor& constructor) {
    if (!table_.unify(expected(), KindTable::id_of(constructor.sort))) {
      fail_on_sort(KindTable::id_of(constructor.sort), quote(constructor.name));
    }
    parents_.push_back({step_, FieldCursor(constructor)});
  }

  void start_argument(std::uint32_t binds) {
    Parent& parent = parents_.back();
    finish_argument(parent);
    ++parent.arguments;
    KindId kind = parent.kind;
    if (parent.fields) {
      if (parent.fields->at_end()) fail_on_arity(parent, parent.arguments - 1, "more");
      if (parent.fields->binds() != binds) fail_on_binders(parent.fields->binds(), binds);
      kind = table_.add(parent.fields->kind());
    } else if (!parent.is_image) {
      kind = table_.parameter(parent.kind, parent.arguments - 1);
    }
    if (!table_.fit(kind, binds)) fail_on_binders(table_.parameter_count(kind), binds);
    parent.expected = table_.result(kind);
    if (binds == 0) return;
    ++step_; // past the `open` that follows
    abstracted_.push_back(binds);
    for (std::uint32_t at = 0; at < binds; ++at) bound_.push_back(table_.parameter(kind, at));
  }

  static void finish_argument(Parent& parent) {
    if (parent.fields && parent.arguments > 0) parent.fields->advance(parent.last_number);
  }

  void close() {
    Parent& parent = parents_.back();
    finish_argument(parent);
    if (parent.fields && !parent.fields->at_end()) {
      step_ = parent.step;
      fail_on_arity(parent, parent.arguments + parent.fields->remaining(), join(parent.arguments));
    }
    parents_.pop_back();
  }

  void produce(SortId sort, const std::string& what) {
    if (!table_.unify(expected(), sort)) fail_on_sort(sort, what);
  }

  Scope resolved_scope() {
    const std::optional<Sort> by_default =
        has_premises_ || has_unknowns_ ? Sort::first_of_terms : syntax_.only_sort();
    Scope scope;
    for (std::size_t at = 0; at < names_.size(); ++at) {
      std::optional<Kind> kind = table_.resolve(free_[at], by_default);
      if (!kind) {
        throw KindError(Code::ambiguous_kind, first_uses_[at],
                        join("cannot infer the kind of ", quote(names_[at]),
                             "; declare the scope, as in '", shortened(names_[at], 60), ": ",
                             syntax_.sort_names().back(), " |- ...'"));
      }
      scope.push_back({names_[at], std::move(*kind)});
    }
    return scope;
  }

  [[nodiscard]] SortId expected() const {
    return parents_.empty() ? root_sort_ : parents_.back().expected;
  }

  [[nodiscard]] bool is_at_count() const {
    if (parents_.empty()) return false;
    const std::optional<FieldCursor>& fields = parents_.back().fields;
    return fields && !fields->field().count_name.empty();
  }

  // Messages.

  [[nodiscard]] std::string name_at(std::size_t step) const {
    const auto [op, operand] = terms_.steps[step];
    if (op == Op::constructor) return quote(syntax_.constructor(static_cast<Label>(operand)).name);
    return op == Op::bound ? "this variable" : quote(written_name(names_[operand]));
  }

  [[nodiscard]] std::string place() const {
    if (parents_.empty()) return "this";
    const Parent& parent = parents_.back();
    if (parent.is_image) return "the image of " + name_at(parent.step);
    const bool is_bound = terms_.steps[parent.step].op == Op::bound;
    return join("argument ", parent.arguments, " of ",
                is_bound ? "its variable" : name_at(parent.step));
  }

  [[nodiscard]] std::string describe(Sort sort) const {
    return is_data(sort) ? join(sort == Sort::integer ? "an " : "a ", syntax_.name(sort))
                         : "of sort " + syntax_.name(sort);
  }

  [[noreturn]] void fail(Code code, const Message& message) const {
    throw KindError(code, step_, message);
  }

  [[noreturn]] void fail_on_sort(SortId found, const std::string& what) {
    const std::string wanted = describe(table_.known(expected()).value());
    const std::string has = join(what, " is ", describe(table_.known(found).value()));
    if (!parents_.empty())
      fail(Code::wrong_sort, join("wrong sort: ", place(), " must be ", wanted, ", but ", has));
    if (wants_judgement_) fail(Code::wrong_sort, "expected a judgement, but " + has);
    fail(Code::wrong_sort,
         join("the two sides have different sorts: the left is ", wanted, ", but ", has));
  }

  [[nodiscard]] std::string signature_note(const Parent& parent) const {
    return parent.fields ? "; it is " + shortened(syntax_.text(parent.fields->constructor()), 200)
                         : "";
  }

  [[noreturn]] void fail_on_arity(const Parent& parent, std::uint64_t wanted,
                                  const std::string& found) const {
    const bool by_count = parent.fields && parent.fields->has_counts();
    fail(Code::wrong_arity,
         join(by_count ? "by its count, " : "", name_at(parent.step), " takes ",
              counted(wanted, "argument"), ", but has ", found, signature_note(parent)));
  }

  [[noreturn]] void fail_on_binders(std::uint64_t wanted, std::uint32_t found) const {
    const Parent& parent = parents_.back();
    fail(Code::wrong_arity, join(parent.is_image ? "wrong kind: " : "wrong number of binders: ",
                                 place(), " must bind ", counted(wanted, "variable"),
                                 ", but binds ", found, signature_note(parent)));
  }

  const Syntax& syntax_;
  const DeBruijn& terms_;
  const std::vector<std::string>& names_;
  Checking checking_;
  KindTable table_;
  SortId root_sort_;
  std::vector<std::size_t> first_uses_;
  bool has_unknowns_ = std::ranges::any_of(names_, is_unknown_name) ||
                       std::ranges::any_of(names_, is_wildcard_of_goal) ||
                       std::ranges::any_of(names_, is_existential);
  std::vector<std::pair<std::size_t, SortId>> bare_data_; ///< a whole side each: its step and sort
  std::size_t step_ = 0;
  std::vector<KindId> free_;
  std::vector<KindId> bound_;
  std::vector<std::uint32_t> abstracted_;
  std::vector<SortId> definitions_;
  std::vector<Parent> parents_;
  bool has_premises_ = false;
  bool wants_judgement_ = false;
  std::vector<Operand> operands_;
};

} // namespace

Scope check_kinds(const Syntax& syntax, const DeBruijn& terms,
                  const std::vector<std::string>& names, std::span<const DeclaredKind> declared,
                  Checking checking) {
  return KindChecker(syntax, terms, names, checking).run(declared);
}

bool would_infer(const Syntax& syntax, const Store& store, Term term, const Scope& scope) {
  if (!term.thinning.keeps_all() || !std::ranges::is_sorted(scope, {}, &Variable::name))
    return false;
  const auto is_no_name_undeclared = [&](const std::string& name) {
    return is_number(name) || (syntax.is_lambda() && keyword_named(name) != Keyword::none);
  };
  if (std::ranges::any_of(scope, is_no_name_undeclared, &Variable::name)) return false;
  const auto is_first_order = [](const Variable& variable) {
    return std::ranges::all_of(variable.kind.parameters,
                               [](const Kind& kind) { return kind.parameters.empty(); });
  };
  if (scope.empty() || (syntax.only_sort() && std::ranges::all_of(scope, is_first_order)))
    return true;
  // With no free head of a spine, each argument's sort follows from the constructors above it.
  const auto is_plain = [](const Variable& variable) {
    return variable.kind.parameters.empty() && !is_data(variable.kind.result);
  };
  if (store.label(term.node) >= Label::first_described && std::ranges::all_of(scope, is_plain))
    return true;

  std::vector<std::string> names;
  for (const Variable& variable : scope) names.push_back(variable.name);
  try {
    const Scope inferred =
        check_kinds(syntax, to_de_bruijn(store, term), names, {}, Checking::terms);
    return std::ranges::equal(inferred, scope, {}, &Variable::kind, &Variable::kind);
  } catch (const KindError&) {
    return false;
  }
}

} // namespace codb
