#include "read/competition/type_table.hpp"

#include "base/text.hpp"

namespace codb {

TypeId TypeTable::add(Node node) {
  node.same = static_cast<TypeId>(nodes_.size());
  nodes_.push(node);
  return node.same;
}

TypeId TypeTable::root(TypeId type) {
  while (at(type).same != type) type = at(type).same = at(at(type).same).same;
  return type;
}

// Arrows are joined before their parts are, so this ends even on a type that contains itself.
bool TypeTable::equate(TypeId one, TypeId other) {
  std::vector<std::pair<TypeId, TypeId>> waiting{{one, other}};
  std::vector<TypeId> joined;
  while (!waiting.empty()) {
    TypeId left = root(waiting.back().first);
    TypeId right = root(waiting.back().second);
    waiting.pop_back();
    if (left == right) continue;
    if (at(right).form == Form::open) std::swap(left, right);
    const Node lost = at(left);
    const Node kept = at(right);
    if (lost.form != Form::open && (lost.form != kept.form || lost.sort != kept.sort)) {
      for (const TypeId type : joined) at(type).same = type; // so that the message shows both
      return false;
    }
    if (lost.form == Form::arrow)
      waiting.insert(waiting.end(), {{lost.to, kept.to}, {lost.from, kept.from}});
    at(left).same = right;
    joined.push_back(left);
  }
  return true;
}

Kind TypeTable::kind_of(TypeId type, Offset offset) {
  std::size_t room = 10'000;
  return kind_of(type, offset, 0, room);
}

Kind TypeTable::kind_of(TypeId type, Offset offset, std::uint32_t depth, std::size_t& room) {
  Kind kind;
  for (type = root(type); at(type).form == Form::arrow; type = root(at(type).to)) {
    if (depth + 1 >= deepest_kind || room-- == 0)
      throw SyntaxError(Code::wrong_sort, {offset},
                        "the type of this contains itself, or is far too large");
    kind.parameters.push_back(kind_of(at(type).from, offset, depth + 1, room));
  }
  if (at(type).form == Form::base) kind.result = at(type).sort;
  return kind;
}

namespace {
constexpr std::size_t longest_type_text = 72;
} // namespace

std::string TypeTable::text(TypeId type) {
  std::string text;
  add_text(type, text);
  return shortened(text, longest_type_text);
}

void TypeTable::add_text(TypeId type, std::string& text) {
  for (type = root(type); at(type).form == Form::arrow; type = root(at(type).to)) {
    if (text.size() > 4 * longest_type_text) return;
    const bool is_bracketed = at(root(at(type).from)).form == Form::arrow;
    if (is_bracketed) text += '(';
    add_text(at(type).from, text);
    text += is_bracketed ? ") -> " : " -> ";
  }
  text += at(type).form == Form::base ? syntax_.name(at(type).sort) : "_";
}

} // namespace codb
