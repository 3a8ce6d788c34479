#include "base/memory.hpp"

#include "base/budget.hpp"
#include "base/sizes.hpp"
#include "base/text.hpp"

#include <cstring>
#include <sys/mman.h>

namespace codb::memory {
namespace {

Account* current_account() {
  const Budget::Scope* scope = Budget::Scope::current();
  return scope != nullptr ? scope->host().account : nullptr;
}

std::size_t as_size(Bytes bytes) {
  return capped_size(static_cast<std::uint64_t>(std::max<Bytes>(bytes, 0)));
}

#ifdef __linux__
constexpr std::size_t huge_page = std::size_t{2} << 20U;

/// Large blocks are mapped in huge pages: page faults would otherwise cost more than the work.
bool is_mapped(std::size_t bytes) { return bytes >= huge_page; }

std::size_t rounded(std::size_t bytes) {
  return is_mapped(bytes) ? (bytes + huge_page - 1) / huge_page * huge_page : bytes;
}

void* map_aligned(std::size_t bytes) {
  void* mapped =
      mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(mapped) % huge_page;
  char* start = static_cast<char*>(mapped) + lead;
  if (lead != 0) munmap(mapped, lead);
  munmap(start + bytes, huge_page - lead);
  madvise(start, bytes, MADV_HUGEPAGE);
  return start;
}

void* reallocate(const Block& block, std::size_t bytes) {
  if (!is_mapped(bytes)) return std::realloc(block.data, bytes);
  void* target = map_aligned(bytes);
  if (target == nullptr) return nullptr;
  if (!is_mapped(block.bytes)) {
    if (block.data != nullptr) std::memcpy(target, block.data, block.bytes);
    std::free(block.data);
    return target;
  }
  // Moving the pages copies nothing, so a block is never held twice.
  void* moved = mremap(block.data, block.bytes, bytes, MREMAP_MAYMOVE | MREMAP_FIXED, target);
  if (moved != MAP_FAILED) return moved;
  munmap(target, bytes);
  return nullptr;
}

void deallocate(const Block& block) {
  if (is_mapped(block.bytes)) munmap(block.data, block.bytes);
  else std::free(block.data);
}
#else
std::size_t rounded(std::size_t bytes) { return bytes; }
void* reallocate(const Block& block, std::size_t bytes) { return std::realloc(block.data, bytes); }
void deallocate(const Block& block) { std::free(block.data); }
#endif

#ifdef __SANITIZE_ADDRESS__
bool is_small(std::size_t) { return false; } // so that a use after release is seen
#else
bool is_small(std::size_t bytes) { return bytes <= FreeLists::largest; }
#endif

void* reallocate_small(const Block& block, std::size_t bytes, FreeLists& free_lists) {
  void* target = free_lists.take(bytes);
  if (target == nullptr) target = std::malloc(bytes);
  if (target != nullptr && block.data != nullptr) {
    std::memcpy(target, block.data, block.bytes);
    free_lists.give(block.data, block.bytes);
  }
  return target;
}

[[noreturn]] void report_refusal(Account* account, std::uint64_t refused) {
  if (account == nullptr) throw OutOfMemory("the system refused more memory");
  account->subtract(refused);
  account->note_refusal();
  throw OutOfMemory(join("the system refused more memory at ", size_text(in_use())));
}

/// More than a difference of pointers can count. A limit that it passes is reported first.
[[noreturn]] void refuse_vast(std::uint64_t bytes) {
  Account* const account = current_account();
  bytes = std::min<std::uint64_t>(bytes, INT64_MAX / 2);
  if (account != nullptr) account->add(bytes);
  report_refusal(account, bytes);
}

} // namespace

void grow(Block& block, std::uint64_t wanted) {
  if (wanted > PTRDIFF_MAX) refuse_vast(wanted);
  auto bytes = static_cast<std::size_t>(wanted);
  bytes = is_small(bytes) ? std::bit_ceil(std::max(bytes, sizeof(void*))) : rounded(bytes);
  Account* const account = current_account();
  if (account != nullptr) account->add(bytes - block.bytes);
  void* data = account != nullptr && is_small(bytes)
                   ? reallocate_small(block, bytes, account->free_lists())
                   : reallocate(block, bytes);
  if (data == nullptr) report_refusal(account, bytes - block.bytes);
  block = {data, bytes};
}

void release(Block& block) noexcept {
  if (block.data == nullptr) return;
  const Block old = std::exchange(block, {});
  Account* const account = current_account();
  if (account != nullptr && is_small(old.bytes)) account->free_lists().give(old.data, old.bytes);
  else deallocate(old);
  if (account != nullptr) account->subtract(old.bytes);
}

std::size_t in_use() {
  const Account* account = current_account();
  return account != nullptr ? as_size(account->in_use()) : 0;
}

std::size_t allowance() {
  const Account* account = current_account();
  return account != nullptr ? as_size(account->ceiling()) : SIZE_MAX;
}

Charge::~Charge() {
  if (bytes_ == 0) return;
  if (Account* account = current_account()) account->subtract(bytes_);
}

void Charge::add(std::uint64_t bytes) {
  if (bytes > SIZE_MAX - bytes_) refuse_vast(bytes);
  if (Account* account = current_account()) account->add(bytes);
  bytes_ += static_cast<std::size_t>(bytes);
}

void Charge::subtract(std::size_t bytes) noexcept {
  if (Account* account = current_account()) account->subtract(bytes);
  bytes_ -= bytes;
}

} // namespace codb::memory
