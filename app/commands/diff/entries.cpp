#include "app/commands/diff/entries.hpp"

namespace codb {
namespace {

/// An item that only names an input: one that has ended, or that lacks what the other has.
ParsedItem naming(const std::string& source) {
  ParsedItem item;
  item.role = ParsedItem::Role::notice;
  item.location.source = source;
  return item;
}

bool is_library(const DiffSide& side) {
  return side.terms() == 0 && !side.definitions().own().empty();
}

} // namespace

std::optional<Question> DiffEntries::next(const std::function<void()>& before_waiting) {
  while (ready_.empty()) {
    if (files_.empty()) return std::nullopt;
    if (stage_ == Stage::opening) open(before_waiting);
    else if (stage_ == Stage::definitions) pair_next_definitions();
    else if (options_.align) pair_all_terms();
    else pair_next_terms();
  }
  std::optional<Question> entry = std::move(ready_.front());
  ready_.pop_front();
  return entry;
}

void DiffEntries::open(const std::function<void()>& before_waiting) {
  const auto& [left, right] = files_.front();
  if (left && right) {
    left_.emplace(session_, *left, std::nullopt, options_.golden, before_waiting);
    right_.emplace(session_, *right, options_.stored_form, options_.golden, before_waiting);
    stage_ = Stage::terms;
    return;
  }
  const Input& lone = left ? *left : *right;
  Question& entry = add_entry(naming(lone.name), lone);
  entry.ends_input = true;
  entry.counterpart = std::make_unique<ParsedItem>(naming(options_.operands[left ? 1 : 0]));
  files_ = files_.subspan(1);
}

std::optional<ParsedItem> DiffEntries::next_term(DiffSide& side) {
  while (std::optional<ParsedItem> item = side.next()) {
    if (item->role == ParsedItem::Role::term) return item;
    add_entry(std::move(*item), side.input());
  }
  return std::nullopt;
}

void DiffEntries::pair_next_terms() {
  std::optional<ParsedItem> left = next_term(*left_);
  std::optional<ParsedItem> right = next_term(*right_);
  // Where one input cannot be read, the other's terms are not known to be missing from it.
  if ((left || right) && are_readable()) add_pair(std::move(left), std::move(right));
  else end_terms();
}

void DiffEntries::pair_all_terms() {
  std::vector<ParsedItem> lefts;
  std::vector<ParsedItem> rights;
  while (std::optional<ParsedItem> term = next_term(*left_)) lefts.push_back(std::move(*term));
  while (std::optional<ParsedItem> term = next_term(*right_)) rights.push_back(std::move(*term));
  const auto take = [](std::vector<ParsedItem>& items, std::optional<std::size_t> place) {
    return place ? std::optional(std::move(items[*place])) : std::nullopt;
  };
  if (are_readable()) {
    for (const auto& [left, right] : align_terms(session_, relation_, lefts, rights)) {
      add_pair(take(lefts, left), take(rights, right));
    }
  }
  end_terms();
}

void DiffEntries::end_terms() {
  if (!are_readable()) return close();
  const auto [fewer, more] = std::minmax({left_->terms(), right_->terms()});
  counts_differed_ = counts_differed_ || (fewer > 0 && fewer != more);

  const bool compares_definitions =
      options_.definitions || (is_library(*left_) && is_library(*right_));
  if (compares_definitions)
    std::ranges::copy(definition_pairs(*left_, *right_), std::back_inserter(definitions_));
  for (const DiffSide* side : {&*left_, &*right_}) {
    if (side->terms() > 0 || !definitions_.empty()) continue;
    add_entry(warning_of_no_term(side->input(), !side->assertions().empty()), side->input());
  }
  std::string uncompared = uncompared_differences(*left_, *right_, compares_definitions);
  if (!uncompared.empty())
    add_entry(warning_about(left_->input(), std::move(uncompared)), left_->input());
  stage_ = Stage::definitions;
}

/// One at a time, since each brings along all that it uses.
void DiffEntries::pair_next_definitions() {
  if (definitions_.empty()) return close();
  const auto [left, right] = definitions_.front();
  definitions_.pop_front();
  const auto item = [&](const Definition* definition, const DiffSide& side) {
    return definition == nullptr ? std::nullopt
                                 : std::optional(item_for(*definition, side.options(), inherited_));
  };
  add_pair(item(left, *left_), item(right, *right_)).defined_name =
      (left != nullptr ? left : right)->name;
}

void DiffEntries::close() {
  for (const DiffSide* side : {&*left_, &*right_})
    add_entry(naming(side->input().name), side->input()).ends_input = true;
  left_.reset();
  right_.reset();
  files_ = files_.subspan(1);
  stage_ = Stage::opening;
}

Question& DiffEntries::add_entry(ParsedItem item, const Input& input) {
  Question& entry = ready_.emplace_back();
  entry.item = std::move(item);
  entry.input = &input;
  return entry;
}

Question& DiffEntries::add_pair(std::optional<ParsedItem> left, std::optional<ParsedItem> right) {
  const bool has_left = left.has_value();
  Question& entry = has_left ? add_entry(std::move(*left), left_->input())
                             : add_entry(std::move(*right), right_->input());
  entry.counterpart = std::make_unique<ParsedItem>(
      has_left && right ? std::move(*right) : naming((has_left ? right_ : left_)->input().name));
  return entry;
}

} // namespace codb
