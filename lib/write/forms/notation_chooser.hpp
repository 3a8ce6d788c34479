#pragma once

#include "notation/table.hpp"
#include "write/forms/notated.hpp"

namespace codb {

/// The half of the printer that writes nothing. It keeps the arguments of the terms under way, by
/// field, and chooses for each term the first notation that can show them.
class NotationChooser {
protected:
  using Notation = notation::Notation;
  using Piece = notation::Piece;

  NotationChooser(const Subject& subject, const notation::Table& table)
      : store_(subject.store), subject_(subject), table_(table) {}

  /// Some of `arguments_`.
  struct Range {
    std::uint32_t first;
    std::uint32_t count;
  };

  /// A template under way. With no notation it is a spine's arguments, or only its closer.
  struct Filling {
    const Notation* notation;
    Term term;
    std::uint32_t first_range; ///< there is one for each field
    std::uint32_t first_argument;
    std::string_view closer{};
    bool is_spine = false;
    bool is_marked = false; ///< its end is that of `WriteOptions::marked_bytes`
    std::uint32_t piece = 0;
    std::uint32_t repeat = 0;
  };

  [[nodiscard]] Range range_of(const Filling& filling, std::uint32_t field) const {
    return ranges_[filling.first_range + field];
  }

  /// The value of the constructor's count with this number.
  [[nodiscard]] std::uint32_t count_of(const std::vector<Field>& fields, std::size_t first_range,
                                       std::optional<std::uint32_t> count) const {
    if (!count) return 1;
    std::size_t field = 0;
    for (std::uint32_t left = *count; fields[field].count_name.empty() || left-- > 0;) ++field;
    const NodeId number = arguments_[ranges_[first_range + field].first].body.node;
    return static_cast<std::uint32_t>(std::get<std::int64_t>(store_.datum(number)));
  }

  void add_ranges(Term term) {
    const std::vector<Field>& fields = table_.syntax().constructor(store_.label(term.node)).fields;
    const std::size_t first_range = ranges_.size();
    auto next = static_cast<std::uint32_t>(arguments_.size());
    add_arguments(store_, term, arguments_);
    for (const Field& field : fields) {
      ranges_.push({next, count_of(fields, first_range, field.repeated_by)});
      next += ranges_.back().count;
    }
  }

  /// The first that can show it. The last is the prefix form, which always can.
  [[nodiscard]] const Notation& notation_for(const Filling& filling, bool wants_prefix) const {
    const auto notations = table_.notations_of(store_.label(filling.term.node));
    if (is_built_in(table_.dialect())) return *notations.front();
    if (wants_prefix) return *notations.back();
    return **std::find_if(notations.begin(), notations.end() - 1,
                          [&](const Notation* notation) { return can_show(filling, *notation); });
  }

  /// Makes one list of the repeated part of a nest such as `app(app(f, a), b)`. That is done only
  /// if the constructor has no other argument, which all the links would have to agree on.
  void gather_nest(const Filling& filling) {
    const Notation& notation = *filling.notation;
    const auto [piece, inner_field, first_is_inmost] = *notation.nesting;
    const std::uint32_t repeated_field = notation.pieces[piece].field;
    const std::size_t fields = ranges_.size() - filling.first_range;
    if (fields != (repeated_field == inner_field ? 1 : 2)) return;
    const bool repeats_data =
        is_data(table_.syntax().constructor(notation.label).fields[repeated_field].result);

    Argument inner = arguments_[range_of(filling, inner_field).first];
    const auto first = static_cast<std::uint32_t>(arguments_.size());
    arguments_.push(Argument(arguments_[range_of(filling, repeated_field).first]));
    while (inner.body.node != NodeId::variable && store_.label(inner.body.node) == notation.label &&
           subject_.folded_name(inner.body.node) == nullptr) {
      const Filling link{&notation, inner.body, static_cast<std::uint32_t>(ranges_.size()),
                         static_cast<std::uint32_t>(arguments_.size())};
      add_ranges(inner.body);
      const bool joins = !repeats_data || can_show(link, notation);
      const Argument repeated = arguments_[range_of(link, repeated_field).first];
      if (joins) inner = arguments_[range_of(link, inner_field).first];
      ranges_.truncate(link.first_range);
      arguments_.truncate(link.first_argument);
      if (!joins) break;
      arguments_.push(repeated);
    }
    if (first_is_inmost) std::reverse(arguments_.begin() + first, arguments_.end());
    ranges_[filling.first_range + repeated_field] = {
        first, static_cast<std::uint32_t>(arguments_.size()) - first};
    if (repeated_field != inner_field) arguments_[range_of(filling, inner_field).first] = inner;
  }

  const Store& store_;
  const Subject& subject_;
  const notation::Table& table_;
  Buffer<Range> ranges_;
  Buffer<Argument> arguments_;

private:
  /// At the start of a template, `1` or `skip` would be read as the number or the notation's word.
  [[nodiscard]] bool can_be_bare(const std::string& text, const Notation& notation,
                                 const Piece& piece) const {
    const notation::Lexicon& lexicon = table_.lexicon();
    if (!lexicon.is_bare(text)) return false;
    if (&piece != &notation.pieces.front()) return true;
    const auto category =
        notation::Grammar::category_of(table_.syntax().constructor(notation.label).sort);
    const bool touches_bracket = notation.pieces.size() > 1 && notation.pieces[1].text == "(" &&
                                 notation.pieces[1].space.empty();
    const notation::Token token =
        lexicon.token_at(touches_bracket ? text + '(' : text, ' ', {.number = true, .bare = true});
    return token.length != text.size() ||
           std::ranges::none_of(token.readings(), [&](notation::Terminal other) {
             const bool wins = other >= notation::Terminal::first_fixed ||
                               (other == notation::Terminal::number && notation.is_lone_hole());
             return wins && table_.grammar().may_start(category, other);
           });
  }

  [[nodiscard]] bool can_show_data(const Filling& filling, const Notation& notation,
                                   const Piece& piece) const {
    const auto [first, count] = range_of(filling, piece.field);
    return std::ranges::all_of(
        std::span(arguments_).subspan(first, count), [&](const Argument& argument) {
          const bool is_string =
              table_.syntax().constructor(notation.label).fields[piece.field].result ==
              Sort::string;
          const bool is_bare = is_string && !piece.is_quoted;
          if (store_.shape(argument.body.node) != Shape::datum)
            return !is_bare && !notation.is_lone_hole();
          return !is_bare || can_be_bare(std::get<std::string>(store_.datum(argument.body.node)),
                                         notation, piece);
        });
  }

  /// Whether the term is the special case that the notation is for, if it is for one.
  [[nodiscard]] bool fits_head(const Filling& filling, const Notation& notation) const {
    const auto is_that_constant = [&](const Notation::FixedArgument& fixed) {
      const NodeId node = arguments_[range_of(filling, fixed.field).first].body.node;
      return node != NodeId::variable && store_.label(node) == fixed.constant;
    };
    const auto needs_no_name = [&](std::uint32_t field) {
      const auto [first, count] = range_of(filling, field);
      const auto is_vacuous = [](const Argument& argument) {
        return argument.usage == Thinning::none(argument.binds());
      };
      return !table_.hides_binders(notation, field) ||
             std::ranges::all_of(std::span(arguments_).subspan(first, count), is_vacuous);
    };
    return std::ranges::all_of(notation.fixed_arguments, is_that_constant) &&
           std::ranges::all_of(notation.blank_binders, needs_no_name);
  }

  [[nodiscard]] bool can_show(const Filling& filling, const Notation& notation) const {
    if (!fits_head(filling, notation)) return false;
    const std::vector<Field>& fields = table_.syntax().constructor(notation.label).fields;
    bool has_text = false;
    for (const Piece& piece : notation.pieces) {
      const bool is_argument = piece.kind == Piece::Kind::argument;
      const std::uint32_t count = is_argument ? range_of(filling, piece.field).count : 1;
      has_text = has_text || count > 0;
      if (is_argument && is_data(fields[piece.field].result) &&
          !can_show_data(filling, notation, piece))
        return false;
      if (is_argument && count == 1 && notation.looks_like_group()) return false;
    }
    return has_text;
  }
};

} // namespace codb
