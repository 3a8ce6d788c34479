#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace codb {

/// What came of one run of someone's normaliser.
struct Transcript {
  enum class Ending : std::uint8_t {
    finished,
    crashed,
    hung,    ///< it neither read nor wrote for as long as the caller would wait
    flooded, ///< it wrote far more than was asked for, and was stopped
  };

  Ending ending = Ending::finished;
  std::string cause{};  ///< of a crash, such as "exited with status 1"
  std::string output{}; ///< as far as it got
  std::string errors{}; ///< the end of its messages
  double seconds = 0;
};

/// Runs it once on all of `input`, which has `lines` terms. `patience` is in seconds, and 0 is no
/// limit. Throws Failure if it cannot be run at all.
using Normaliser =
    std::function<Transcript(std::string_view input, std::size_t lines, double patience)>;

} // namespace codb
