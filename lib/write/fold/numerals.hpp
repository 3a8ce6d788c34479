#pragma once

#include "term/graph.hpp"
#include "term/lambda.hpp"

namespace codb {

/// `numeral_value` with a cache. The body of the Church numeral 1000 contains that of 999, so to
/// count each numeral's applications afresh would be quadratic.
class NumeralValues {
public:
  explicit NumeralValues(Store& store) : store_(store) {}

  [[nodiscard]] std::optional<std::uint32_t> of(NodeId node) {
    constexpr std::uint32_t small = 128;
    if (store_.tree_size(node) <= small) return numeral_value(store_, node);
    const auto uses_its_variable = [&](NodeId lam) {
      return is_lam(store_, lam) && !store_.usage(lam).keeps_none();
    };
    if (!uses_its_variable(node) || !uses_its_variable(store_.body(node))) return std::nullopt;
    const std::uint32_t length = length_of(store_.body(store_.body(node)));
    return length == no_chain ? std::nullopt : std::optional(length);
  }

private:
  static constexpr std::uint32_t no_chain = UINT32_MAX;

  /// How often `f` is applied, if `chain` is `f (f ... (f x))`.
  std::uint32_t length_of(NodeId chain) {
    const NodeId twice = store_.body(store_.body(church_numeral(store_, 2)));
    lengths_.find_or_add(store_.right(twice), 1);
    const auto is_new_link = [&](NodeId node) {
      return is_app(store_, node) && store_.left(node) == NodeId::variable &&
             store_.cover(node) == store_.cover(twice) && lengths_.find(node) == nullptr;
    };
    std::uint32_t links = 0;
    NodeId end = chain;
    for (; is_new_link(end); end = store_.right(end), ++links) pulse_.beat();
    const std::uint32_t* known = lengths_.find(end);
    const std::uint32_t rest = known == nullptr ? no_chain : *known;
    const auto with = [&](std::uint32_t more) { return rest == no_chain ? no_chain : rest + more; };
    constexpr std::uint32_t spacing = 64; // only one link in so many is cached
    for (std::uint32_t at = 0; at < links; ++at, chain = store_.right(chain)) {
      if (at % spacing == 0) lengths_.find_or_add(chain, with(links - at));
    }
    return with(links);
  }

  Store& store_;
  HashMap<NodeId, std::uint32_t> lengths_;
  Pulse pulse_;
};

} // namespace codb
