#include "write/forms/notated.hpp"

#include "base/budget.hpp"
#include "base/text.hpp"
#include "write/forms/namer.hpp"
#include "write/forms/notation_chooser.hpp"

namespace codb {
namespace {

using notation::no_piece;
using notation::Precedence;

/// Fills in templates, with a stack of those that are under way.
class NotationPrinter : NotationChooser {
public:
  NotationPrinter(Output& out, const Subject& subject, const WriteOptions& options,
                  NotationSpelling& spelling)
      : NotationChooser(subject, *options.notations), out_(out), options_(options),
        spelling_(spelling),
        names_(subject, options.keeps_names,
               [this](const std::string& name) { return can_name_binder(name); }),
        end_of_room_(out.size_after(options.max_output)) {
    for (Width level = 0; level < subject.term.scope(); ++level)
      variables_.push({level < subject.scope.size() ? &subject.scope[level].kind : nullptr, true});
  }

  void run() {
    const Argument root = open_argument(store_, subject_.term);
    enter(root, true);
    print_binders(root);
    if (options_.prefix_levels == SIZE_MAX && is_constant(root.body))
      return print_as_call(root.body);
    start_term(root.body, std::nullopt, 0);
    for (Pulse pulse; !templates_.empty(); pulse.beat()) {
      advance();
      if (out_.size() > end_of_room_) throw OutputTooLarge(options_.max_output);
    }
  }

private:
  /// A variable in scope. Only a free one's kind is known.
  struct VariableFacts {
    const Kind* kind;
    bool has_name;
  };

  [[nodiscard]] bool can_name_binder(const std::string& name) const {
    return is_built_in(table_.dialect()) ? !name.empty() : table_.lexicon().is_name(name);
  }

  [[nodiscard]] bool is_constant(Term term) const {
    const Label label = store_.label(term.node);
    return std::ranges::any_of(table_.notations(), [&](const Notation& notation) {
      return notation.of == Notation::Of::constructor && notation.label == label &&
             notation.argument_pieces.empty();
    });
  }

  /// With `val(v) = "$v"`, `true` is read as `val(true)`, and only `true()` is the constant itself.
  void print_as_call(Term constant) {
    spelling_.prefix_head(table_.syntax().constructor(store_.label(constant.node)).name);
    spelling_.token("(");
    spelling_.token(")");
  }

  void push_closer(std::string_view closer) {
    templates_.push({nullptr,
                     {},
                     static_cast<std::uint32_t>(ranges_.size()),
                     static_cast<std::uint32_t>(arguments_.size()),
                     closer});
  }

  /// Returns what closes the term, once it has been bracketed if it is too loose for its place.
  std::string_view open_group(const Notation& notation, Precedence least) {
    if (notation.precedence >= least) return {};
    spelling_.token("(");
    return ")";
  }

  void start_term(Term term, std::optional<Sort> sort, Precedence least) {
    const Label label = store_.label(term.node);
    if (term.node == NodeId::variable)
      return print_variable(term.thinning.first(), term.scope(), sort, least);
    if (const std::string* name = subject_.folded_name(term.node))
      return print_by(*table_.by_name(sort.value_or(Sort::first_of_terms)), least, *name);
    if (label == Label::mark) return start_marked(body_of(store_, term), sort, least);
    if (label == Label::cut || label == Label::bottom) return spelling_.gap(label);
    if (label == Label::none) return spelling_.datum(store_.datum(term.node), true, false);

    Filling filling{nullptr, term, static_cast<std::uint32_t>(ranges_.size()),
                    static_cast<std::uint32_t>(arguments_.size())};
    if (label == Label::spine) {
      ranges_.push({filling.first_argument, add_arguments(store_, term, arguments_)});
      spelling_.name(names_.name(head_of(store_, term)), false);
      spelling_.mark("[");
      filling.closer = "]";
      filling.is_spine = true;
    } else {
      add_ranges(term);
      filling.notation = &notation_for(filling, templates_.size() < options_.prefix_levels);
      if (filling.notation->nesting) gather_nest(filling);
      filling.closer = open_group(*filling.notation, least);
    }
    templates_.push(filling);
  }

  void start_marked(Term redex, std::optional<Sort> sort, Precedence least) {
    if (options_.marked_bytes == nullptr) {
      spelling_.mark(options_.mark_start);
      push_closer(options_.mark_end);
      return start_term(redex, sort, options_.marks_are_brackets ? 0 : least);
    }
    const std::size_t around = templates_.size();
    options_.marked_bytes->start = out_.size();
    start_term(redex, sort, least);
    options_.marked_bytes->end = out_.size();
    if (templates_.size() > around) templates_.back().is_marked = true;
  }

  // Variables.

  void print_variable(Level level, Width scope, std::optional<Sort> known_sort, Precedence least) {
    const VariableFacts& facts = variables_[number_of(level)];
    const Sort sort =
        known_sort.value_or(facts.kind != nullptr ? facts.kind->result : Sort::first_of_terms);
    const auto free_variables = static_cast<Width>(subject_.scope.size());
    const bool is_bound = number_of(level) >= free_variables;
    const Notation* by_position = is_data(sort) ? nullptr : table_.by_position(sort);
    const bool wants_position = !facts.has_name || (is_bound && table_.prefers_position(sort));
    if (by_position == nullptr || !wants_position || options_.prefix_levels == SIZE_MAX) {
      if (is_data(sort)) return spelling_.name(names_.name(level), false);
      return print_by(*table_.by_name(sort), least, names_.name(level));
    }
    const Width unwritten =
        subject_.scope_is_inferred || is_foreign(options_.form) ? free_variables : 0;
    const std::uint32_t position = by_position->of == Notation::Of::index
                                       ? number_of(index_of(level, scope))
                                       : number_of(level) - unwritten;
    print_by(*by_position, least, join(position + options_.base));
  }

  void print_by(const Notation& notation, Precedence least, std::string_view variable) {
    const std::string_view closer = open_group(notation, least);
    for (const Piece& piece : notation.pieces) {
      spelling_.space(piece.space);
      if (piece.is_token()) spelling_.token(piece.text);
      else if (notation.of == Notation::Of::variable) spelling_.name(variable, piece.is_quoted);
      else spelling_.number(variable);
    }
    if (!closer.empty()) spelling_.token(closer);
  }

  /// Puts the variables of an argument in scope.
  void enter(const Argument& argument, bool has_names) {
    variables_.truncate(argument.body.scope() - argument.binds());
    for (Width at = 0; at < argument.binds(); ++at) variables_.push({nullptr, has_names});
    if (argument.binds() > 0) names_.bind(argument.body, argument.binds(), argument.hint);
  }

  /// Names that several arguments share must suit them all, so they are chosen as if each argument
  /// used every variable that any does.
  void enter(const Filling& filling, Argument argument, std::uint32_t field) {
    const Notation& notation = *filling.notation;
    if (notation.shares_binders && argument.binds() > 0) {
      argument.body.thinning =
          concatenate(filling.term.thinning, Thinning::identity(argument.binds()));
      Width most = 0;
      for (const Argument& other : std::span(arguments_).subspan(filling.first_argument)) {
        if (other.binds() > most) argument.hint = other.hint;
        most = std::max(most, other.binds());
      }
    }
    const std::vector<std::uint32_t>& binders = notation.binder_pieces[field];
    enter(argument, binders.empty() || binders.front() != no_piece);
  }

  /// `x y. `, as in the prefix form.
  void print_binders(const Argument& argument) {
    for (Width left = argument.binds(); left > 0; --left) {
      spelling_.name(names_.name(Level{argument.body.scope() - left}), false);
      if (left == 1) spelling_.token(".");
      spelling_.space(" ");
    }
  }

  // Filling in.

  /// Goes on with the innermost template, as far as its next term.
  void advance() {
    Filling& filling = templates_.back();
    if (filling.is_spine && filling.repeat < range_of(filling, 0).count)
      return start_spine_argument(filling);
    const std::size_t pieces = filling.notation != nullptr ? filling.notation->pieces.size() : 0;
    for (; filling.piece < pieces; ++filling.piece, filling.repeat = 0) {
      const Piece& piece = filling.notation->pieces[filling.piece];
      if (piece.kind == Piece::Kind::argument) {
        if (start_next_argument(filling, piece)) return;
      } else if (piece.kind == Piece::Kind::binder) {
        print_binder_names(filling, piece);
      } else {
        spelling_.space(piece.space);
        if (piece.kind == Piece::Kind::prefix_head) spelling_.prefix_head(piece.text);
        else spelling_.token(piece.text);
      }
    }
    if (filling.closer == options_.mark_end && filling.notation == nullptr && !filling.is_spine)
      spelling_.mark(filling.closer);
    else if (!filling.closer.empty()) spelling_.token(filling.closer);
    if (filling.is_marked) options_.marked_bytes->end = out_.size();
    ranges_.truncate(filling.first_range);
    arguments_.truncate(filling.first_argument);
    templates_.drop(1);
  }

  void start_spine_argument(Filling& filling) {
    if (filling.repeat > 0) {
      spelling_.token(",");
      spelling_.space(" ");
    }
    const Argument argument = arguments_[filling.first_argument + filling.repeat++];
    enter(argument, true);
    print_binders(argument);
    start_term(argument.body, std::nullopt, 0);
  }

  void print_separator(const Piece& piece, std::uint32_t repeat) {
    if (repeat == 0 && !piece.leads_with_separator) return spelling_.space(piece.space);
    const std::string_view joiner = piece.joiner;
    const std::size_t place =
        piece.separator.empty() ? joiner.size() : joiner.find(piece.separator);
    spelling_.space(joiner.substr(0, place));
    if (piece.separator.empty()) return;
    spelling_.token(piece.separator);
    spelling_.space(joiner.substr(place + piece.separator.size()));
  }

  /// Prints data at once. False if the hole has no more terms.
  bool start_next_argument(Filling& filling, const Piece& piece) {
    const Notation& notation = *filling.notation;
    const Sort sort = table_.syntax().constructor(notation.label).fields[piece.field].result;
    const Range range = range_of(filling, piece.field);
    // The links of a nest of binders are the names of one hole, and have one body between them.
    const std::uint32_t count = piece.repeats ? range.count : 1;
    while (filling.repeat < count) {
      const std::uint32_t repeat = filling.repeat++;
      print_separator(piece, repeat);
      const Argument argument =
          arguments_[range.first + (piece.repeats ? repeat : range.count - 1)];
      if (store_.shape(argument.body.node) == Shape::datum) {
        spelling_.datum(store_.datum(argument.body.node), piece.is_quoted, piece.least > 0);
        continue;
      }
      for (std::uint32_t link = 0; !piece.repeats && link + 1 < range.count; ++link)
        enter(filling, arguments_[range.first + link], piece.field);
      enter(filling, argument, piece.field);
      if (piece.shows_binders) print_binders(argument);
      start_term(argument.body, sort, piece.least);
      return true;
    }
    return false;
  }

  void print_binder_names(const Filling& filling, const Piece& piece) {
    const Notation& notation = *filling.notation;
    const std::vector<Field>& fields = table_.syntax().constructor(notation.label).fields;
    const Range range = range_of(filling, piece.field);
    const std::vector<Field>& parameters = fields[piece.field].parameters;
    Width before = 0;
    for (std::uint32_t at = 0; at < piece.parameter; ++at)
      before += count_of(fields, filling.first_range, parameters[at].repeated_by);
    const Width names =
        count_of(fields, filling.first_range, parameters[piece.parameter].repeated_by);

    std::uint32_t repeat = 0;
    const bool is_nest = notation.nesting && notation.nesting->piece == filling.piece;
    for (std::uint32_t link = 0; link < (is_nest ? range.count : 1); ++link) {
      // With a count of 0 there may be no argument to bind in, but the template still shows names.
      const Argument argument = range.count > 0 ? arguments_[range.first + link]
                                                : unused_argument(filling, before + names);
      enter(filling, argument, piece.field);
      const Width first = argument.body.scope() - argument.binds() + before;
      for (Width at = 0; at < names; ++at) {
        print_separator(piece, repeat++);
        spelling_.name(names_.name(Level{first + at}), piece.is_quoted);
      }
    }
  }

  [[nodiscard]] Argument unused_argument(const Filling& filling, Width binds) const {
    Argument widest{closed(filling.term.node, filling.term.scope() + binds), Thinning::none(binds)};
    for (const Argument& other : std::span(arguments_).subspan(filling.first_argument)) {
      if (other.binds() >= widest.binds()) widest = other;
    }
    return widest;
  }

  Output& out_;
  const WriteOptions& options_;
  NotationSpelling& spelling_;
  Namer names_;
  std::size_t end_of_room_;
  Buffer<VariableFacts> variables_; ///< by level
  Buffer<Filling> templates_;
};

} // namespace

void print_in_notations(Output& out, const Subject& subject, const WriteOptions& options,
                        NotationSpelling& spelling) {
  NotationPrinter(out, subject, options, spelling).run();
}

} // namespace codb
