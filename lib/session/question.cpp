#include "session/question.hpp"

#include <algorithm>

namespace codb {
namespace {

/// Such as `x -> f x`. No step can hold among names alone, so it was meant as a lambda or a type.
bool is_step_between_names(const ParsedItem& item) {
  return item.status == Status::ok && item.chain && !item.chain->links.empty() &&
         item.chain->links.front().kind == Link::Kind::step &&
         std::ranges::all_of(item.terms.steps, [](const DeBruijn::Step& step) {
           return step.op == DeBruijn::Op::free || step.op == DeBruijn::Op::apply;
         });
}

/// Only the messages about chains need them, and they keep equal subterms from sharing a node.
void forget_binder_names(DeBruijn& terms) {
  using enum DeBruijn::Op;
  for (auto& [op, operand] : terms.steps) {
    if (op == lambda || op == recursive || op == abstract) operand = 0;
  }
  terms.hints = {};
}

} // namespace

std::optional<Question> ItemQuestions::next(const std::function<void()>& before_waiting) {
  if (inputs_.empty()) return std::nullopt;
  if (!reader_) {
    ReadOptions options = session_.read_options(inputs_.front().relative_path);
    // A chain's bad link is shown with the names that it was written with.
    options.keeps_names = options.keeps_names || wanted_ == Needs::Items::assertions;
    reader_.emplace(session_.definitions(), inputs_.front(), options, before_waiting);
  }
  while (std::optional<ParsedItem> item = reader_->next()) {
    if (admit(*item)) return std::make_optional<Question>(std::move(*item), inputs_.front());
  }
  return end_input();
}

void ItemQuestions::rejoin(Chunk& chunk, const std::function<void(Question&&)>& take) {
  if (!reader_ || !reader_->rejoin(chunk)) return;
  for (ParsedItem& item : chunk.items) {
    if (admit(item)) take({std::move(item), inputs_.front()});
  }
}

bool ItemQuestions::admit(ParsedItem& item) {
  if (wanted_ == Needs::Items::terms && is_step_between_names(item)) {
    item.role = ParsedItem::Role::term;
    item.fail(item.location, Failure(Code::unexpected_token,
                                     join("this '->' claims a step", Advice::is_for_check,
                                          "; a lambda starts with '\\', as in '\\x -> x'")));
  }
  if (wanted_ == Needs::Items::assertions && !item.chain && !session_.style().keep_names)
    forget_binder_names(item.terms);
  const bool is_wanted =
      (wanted_ != Needs::Items::assertions && item.role == ParsedItem::Role::term) ||
      (wanted_ != Needs::Items::terms && item.is_assertion());
  has_wanted_ = has_wanted_ || is_wanted;
  if (!is_wanted) {
    has_other_ = has_other_ || item.role != ParsedItem::Role::notice;
    if (item.status == Status::ok && item.role != ParsedItem::Role::notice) return false;
    item.role = ParsedItem::Role::notice;
  }
  return true;
}

Question ItemQuestions::end_input() {
  Question question;
  question.input = &inputs_.front();
  question.ends_input = true;
  question.input_was_readable = reader_->was_readable();
  question.item.role = ParsedItem::Role::notice;
  if (!has_wanted_ && question.input_was_readable) {
    if (wanted_ == Needs::Items::terms) {
      question.item = warning_of_no_term(*question.input, has_other_);
    } else if (wanted_ == Needs::Items::problems) {
      question.item = warning_about(
          *question.input,
          join("there is nothing to solve here; write a problem after any definitions",
               Advice::load_as_definitions));
    } else if (!question.input->is_from_folder && inputs_.size() + inputs_done_ > 1) {
      question.item =
          warning_about(*question.input, "there is no assertion here; write 'a == b' or 'a != b'");
    }
  }
  reader_.reset();
  inputs_ = inputs_.subspan(1);
  ++inputs_done_;
  has_wanted_ = false;
  has_other_ = false;
  return question;
}

} // namespace codb
