#include "write/fold/data_reader.hpp"

namespace codb {

std::optional<std::uint32_t> DataReader::scott_numeral(NodeId node) {
  const std::uint32_t length = length_of(Chain::scott_numeral, node);
  return length == 0 ? std::nullopt : std::optional(length);
}

bool DataReader::is_scott_zero(NodeId node) const {
  return chosen_case(node) == Width{0} && store_.body(store_.body(node)) == NodeId::variable;
}

bool DataReader::is_list(NodeId node) {
  const auto uses_its_variable = [&](NodeId lam) {
    return is_lam(store_, lam) && store_.usage(lam).keeps_all();
  };
  if (uses_its_variable(node) && uses_its_variable(store_.body(node)))
    return length_of(Chain::church_list, store_.body(store_.body(node))) > 0;
  return length_of(Chain::scott_list, node) > 0;
}

std::uint32_t DataReader::length_of(Chain chain, NodeId node) {
  HashMap<NodeId, std::uint32_t>& lengths = lengths_.at(static_cast<std::size_t>(chain));
  links_.clear();
  for (auto next = after(chain, node); next && lengths.find(node) == nullptr;
       next = after(chain, node)) {
    pulse_.beat();
    links_.push(std::exchange(node, *next));
  }
  const std::uint32_t* known = lengths.find(node);
  std::uint32_t length = known == nullptr ? 0 : *known;
  const bool is_end = chain == Chain::church_list
                          ? node == NodeId::variable
                          : chosen_case(node) && store_.body(store_.body(node)) == NodeId::variable;
  const bool is_chain = is_end || length > 0;
  while (!links_.empty()) lengths.find_or_add(links_.pop(), is_chain ? ++length : 0);
  return length;
}

std::optional<NodeId> DataReader::after(Chain chain, NodeId node) const {
  if (chain == Chain::church_list) return after_church_cell(node);
  const std::optional<Width> own_case = chosen_case(node);
  if (!own_case) return std::nullopt;
  const NodeId body = store_.body(store_.body(node));
  if (!applies_to_closed(body, chain == Chain::scott_list ? 2 : 1)) return std::nullopt;
  const NodeId rest = store_.right(body);
  const std::optional<Width> next_case = chosen_case(rest);
  if (!next_case) return std::nullopt;
  const bool is_last = store_.body(store_.body(rest)) == NodeId::variable;
  return (next_case != own_case) == is_last ? std::optional(rest) : std::nullopt;
}

/// In `\c n. c a (c b n)`, a cell is `c member rest`. Its only free variables are `c` and `n`.
std::optional<NodeId> DataReader::after_church_cell(NodeId cell) const {
  if (!is_app(store_, cell) || !applies_to_closed(store_.left(cell), 1)) return std::nullopt;
  const NodeId rest = store_.right(cell);
  const Cover expected{Thinning::narrow(0b01, 2),
                       Thinning::narrow(rest == NodeId::variable ? 0b10 : 0b11, 2)};
  return store_.cover(cell) == expected ? std::optional(rest) : std::nullopt;
}

std::optional<Width> DataReader::chosen_case(NodeId node) const {
  if (!is_lam(store_, node) || !is_lam(store_, store_.body(node))) return std::nullopt;
  const Width second = store_.usage(store_.body(node)).kept();
  return store_.usage(node).kept() + second == 1 ? std::optional(second) : std::nullopt;
}

bool DataReader::applies_to_closed(NodeId node, std::uint32_t count) const {
  for (; count > 0; --count, node = store_.left(node)) {
    if (!is_app(store_, node) || !store_.cover(node).right.keeps_none()) return false;
  }
  return node == NodeId::variable;
}

} // namespace codb
