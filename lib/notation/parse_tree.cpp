#include "notation/parse_tree.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace codb::notation {
namespace {

/// In the prefix form.
std::string_view text_before_child(const ParseTree::Node& parent, std::size_t place) {
  if (place == 0) return "";
  if (parent.kind == ParseTree::Kind::abstraction) return place + 1 == parent.children ? ". " : " ";
  return parent.kind == ParseTree::Kind::spine && place == 1 ? "[" : ", ";
}

} // namespace

TreeId ParseTree::add_branch(Kind kind, std::uint32_t start, std::uint32_t tag, std::size_t first) {
  const auto count = static_cast<std::uint32_t>(scratch_.size() - first);
  nodes_.push({kind, start, tag, static_cast<std::uint32_t>(children_.size()), count});
  std::ranges::copy(scratch_.last(count), children_.extend(count));
  scratch_.truncate(first);
  return static_cast<TreeId>(nodes_.size() - 1);
}

std::uint32_t ParseTree::push_members(TreeId list) {
  const std::size_t first = scratch_.size();
  if (list == TreeId::none) return 0;
  for (; (*this)[list].kind == Kind::list; list = children_of(list)[0])
    scratch_.push(children_of(list)[1]);
  scratch_.push(list);
  std::reverse(scratch_.begin() + first, scratch_.end());
  return static_cast<std::uint32_t>(scratch_.size() - first);
}

std::uint32_t ParseTree::length_of(TreeId list) {
  const std::uint32_t length = push_members(list);
  scratch_.drop(length);
  return length;
}

TreeId ParseTree::build_plain(const Production& production, std::span<const TreeId> matched,
                              std::uint32_t start) {
  const auto add_node = [&](Kind kind, std::uint32_t from, std::uint32_t tag, std::size_t first,
                            std::size_t count) {
    nodes_.push(
        {kind, from, tag, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(count)});
    return static_cast<TreeId>(nodes_.size() - 1);
  };
  const std::vector<Production::PlainArgument>& arguments = *production.plain_arguments;
  const std::size_t first = children_.size();
  children_.extend(arguments.size());
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    TreeId argument = matched[arguments[at].place];
    if (arguments[at].binder_place != no_piece) {
      children_.push(matched[arguments[at].binder_place]);
      children_.push(argument);
      argument = add_node(Kind::abstraction, (*this)[argument].start, 0, children_.size() - 2, 2);
    }
    children_[first + at] = argument;
  }
  return add_node(Kind::constructor, start, static_cast<std::uint32_t>(production.notation->label),
                  first, arguments.size());
}

TreeId ParseTree::build(const Production& production, std::span<const TreeId> matched,
                        std::uint32_t start) {
  const std::size_t first = scratch_.size();
  switch (production.action) {
  case Production::Action::index:
  case Production::Action::level: {
    const Node number = (*this)[matched[production.places[0]]];
    const bool is_index = production.action == Production::Action::index;
    return add_leaf(is_index ? Kind::index : Kind::level, number.start, number.tag);
  }
  case Production::Action::append:
    scratch_.push(matched.front());
    scratch_.push(matched.back());
    return add_branch(Kind::list, start, 0, first);
  case Production::Action::abstraction:
    push_members(matched.front());
    scratch_.push(matched.back());
    return add_branch(Kind::abstraction, start, 0, first);
  case Production::Action::spine:
    scratch_.push(matched.front());
    push_members(matched[2]);
    has_spines_ = true;
    return add_branch(Kind::spine, start, 0, first);
  default: break;
  }
  by_piece_.clear();
  for (const std::uint32_t place : production.places)
    by_piece_.push(place == no_piece ? TreeId::none : matched[place]);
  const Notation& notation = *production.notation;
  const TreeId made =
      notation.nesting ? build_nested(notation, start) : build_constructor(notation, start);
  if (matched.size() == 1 && production.symbols[0].is_hole) wrappers_.push({made, matched[0]});
  return made;
}

/// Each turn puts one repeat, and the nest so far, in the places of the list and the inner term.
TreeId ParseTree::build_nested(const Notation& notation, std::uint32_t start) {
  const auto [repeated, field, first_is_inmost] = *notation.nesting;
  const std::size_t first = scratch_.size();
  const std::uint32_t repeats = push_members(by_piece_[repeated]);
  TreeId& inner = by_piece_[notation.argument_pieces[field]];
  for (std::uint32_t turn = 0; turn < repeats; ++turn) {
    by_piece_[repeated] = scratch_[first + (first_is_inmost ? turn : repeats - 1 - turn)];
    inner = build_constructor(notation, start);
  }
  scratch_.truncate(first);
  return inner;
}

TreeId ParseTree::build_constructor(const Notation& notation, std::uint32_t start) {
  const std::vector<Field>& fields = syntax_.constructor(notation.label).fields;
  const std::size_t first = scratch_.size();
  std::uint32_t counts = 0;
  for (std::uint32_t field = 0; field < fields.size(); ++field) {
    const std::uint32_t piece = notation.argument_pieces[field];
    if (!fields[field].count_name.empty()) ++counts;
    const std::size_t own_first = scratch_.size();
    const auto fixed =
        std::ranges::find(notation.fixed_arguments, field, &Notation::FixedArgument::field);
    if (fixed != notation.fixed_arguments.end())
      scratch_.push(add_branch(Kind::constructor, start,
                               static_cast<std::uint32_t>(fixed->constant), own_first));
    else if (piece == no_piece)
      scratch_.push(add_leaf(Kind::count, start, value_of_count(notation, counts - 1)));
    else if (fields[field].repeated_by) push_members(by_piece_[piece]);
    else scratch_.push(by_piece_[piece]);

    if (notation.binder_pieces[field].empty()) continue;
    for (std::size_t at = own_first; at < scratch_.size(); ++at) {
      const TreeId abstraction = with_binders(notation, field, scratch_[at]);
      scratch_[at] = abstraction;
    }
  }
  return add_branch(Kind::constructor, start, static_cast<std::uint32_t>(notation.label), first);
}

TreeId ParseTree::with_binders(const Notation& notation, std::uint32_t field, TreeId body) {
  const std::size_t first = scratch_.size();
  const std::vector<std::uint32_t>& pieces = notation.binder_pieces[field];
  const std::uint32_t start = (*this)[body].start;
  if (pieces.front() == no_piece) scratch_.push(add_leaf(Kind::nameless, start, 0));
  for (const std::uint32_t piece : pieces) {
    if (piece != no_piece) push_members(by_piece_[piece]);
  }
  if (scratch_.size() == first) return body; // a count of 0
  scratch_.push(body);
  return add_branch(Kind::abstraction, start, 0, first);
}

/// The length of the first list that it counts. The kind checker sees to it that the others agree.
std::uint32_t ParseTree::value_of_count(const Notation& notation, std::uint32_t count) {
  return length_of(by_piece_[notation.piece_counted_by(syntax_, count)]);
}

bool ParseTree::are_same(TreeId left, TreeId right) {
  const std::size_t first = scratch_.size();
  scratch_.push(left);
  scratch_.push(right);
  while (scratch_.size() > first) {
    right = scratch_.pop();
    left = scratch_.pop();
    if (left == right) continue;
    const Node& one = (*this)[left];
    const Node& other = (*this)[right];
    const bool is_written = one.kind < Kind::count;
    if (one.kind != other.kind || one.tag != other.tag || one.children != other.children ||
        (is_written && one.start != other.start)) {
      scratch_.truncate(first);
      return false;
    }
    for (std::uint32_t at = 0; at < one.children; ++at) {
      scratch_.push(children_of(left)[at]);
      scratch_.push(children_of(right)[at]);
    }
  }
  return true;
}

TreeId ParseTree::either(TreeId first, TreeId second, std::uint32_t start) {
  if (are_same(first, second)) return first;
  scratch_.push(first);
  scratch_.push(second);
  has_ambiguity_ = true;
  return add_branch(Kind::ambiguity, start, 0, scratch_.size() - 2);
}

TreeId ParseTree::unwrapped(TreeId id) const {
  while (true) {
    const Wrapper* wrapper = std::ranges::lower_bound(wrappers_, id, {}, &Wrapper::outer);
    if (wrapper == wrappers_.end() || wrapper->outer != id) return id;
    id = wrapper->inner;
  }
}

TreeId ParseTree::find_ambiguity(TreeId root) const {
  if (!has_ambiguity_) return TreeId::none;
  Buffer<TreeId> waiting;
  for (waiting.push(root); !waiting.empty();) {
    const TreeId next = waiting.pop();
    if ((*this)[next].kind == Kind::ambiguity) return next;
    for (const TreeId child : children_of(next)) waiting.push(child);
  }
  return TreeId::none;
}

std::string ParseTree::prefix_text(TreeId root, std::string_view text) const {
  constexpr std::size_t longest = 100;
  struct Part {
    TreeId tree;
    std::string_view before;
  };
  std::string written = (*this)[root].kind == Kind::list ? "the list " : "";
  for (std::vector<Part> parts{{root, ""}}; !parts.empty() && written.size() <= longest;) {
    const auto [tree, before] = parts.back();
    parts.pop_back();
    written += before;
    if (tree == TreeId::none) continue;
    const Node& node = (*this)[tree];
    std::span<const TreeId> children = children_of(tree);
    if (node.kind < Kind::count) written += text.substr(node.start, node.tag);
    if (node.kind == Kind::count) written += join(node.tag);
    if (node.kind == Kind::nameless) written += '_';
    if (node.kind == Kind::ambiguity) children = children.first(1);
    const bool is_call = node.kind == Kind::constructor && !children.empty();
    if (node.kind == Kind::constructor)
      written += join(syntax_.constructor(static_cast<Label>(node.tag)).name, is_call ? "(" : "");
    if (is_call || node.kind == Kind::spine) parts.push_back({TreeId::none, is_call ? ")" : "]"});
    for (std::size_t at = children.size(); at-- > 0;)
      parts.push_back({children[at], text_before_child(node, at)});
  }
  return shortened(written, longest);
}

} // namespace codb::notation
