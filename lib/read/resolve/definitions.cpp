#include "read/resolve/definitions.hpp"

#include "base/edit_distance.hpp"
#include "base/text.hpp"
#include "read/resolve/linker.hpp"

#include <algorithm>

namespace codb {
Wording wording_of(const Fragment& fragment, std::span<const Link> links) {
  std::uint64_t digest = 0;
  // Not by std::hash, which may have only 32 bits.
  const auto add = [&]<class Part>(const Part& part) {
    if constexpr (std::is_same_v<Part, std::string>) {
      digest = mix_hash(digest, part.size() + 1);
      for (const char byte : part) digest = mix_hash(digest, static_cast<unsigned char>(byte));
    } else {
      digest = mix_hash(digest, static_cast<std::uint64_t>(part));
    }
  };
  for (const auto& [op, operand] : fragment.terms.steps) {
    add(static_cast<std::uint64_t>(op) + 1);
    if (op != DeBruijn::Op::apply) add(operand); // which only some readers give
  }
  for (const Datum& datum : fragment.terms.data) {
    add(datum.index());
    std::visit(add, datum);
  }
  for (const std::string& name : fragment.free_names) add(name);
  for (const Definition* used : fragment.uses) add(used->name);
  for (const Link& link : links) {
    add(link.kind);
    add(link.ending);
    add(link.is_backwards);
  }
  return Wording{digest};
}

const Definition& Definitions::add(Definition definition) {
  definition.is_closed =
      !definition.is_broken && definition.body.free_names.empty() &&
      std::ranges::all_of(definition.body.uses, [](const auto* used) { return used->is_closed; });
  make_visible(own_.emplace_back(std::move(definition)));
  return own_.back();
}

void Definitions::adopt(const std::shared_ptr<const Definitions>& imported) {
  adopted_.push_back(imported);
  std::unordered_set<const Definition*> shown;
  for (const Definition* definition : imported->history_) {
    if (imported->find(definition->name) == definition && shown.insert(definition).second) {
      make_visible(*definition);
    }
  }
}

void Definitions::make_visible(const Definition& definition) {
  history_.push_back(&definition);
  by_name_[definition.name] = &definition;
}

const Definition* Definitions::find(const std::string& name) const {
  const auto found = by_name_.find(name);
  if (found != by_name_.end()) return found->second;
  return outer_ == nullptr ? nullptr : outer_->find(name);
}

std::vector<const Definition*> Definitions::visible() const {
  std::vector<const Definition*> all = outer_ == nullptr ? decltype(all){} : outer_->visible();
  all.insert(all.end(), history_.begin(), history_.end());
  std::erase_if(all, [&](const Definition* one) { return find(one->name) != one; });
  return all;
}

std::vector<const Definition*> Definitions::own() const {
  std::vector<const Definition*> all;
  std::unordered_set<const Definition*> listed; // two imports may bring the same one
  for (const Definition* definition : history_) {
    if (find(definition->name) == definition && listed.insert(definition).second)
      all.push_back(definition);
  }
  return all;
}

void Definitions::note_uses(const Fragment& fragment) {
  std::vector<const Definition*> waiting = fragment.uses;
  while (!waiting.empty()) {
    const Definition* definition = waiting.back();
    waiting.pop_back();
    const std::vector<const Definition*>& uses = definition->body.uses;
    if (used_.insert(definition).second) waiting.insert(waiting.end(), uses.begin(), uses.end());
  }
}

std::optional<std::string> Definitions::nearest(const std::string& name) const {
  constexpr std::size_t longest_compared = 64;
  if (name.size() > longest_compared) return std::nullopt;
  std::optional<std::string> best;
  // Of two equally near, the one that starts more like the name wins.
  std::pair<std::size_t, std::ptrdiff_t> best_distance{name.size() / 2, PTRDIFF_MAX};
  for (const Definition* candidate : visible()) {
    if (candidate->name.size() > name.size() + best_distance.first) continue;
    const std::pair distance{edit_distance(name, candidate->name),
                             name.end() - std::ranges::mismatch(name, candidate->name).in1};
    if (distance > best_distance) continue;
    best = candidate->name;
    best_distance = distance;
  }
  return best;
}

std::shared_ptr<const GlossaryPage> Definitions::page_from(std::size_t first) const {
  auto page = std::make_shared<GlossaryPage>();
  page->covered = paged_.size() - first;
  Fragment all;
  for (const Definition* definition : std::span(paged_).subspan(first)) {
    if (find(definition->name) != definition) continue;
    page->defined.insert(definition->name);
    if (!definition->is_closed) continue;
    page->names.push_back(definition->name);
    page->built_in += definition->is_built_in ? 1 : 0;
    all.terms.add(DeBruijn::Op::defined, static_cast<std::uint32_t>(all.uses.size()));
    all.uses.push_back(definition);
  }
  page->terms = link(std::move(all), false, {}).terms;
  return page;
}

std::shared_ptr<const Glossary> Definitions::glossary() {
  if (!glossary_) {
    if (outer_ != nullptr) paged_ = outer_->visible();
    outer_paged_ = paged_.size();
    glossary_ = std::make_shared<Glossary>();
  }
  while (paged_.size() < outer_paged_ + history_.size())
    paged_.push_back(history_[paged_.size() - outer_paged_]);
  std::size_t first = 0;
  for (const auto& page : glossary_->pages) first += page->covered;
  if (first == paged_.size()) return glossary_;

  auto glossary = std::make_shared<Glossary>(*glossary_);
  auto& pages = glossary->pages;
  for (; !pages.empty() && pages.back()->covered < 2 * (paged_.size() - first); pages.pop_back())
    first -= pages.back()->covered;
  pages.push_back(page_from(first));
  return glossary_ = std::move(glossary);
}

} // namespace codb
