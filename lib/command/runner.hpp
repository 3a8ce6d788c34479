#pragma once

#include "answer/falsify/tally.hpp"
#include "command/totals.hpp"

namespace codb {

/// A client's part in one run of a command: it decides which threads do the work, and where the
/// responses go. The command line has a pool and files, and the C library one thread and a
/// callback.
class Runner {
public:
  Runner() = default;
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  virtual ~Runner() = default;

  /// Answers every question, and passes the responses on in order.
  virtual void answer_all(const Session& session, QuestionSource& questions,
                          const Answer& answer) = 0;
  /// Passes on a response that the command has made itself. `name` is that of a property.
  virtual void take(Question& question, Response response, const std::string& name) = 0;
  /// For a fault of the run as a whole, which has been reported to the client.
  virtual void add_fault(Outcome outcome, const std::string& summary) = 0;
  [[nodiscard]] virtual const Totals& totals() const = 0;

  [[nodiscard]] virtual Tally try_cases(Job& job, const PropertyTest& test) {
    return tally_alone(job, test);
  }

  /// For `execute`: what a program reads, and some bytes that it has written.
  [[nodiscard]] virtual std::unique_ptr<ByteStream> program_input() = 0;
  virtual void write_program_output(std::string_view bytes) = 0;
};

} // namespace codb
