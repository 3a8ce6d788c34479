#include "write/forms/namer.hpp"

#include "base/fresh_name.hpp"
#include "base/text.hpp"
#include "language/keyword.hpp"

namespace codb {

Namer::Namer(const Subject& subject, bool keeps_names,
             std::function<bool(const std::string&)> can_spell)
    : subject_(subject), keeps_names_(keeps_names), can_spell_(std::move(can_spell)),
      free_variables_(static_cast<Width>(subject.scope.size())) {
  for (Width level = 0; level < free_variables_; ++level) {
    if (free_variables_ > most_names_scanned) free_names_.insert(subject.scope[level].name);
    if (keeps_names) holders_[subject.scope[level].name].push_back(Level{level});
  }
}

std::string_view Namer::name_by_depth(Width depth) {
  return by_depth_.at(depth,
                      [&](const std::string& name) { return is_free(name) || is_reserved(name); });
}

bool Namer::is_free(const std::string& name) const {
  if (free_variables_ > most_names_scanned) return free_names_.contains(name);
  return std::ranges::find(subject_.scope, name, &Variable::name) != subject_.scope.end();
}

bool Namer::is_reserved(const std::string& name) const {
  if (subject_.folding != nullptr && subject_.folding->reserved.contains(name)) return true;
  if (can_spell_ && !can_spell_(name)) return true;
  if (subject_.syntax.is_lambda()) return keyword_named(name) != Keyword::none;
  return subject_.syntax.find_constructor(name).has_value();
}

[[gnu::noinline]] void Namer::choose_names(Term body, Width count, Hint hint) {
  const Width first = body.scope() - count;
  for (; chosen_.size() > first - free_variables_; chosen_.pop_back()) {
    holders_[chosen_.back()].pop_back();
  }
  for (Width at = 0; at < count; ++at) {
    const bool has_name = hint != Hint::none && !is_number(subject_.store.names(hint)[at]) &&
                          (!can_spell_ || can_spell_(subject_.store.names(hint)[at] + '\''));
    const auto depth = static_cast<Width>(chosen_.size());
    const Width place = subject_.reuses_names && !has_name ? reused_place(depth, body) : depth;
    std::string name = primed_or_numbered(
        std::string(has_name ? subject_.store.names(hint)[at] : name_by_depth(place)), depth,
        [&](const std::string& candidate) { return !is_available(candidate, body); });
    holders_[name].push_back(Level{first + at});
    chosen_.push_back(std::move(name));
  }
}

/// `a` and `b` by turns where they can be, as in `\a. (\b a. b) a`; else the first that is free.
Width Namer::reused_place(Width depth, Term body) {
  const auto is_free = [&](Width place) {
    return is_available(std::string(name_by_depth(place)), body);
  };
  if (is_free(depth % 2)) return depth % 2;
  Width place = 0;
  while (place < depth && !is_free(place)) ++place;
  return place;
}

/// A binder may shadow a variable that its body does not use. Only the innermost variable with the
/// name needs testing: it could take the name only because its own body uses none of the others.
bool Namer::is_available(const std::string& name, Term body) {
  if (is_reserved(name)) return false;
  const auto holders = holders_.find(name);
  return holders == holders_.end() || holders->second.empty() ||
         !body.thinning.keeps(holders->second.back());
}

} // namespace codb
