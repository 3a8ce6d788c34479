#include "app/job.hpp"

namespace codb {

std::optional<Job> ItemJobs::next(const std::function<void()>& before_waiting) {
  if (inputs_.empty()) return std::nullopt;
  if (!reader_) reader_.emplace(context_, inputs_.front(), before_waiting);
  while (std::optional<Item> item = reader_->next()) {
    const bool is_wanted =
        wanted_ == Wanted::terms ? item->role == Item::Role::term : item->is_assertion();
    has_wanted_ = has_wanted_ || is_wanted;
    if (!is_wanted) {
      has_other_ = has_other_ || item->role != Item::Role::notice;
      if (item->status == Status::ok && item->role != Item::Role::notice) continue;
      item->role = Item::Role::notice;
    }
    std::optional<Job> job(std::in_place);
    job->item = std::move(*item);
    job->input = &inputs_.front();
    return job;
  }
  return end_input();
}

Job ItemJobs::end_input() {
  Job job;
  job.input = &inputs_.front();
  job.ends_input = true;
  job.input_was_readable = reader_->was_readable();
  job.item.role = Item::Role::notice;
  if (!has_wanted_ && job.input_was_readable) {
    if (wanted_ == Wanted::terms) {
      job.item = warning_about(
          *job.input, has_other_
                          ? "there is no term here, only assertions; run 'codb check' on them"
                          : "there is no term here; write one after any definitions, or "
                            "use the file with --load");
    } else if (!job.input->is_from_folder && inputs_.size() + inputs_done_ > 1) {
      job.item =
          warning_about(*job.input, "there is no assertion here; write 'a == b' or 'a != b'");
    }
  }
  reader_.reset();
  inputs_ = inputs_.subspan(1);
  ++inputs_done_;
  has_wanted_ = false;
  has_other_ = false;
  return job;
}

} // namespace codb
