#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace codb {

/// What a chain claims of two terms that follow one another.
struct Link {
  enum class Kind : std::uint8_t {
    equal, ///< `==`
    step,  ///< `->`
    steps, ///< `->>`
    // Elsa's.
    alpha,             ///< `=a>`
    definitions,       ///< `=d>`
    beta,              ///< `=b>`
    eta,               ///< `=e>`
    normal_step,       ///< `=n>`
    applicative_step,  ///< `=p>`
    any_steps,         ///< `=*>`
    normal_steps,      ///< `=n*>`
    applicative_steps, ///< `=p*>`
    normalises,        ///< `=~>`
    /// `->> ?`, in the tests by which answers are marked. It stands alone, and no term follows it.
    exercise,
  };
  /// The normal form that the second term must be in: `:s`, `:w` or `:h`.
  enum class Ending : std::uint8_t { any, strong, weak, head };

  Kind kind = Kind::equal;
  Ending ending = Ending::any;
  bool is_backwards = false; ///< `<b=`
  std::uint64_t line = 0;
};

/// An assertion with one term more than it has links.
struct Chain {
  std::vector<Link> links;
  std::string name;             ///< only Elsa's have one
  bool must_end_normal = false; ///< it is an `eval`

  [[nodiscard]] bool is_elsa() const { return !name.empty(); }
  [[nodiscard]] bool is_exercise() const {
    return !links.empty() && links.front().kind == Link::Kind::exercise;
  }
};

} // namespace codb
