#pragma once

#include "write/write.hpp"

#include <array>
#include <string>
#include <string_view>

// What the pictures have in common.
namespace codb {

/// The colours of variables, in turn.
constexpr std::array<std::string_view, 8> variable_colours{
    "#f4a6a0", "#9ecbf0", "#a8dda0", "#f7d77e", "#cdb0ea", "#8fdcd6", "#f6b97c", "#efb0d8"};

/// UTF-8 `text` for one of Graphviz's HTML labels, cut short at `characters`. A character that XML
/// refuses, or that would end the line or change its direction, is escaped: `\uffff`.
[[nodiscard]] std::string label_text(std::string_view text, std::size_t characters = 24);

/// What a picture calls a constructor: the outline of its notation, such as `_ + _` or
/// `let · = _ in _`, if that has a token, and otherwise its name. `notations` may be null.
[[nodiscard]] std::string title_of_constructor(const Syntax& syntax,
                                               const notation::Table* notations, Label label);

/// "… cut: 12 nodes", in place of a subterm for which the picture has no room.
[[nodiscard]] std::string note_on_cut_subterm(const Store& store, NodeId node);

} // namespace codb
