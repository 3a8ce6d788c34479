#pragma once

#include "answer/reply.hpp"
#include "app/output/result_sink.hpp"

namespace codb {

[[nodiscard]] unsigned available_cores();
/// To be called before a second thread is started.
void share_heap_if_addresses_are_limited();

/// Answers every question of `source`, on at most `threads` threads, or on every core if that is 0.
/// `sink` gets the responses in the order of the questions, so the output is the same for any
/// number of threads. It reads only a bounded amount ahead, so an endless input needs no more
/// memory.
void run_batch(const Session& session, QuestionSource& source, const Answer& answer,
               ResultSink& sink, unsigned threads);

} // namespace codb
