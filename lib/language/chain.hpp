#pragma once

#include <cstdint>
#include <string>
#include <vector>

// A chain is a reduction that a user has written out for `check` to judge: `a -> b ->> c == d`, or
// an `eval` or `conf` in a file of the teaching tool Elsa.
namespace codb {

/// What a chain claims of two neighbouring terms.
struct Link {
  enum class Kind : std::uint8_t {
    equal, ///< `==`
    step,  ///< `->`
    steps, ///< `->>`
    // Elsa's operators.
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
    /// `START ->> ?` in a teacher's tests, which asks an answer for a reduction of START. It is its
    /// chain's only link, and no term follows it.
    exercise,
  };
  /// The normal form that the second term must be in, as in Elsa's `=b:s>`, `=b:w>` and `=b:h>`.
  enum class Ending : std::uint8_t { any, strong, weak, head };

  Kind kind = Kind::equal;
  Ending ending = Ending::any;
  bool is_backwards = false; ///< `<b=`
  std::uint64_t line = 0;
};

/// The links of an assertion, whose item has the terms between them.
struct Chain {
  std::vector<Link> links;
  std::string name;             ///< only Elsa's have one
  bool must_end_normal = false; ///< as in Elsa's `eval`

  [[nodiscard]] bool is_elsa() const { return !name.empty(); }
  [[nodiscard]] bool is_exercise() const {
    return !links.empty() && links.front().kind == Link::Kind::exercise;
  }
};

} // namespace codb
