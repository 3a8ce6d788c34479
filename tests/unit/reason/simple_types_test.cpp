#include "reason/unify/simple_types.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/random.hpp"
#include "write/simple_type.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// Hindley's algorithm on trees. A type is a place in `cells_`.
class NaiveTyping {
public:
  std::string text_for(const naive::Tree& closed) {
    const std::size_t type = infer(closed, {});
    return is_typable_ ? text(type) : "no";
  }

private:
  using Context = std::map<std::string, std::size_t>;
  /// No parts for a variable, one for a variable that is solved, and two for an arrow.
  using Cell = std::vector<std::size_t>;

  std::size_t add(Cell cell = {}) {
    cells_.push_back(std::move(cell));
    return cells_.size() - 1;
  }
  std::size_t find(std::size_t type) {
    return cells_[type].size() == 1 ? find(cells_[type][0]) : type;
  }
  bool occurs(std::size_t variable, std::size_t type) {
    return type == variable || std::ranges::any_of(cells_[type], [&](std::size_t part) {
             return occurs(variable, part);
           });
  }
  void unify(std::size_t one, std::size_t other) {
    one = find(one);
    other = find(other);
    if (one == other || !is_typable_) return;
    if (cells_[other].empty()) std::swap(one, other);
    if (cells_[one].empty()) {
      is_typable_ = !occurs(one, other);
      if (is_typable_) cells_[one] = {other};
      return;
    }
    for (const std::size_t side : {0U, 1U}) unify(cells_[one][side], cells_[other][side]);
  }
  std::size_t infer(const naive::Tree& tree, Context context) {
    if (tree.is_variable) return context.at(tree.head);
    const naive::Tree& first = tree.arguments.front();
    const std::size_t unknown = add();
    if (tree.arguments.size() == 1) {
      context[first.binders.front()] = unknown;
      return add({unknown, infer(first, context)});
    }
    const std::size_t function = infer(first, context);
    unify(function, add({infer(tree.arguments.back(), context), unknown}));
    return unknown;
  }
  std::string text(std::size_t type) {
    const Cell cell = cells_[find(type)];
    if (cell.empty()) {
      const std::size_t ordinal = ordinals_.emplace(find(type), ordinals_.size()).first->second;
      return join(static_cast<char>('a' + ordinal % 26), ordinal < 26 ? "" : join(ordinal / 26));
    }
    const std::string from = text(cell[0]);
    return (cells_[find(cell[0])].empty() ? from : "(" + from + ")") + " -> " + text(cell[1]);
  }

  std::vector<Cell> cells_;
  std::map<std::size_t, std::size_t> ordinals_;
  bool is_typable_ = true;
};

/// Mostly affine, and so often typable; with repeated parts, which get schemes once they are large.
naive::Tree often_typable(naive::Random& random, std::size_t size, const naive::Names& scope) {
  using naive::app, naive::lam, naive::var;
  if (size <= 1) {
    return random.one_in(8) ? var(random.pick(scope)) : lam("i", var("i"));
  }
  const std::string name = join('x', size);
  if (random.one_in(3)) {
    naive::Names inside = scope;
    inside.push_back(name);
    return lam(name, often_typable(random, size - 1, inside));
  }
  const naive::Tree first = often_typable(random, size / 2, scope);
  const naive::Tree second = random.one_in(2) ? first : often_typable(random, size / 2, scope);
  if (random.one_in(4)) return app(first, second);
  return lam(name, app(app(var(name), first), second));
}

TEST_CASE("principal types are those of the textbook's algorithm") {
  std::array<unsigned, 2> answers{};
  for (unsigned seed = 0; seed < 400; ++seed) {
    naive::Random random(seed);
    const naive::Tree tree = naive::lam("u", often_typable(random, 2 + seed % 100, {"u"}));
    const std::string text = naive::lambda_text(tree);
    CAPTURE(text);
    Store store;
    Budget steps;
    const auto answer = principal_typing(store, read_term(store, text).term, steps);
    Output out;
    if (const auto* typing = std::get_if<Typing>(&answer)) {
      CHECK(SimpleTypeWriter(store, false).write(out, typing->type.node, UINT64_MAX));
    } else {
      out.put("no");
    }
    CHECK(std::string(out.view()) == NaiveTyping().text_for(tree));
    ++answers.at(answer.index());
  }
  CHECK(std::ranges::min(answers) > 20);
}

} // namespace
} // namespace codb::testing
