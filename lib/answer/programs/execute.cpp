#include "answer/programs/execute.hpp"

#include "base/text.hpp"
#include "reduce/lazy/output_list.hpp"

#include <climits>

namespace codb {
namespace {

/// Buffers both streams of a run. Time spent waiting for either is not the program's.
class BufferedStreams {
public:
  BufferedStreams(const ProgramStreams& streams, std::uint64_t max_output)
      : streams_(streams), max_output_(max_output), unread_(streams.first_input) {}

  /// A byte or a bit. White space between bits is skipped.
  [[nodiscard]] std::optional<std::uint8_t> read() {
    while (!unread_.empty() || refill()) {
      const char byte = unread_.front();
      unread_.remove_prefix(1);
      ++bytes_read_;
      if (!streams_.has_bits) return static_cast<std::uint8_t>(byte);
      if (byte == '0' || byte == '1') return static_cast<std::uint8_t>(byte - '0');
      if (std::string_view(" \t\r\n").find(byte) == std::string_view::npos) {
        throw Failure(Code::bad_input,
                      join("byte ", bytes_read_, " of the input is not 0, 1 or white space"));
      }
    }
    return std::nullopt;
  }

  void write(std::uint8_t member) {
    if (written_ == max_output_ && max_output_ != 0) {
      throw Failure(Reason::output_limit, join("output limit of ", size_text(max_output_),
                                               join(" reached", Advice::raise_output_limit)));
    }
    ++written_;
    pending_ += static_cast<char>(streams_.has_bits ? '0' + member : member);
    if (pending_.size() == buffer_size) flush();
  }

  void flush() {
    if (!pending_.empty()) off_the_clock([&] { streams_.write(std::exchange(pending_, {})); });
  }

  [[nodiscard]] std::uint64_t written() const { return written_; }

private:
  static constexpr std::size_t buffer_size = 4096;

  [[nodiscard]] bool refill() {
    flush();
    try {
      off_the_clock([&] { unread_ = {buffer_.data(), streams_.input.read(buffer_)}; });
    } catch (const Failure& failure) {
      throw Failure(failure.code(), join("the program's input: ", failure.message()));
    }
    return !unread_.empty();
  }

  const ProgramStreams& streams_;
  std::uint64_t max_output_;
  std::array<char, buffer_size> buffer_{};
  std::string_view unread_;
  std::string pending_;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t written_ = 0;
};

std::string preview_of(Job& job, Term term) {
  constexpr std::size_t characters = 60;
  const Scope cell_arguments{{"cons", {}}, {"nil", {}}, {"cons'", {}}, {"nil'", {}}};
  const Scope scope(cell_arguments.data(), cell_arguments.data() + term.scope());
  return quote(excerpt_of({job.store(), job.syntax(), scope, term, true}, {}, characters));
}

Message explain_misfit(Job& job, const lazy::Misfit& misfit, std::uint64_t written, bool has_bits) {
  using enum lazy::Misfit::Expected;
  constexpr std::string_view a_list = R"(a list, which is '\z. z head tail' or '\x y. y')";
  constexpr std::string_view a_bit = R"(a bit, which is '\x y. x' for 0 or '\x y. y' for 1)";
  const std::string_view unit = has_bits ? "bit" : "byte";
  const std::string member = join(unit, ' ', written + 1, " of the output");
  if (!misfit.found) {
    return join("expected ", member, " to be a list of 8 bits, but it has ",
                misfit.bits > CHAR_BIT ? "more" : std::to_string(misfit.bits));
  }
  std::string place = member;
  if (misfit.expected == list) {
    place = written == 0 ? "the output" : join("the output after ", counted(written, unit));
  } else if (misfit.expected == bit && !has_bits) {
    place = join("bit ", misfit.bits + 1, " of ", member);
  } else if (misfit.bits > 0) {
    place = join(member, ", after ", counted(misfit.bits, "bit"), ',');
  }
  return join("expected ", place, " to be ", misfit.expected == bit ? a_bit : a_list, "; found ",
              preview_of(job, *misfit.found));
}

} // namespace

void execute(Job& job, const ProgramStreams& streams) {
  const Term term = job.term();
  if (!term.thinning.keeps_none()) {
    const Variable& free = job.item().scope[number_of(term.thinning.first())];
    throw Failure(Code::free_name,
                  join("a program must be closed, but ", quote(free.name), " is free"));
  }
  ReportedSteps steps(Strategy::lazy, job.session().stepwise_reduction({}),
                      job.stats().efforts.emplace_back());
  BufferedStreams buffered(streams, job.session().limits().max_output);
  lazy::OutputList output(
      job.store(), closed(term.node, 0), streams.has_bits ? lazy::Unit::bit : lazy::Unit::byte,
      [&] { return buffered.read(); }, steps, [&] { buffered.flush(); });
  try {
    while (const std::optional<std::uint8_t> member = output.next()) buffered.write(*member);
  } catch (...) {
    buffered.flush();
    throw;
  }
  buffered.flush();
  if (const std::optional<lazy::Misfit>& misfit = output.misfit()) {
    throw Failure(Code::bad_input,
                  explain_misfit(job, *misfit, buffered.written(), streams.has_bits));
  }
}

} // namespace codb
