#pragma once

#include "base/hash_table.hpp"
#include "reduce/lazy/bytecode.hpp"

#include <algorithm>
#include <optional>

namespace codb::lazy {

/// What the interpreter has seen of one block before it is translated. It only guides guesses: the
/// translation is right whatever it says.
class BlockProfile {
public:
  struct Successor {
    CodeAddress header = 0;
    Word times = 0;
  };

  /// `next` is the header of the object that ran after it, or `any`.
  void note(CodeAddress next, bool was_shared) {
    ++runs_;
    shared_runs_ += was_shared ? 1 : 0;
    // A newcomer takes the place of the rarest.
    auto* found =
        std::ranges::find(successors_.data(), &successors_.back(), next, &Successor::header);
    *found = {next, found->header == next ? found->times + 1 : 1};
    for (; found != successors_.data() && found->times > found[-1].times; --found) {
      std::swap(*found, found[-1]);
    }
  }

  [[nodiscard]] Word runs() const { return runs_; }
  [[nodiscard]] bool is_mostly_shared() const { return shared_runs_ * 2 >= runs_; }
  /// The commonest first.
  [[nodiscard]] const auto& successors() const { return successors_; }

private:
  Word runs_ = 0;
  Word shared_runs_ = 0;
  std::array<Successor, 4> successors_{};
};

/// By the address of the entry.
using Profile = HashMap<CodeAddress, BlockProfile>;

/// Nothing, unless the header is that of a compiled block. A partial application counts as one.
[[nodiscard]] inline std::optional<Cost> cost_of_block(const Buffer<Word>& code,
                                                       CodeAddress header) {
  if (header == any) return std::nullopt;
  switch (operation_of(code[header])) {
  case Operation::enter_function:
  case Operation::enter_thunk: return cost_at(&code[header + entry::cost]);
  case Operation::enter_partial: return cost_of(1, 0);
  default: return std::nullopt;
  }
}

} // namespace codb::lazy
