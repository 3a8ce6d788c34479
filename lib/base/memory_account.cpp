#include "base/memory_account.hpp"

#include "base/text.hpp"

namespace codb::memory {
namespace {

constexpr Bytes fits_any_container = Bytes{4} << 20U;

/// The rest is for what is not counted: the program, the input, and the kernel's page tables.
Bytes room_for_terms(Bytes limit) {
  constexpr Bytes least_rest = Bytes{24} << 20U;
  return limit - std::max(limit / 8, std::min(limit / 2, least_rest));
}

Bytes at_most_all(std::uint64_t bytes) {
  return static_cast<Bytes>(std::min<std::uint64_t>(bytes, INT64_MAX / 2));
}

} // namespace

Bytes SharedAccount::container_limit() {
  if (limit_ == 0) {
    const std::optional<std::size_t> found = find_limit_ ? find_limit_() : std::nullopt;
    limit_ = at_most_all(found ? *found : UINT64_MAX);
  }
  return limit_;
}

bool SharedAccount::take(Bytes bytes) {
  Bytes before = total_;
  do {
    const Bytes after = before + bytes;
    if (after > fits_any_container && after > room_for_terms(container_limit())) return false;
  } while (!total_.compare_exchange_weak(before, before + bytes));
  return true;
}

FreeLists::~FreeLists() {
  for (std::size_t bytes = 1; bytes <= largest; bytes *= 2) {
    while (void* block = take(bytes)) std::free(block);
  }
}

void Account::ask_for(Bytes total) {
  if (total > bounds_.ceiling) {
    throw OutOfMemory(join("memory limit of ", size_text(bounds_.allowance), " reached",
                           Advice::raise_memory_limit));
  }
  const Bytes more = total - share_ + share_step;
  if (shared_ != nullptr && !shared_->take(more)) {
    note_refusal();
    throw OutOfMemory(join("the container's memory limit of ",
                           size_text(static_cast<std::uint64_t>(shared_->container_limit())),
                           " is nearly reached; give the container more"));
  }
  share_ += more;
}

void Account::narrow_share() noexcept {
  const Bytes kept = std::max<Bytes>(in_use_, 0) + share_step;
  if (kept >= share_) return;
  if (shared_ != nullptr) shared_->give_back(share_ - kept);
  share_ = kept;
}

void Account::note_refusal() noexcept {
  is_crowded_out_ = is_crowded_out_ || (shared_ != nullptr && shared_->total() > share_);
}

Account::Bounds Account::limit_to(std::uint64_t allowance, Bytes base) {
  const Bounds outer = bounds_;
  bounds_.peak = in_use_;
  if (const Bytes ceiling = base + at_most_all(allowance);
      allowance > 0 && ceiling < outer.ceiling) {
    bounds_.ceiling = ceiling;
    bounds_.allowance = allowance;
  }
  return outer;
}

Bytes Account::restore(const Bounds& outer) {
  const Bytes peak = bounds_.peak;
  bounds_ = {outer.ceiling, outer.allowance, std::max(outer.peak, peak)};
  return peak;
}

} // namespace codb::memory
