#pragma once

#include "base/buffer.hpp"
#include "read/source/diagnostic.hpp"
#include "term/syntax.hpp"

namespace codb {

enum class TypeId : std::uint32_t {};

/// The simple types of a rewrite system. That of an undeclared variable is open until its uses
/// decide it.
class TypeTable {
public:
  explicit TypeTable(const Syntax& syntax) : syntax_(syntax) {}

  [[nodiscard]] TypeId base(Sort sort) { return add({Form::base, sort, {}, {}, {}}); }
  [[nodiscard]] TypeId arrow(TypeId from, TypeId to) {
    return add({Form::arrow, {}, from, to, {}});
  }
  [[nodiscard]] TypeId open() { return add({Form::open, {}, {}, {}, {}}); }

  /// Makes them one type. False if they clash.
  [[nodiscard]] bool equate(TypeId one, TypeId other);
  /// What is left open becomes the first sort. Throws SyntaxError at `offset` if the type is
  /// endless or absurdly large.
  [[nodiscard]] Kind kind_of(TypeId type, Offset offset);
  /// `(a -> b) -> c`, cut short if it is long.
  [[nodiscard]] std::string text(TypeId type);

private:
  enum class Form : std::uint8_t { open, base, arrow };
  struct Node {
    Form form;
    Sort sort;
    TypeId from;
    TypeId to;
    TypeId same; ///< its parent in the union-find
  };

  [[nodiscard]] TypeId add(Node node);
  [[nodiscard]] Node& at(TypeId type) { return nodes_[static_cast<std::size_t>(type)]; }
  [[nodiscard]] TypeId root(TypeId type);
  [[nodiscard]] Kind kind_of(TypeId type, Offset offset, std::uint32_t depth, std::size_t& room);
  void add_text(TypeId type, std::string& text);

  const Syntax& syntax_;
  Buffer<Node> nodes_;
};

} // namespace codb
