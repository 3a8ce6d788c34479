#include "write/folding.hpp"

#include "base/text.hpp"
#include "write/fold/lists.hpp"

namespace codb {

TermFolder::TermFolder(Store& store, const Glossary& glossary, const Scope& scope,
                       const QuickNormaliser& normalise, const FoldOptions& options)
    : store_(store), glossary_(glossary), fingerprints_(store), numerals_(store), options_(options),
      data_(store) {
  for (const Variable& variable : scope) free_names_.insert(variable.name);
  for (const auto& page : glossary.pages) indices_.push_back(index_of(*page, normalise));
  if (options.names_used != nullptr) prefer(*options.names_used);
}

void TermFolder::prefer(const NamesUsed& used) {
  const std::vector<Term> terms = to_co_de_bruijn(store_, used.terms, 0);
  for (std::size_t place = 0; place < terms.size(); ++place) {
    const std::string& name = used.names[place];
    if (free_names_.contains(name)) continue;
    const NodeId node = terms[place].node;
    preferred_.names.insert(name);
    preferred_.tree_sizes.insert(store_.tree_size(node));
    preferred_.by_node.emplace(node, &name);
    preferred_.by_fingerprint.emplace(fingerprints_.of(node), &name);
  }
}

const std::string* TermFolder::name_used_for(NodeId node) {
  if (!preferred_.tree_sizes.contains(store_.tree_size(node))) return nullptr;
  const auto exact = preferred_.by_node.find(node);
  if (exact != preferred_.by_node.end()) return exact->second;
  const auto alike = preferred_.by_fingerprint.find(fingerprints_.of(node));
  return alike == preferred_.by_fingerprint.end() ? nullptr : alike->second;
}

bool TermFolder::is_taken(const std::string& name, std::size_t first_page) const {
  return free_names_.contains(name) ||
         std::ranges::any_of(std::span(glossary_.pages).subspan(first_page),
                             [&](const auto& page) { return page->defined.contains(name); });
}

std::optional<TermFolder::DefinedName> TermFolder::defined_name_for(NodeId node) {
  std::optional<DefinedName> latest;
  for (std::size_t at = indices_.size(); at-- > 0;) {
    const PageIndex& index = *indices_[at];
    if (!index.tree_sizes.contains(store_.tree_size(node))) continue;
    const auto found = index.matches.find(fingerprints_.of(node));
    if (found == index.matches.end()) continue;
    const GlossaryPage& page = *glossary_.pages[at];
    for (std::size_t left = found->second.size(); left-- > 0;) {
      const auto [place, is_exact] = found->second[left];
      const std::string& name = page.names[place];
      if ((options_.is_exact && !is_exact) || is_taken(name, at + 1)) continue;
      if (preferred_.names.contains(name)) return DefinedName{name, false};
      if (!latest) latest = DefinedName{name, place < page.built_in};
      if (preferred_.names.empty()) return latest;
    }
  }
  return latest;
}

/// The n for which the literal `n` would be read as `node`.
std::optional<std::uint32_t> TermFolder::literal_for(NodeId node) {
  if (options_.numerals == Numerals::church) return numerals_.of(node);
  if (data_.is_scott_zero(node)) return 0;
  const bool takes_second_case = is_lam(store_, node) && store_.usage(node).keeps_none();
  return takes_second_case ? data_.scott_numeral(node) : std::nullopt;
}

std::optional<std::uint32_t> TermFolder::number_for(NodeId node) {
  if (options_.values == DataShown::none || !is_lam(store_, node)) return std::nullopt;
  if (options_.values == DataShown::as_literals) return literal_for(node);
  if (const auto church = numerals_.of(node)) return church;
  return options_.values == DataShown::all && data_.is_scott_zero(node) ? 0
                                                                        : data_.scott_numeral(node);
}

std::optional<std::string> TermFolder::name_for(NodeId node) {
  if (const auto number = number_for(node); number && !free_names_.contains(join(*number))) {
    if (options_.prints_true_as_zero != nullptr && options_.values == DataShown::all &&
        data_.is_scott_zero(node))
      *options_.prints_true_as_zero = true;
    return join(*number);
  }
  if (const std::string* used = name_used_for(node)) return *used;
  const std::optional<DefinedName> defined_name = defined_name_for(node);
  if (defined_name && !defined_name->yields_to_numerals) return defined_name->name;
  const auto value = literal_for(node);
  if (value && *value <= largest_numeral && !is_taken(join(*value), 0)) return join(*value);
  return defined_name ? std::optional(defined_name->name) : std::nullopt;
}

Folding TermFolder::folding_for(Term term) {
  Folding folding;
  NodeTable<bool> seen(false);
  NodeTable<bool> seen_cells(false);
  Buffer<NodeId> roots(1, term.node);
  const auto take_member = [&](NodeId cell, NodeId member) {
    if (seen_cells[cell]) return false;
    seen_cells.set(cell, true);
    roots.push(member);
    return true;
  };
  // A named subterm counts as done, so nothing inside it is named or reserved.
  const auto is_done = [&](NodeId node) {
    if (seen[node]) return true;
    if (options_.values != DataShown::none && data_.is_list(node)) {
      folding.lists.insert(node);
      for_each_member(store_, node, take_member);
      seen.set(node, true);
      return true;
    }
    const std::optional<std::string> name = name_for(node);
    if (!name) return false;
    folding.names.emplace(node, *name);
    folding.reserved.insert(*name);
    seen.set(node, true);
    return true;
  };
  while (!roots.empty())
    finish_children_first(store_, roots.pop(), is_done, [&](NodeId node) { seen.set(node, true); });
  return folding;
}

} // namespace codb
