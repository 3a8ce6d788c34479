#include "read/competition/elaboration.hpp"

#include "base/text.hpp"
#include "term/eta.hpp"
#include "term/substitution.hpp"

namespace codb {
namespace {

using Place = WrittenSystem::Place;
using PartForm = WrittenSystem::Part::Form;

/// What a part of a term is, once its names have been looked up.
struct Meaning {
  enum class Head : std::uint8_t { function, metavariable, bound };

  TypeId type{};
  Head head = Head::function;
  std::uint32_t number = 0; ///< a label, a level, or how many lambdas are outside the binder
};

/// The meaning of each part of one rule. Those parts are consecutive in the WrittenSystem.
class Meanings {
public:
  Meanings(Place first, Place last) : first_(first), all_(last - first + 1, Meaning{}) {}
  [[nodiscard]] Meaning& operator[](Place place) { return all_[place - first_]; }

private:
  Place first_;
  Buffer<Meaning> all_;
};

struct WrittenMetavariable {
  std::string_view name;
  Offset offset;
  TypeId type;
};

class RuleTyper {
public:
  RuleTyper(const WrittenSystem& system, Signature& signature, Meanings& meanings)
      : system_(system), signature_(signature), types_(signature.types()), meanings_(meanings) {}

  /// Gives the metavariables, in order of appearance.
  std::vector<WrittenMetavariable> run(WrittenSystem::Sides sides) {
    check(sides.left);
    check(sides.right);
    // A type that contains itself is best reported at its variable.
    for (const WrittenMetavariable& each : metavariables_)
      static_cast<void>(types_.kind_of(each.type, each.offset));
    const TypeId left = meanings_[sides.left].type;
    const TypeId right = meanings_[sides.right].type;
    if (!types_.equate(left, right)) {
      throw SyntaxError(Code::wrong_sort, {system_.parts[sides.right].offset},
                        join("the right side has the type ", types_.text(right),
                             ", but the left side has ", types_.text(left)));
    }
    return std::move(metavariables_);
  }

private:
  struct TypingTask {
    Place place;
    bool is_leaving;
    std::uint32_t arguments = 0; ///< that the part is applied to
  };

  void check(Place root) {
    Buffer<TypingTask> tasks;
    Pulse pulse;
    tasks.push({root, false});
    while (!tasks.empty()) {
      pulse.beat();
      const auto [place, is_leaving, arguments] = tasks.pop();
      const WrittenSystem::Part& part = system_.parts[place];
      if (part.form == PartForm::name) {
        meanings_[place] = look_up(part, arguments);
      } else if (is_leaving) {
        meanings_[place].type = part.form == PartForm::lambda ? leave(part) : result_of(part);
      } else {
        tasks.push({place, true});
        tasks.push({part.second, false});
        if (part.form == PartForm::lambda) enter(part);
        else tasks.push({part.first, false, arguments + 1});
      }
    }
  }

  void enter(const WrittenSystem::Part& lambda) {
    const std::optional<TypeId> declared =
        lambda.first != WrittenSystem::nothing
            ? signature_.type_at(lambda.first)
            : signature_.find_variable(lambda.name, lambda.offset);
    variables_[lambda.name].push_back(
        {declared ? *declared : types_.open(), Meaning::Head::bound, lambdas_++});
  }

  TypeId leave(const WrittenSystem::Part& lambda) {
    std::vector<Meaning>& named = variables_[lambda.name];
    const TypeId from = named.back().type;
    named.pop_back();
    --lambdas_;
    return types_.arrow(from, meanings_[lambda.second].type);
  }

  Meaning look_up(const WrittenSystem::Part& use, std::uint32_t arguments) {
    std::vector<Meaning>& named = variables_[use.name];
    const Signature::Function* function = signature_.find_function(use.name);
    if (function != nullptr &&
        signature_.is_function_with(use.name, arguments).value_or(named.empty()))
      return {function->type, Meaning::Head::function, static_cast<std::uint32_t>(function->label)};
    if (!named.empty()) return named.back();
    const std::optional<TypeId> declared = signature_.find_variable(use.name, use.offset);
    if (!declared && system_.variables)
      throw SyntaxError(Code::unknown_name, {use.offset},
                        quote(use.name) + " is declared in neither FUN nor VAR");
    const TypeId type = declared ? *declared : types_.open();
    named.push_back(
        {type, Meaning::Head::metavariable, static_cast<std::uint32_t>(metavariables_.size())});
    metavariables_.push_back({use.name, use.offset, type});
    return named.back();
  }

  TypeId result_of(const WrittenSystem::Part& application) {
    const TypeId function = meanings_[application.first].type;
    const TypeId argument = meanings_[application.second].type;
    const TypeId from = types_.open();
    const TypeId to = types_.open();
    const Offset offset = system_.parts[application.second].offset;
    if (!types_.equate(types_.arrow(from, to), function)) {
      throw SyntaxError(
          Code::wrong_arity, {offset},
          join("too many arguments: this is given to a term of the type ", types_.text(function)));
    }
    if (!types_.equate(from, argument)) {
      throw SyntaxError(Code::wrong_sort, {offset},
                        join("expected an argument of the type ", types_.text(from),
                             ", found one of ", types_.text(argument)));
    }
    return to;
  }

  const WrittenSystem& system_;
  Signature& signature_;
  TypeTable& types_;
  Meanings& meanings_;
  std::unordered_map<std::string_view, std::vector<Meaning>> variables_; ///< innermost last
  std::vector<WrittenMetavariable> metavariables_;
  std::uint32_t lambdas_ = 0;
};

/// Builds long normal forms from the leaves up. A term of a function type is an abstraction over
/// all of its parameters, so applying one is hereditary substitution.
class LongFormBuilder {
public:
  LongFormBuilder(Store& store, const WrittenSystem& system, TypeTable& types, Meanings& meanings,
                  Width metavariables)
      : store_(store), system_(system), types_(types), meanings_(meanings),
        metavariables_(metavariables), scope_(metavariables), substituter_(store) {}

  Term run(Place root) {
    Pulse pulse;
    tasks_.push({Action::visit, root, 0});
    while (!tasks_.empty()) {
      pulse.beat();
      const auto [action, place, arguments] = tasks_.pop();
      if (action == Action::visit) {
        visit(place);
      } else if (action == Action::apply) {
        apply(place, arguments);
      } else {
        const Argument body = open_argument(store_, results_.pop());
        results_.push(bind(store_, Label::none, body.binds() + 1, body.body));
        --scope_;
      }
    }
    return results_.pop();
  }

private:
  enum class Action : std::uint8_t { visit, apply, bind };
  struct BuildTask {
    Action action;
    Place place;
    std::uint32_t arguments;
  };

  void visit(Place place) {
    if (system_.parts[place].form == PartForm::lambda) {
      ++scope_;
      tasks_.push({Action::bind, place, 0});
      return tasks_.push({Action::visit, system_.parts[place].second, 0});
    }
    const std::size_t application = tasks_.size();
    tasks_.push({});
    std::uint32_t count = 0;
    for (; system_.parts[place].form == PartForm::application; ++count) {
      tasks_.push({Action::visit, system_.parts[place].second, 0});
      place = system_.parts[place].first;
    }
    tasks_[application] = {Action::apply, place, count};
    if (system_.parts[place].form == PartForm::lambda) tasks_.push({Action::visit, place, 0});
  }

  /// The last results are the arguments, after the head if that is a lambda.
  void apply(Place head, std::uint32_t count) {
    const WrittenSystem::Part& part = system_.parts[head];
    const Meaning meaning = meanings_[head];
    const Kind kind = types_.kind_of(meaning.type, part.offset);
    const auto missing = static_cast<Width>(kind.parameters.size() - count);
    const Width inside = scope_ + missing;
    std::vector<Term> spine;
    for (const Term given : results_.last(count)) spine.push_back(in_scope(given, inside));
    results_.drop(count);
    for (Width at = 0; at < missing; ++at)
      spine.push_back(eta_long(store_, Level{scope_ + at}, kind.parameters[count + at], inside));
    Term body;
    if (part.form == PartForm::lambda) {
      body = contracted(in_scope(results_.pop(), inside), spine, part.offset);
    } else if (meaning.head == Meaning::Head::function) {
      body = construct(store_, static_cast<Label>(meaning.number), spine, inside);
    } else {
      const Width outside = meaning.head == Meaning::Head::bound ? metavariables_ : 0;
      body = apply_variable(store_, variable(Level{outside + meaning.number}, inside), spine);
    }
    results_.push(bind(store_, Label::none, missing, body));
  }

  Term contracted(Term function, std::span<const Term> spine, Offset offset) {
    constexpr std::uint64_t most_visits = 10'000'000;
    substituter_.start_instantiating(function, spine);
    if (const std::optional<Term> result = substituter_.resume(most_visits)) return *result;
    throw SyntaxError(Code::size_limit, {offset},
                      "rule size limit: its redexes take too long to contract");
  }

  Store& store_;
  const WrittenSystem& system_;
  TypeTable& types_;
  Meanings& meanings_;
  Width metavariables_;
  Width scope_;
  Substituter substituter_;
  Buffer<BuildTask> tasks_;
  Buffer<Term> results_;
};

Place first_part_of(const WrittenSystem& system, Place term) {
  while (system.parts[term].form != PartForm::name) {
    const WrittenSystem::Part& part = system.parts[term];
    term = part.form == PartForm::lambda ? part.second : part.first;
  }
  return term;
}

} // namespace

Rule elaborate(const WrittenSystem& system, WrittenSystem::Sides sides, Signature& signature) {
  Meanings meanings(first_part_of(system, sides.left), sides.right);
  const std::vector<WrittenMetavariable> written =
      RuleTyper(system, signature, meanings).run(sides);
  TypeTable& types = signature.types();
  const Offset start = system.parts[sides.left].offset;
  Scope scope;
  for (const auto& [name, offset, type] : written)
    scope.push_back({printable(name), types.kind_of(type, offset)});
  for (Kind& parameter : types.kind_of(meanings[sides.left].type, start).parameters)
    scope.push_back({join('_', scope.size()), std::move(parameter)});

  Store store;
  LongFormBuilder builder(store, system, types, meanings, static_cast<Width>(written.size()));
  const Term left = open_argument(store, builder.run(sides.left)).body;
  const Term right = open_argument(store, builder.run(sides.right)).body;
  right.thinning.for_each_kept([&](Level level) {
    if (left.thinning.keeps(level)) return;
    const std::size_t at = number_of(level);
    throw SyntaxError(Code::bad_rule, {at < written.size() ? written[at].offset : start},
                      join("the right side has a new variable, ", quote(scope[at].name),
                           "; expected only those of the left side"));
  });

  Rule rule{"", select(scope, left.thinning), {}};
  for (const Term side : {left, right}) {
    constexpr std::uint32_t largest_side = 16'000'000;
    if (store.tree_size(side.node) > largest_side) {
      throw SyntaxError(Code::size_limit, {start},
                        join("rule size limit of ", largest_side, " nodes reached"));
    }
    const DeBruijn flat = to_de_bruijn(store, {side.node, select(side.thinning, left.thinning)});
    rule.sides.steps.insert(rule.sides.steps.end(), flat.steps.begin(), flat.steps.end());
  }
  return rule;
}

} // namespace codb
