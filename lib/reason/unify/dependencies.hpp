#pragma once

#include "reason/unknowns.hpp"

#include <array>

namespace codb {

/// An occurs check by incremental cycle detection, which never expands a solution. It serves only
/// where there is no backtracking.
///
/// The graph leads from a node to its children, and from an unknown to its solution. *Heights* keep
/// it in topological order: no edge leads to a greater one, so a new edge that leads down closes no
/// cycle. For any other new edge, one search goes down from its end and one up from its start, in
/// turns. If they meet there is a cycle; otherwise the first to finish gives new heights to what it
/// has seen. So a chain of unknowns costs about its length, in whatever order it is joined.
class Dependencies {
public:
  explicit Dependencies(Unknowns& unknowns) : unknowns_(unknowns), store_(unknowns.store()) {}

  /// `solution` must not lead to the unknown. Its edge is added at the next `allows`.
  void add(Unknown unknown, NodeId solution) { solutions_.push({unknown, solution}); }

  /// True only if `term` does not lead to the open `unknown`, and gives its own unknowns nothing
  /// but variables. Other arguments can make a term far larger than the solutions that it is made
  /// of, which has to count as steps.
  [[nodiscard]] bool allows(Unknown unknown, NodeId term);

  [[nodiscard]] std::uint64_t work_done() const { return visits_.beats(); }

private:
  using Place = std::uint32_t;
  static constexpr Place nowhere = UINT32_MAX;
  enum Direction : std::uint8_t { down, up };

  struct Vertex {
    std::int64_t height = 0;
    std::uint64_t last_search = 0;
    std::array<Place, 2> first_edge{nowhere, nowhere};
    bool has_compound_argument = false;
  };
  struct Edge {
    Place target;
    Place next;
  };
  struct Solution {
    Unknown unknown;
    NodeId node;
  };
  struct Search {
    std::uint64_t serial = 0;
    Buffer<Place> seen;
    Buffer<Place> edges; ///< that are yet to be followed
  };

  [[nodiscard]] Place vertex_of(Unknown unknown);
  [[nodiscard]] Place vertex_of(NodeId root);
  void add_vertex(NodeId node);
  void link(Place upper, Place lower);
  [[nodiscard]] bool put_above(Place upper, Place lower);
  void reach(Direction direction, Place vertex);

  Unknowns& unknowns_;
  Store& store_;
  NodeTable<Place> places_{nowhere};
  Buffer<Vertex> vertices_;
  Buffer<Edge> edges_;
  Buffer<Solution> solutions_; ///< that have no edge yet
  std::array<Search, 2> searches_;
  std::uint64_t serials_ = 0;
  std::vector<Term> spine_;
  Pulse visits_;
};

} // namespace codb
