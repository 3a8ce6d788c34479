#include "answer/diff/pairing.hpp"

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

std::optional<Question> DiffQuestions::next(const std::function<void()>& before_waiting) {
  while (ready_.empty()) {
    if (inputs_.empty()) return std::nullopt;
    if (stage_ == Stage::opening) open(before_waiting);
    else if (stage_ == Stage::definitions) pair_next_definitions();
    else if (settings_.align) pair_all_terms();
    else pair_next_terms();
  }
  std::optional<Question> question = std::move(ready_.front());
  ready_.pop_front();
  return question;
}

void DiffQuestions::open(const std::function<void()>& before_waiting) {
  const auto& [left, right] = inputs_.front();
  if (left && right) {
    left_.emplace(session_, *left, std::nullopt, relation_.is_golden, before_waiting);
    right_.emplace(session_, *right, settings_.stored_form, relation_.is_golden, before_waiting);
    stage_ = Stage::terms;
    return;
  }
  const Input& lone = left ? *left : *right;
  Question& question = add_question(naming(lone.name), lone);
  question.ends_input = true;
  question.counterpart = std::make_unique<ParsedItem>(naming(settings_.operands[left ? 1 : 0]));
  inputs_ = inputs_.subspan(1);
}

std::optional<ParsedItem> DiffQuestions::next_term(DiffSide& side) {
  while (std::optional<ParsedItem> item = side.next()) {
    if (item->role == ParsedItem::Role::term) return item;
    add_question(std::move(*item), side.input());
  }
  return std::nullopt;
}

void DiffQuestions::pair_next_terms() {
  std::optional<ParsedItem> left = next_term(*left_);
  std::optional<ParsedItem> right = next_term(*right_);
  // Where one input cannot be read, the other's terms are not known to be missing from it.
  if ((left || right) && are_readable()) add_pair(std::move(left), std::move(right));
  else end_terms();
}

void DiffQuestions::pair_all_terms() {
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

void DiffQuestions::end_terms() {
  if (!are_readable()) return close();
  const auto [fewer, more] = std::minmax({left_->terms(), right_->terms()});
  counts_differed_ = counts_differed_ || (fewer > 0 && fewer != more);

  const bool compares_definitions =
      settings_.definitions || (is_library(*left_) && is_library(*right_));
  if (compares_definitions)
    std::ranges::copy(definition_pairs(*left_, *right_), std::back_inserter(definitions_));
  for (const DiffSide* side : {&*left_, &*right_}) {
    if (side->terms() > 0 || !definitions_.empty()) continue;
    add_question(warning_of_no_term(side->input(), !side->assertions().empty()), side->input());
  }
  Message uncompared = uncompared_differences(*left_, *right_, compares_definitions);
  if (!uncompared.empty())
    add_question(warning_about(left_->input(), std::move(uncompared)), left_->input());
  stage_ = Stage::definitions;
}

/// One pair at a time, since each item has a copy of all the definitions that it uses.
void DiffQuestions::pair_next_definitions() {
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

void DiffQuestions::close() {
  for (const DiffSide* side : {&*left_, &*right_})
    add_question(naming(side->input().name), side->input()).ends_input = true;
  left_.reset();
  right_.reset();
  inputs_ = inputs_.subspan(1);
  stage_ = Stage::opening;
}

Question& DiffQuestions::add_question(ParsedItem item, const Input& input) {
  Question& question = ready_.emplace_back();
  question.item = std::move(item);
  question.input = &input;
  return question;
}

Question& DiffQuestions::add_pair(std::optional<ParsedItem> left, std::optional<ParsedItem> right) {
  const bool has_left = left.has_value();
  Question& question = has_left ? add_question(std::move(*left), left_->input())
                                : add_question(std::move(*right), right_->input());
  question.counterpart = std::make_unique<ParsedItem>(
      has_left && right ? std::move(*right) : naming((has_left ? right_ : left_)->input().name));
  return question;
}

} // namespace codb
