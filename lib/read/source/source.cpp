#include "read/source/source.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <mutex>
#include <poll.h>
#include <set>
#include <sys/stat.h>
#include <unistd.h>

namespace codb {
namespace {

constexpr std::size_t chunk_size = std::size_t{64} << 10U;
constexpr std::size_t excerpt_reach = 72; // bytes on each side of the caret

[[noreturn]] void fail_to(std::string_view verb) {
  throw Failure(Reason::bad_input, join("cannot ", verb, " it: ", std::strerror(errno)));
}

bool is_regular_file(int descriptor) {
  struct stat facts {};
  return fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
}

bool is_ready(int descriptor, int milliseconds) {
  pollfd wanted{descriptor, POLLIN, 0};
  return poll(&wanted, 1, milliseconds) > 0;
}

/// Files by what they are, whatever links lead to them.
class OpenedFiles {
public:
  void add(int descriptor) {
    struct stat facts {};
    if (fstat(descriptor, &facts) != 0 || !S_ISREG(facts.st_mode)) return;
    const std::lock_guard lock(mutex_);
    identities_.emplace(facts.st_dev, facts.st_ino);
  }

  bool has(const std::filesystem::path& path) {
    struct stat facts {};
    const std::lock_guard lock(mutex_);
    return stat(path.c_str(), &facts) == 0 && identities_.contains({facts.st_dev, facts.st_ino});
  }

private:
  std::mutex mutex_;
  std::set<std::pair<dev_t, ino_t>> identities_;
};

OpenedFiles opened_files;

std::uint64_t characters_in(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation_byte));
}

} // namespace

std::unique_ptr<Source> Source::of_file(const std::filesystem::path& path) {
  auto source = std::make_unique<Source>(path.string());
  source->path_ = path;
  source->descriptor_ = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (source->descriptor_ < 0) fail_to("open");
  opened_files.add(source->descriptor_);
  source->may_wait_ = !is_regular_file(source->descriptor_);
  return source;
}

std::unique_ptr<Source> Source::of_standard_input() {
  auto source = std::make_unique<Source>("<stdin>");
  source->descriptor_ = STDIN_FILENO;
  source->may_wait_ = !is_regular_file(STDIN_FILENO);
  return source;
}

std::unique_ptr<Source> Source::of_text(std::string name, std::string_view bytes) {
  auto source = std::make_unique<Source>(std::move(name));
  source->decoder_.decode(bytes, source->window_);
  source->finish();
  return source;
}

bool Source::has_been_opened(const std::filesystem::path& path) { return opened_files.has(path); }

Source::~Source() {
  if (!path_.empty() && descriptor_ >= 0) close(descriptor_);
}

std::string_view Source::lines_from(Offset offset) {
  while (offset >= lines_end_ && !is_finished_) {
    if (may_wait_ && before_waiting_ && !is_ready(descriptor_, 0)) before_waiting_();
    read_more();
  }
  return text(offset, lines_end_ - offset);
}

std::string_view Source::lines_ahead(Offset offset, std::size_t bytes) {
  try {
    while (window_start_ + window_.size() < offset + bytes && !is_finished_ && !failure_ahead_ &&
           (!may_wait_ || is_ready(descriptor_, 0))) {
      read_more();
    }
  } catch (const std::exception&) {
    failure_ahead_ = std::current_exception();
  }
  return text(offset, lines_end_ - offset);
}

std::unique_ptr<Source> Source::part(std::string_view lines, std::uint64_t line) const {
  auto source = std::make_unique<Source>(name_);
  source->path_ = path_;
  source->window_ = lines;
  source->lines_end_ = lines.size();
  source->is_finished_ = true;
  source->start_at_line(line);
  return source;
}

void Source::read_more() {
  if (failure_ahead_) std::rethrow_exception(failure_ahead_);
  drop_released();
  if (window_.size() > largest_item + chunk_size) {
    throw Failure(Reason::size_limit, join("input size limit: an item or a line is longer than ",
                                           size_text(largest_item)));
  }
  std::array<char, chunk_size> bytes; // NOLINT(*-member-init): read() fills it
  const ssize_t length = read(descriptor_, bytes.data(), bytes.size());
  if (length == 0) return finish();
  if (length < 0) {
    if (errno == EAGAIN) is_ready(descriptor_, -1);
    else if (errno != EINTR) fail_to("read");
    return;
  }
  const std::size_t known = window_.size();
  decoder_.decode({bytes.data(), static_cast<std::size_t>(length)}, window_);
  const std::size_t newline = std::string_view(window_).substr(known).rfind('\n');
  if (newline != std::string_view::npos) lines_end_ = window_start_ + known + newline + 1;
}

void Source::drop_released() {
  if (needed_from_ < window_start_ + excerpt_reach * 2) return;
  // Much may be held for other threads, and it should not be moved for each chunk.
  if (needed_from_ - window_start_ < window_.size() / 2 && window_.size() < largest_item) return;
  anchor_ = moved(last_located_.offset <= needed_from_ ? last_located_ : anchor_, needed_from_);
  last_located_ = anchor_;
  const std::size_t dropped = needed_from_ - window_start_ - excerpt_reach - 1;
  window_.erase(0, dropped);
  window_start_ += dropped;
}

void Source::finish() {
  decoder_.finish(window_);
  if (!window_.empty() && window_.back() != '\n') window_ += '\n';
  lines_end_ = window_start_ + window_.size();
  is_finished_ = true;
}

Source::Position Source::moved(Position from, Offset to) const {
  std::string_view passed = text(from.offset, to - from.offset);
  for (std::size_t end = 0; (end = passed.find('\n')) != std::string_view::npos;) {
    passed.remove_prefix(end + 1);
    ++from.line;
    from.column = 1;
  }
  return {to, from.line, from.column + characters_in(passed)};
}

Location Source::locate(Offset offset) {
  if (anchor_.offset < needed_from_) anchor_ = moved(anchor_, needed_from_);
  const bool is_ahead = last_located_.offset <= offset && last_located_.offset >= anchor_.offset;
  last_located_ = moved(is_ahead ? last_located_ : anchor_, offset);

  const std::size_t at = offset - window_start_;
  std::size_t begin = at;
  while (begin > 0 && at - begin < excerpt_reach && window_[begin - 1] != '\n') --begin;
  const bool is_cut_before = begin > 0 && window_[begin - 1] != '\n';
  while (begin < at && is_continuation_byte(window_[begin])) ++begin;
  const std::string_view after = std::string_view(window_).substr(at, excerpt_reach * 2);
  std::string excerpt = shortened(after.substr(0, after.find('\n')), excerpt_reach);
  const std::string_view lead = is_cut_before ? "..." : "";
  if (begin < at || is_cut_before)
    excerpt = join(lead, text(window_start_ + begin, at - begin), excerpt);
  return {name_, last_located_.line, last_located_.column, std::move(excerpt),
          lead.size() + at - begin};
}

} // namespace codb
