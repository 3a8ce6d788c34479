#include "reduce/compiled/rows.hpp"

#include "reduce/compiled/translation.hpp"

#include <map>

namespace codb::compiled {
namespace {

/// `x y. m[x, y]`, which takes any closure as it is.
bool is_whole_closure(const Store& store, const Argument& argument, Width metavariables) {
  if (!has_variable_head(store, argument.body.node) ||
      number_of(head_of(store, argument.body)) >= metavariables) {
    return false;
  }
  Buffer<Argument> spine;
  if (add_arguments(store, argument.body, spine) != argument.binds()) return false;
  Width expected = metavariables;
  return std::ranges::all_of(spine, [&](const Argument& given) {
    return head_of(store, given.body) == Level{expected++};
  });
}

} // namespace

std::uint32_t arity_of(const Store& store, Term term) {
  Buffer<Argument> arguments;
  return add_arguments(store, term, arguments);
}

void Row::bind(Level metavariable, Register home) {
  Register& earlier = homes[number_of(metavariable)];
  if (earlier == Register::none) earlier = home;
  else repeats.emplace_back(earlier, home);
}

void Row::add_arguments_of(Store& store, Term pattern, Register first, std::size_t position) {
  Buffer<Term> members;
  add_unopened(store, pattern, members);
  std::vector<Test> added;
  lazy::Word next = number_of(first);
  for (const Term member : members) {
    const Register subject{next++};
    const Argument argument = open_argument(store, member);
    if (is_whole_closure(store, argument, pattern.scope())) {
      bind(head_of(store, argument.body), subject);
    } else {
      (argument.binds() > 0 ? under_binders : added).push_back({subject, member});
    }
  }
  tests.insert(tests.begin() + static_cast<std::ptrdiff_t>(position), added.begin(), added.end());
}

void Row::add_pattern(const Store& store, const ConditionPattern& added, Register subject) {
  pattern = &added;
  next_known_part = 0;
  homes.resize(source->rule.metavariables.size());
  homes.resize(added.skeleton.scope(), Register::none);
  if (has_variable_head(store, added.skeleton.node)) bind(head_of(store, added.skeleton), subject);
  else tests.push_back({subject, added.skeleton});
}

void Matrix::add_veto() {
  rows.insert(rows.begin(), rows.front());
  edit_first().is_veto = true;
}

Row& Matrix::edit_first() {
  const auto copy = std::make_shared<Row>(first());
  rows.front() = copy;
  return *copy;
}

Matrix Matrix::without_first() const {
  return {constructor, live, {rows.begin() + 1, rows.end()}, known};
}

Branches branch_on(Store& store, const Matrix& matrix, Register subject) {
  Branches branches{{}, {matrix.constructor, matrix.live, {}, matrix.known}};
  std::map<std::pair<Label, std::uint32_t>, std::size_t> places; // a datum's has its node
  for (const std::shared_ptr<const Row>& row : matrix.rows) {
    const auto test = std::ranges::find(row->tests, subject, &Row::Test::subject);
    if (test == row->tests.end()) {
      branches.otherwise.rows.push_back(row);
      for (auto& [pattern, branch] : branches.cases) branch.rows.push_back(row);
      continue;
    }
    const Term pattern = test->pattern;
    const Label label = store.label(pattern.node);
    const std::uint32_t arity = arity_of(store, pattern);
    const auto [place, is_new] = places.try_emplace(
        {label, label == Label::none ? number_of(pattern.node) : arity}, branches.cases.size());
    if (is_new) branches.cases.emplace_back(pattern, branches.otherwise).second.live.count += arity;

    const auto position = test - row->tests.begin();
    const auto rest = std::make_shared<Row>(*row);
    rest->tests.erase(rest->tests.begin() + position);
    rest->add_arguments_of(store, pattern, matrix.next_register(),
                           static_cast<std::size_t>(position));
    branches.cases[place->second].second.rows.push_back(rest);
  }
  return branches;
}

} // namespace codb::compiled
