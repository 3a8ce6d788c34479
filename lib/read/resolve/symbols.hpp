#pragma once

#include "base/hash_table.hpp"
#include "language/keyword.hpp"
#include "read/resolve/definitions.hpp"
#include "read/resolve/quick_stack.hpp"
#include "term/syntax.hpp"

#include <array>
#include <deque>
#include <unordered_map>

namespace codb {

/// An interned name, with all that it means at the current point of the text.
struct Symbol {
  static constexpr std::uint32_t none = UINT32_MAX;

  std::uint32_t binder = none;    ///< its innermost binder's depth
  std::uint32_t free_slot = none; ///< its place among the item's free names
  std::uint32_t hint = 0;         ///< of its last lone binder, perhaps in an earlier item
  Keyword keyword = Keyword::none;
  bool is_number = false;
  bool is_unknown = false;
  bool is_any_text = false;   ///< from a foreign form, and no name in codb's own
  bool is_letter_run = false; ///< such as `xy`
  bool is_used = false;       ///< as a bound variable, in this item
  bool has_been_free = false; ///< in an item with no declared scope
  bool is_no_head = false;    ///< it is known to be no word such as `App` or `Lam`
  const Definition* definition = nullptr;
  std::optional<Label> constructor;
  std::string name;
};

/// A variable in scope.
struct Binder {
  Symbol* name;           ///< none in a nameless form
  std::uint32_t shadowed; ///< the name's `binder` outside this one
  bool is_used = false;
  bool is_definition = false; ///< it is bound by `let`, or is a definition's own name
};

inline void push_binder(QuickStack<Binder>& binders, Symbol* name) {
  const auto depth = static_cast<std::uint32_t>(binders.size());
  binders.push({name, name == nullptr ? 0 : std::exchange(name->binder, depth)});
}

inline void pop_binder(QuickStack<Binder>& binders) {
  if (Symbol* name = binders.back().name) name->binder = binders.back().shadowed;
  binders.pop();
}

/// Finds the symbol for each way of spelling a name.
class SymbolTable {
public:
  [[nodiscard]] Symbol* find(std::string_view spelling) {
    if (!can_pack(spelling)) return find_long(spelling);
    return slot_for(packed(spelling)).symbol;
  }

  /// A cache in front of `find` for the reader's inner loop, which keys it by a short name's bytes.
  struct Recent {
    std::uint64_t bytes = 0;
    Symbol* symbol = nullptr;
  };
  [[nodiscard]] Recent& recent(std::uint64_t bytes) {
    // Found by a search for few collisions among letters, numbers, and stems with a counter.
    constexpr std::uint64_t multiplier = 0xA103'EA49'F0E7'044B;
    return recent_[bytes * multiplier >> (64U - recent_bits)];
  }

  Symbol& add(std::string name);
  void add_spelling(std::string_view spelling, Symbol& symbol);
  [[nodiscard]] std::size_t size() const { return used_ + long_spellings_.size(); }

private:
  /// Most names fit in one word together with their length.
  enum class Packed : std::uint64_t { none = 0 };
  static bool can_pack(std::string_view spelling) {
    return !spelling.empty() && spelling.size() < sizeof(Packed);
  }

  struct Slot {
    Packed spelling = Packed::none;
    Symbol* symbol = nullptr;
  };

  /// The reads overlap, so that there is no loop whose length would be mispredicted.
  static Packed packed(std::string_view spelling) {
    const auto byte_at = [&](std::size_t place) -> std::uint64_t {
      return static_cast<unsigned char>(spelling[place]);
    };
    const auto four_at = [&](std::size_t place) {
      return byte_at(place) | byte_at(place + 1) << 8U | byte_at(place + 2) << 16U |
             byte_at(place + 3) << 24U;
    };
    const std::size_t length = spelling.size();
    const std::uint64_t bytes =
        length < 4 ? byte_at(0) | byte_at(length / 2) << 8U | byte_at(length - 1) << 16U
                   : four_at(0) | four_at(length - 4) << 8 * (length - 4);
    return Packed{bytes << 8U | length};
  }

  /// The slot that holds `spelling`, or else the empty one where it would go.
  Slot& slot_for(Packed spelling) {
    std::size_t at = mix_hash(0, static_cast<std::uint64_t>(spelling)) >> 36U & mask_;
    while (slots_[at].spelling != spelling && slots_[at].spelling != Packed::none)
      at = (at + 1) & mask_;
    return slots_[at];
  }

  [[nodiscard, gnu::noinline]] Symbol* find_long(std::string_view spelling) const;
  void insert(std::string_view lasting_spelling, Symbol& symbol);

  static constexpr unsigned recent_bits = 8;

  std::array<Recent, std::size_t{1} << recent_bits> recent_{};
  std::size_t mask_ = 511;
  std::vector<Slot> slots_{mask_ + 1};
  std::size_t used_ = 0;
  std::unordered_map<std::string_view, Symbol*> long_spellings_;
  std::deque<Symbol> symbols_;
  std::deque<std::string> other_spellings_;
};

} // namespace codb
