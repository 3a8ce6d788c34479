#include "term/store.hpp"

#include "base/budget.hpp"
#include "base/failure.hpp"
#include "base/text.hpp"

namespace codb {

Store::Store(std::size_t expected_nodes) {
  constexpr std::size_t most_worth_expecting = 4096;
  expected_nodes = std::min(expected_nodes, most_worth_expecting);
  nodes_.make_room(expected_nodes);
  table_.expect(expected_nodes / 2 + 16);
  append({0, 0, PackedCover{}, Label::none, Shape::variable, 0, 1});
}

std::size_t Store::bytes() const {
  return (nodes_.size() + large_covers_.size()) * bytes_per_node + charge_for_data_.bytes() +
         bit_tree::Forest::size() * bit_tree::bytes_per_node;
}

Store::Mark Store::mark() const {
  return {.nodes = size_,
          .entries = static_cast<std::uint32_t>(nodes_.size()),
          .runs = static_cast<std::uint32_t>(runs_.size()),
          .large_covers = large_covers_.size(),
          .data = static_cast<std::uint32_t>(data_.size()),
          .trees = bit_tree::Forest::size(),
          .bytes_of_data = charge_for_data_.bytes(),
          .bytes = bytes()};
}

void Store::go_back_to(const Mark& mark) {
  // The tables first, since they may run out of memory, and none may name a node that is gone.
  table_.erase_from(mark.nodes);
  data_nodes_.erase_from(mark.nodes);
  large_covers_.truncate(mark.large_covers);
  size_ = mark.nodes;
  nodes_.truncate(mark.entries);
  runs_.truncate(mark.runs);
  if (runs_.empty()) first_link_ = UINT32_MAX;
  data_.resize(mark.data);
  charge_for_data_.subtract(charge_for_data_.bytes() - mark.bytes_of_data);
}

NodeId Store::add_unit(Label label) {
  return add_through_table({0, 0, PackedCover{}, label, Shape::unit, 0, 1});
}

NodeId Store::add_datum(const Datum& datum) {
  const std::uint64_t hash = mix_hash(0, std::hash<Datum>{}(datum));
  const auto is_it = [&](auto node) { return this->datum(NodeId{node}) == datum; };
  return NodeId{data_nodes_.find_or_make(hash, is_it, [&] {
    const auto* text = std::get_if<std::string>(&datum);
    charge_for_data_.add(2 * sizeof datum +
                         (text != nullptr ? text->size() : 0)); // `data_` doubles
    const auto place = static_cast<std::uint32_t>(data_.size());
    data_.push_back(datum);
    return number_of(append({place, 0, PackedCover{}, Label::none, Shape::datum, 0, 1}));
  })};
}

Hint Store::add_hint(const std::vector<std::string>& names) {
  const auto [entry, is_new] = hint_ids_.try_emplace(names, static_cast<Hint>(hints_.size() + 1));
  if (is_new) hints_.push_back(names);
  return entry->second;
}

NodeId Store::add_links(NodeId application, std::uint32_t times) {
  // Nodes that come after a run are slower to find, so it must save enough.
  constexpr std::uint32_t shortest_run = 4096;
  const NodeId function = left(application);
  const Cover shared = cover(application);
  assert(label(application) == Label::app && shared.right.keeps_all());
  NodeId top = application;
  for (Pulse pulse; times > 0; --times, pulse.beat()) {
    if (times >= shortest_run && number_of(top) + 1 == size_) {
      check_count(times);
      runs_.make_room(1);
      const auto entry = static_cast<std::uint32_t>(nodes_.size());
      const std::uint32_t lowest = number_of(add_pair(Label::app, function, top, shared));
      runs_.push({lowest, times, entry, capped(std::uint64_t{tree_size(function)} + 1)});
      first_link_ = std::min(first_link_, lowest);
      size_ = lowest + times;
      return NodeId{size_ - 1};
    }
    top = add_pair(Label::app, function, top, shared);
  }
  return top;
}

const Store::Run& Store::run_at_or_before(NodeId node) const {
  if (number_of(node) >= runs_.back().lowest) return runs_.back();
  return *std::prev(std::ranges::upper_bound(runs_, number_of(node), {}, &Run::lowest));
}

Store::Position Store::position_among_runs(NodeId node) const {
  const Run& run = run_at_or_before(node);
  const std::uint32_t above = number_of(node) - run.lowest;
  if (above < run.links) return {run.entry, above + 1};
  return {run.entry + 1 + (above - run.links), 0};
}

Store::Node Store::node_among_runs(NodeId node) const {
  const Run& run = run_at_or_before(node);
  const std::uint32_t above = number_of(node) - run.lowest;
  if (above >= run.links) return nodes_[run.entry + 1 + (above - run.links)];
  Node link = nodes_[run.entry];
  link.second += above;
  link.tree_size = capped(link.tree_size + std::uint64_t{above} * run.size_step);
  return link;
}

NodeId Store::add_pair_among_runs(Label label, NodeId left, NodeId right, Cover cover) {
  return add(pair_of(label, left, node_at(left), right, node_at(right), pack(cover)),
             std::max(left, right));
}

Store::PackedCover Store::pack_large(const Cover& cover) {
  return large_covers_.find_or_add(cover, large_cover_at(large_covers_.size()));
}

NodeId Store::add_through_table(const Node& node) {
  nodes_.make_room(1); // first, so that running out of memory leaves the table true
  if (size_ == most_nodes) refuse_more_nodes();
  const std::uint64_t children = node.first | std::uint64_t{node.second} << 32U;
  const std::uint64_t rest =
      static_cast<std::uint64_t>(node.cover) | static_cast<std::uint64_t>(node.label) << 32U;
  const auto found = table_.find_or_add(mix_hash(mix_hash(0, children), rest), size_,
                                        [&](auto place) { return holds(NodeId{place}, node); });
  return found == size_ ? append(node) : NodeId{found};
}

void Store::refuse_more_nodes() {
  throw Failure(Reason::size_limit, join("graph size limit of ", most_nodes, " nodes reached"));
}

} // namespace codb
