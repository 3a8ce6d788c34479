#pragma once

#include "app/job.hpp"
#include "write/json.hpp"

namespace codb {

/// What a job needs of the driver that runs it.
struct Driver {
  /// Passes on some of the job's results now. It may wait for the earlier jobs.
  std::function<void(Job&, std::string_view)> send;
  /// Is called now and then during long work.
  std::function<void()> meanwhile;
};

/// The work on one job, inside the limits: its store, and the line that it is writing.
class Task {
public:
  /// What a command does with a job whose items have no error.
  using Answer = void (*)(Task&);

  /// Runs `answer`. If that fails, or an item already has, the job's result is a line that says so.
  static void run(const Context& context, Job& job, const Driver& driver, Answer answer);

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const Settings& settings() const { return context_.settings(); }
  [[nodiscard]] Job& job() { return job_; }
  [[nodiscard]] const Item& item() const { return job_.item; }
  [[nodiscard]] Store& store() { return store_; }
  [[nodiscard]] Output& out() { return out_; }

  /// The terms of `item`, in the store.
  [[nodiscard]] std::vector<Term> terms_of(const Item& item);
  [[nodiscard]] Term term() { return terms_of(item()).front(); }
  [[nodiscard]] Term normalise(Term term);
  /// For work that `normalise` does not count.
  [[nodiscard]] Effort& add_effort() { return efforts_.emplace_back(); }

  /// A JSON record with the fields that every record has.
  [[nodiscard]] JsonObject start_record();
  void end_line();
  /// Passes on the lines so far, which a later failure then leaves in place.
  void send();

private:
  Task(const Context& context, Job& job, const Driver& driver, std::vector<Effort>& efforts);

  const Context& context_;
  Job& job_;
  const Driver& driver_;
  std::vector<Effort>& efforts_;
  Store store_;
  Output out_;
};

} // namespace codb
