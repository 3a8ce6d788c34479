#pragma once

#include "app/batch/entry.hpp"
#include "write/json.hpp"

namespace codb {

/// What an entry needs of the driver that runs it.
struct Driver {
  /// Passes on some of the entry's results now. It may wait for the earlier entries.
  std::function<void(BatchEntry&, std::string_view)> send;
  /// Is called now and then during long work.
  std::function<void()> meanwhile;
  /// Calls a function while no other entry is worked on. It is empty where that is always so.
  std::function<void(BatchEntry&, const std::function<void()>&)> alone;
};

/// What `--stats` says of an entry besides its time and memory, even where the work fails.
struct Stats {
  std::vector<Effort> efforts;
  std::string_view step = "beta step"; ///< what the efforts count, in the lambda calculus
  std::string note;
  std::string_view obstacle_to_lazy; ///< why `auto` has to mean `normal`, if it does
};

/// The work on one entry, inside the limits: its store, and the line that it is writing.
class Workspace {
public:
  /// What a command does with an entry whose items have no error. Threads call it at once.
  using Answer = std::function<void(Workspace&)>;

  /// Runs `answer`. If that fails, or an item already has, the entry's result is a line that says
  /// so.
  static void run(const RunSetup& setup, BatchEntry& entry, const Driver& driver,
                  const Answer& answer);

  [[nodiscard]] const RunSetup& setup() const { return setup_; }
  [[nodiscard]] const StyleOptions& style() const { return setup_.style(); }
  [[nodiscard]] BatchEntry& entry() { return entry_; }
  [[nodiscard]] const ParsedItem& item() const { return entry_.item; }
  [[nodiscard]] Store& store() { return store_; }
  [[nodiscard]] Output& out() { return out_; }
  [[nodiscard]] Stats& stats() { return stats_; }

  /// Lets a limit's message and `--stats` say why `reduction` goes step by step, if it must.
  void will_reduce_by(const Reduction& reduction) {
    stats_.obstacle_to_lazy = setup_.obstacle_to_lazy(reduction);
  }

  /// Shows a warning at the start of the item.
  void warn(std::string message);

  /// The terms of `item`, in the store.
  [[nodiscard]] std::vector<Term> terms_of(const ParsedItem& item);
  [[nodiscard]] Term term() { return terms_of(item()).front(); }

  /// A JSON record with the fields that every record has.
  [[nodiscard]] JsonObject start_record();
  void end_line();
  /// Passes on the lines so far, which a later failure then leaves in place.
  void send();

private:
  Workspace(const RunSetup& setup, BatchEntry& entry, const Driver& driver, Stats& stats,
            bool& may_retry);

  const RunSetup& setup_;
  BatchEntry& entry_;
  const Driver& driver_;
  Stats& stats_;
  bool& may_retry_; ///< no longer, once results have gone out
  Store store_;
  Output out_;
};

} // namespace codb
