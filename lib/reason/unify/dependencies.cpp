#include "reason/unify/dependencies.hpp"

#include <algorithm>

namespace codb {

bool Dependencies::allows(Unknown unknown, NodeId term) {
  for (const auto [solved, node] : solutions_) {
    if (!unknowns_.occur_in(node)) continue;
    const Place upper = vertex_of(solved);
    const Place lower = vertex_of(node);
    [[maybe_unused]] const bool is_acyclic = put_above(upper, lower);
    assert(is_acyclic);
    link(upper, lower);
  }
  solutions_.clear();
  if (!unknowns_.occur_in(term)) return true;
  const Place lower = vertex_of(term);
  return !vertices_[lower].has_compound_argument && put_above(vertex_of(unknown), lower);
}

/// An unknown's vertex is that of its token, which all its occurrences share.
Dependencies::Place Dependencies::vertex_of(Unknown unknown) {
  return vertex_of(store_.body(unknowns_.bare(unknown, 0).node));
}

Dependencies::Place Dependencies::vertex_of(NodeId root) {
  finish_children_first(
      store_, root, [&](NodeId node) { return !store_.has_token(node) || places_.has(node); },
      [&](NodeId node) { add_vertex(node); });
  return places_[root];
}

void Dependencies::add_vertex(NodeId node) {
  visits_.beat();
  const auto place = static_cast<Place>(vertices_.size());
  vertices_.push({});
  places_.set(node, place);
  Vertex& vertex = vertices_[place];
  const auto add_child = [&](NodeId child) {
    if (!store_.has_token(child)) return;
    const Vertex& below = vertices_[places_[child]];
    const bool is_first = vertex.first_edge[down] == nowhere;
    vertex.height = is_first ? below.height : std::max(vertex.height, below.height);
    vertex.has_compound_argument = vertex.has_compound_argument || below.has_compound_argument;
    link(place, places_[child]);
  };
  if (store_.shape(node) == Shape::binder) add_child(store_.body(node));
  if (store_.shape(node) != Shape::pair) return;
  add_child(store_.left(node));
  add_child(store_.right(node));
  if (store_.label(node) != unknown_label) return;
  unknowns_.open(whole(node, support_of(store_, node)), spine_);
  vertex.has_compound_argument =
      std::ranges::any_of(spine_, [&](Term argument) { return !variable_given(store_, argument); });
}

void Dependencies::link(Place upper, Place lower) {
  const auto add_edge = [&](Direction direction, Place from, Place to) {
    Place& first = vertices_[from].first_edge.at(direction);
    edges_.push({to, first});
    first = static_cast<Place>(edges_.size() - 1);
  };
  add_edge(down, upper, lower);
  add_edge(up, lower, upper);
}

/// False if there is a path from `lower` to `upper`.
bool Dependencies::put_above(Place upper, Place lower) {
  const std::int64_t least = vertices_[upper].height;
  const std::int64_t greatest = vertices_[lower].height;
  if (least > greatest) return true;
  for (Search& search : searches_) {
    search.serial = ++serials_;
    search.seen.clear();
    search.edges.clear();
  }
  reach(down, lower);
  reach(up, upper);
  Direction turn = up;
  for (; !searches_.at(turn).edges.empty(); turn = turn == up ? down : up) {
    visits_.beat();
    Search& search = searches_.at(turn);
    const Edge edge = edges_[search.edges.pop()];
    if (edge.next != nowhere) search.edges.push(edge.next);
    const Vertex& next = vertices_[edge.target];
    if (next.height < least || next.height > greatest || next.last_search == search.serial)
      continue;
    if (next.last_search == searches_.at(turn == up ? down : up).serial) return false;
    reach(turn, edge.target);
  }
  for (const Place vertex : searches_.at(turn).seen)
    vertices_[vertex].height = turn == up ? greatest + 1 : least - 1;
  return true;
}

void Dependencies::reach(Direction direction, Place vertex) {
  Search& search = searches_.at(direction);
  vertices_[vertex].last_search = search.serial;
  search.seen.push(vertex);
  const Place first = vertices_[vertex].first_edge.at(direction);
  if (first != nowhere) search.edges.push(first);
}

} // namespace codb
