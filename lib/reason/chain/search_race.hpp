#pragma once

#include "base/turns.hpp"
#include "reason/chain/path_search.hpp"

#include <exception>
#include <memory>
#include <vector>

namespace codb {

/// Searches for one reduction that take turns of equal length, until one of them decides.
class SearchRace {
public:
  enum class Role : std::uint8_t {
    guess,    ///< if it finds no reduction, there may still be one
    complete, ///< if it finds none, there is none
  };

  void add(std::unique_ptr<PathSearch> search, Role role) {
    searchers_.push_back({Entrant(std::move(search)), role});
  }

  /// Goes on until each search has taken `steps` in all, and gives the verdict if there is one.
  /// A search that fails, as at its limit, drops out.
  [[nodiscard]] std::optional<bool> run_until(std::uint64_t steps);
  [[nodiscard]] bool is_running() const { return !searchers_.empty(); }
  /// Throws the Failure with which a complete search has dropped out.
  [[noreturn]] void give_up() const { std::rethrow_exception(failure_); }

private:
  struct Searcher {
    Entrant<PathSearch> search;
    Role role;
  };

  [[nodiscard]] std::optional<bool> take_turn(Searcher& searcher);

  std::vector<Searcher> searchers_;
  Turns turns_{256, 256}; ///< in steps
  std::exception_ptr failure_;
};

} // namespace codb
