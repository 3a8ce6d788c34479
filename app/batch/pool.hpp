#pragma once

#include "answer/reply.hpp"
#include "app/output/result_sink.hpp"

namespace codb {

/// Does every entry, on at most `threads` threads, or if that is 0 on every core, and gives them to
/// `sink` in order, so the output is the same for any number of threads. Only a bounded number
/// exist at once.
void run_batch(const Session& session, QuestionSource& source, const Answer& answer,
               ResultSink& sink, unsigned threads);

} // namespace codb
