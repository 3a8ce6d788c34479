#pragma once

#include "answer/reply.hpp"

// The command `draw`.
namespace codb {

constexpr Needs draw_needs{.writes_terms = false, .folds_as_written = true};

struct DrawSettings {
  enum class Subject : std::uint8_t {
    graph, ///< the co-de-Bruijn nodes, with their sharing
    tree,  ///< the plain syntax tree
    steps, ///< all the term's reducts, and the steps between them
  };

  /// Makes SVG of DOT, as Graphviz does, and may throw Failure.
  using LayOut = std::function<std::string(std::string_view dot)>;

  Subject subject = Subject::graph;
  ReductionSettings reduction{}; ///< for the steps
  std::uint64_t max_terms = 50;  ///< where the graph of steps is cut
  LayOut lay_out{};              ///< without it, a picture stays DOT
};

/// Trees and steps show the user's names for binders, unless the user has chosen otherwise. It is
/// needed before the session is made, since a reader drops the names that the style does not show.
void adapt_to_subject(Style& style, DrawSettings::Subject subject);

struct Picture {
  std::string_view format; ///< `dot` or `svg`
  std::string text;        ///< on one line
};

[[nodiscard]] Picture picture_of(Job& job, const DrawSettings& settings);

inline void write(Reply& reply, const Picture& picture) {
  reply.write_line(picture.format, picture.text);
}

} // namespace codb
