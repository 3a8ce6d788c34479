#pragma once

#include "core/hash_table.hpp"
#include "core/keyword.hpp"
#include "core/syntax.hpp"
#include "read/definitions.hpp"

#include <cstring>
#include <deque>

namespace codb {

/// A name, and all that it means just now.
struct Symbol {
  static constexpr std::uint32_t none = UINT32_MAX;

  std::uint32_t binder = none;    ///< its innermost binder's depth
  std::uint32_t free_slot = none; ///< its place among the item's free names
  Keyword keyword = Keyword::none;
  bool is_number = false;
  bool is_used = false; ///< as a bound variable, in this item
  const Definition* definition = nullptr;
  std::optional<Label> constructor;
  std::string name;
};

/// Finds the symbol for each way of spelling a name.
class SymbolTable {
public:
  [[nodiscard]] Symbol* find(std::string_view spelling) {
    const std::uint64_t prefix = prefix_of(spelling);
    for (std::size_t at = start_of(spelling, prefix);; ++at) {
      const Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.symbol == nullptr) return nullptr;
      if (slot.prefix == prefix && slot.spelling.size() == spelling.size() &&
          (spelling.size() <= sizeof prefix || slot.spelling == spelling)) {
        return slot.symbol;
      }
    }
  }

  Symbol& add(std::string name);
  void add_spelling(std::string_view spelling, Symbol& symbol);
  [[nodiscard]] std::size_t size() const { return used_; }

private:
  struct Slot {
    std::uint64_t prefix = 0;
    std::string_view spelling;
    Symbol* symbol = nullptr;
  };

  /// Most names fit in one word, and are compared and hashed as that.
  static std::uint64_t prefix_of(std::string_view spelling) {
    std::uint64_t prefix = 0;
    for (const char byte : spelling.substr(0, sizeof prefix)) {
      prefix = prefix << 8U | static_cast<unsigned char>(byte);
    }
    return prefix;
  }
  static std::size_t start_of(std::string_view spelling, std::uint64_t prefix) {
    return spelling.size() <= sizeof prefix ? mix_hash(0, prefix) >> 32U
                                            : std::hash<std::string_view>{}(spelling);
  }

  void insert(std::string_view lasting_spelling, Symbol& symbol);

  std::vector<Slot> slots_{256};
  std::size_t used_ = 0;
  std::deque<Symbol> symbols_;
  std::deque<std::string> other_spellings_;
};

} // namespace codb
