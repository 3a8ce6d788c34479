#pragma once

#include "app/output/result_sink.hpp"

namespace codb {

/// Answers one entry after another on one thread, all with the same job.
class Worker {
public:
  /// The callbacks of Channel and Job, but told which entry they are for.
  struct Driver {
    std::function<void(BatchEntry&, std::string_view)> send;
    std::function<void()> meanwhile;
    std::function<void(BatchEntry&, const std::function<void()>&)> alone{};
  };

  Worker(const Session& session, const Driver& driver) : job_(session, driver.meanwhile) {
    channel_.send = [this, send = driver.send](std::string_view lines) { send(*entry_, lines); };
    if (!driver.alone) return;
    channel_.alone = [this, alone = driver.alone](const auto& task) { alone(*entry_, task); };
  }
  /// The only worker, whose results go straight to `sink`.
  Worker(const Session& session, ResultSink& sink)
      : Worker(session,
               {[&](BatchEntry& entry, std::string_view lines) { sink.write(entry, lines); },
                [&] { sink.flush_if_stale(); }}) {}

  void run(BatchEntry& entry, const Answer& answer) {
    entry_ = &entry;
    respond(job_, entry.question, answer, channel_, entry.response);
  }

private:
  Job job_;
  Channel channel_;
  BatchEntry* entry_ = nullptr;
};

} // namespace codb
