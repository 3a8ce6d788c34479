#include "app/commands/commands.hpp"
#include "app/comparison.hpp"
#include "core/difference.hpp"
#include "core/text.hpp"

#include <deque>
#include <map>

namespace codb {
namespace {

namespace fs = std::filesystem;

/// Two inputs to compare. In folders, one of them may be missing.
struct FilePair {
  const Input* left = nullptr;
  const Input* right = nullptr;
};

/// Pairs the terms of each two inputs, in order.
class DiffJobs final : public JobSource {
public:
  DiffJobs(const Context& context, std::vector<FilePair> pairs)
      : context_(context), pairs_(pairs.begin(), pairs.end()) {}

  std::optional<Job> next(const std::function<void()>& before_waiting) override {
    while (!pairs_.empty()) {
      const FilePair pair = pairs_.front();
      if (pair.left == nullptr || pair.right == nullptr) return lone_file(pair);
      if (!left_.jobs) open(pair);
      for (Side* side : {&left_, &right_}) {
        if (std::optional<Job> notice = fill(*side, before_waiting)) return notice;
      }
      // Where one input cannot be read, the other's terms are not known to be missing from it.
      if ((left_.term || right_.term) && left_.is_readable && right_.is_readable)
        return paired(pair);
      left_ = {};
      right_ = {};
      pairs_.pop_front();
    }
    return std::nullopt;
  }

private:
  struct Side {
    std::unique_ptr<ItemJobs> jobs;
    std::optional<Job> term;
    bool is_readable = true;
  };

  void open(FilePair pair) {
    left_.jobs =
        std::make_unique<ItemJobs>(context_, std::span(pair.left, 1), ItemJobs::Wanted::terms);
    right_.jobs =
        std::make_unique<ItemJobs>(context_, std::span(pair.right, 1), ItemJobs::Wanted::terms);
  }

  /// Reads the side's next term, unless a notice comes first.
  static std::optional<Job> fill(Side& side, const std::function<void()>& before_waiting) {
    if (side.term) return std::nullopt;
    std::optional<Job> job = side.jobs->next(before_waiting);
    if (job && !job->counts()) {
      side.is_readable = job->input_was_readable;
      return job;
    }
    side.term = std::move(job);
    return std::nullopt;
  }

  Job paired(FilePair pair) {
    std::optional<Job> left = std::exchange(left_.term, std::nullopt);
    std::optional<Job> right = std::exchange(right_.term, std::nullopt);
    if (left && right) left->counterpart = std::make_unique<Item>(std::move(right->item));
    else (left ? left : right)->missing_from = (left ? pair.right : pair.left)->name;
    return std::move(left ? *left : right.value());
  }

  Job lone_file(FilePair pair) {
    pairs_.pop_front();
    Job job;
    job.input = pair.left != nullptr ? pair.left : pair.right;
    job.ends_input = true;
    job.item.role = Item::Role::notice;
    job.item.location.source = job.input->name;
    job.missing_from = context_.settings().inputs[pair.left != nullptr ? 1 : 0].value;
    return job;
  }

  const Context& context_;
  std::deque<FilePair> pairs_;
  Side left_;
  Side right_;
};

std::optional<Mismatch> compare_with_counterpart(Task& task, const Item& other) {
  const Item& item = task.item();
  const Scope scope = joint_scope(item.scope, other.scope);
  const Term left = move_to_scope(task.store(), task.term(), item.scope, scope);
  const Term right = move_to_scope(task.store(), task.terms_of(other).front(), other.scope, scope);
  return compare(task, scope, left, right).mismatch;
}

/// As with diff(1), equal terms get no line; but in JSON every pair has its record.
void answer_diff(Task& task) {
  Job& job = task.job();
  std::optional<Mismatch> mismatch;
  if (job.counterpart) {
    mismatch = compare_with_counterpart(task, *job.counterpart);
    if (mismatch)
      job.reason =
          join("differs from ", job.counterpart->location.file_and_line(), ' ', mismatch->text());
  } else {
    job.reason = join("only here: ", job.missing_from, " has no such ",
                      job.item.location.line == 0 ? "file" : "term");
  }
  const bool is_equal = job.reason.empty();
  if (!is_equal) job.outcome = Outcome::different;
  if (task.settings().json) {
    JsonObject record = task.start_record();
    record.add_string("form", "verdict");
    record.add_string("text", is_equal ? "equal" : job.reason);
    record.add_boolean("equal", is_equal);
    record.add_string("other_source",
                      job.counterpart ? job.counterpart->location.source : job.missing_from);
    if (job.counterpart) record.add_number("other_line", job.counterpart->location.line);
    else record.add_null("other_line");
    if (mismatch) mismatch->add_to(record);
    record.close();
    task.end_line();
  } else if (!is_equal) {
    task.out().put(join(job.item.location.file_and_line(), ": ", printable(job.reason)));
    task.end_line();
  }
}

/// Files of two folders pair up by their paths below them.
std::vector<FilePair> pair_by_path(std::span<const Input> lefts, std::span<const Input> rights) {
  std::map<fs::path, FilePair> by_path;
  for (const Input& input : lefts) by_path[input.relative_path].left = &input;
  for (const Input& input : rights) by_path[input.relative_path].right = &input;
  std::vector<FilePair> pairs;
  for (const auto& [path, pair] : by_path) pairs.push_back(pair);
  return pairs;
}

} // namespace

Outcome run_diff(const Context& context) {
  const Settings& settings = context.settings();
  const bool has_folders = is_folder(settings.inputs[0]);
  std::vector<Input> inputs = inputs_of(settings, 0);
  const std::size_t on_the_left = inputs.size();
  std::ranges::copy(inputs_of(settings, 1), std::back_inserter(inputs));
  if (has_folders != is_folder(settings.inputs[1])) {
    const InputArgument& other = settings.inputs[has_folders ? 1 : 0];
    std::error_code ignored;
    throw UsageError(other.is_text || other.value == "-" || fs::exists(other.value, ignored)
                         ? "diff compares two files or two folders, not one of each"
                         : join("there is no folder '", other.value, "'"));
  }
  if (inputs.empty()) throw UsageError("neither folder has a term file");
  if (std::ranges::count(inputs, Input::Kind::standard_input, &Input::kind) == 2) {
    throw UsageError("only one side of diff can be standard input");
  }

  Reporter reporter(settings, inputs);
  DiffJobs jobs(context, has_folders ? pair_by_path(std::span(inputs).first(on_the_left),
                                                    std::span(inputs).subspan(on_the_left))
                                     : std::vector<FilePair>{{&inputs.front(), &inputs.back()}});
  const Outcome outcome = run_comparisons(context, jobs, answer_diff, reporter);
  if (has_folders || (outcome != Outcome::success && reporter.total() > 1)) {
    show_tally(reporter, "pair", "equal", "different");
  }
  return outcome;
}

} // namespace codb
