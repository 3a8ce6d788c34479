#include "read/resolve/linker.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "language/unknown_name.hpp"

#include <algorithm>
#include <numeric>

namespace codb {
namespace {

using Op = DeBruijn::Op;

template <class T> std::uint32_t append_all(std::vector<T>& to, const std::vector<T>& from) {
  const auto start = static_cast<std::uint32_t>(to.size());
  to.insert(to.end(), from.begin(), from.end());
  return start;
}

class Linker {
public:
  Linker(const std::vector<std::string>& own_names, bool is_declared) {
    for (const std::string& name : own_names) level_of(name, "");
    is_declared_ = is_declared;
  }

  Linked run(const Fragment& fragment, std::span<const Definition> images) {
    constexpr std::size_t usual_steps_of_definitions = 96;
    linked_.terms.steps.reserve(fragment.terms.steps.size() + usual_steps_of_definitions);
    define_all_used_by(fragment);
    std::vector<const Definition*> relevant;
    for (const Definition& image : images) {
      const bool must_be_declared = is_declared_ && !is_unknown_name(image.name);
      if (must_be_declared || levels_.contains(image.name)) relevant.push_back(&image);
    }
    for (const Definition* image : relevant) define_all_used_by(image->body);

    linked_.first_step = linked_.terms.steps.size();
    append(fragment, "");
    linked_.end_step = linked_.terms.steps.size();
    for (const Definition* image : relevant) {
      const std::uint32_t level = level_of(image->name, Advice::name_substitution);
      linked_.replaced.push_back(Level{level});
      linked_.terms.add(Op::image, level);
      append(image->body, join("the image of ", quote(image->name)));
    }
    return std::move(linked_);
  }

private:
  void define_all_used_by(const Fragment& fragment) {
    struct Visit {
      const Definition* definition;
      std::size_t next_use;
    };
    std::vector<Visit> path{{nullptr, 0}};
    while (true) {
      const auto [definition, next_use] = path.back();
      const Fragment& body = definition == nullptr ? fragment : definition->body;
      if (next_use < body.uses.size()) {
        ++path.back().next_use;
        if (!slots_.contains(body.uses[next_use])) path.push_back({body.uses[next_use], 0});
        continue;
      }
      if (definition == nullptr) return;
      append(body, body.free_names.empty() ? "" : "the definition of " + quote(definition->name));
      linked_.terms.add(Op::define);
      slots_.emplace(definition, static_cast<std::uint32_t>(slots_.size()));
      path.pop_back();
    }
  }

  void append(const Fragment& fragment, const Message& owner) {
    std::vector<std::uint32_t> levels;
    for (const std::string& name : fragment.free_names) levels.push_back(level_of(name, owner));
    DeBruijn& all = linked_.terms;
    const std::uint32_t first_datum = append_all(all.data, fragment.terms.data);
    const std::uint32_t first_hint = append_all(all.hints, fragment.terms.hints);
    append_all(all.recalls, fragment.terms.recalls); // only an item's own terms have any
    const std::uint32_t first_step = append_all(all.steps, fragment.terms.steps);
    for (auto& [op, operand] : std::span(all.steps).subspan(first_step)) {
      const bool has_hint = op == Op::lambda || op == Op::abstract || op == Op::recursive;
      if (op == Op::free) operand = levels[operand];
      else if (op == Op::defined) operand = slots_.at(fragment.uses[operand]);
      else if (op == Op::datum) operand += first_datum;
      else if (has_hint && operand != 0) operand += first_hint;
    }
  }

  std::uint32_t level_of(const std::string& name, const Message& owner) {
    const auto [entry, is_new] = levels_.try_emplace(name, linked_.scope.size());
    if (is_new && is_declared_ && !is_unknown_name(name)) {
      throw UndeclaredName(
          name, join(owner, " mentions ", quote(name), ", which is not in the declared scope"));
    }
    if (is_new) linked_.scope.push_back(name);
    return entry->second;
  }

  bool is_declared_ = false;
  Linked linked_;
  std::unordered_map<std::string, std::uint32_t> levels_;
  std::unordered_map<const Definition*, std::uint32_t> slots_;
};

void sort_scope(Linked& linked) {
  if (std::ranges::is_sorted(linked.scope)) return;
  std::vector<std::uint32_t> order(linked.scope.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t at) -> auto& { return linked.scope[at]; });
  std::vector<std::uint32_t> levels(order.size());
  std::vector<std::string> sorted;
  for (const std::uint32_t at : order) {
    levels[at] = static_cast<std::uint32_t>(sorted.size());
    sorted.push_back(std::move(linked.scope[at]));
  }
  linked.scope = std::move(sorted);
  for (auto& [op, operand] : linked.terms.steps) {
    if (op == Op::free || op == Op::image) operand = levels[operand];
  }
  for (Level& level : linked.replaced) level = Level{levels[number_of(level)]};
}

} // namespace

Linked link(Fragment&& fragment, bool is_declared, std::span<const Definition> images) {
  const std::size_t steps = fragment.terms.steps.size();
  Linked linked =
      fragment.uses.empty() && images.empty()
          ? Linked{std::move(fragment.terms), std::move(fragment.free_names), 0, steps, {}}
          : Linker(fragment.free_names, is_declared).run(fragment, images);
  if (!is_declared) sort_scope(linked);
  return linked;
}

} // namespace codb
