#include "app/batch/entry.hpp"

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

} // namespace

std::optional<BatchEntry> ItemEntries::next(const std::function<void()>& before_waiting) {
  if (inputs_.empty()) return std::nullopt;
  if (!reader_) {
    ReadOptions options = setup_.read_options(inputs_.front().relative_path);
    // A chain's bad link is shown with the names that it was written with.
    options.keeps_names = options.keeps_names || wanted_ == Wanted::assertions;
    reader_.emplace(setup_, inputs_.front(), options, before_waiting);
  }
  while (std::optional<ParsedItem> item = reader_->next()) {
    if (admit(*item)) return std::make_optional<BatchEntry>(std::move(*item), inputs_.front());
  }
  return end_input();
}

void ItemEntries::rejoin(Stretch& stretch, const std::function<void(BatchEntry&&)>& take) {
  if (!reader_ || !reader_->rejoin(stretch)) return;
  for (ParsedItem& item : stretch.items) {
    if (admit(item)) take({std::move(item), inputs_.front()});
  }
}

bool ItemEntries::admit(ParsedItem& item) {
  if (wanted_ == Wanted::terms && is_step_between_names(item)) {
    item.role = ParsedItem::Role::term;
    item.fail(item.location,
              Failure(Status::error, "this '->' claims a step, which is for 'codb check'; a lambda "
                                     "starts with '\\', as in '\\x -> x'"));
  }
  const bool is_wanted = (wanted_ != Wanted::assertions && item.role == ParsedItem::Role::term) ||
                         (wanted_ != Wanted::terms && item.is_assertion());
  has_wanted_ = has_wanted_ || is_wanted;
  if (!is_wanted) {
    has_other_ = has_other_ || item.role != ParsedItem::Role::notice;
    if (item.status == Status::ok && item.role != ParsedItem::Role::notice) return false;
    item.role = ParsedItem::Role::notice;
  }
  return true;
}

BatchEntry ItemEntries::end_input() {
  BatchEntry entry;
  entry.input = &inputs_.front();
  entry.ends_input = true;
  entry.input_was_readable = reader_->was_readable();
  entry.item.role = ParsedItem::Role::notice;
  if (!has_wanted_ && entry.input_was_readable) {
    if (wanted_ == Wanted::terms) {
      entry.item = warning_of_no_term(*entry.input, has_other_);
    } else if (wanted_ == Wanted::problems) {
      entry.item =
          warning_about(*entry.input, "there is nothing to solve here; write a problem after any "
                                      "definitions, or use the file with --load");
    } else if (!entry.input->is_from_folder && inputs_.size() + inputs_done_ > 1) {
      entry.item =
          warning_about(*entry.input, "there is no assertion here; write 'a == b' or 'a != b'");
    }
  }
  reader_.reset();
  inputs_ = inputs_.subspan(1);
  ++inputs_done_;
  has_wanted_ = false;
  has_other_ = false;
  return entry;
}

} // namespace codb
