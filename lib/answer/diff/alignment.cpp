#include "answer/diff/alignment.hpp"

#include "answer/diff/golden.hpp"
#include "answer/diff/item_terms.hpp"
#include "base/budget.hpp"
#include "base/memory.hpp"
#include "compare/subsequence.hpp"

namespace codb {
namespace {

/// Of two limits, where 0 is none.
std::uint64_t tighter(std::uint64_t users, std::uint64_t own) {
  return users == 0 ? own : std::min(users, own);
}

/// Gives each term a key, which is the same for terms with one normal form, and finds a longest
/// common subsequence of the keys, as diff(1) does of lines.
class Aligner {
public:
  Aligner(const Session& session, const DiffRelation& relation, std::span<const ParsedItem> lefts,
          std::span<const ParsedItem> rights)
      : session_(session), relation_(relation), lefts_(lefts), rights_(rights) {
    relation_.reduction.max_steps = tighter(relation.reduction.max_steps, most_steps);
    const auto is_hash = [](const ParsedItem& item) { return !item.hash.empty(); };
    has_hashes_ = std::ranges::any_of(lefts, is_hash) || std::ranges::any_of(rights, is_hash);
  }

  std::vector<AlignedPair> run() {
    const std::vector<std::uint32_t> left_keys =
        keys_of(lefts_, relation_.equality != Equality::alpha);
    const std::vector<std::uint32_t> right_keys =
        keys_of(rights_, relation_.equality != Equality::alpha && !relation_.is_golden);
    Places start{0, 0};
    for (const Places match : common_subsequence(left_keys, right_keys)) {
      pair_between(start, match);
      pairs_.push_back({match.left, match.right});
      start = {match.left + 1, match.right + 1};
    }
    pair_between(start, {lefts_.size(), rights_.size()});
    return std::move(pairs_);
  }

private:
  static constexpr std::uint64_t most_steps = 2'000'000;
  static constexpr std::uint64_t most_memory = std::uint64_t{256} << 20U;
  static constexpr const char* signature_of_loop = "loops";

  /// Runs `work` on a store of its own. A failure is left for the comparison proper to report.
  void attempt(auto work) const {
    try {
      job_.start();
      job_.run([&] {
        Budget budget({.memory = most_memory});
        const Budget::Scope scope(budget);
        work(job_.store());
      });
    } catch (const Failure&) {
      return;
    } catch (const std::bad_alloc&) {
      return;
    }
  }

  /// Unlike a stored hash, this does not depend on how the scope was declared.
  [[nodiscard]] std::string hash_by_names(Store& store, const ParsedItem& item, Term term) const {
    if (has_hashes_ || !item.is_declared)
      return hash_as_stored(store, session_.syntax(), item, term);
    ParsedItem undeclared;
    undeclared.scope = joint_scope({}, item.scope);
    return hash_as_stored(store, session_.syntax(), undeclared,
                          move_to_scope(store, term, item.scope, undeclared.scope));
  }

  /// The hash of the normal form if that comes quickly, and else of the term as it stands.
  [[nodiscard]] std::string signature_of(const ParsedItem& item, bool is_reduced) const {
    if (item.is_stored_loop) return signature_of_loop;
    std::string signature = item.hash;
    if (item.status != Status::ok || !signature.empty()) return signature;
    attempt([&](Store& store) {
      const Term term = is_reduced ? job_.terms_to_reduce(item, relation_.reduction).front()
                                   : only_term_of(store, item);
      const bool is_final =
          !is_reduced || (!relation_.reduction.rules && !relation_.reduction.eta &&
                          !store.has_beta_redex(term.node));
      signature = hash_by_names(store, item, term);
      if (is_final) return;
      Effort effort;
      const std::optional<Term> result = result_of(store, term, relation_.reduction, effort);
      if (result) signature = hash_by_names(store, item, *result);
      else if (relation_.is_golden) signature = signature_of_loop;
    });
    return signature;
  }

  std::vector<std::uint32_t> keys_of(std::span<const ParsedItem> items, bool are_reduced) {
    std::vector<std::uint32_t> keys;
    for (const ParsedItem& item : items) {
      const auto fresh = static_cast<std::uint32_t>(keys_.size());
      keys.push_back(keys_.try_emplace(signature_of(item, are_reduced), fresh).first->second);
    }
    return keys;
  }

  [[nodiscard]] bool prove_equal(const ParsedItem& left, const ParsedItem& right) const {
    const auto has_term = [](const ParsedItem& item) {
      return item.status == Status::ok && !item.is_stored_loop;
    };
    if (has_hashes_ || !has_term(left) || !has_term(right)) return false;
    bool is_equal = false;
    attempt([&](Store& store) {
      const TermPair terms(store, left, right);
      std::vector<Effort> efforts;
      is_equal = compare(store, terms.left, terms.right,
                         {relation_.equality, relation_.reduction, false}, efforts)
                     .are_equal;
    });
    return is_equal;
  }

  /// Pairs the terms between two matches, in order. Equal terms without normal forms may have
  /// different keys, so if one side has more, it first tries to prove the last ones equal.
  void pair_between(Places start, Places end) {
    const std::size_t on_the_left = end.left - start.left;
    const std::size_t on_the_right = end.right - start.right;
    std::size_t at_end = 0;
    while (on_the_left != on_the_right && at_end < std::min(on_the_left, on_the_right) &&
           prove_equal(lefts_[end.left - at_end - 1], rights_[end.right - at_end - 1])) {
      ++at_end;
    }
    for (std::size_t at = 0; at + at_end < std::max(on_the_left, on_the_right); ++at) {
      AlignedPair& pair = pairs_.emplace_back();
      if (at + at_end < on_the_left) pair.left = start.left + at;
      if (at + at_end < on_the_right) pair.right = start.right + at;
    }
    for (; at_end > 0; --at_end) pairs_.push_back({end.left - at_end, end.right - at_end});
  }

  const Session& session_;
  mutable Job job_{session_};
  DiffRelation relation_;
  std::span<const ParsedItem> lefts_;
  std::span<const ParsedItem> rights_;
  bool has_hashes_ = false;
  std::unordered_map<std::string, std::uint32_t> keys_; ///< by signature
  std::vector<AlignedPair> pairs_;
};

} // namespace

std::vector<AlignedPair> align_terms(const Session& session, const DiffRelation& relation,
                                     std::span<const ParsedItem> lefts,
                                     std::span<const ParsedItem> rights) {
  return Aligner(session, relation, lefts, rights).run();
}

} // namespace codb
