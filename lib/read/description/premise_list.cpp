#include "read/description/premise_list.hpp"

#include <algorithm>
#include <utility>

namespace codb {
namespace {

Premise::Op closer_of(Premise::Op opener) {
  using enum Premise::Op;
  switch (opener) {
  case introduce: return forget;
  case assume: return discharge;
  case deny: return denied;
  default: return chosen;
  }
}

} // namespace

PremiseList::~PremiseList() {
  while (!prefixes_.empty()) drop_prefix();
}

void PremiseList::open(Premise prefix) {
  if (prefix.op == Premise::Op::deny) ++negations_;
  prefixes_.push_back({closer_of(prefix.op)});
  add(std::move(prefix));
}

void PremiseList::bind(Symbol& name, std::uint32_t slot) {
  prefixes_.back().variable = &name;
  prefixes_.back().hidden_slot = std::exchange(name.free_slot, slot);
}

void PremiseList::end_premise() {
  for (; prefixes_.size() > groups_.back().outer_prefixes; drop_prefix())
    add({prefixes_.back().closer});
}

void PremiseList::drop_prefix() {
  const Prefix& last = prefixes_.back();
  if (last.variable != nullptr) last.variable->free_slot = last.hidden_slot;
  if (last.closer == Premise::Op::denied) --negations_;
  prefixes_.pop_back();
}

void PremiseList::open_group(Span bracket) {
  groups_.push_back({bracket, premises_.size(), prefixes_.size()});
}

void PremiseList::start_alternative() {
  Group& group = groups_.back();
  if (!std::exchange(group.has_alternatives, true)) eithers_.push_back(group.first_premise);
  add({Premise::Op::otherwise});
}

void PremiseList::close_group() {
  if (groups_.back().has_alternatives) add({Premise::Op::joined});
  groups_.pop_back();
}

std::vector<Premise> PremiseList::finish() {
  close_group();
  groups_.emplace_back();
  std::ranges::sort(eithers_, std::greater());
  std::vector<Premise> all;
  all.reserve(premises_.size() + eithers_.size());
  for (std::size_t at = 0; at < premises_.size(); ++at) {
    for (; !eithers_.empty() && eithers_.back() == at; eithers_.pop_back())
      all.push_back({Premise::Op::either});
    all.push_back(std::move(premises_[at]));
  }
  premises_.clear();
  return all;
}

} // namespace codb
