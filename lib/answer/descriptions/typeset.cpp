#include "answer/descriptions/typeset.hpp"

#include "answer/descriptions/rule_texts.hpp"
#include "answer/unknowns/solution.hpp"
#include "base/fresh_name.hpp"
#include "base/text.hpp"
#include "write/forms/notated_latex.hpp"
#include "write/latex.hpp"

#include <set>

namespace codb {
namespace {

using notation::Notation;
using notation::Piece;

/// Roughly how many characters wide a formula is. A command is one, unless it takes an argument.
std::size_t typeset_width(std::string_view latex) {
  const auto is_letter = [&](std::size_t at) {
    return at < latex.size() && std::isalpha(static_cast<unsigned char>(latex[at])) != 0;
  };
  std::size_t width = 0;
  for (std::size_t at = 0; at < latex.size(); ++at) {
    if (latex[at] == '\\') {
      ++at;
      while (is_letter(at) && is_letter(at + 1)) ++at;
      if (!latex.substr(at + 1).starts_with('{')) ++width;
    } else if (std::string_view("{}_^").find(latex[at]) == std::string_view::npos) {
      ++width;
    }
  }
  return width;
}

/// Of a line of LaTeX's class `article`, by the measure of `typeset_width`.
constexpr std::size_t typeset_line_width = 70;

/// Joins formulas by `between`, or by `line_break` where a line would be wider than `room`.
std::string filled_lines(std::span<const std::string> formulas, std::string_view between,
                         std::string_view line_break, std::size_t room) {
  constexpr std::size_t gap = 4;
  std::string text;
  std::size_t used = 0;
  for (const std::string& formula : formulas) {
    const std::size_t width = typeset_width(formula);
    const bool fits = used + width <= room;
    if (!text.empty()) text += fits ? between : line_break;
    text += formula;
    used = (fits ? used : 0) + width + gap;
  }
  return text;
}

/// Spells a notation as an alternative of a grammar, with the name of a sort in each hole.
class AlternativeSpeller {
public:
  AlternativeSpeller(const Description& description, const Notation& notation)
      : syntax_(description.with_judgements), notation_(notation),
        spelling_(out_, description.notations.get()) {}

  std::string run() {
    for (const Piece& piece : notation_.pieces) {
      if (piece.leads_with_separator) add_separator(piece);
      else spelling_.space(piece.space);
      if (piece.kind == Piece::Kind::prefix_head) spelling_.prefix_head(piece.text);
      else if (piece.is_token()) spelling_.token(piece.text);
      else add_hole(piece);
    }
    return std::string(out_.view());
  }

private:
  void add_separator(const Piece& piece) {
    if (!piece.separator.empty()) {
      if (piece.joiner.starts_with(' ')) spelling_.space(" ");
      spelling_.token(piece.separator);
    }
    spelling_.space(" ");
  }

  void add_hole(const Piece& piece) {
    if (piece.kind == Piece::Kind::argument) {
      const Field& field = syntax_.constructor(notation_.label).fields[piece.field];
      if (piece.shows_binders) add_binders(field);
      spelling_.name(syntax_.name(field.result), false);
    } else {
      spelling_.name(piece.text.empty() ? "x" : piece.text, piece.is_quoted);
    }
    if (!piece.repeats) return;
    add_separator(piece);
    spelling_.gap(Label::cut);
  }

  void add_binders(const Field& field) {
    for (std::size_t at = 0; at < field.parameters.size(); ++at) {
      if (at > 0) spelling_.space(" ");
      spelling_.name(nth_name(at, "xyz"), false);
      if (field.parameters[at].repeated_by) spelling_.gap(Label::cut);
    }
    spelling_.token(".");
    spelling_.space(" ");
  }

  const Syntax& syntax_;
  const Notation& notation_;
  Output out_;
  LatexNotationSpelling spelling_;
};

/// The recursion is as deep as a kind.
void add_sorts_of_variables(const Field& field, std::set<Sort>& sorts) {
  for (const Field& parameter : field.parameters) {
    sorts.insert(parameter.result);
    add_sorts_of_variables(parameter, sorts);
  }
}

/// By sort: a variable, if anything binds one, and then each constructor.
std::vector<std::vector<std::string>> alternatives_in(const Description& description) {
  const Syntax& syntax = description.with_judgements;
  const notation::Table* table = description.notations.get();
  std::vector<std::vector<std::string>> by_sort(syntax.sort_names().size());
  const auto add = [&](Sort sort, const Notation& notation) {
    by_sort[static_cast<std::size_t>(sort)].push_back(
        AlternativeSpeller(description, notation).run());
  };
  std::set<Sort> bound;
  for (const Constructor& constructor : syntax.constructors()) {
    for (const Field& field : constructor.fields) add_sorts_of_variables(field, bound);
  }
  const Notation bare{.of = Notation::Of::variable, .pieces = {{.kind = Piece::Kind::variable}}};
  for (const Sort sort : bound) {
    if (is_data(sort)) continue;
    if (table == nullptr) add(sort, bare);
    else
      add(sort, table->prefers_position(sort) ? *table->by_position(sort) : *table->by_name(sort));
  }
  for (const Constructor& constructor : syntax.constructors()) {
    const Label label = *syntax.find_constructor(constructor.name);
    if (table == nullptr) {
      add(constructor.sort, notation::prefix_notation(syntax, label));
      continue;
    }
    // Those before the general one are for special cases, such as an empty list.
    for (const Notation* shown : table->notations_of(label)) {
      add(constructor.sort, *shown);
      if (shown == &table->general_notation_of(label)) break;
    }
  }
  return by_sort;
}

void write_grammar(Output& out, const Description& description) {
  constexpr std::size_t room_for_sort = 12;
  const std::vector<std::vector<std::string>> by_sort = alternatives_in(description);
  std::string_view before = "\\begin{align*}\n";
  for (std::size_t sort = 0; sort < by_sort.size(); ++sort) {
    if (by_sort[sort].empty()) continue;
    out.put(join(std::exchange(before, " \\\\\n"), "  ",
                 latex_variable(description.with_judgements.sort_names()[sort]), " ::={} & ",
                 filled_lines(by_sort[sort], R"( \;\big|\; )", " \\\\\n    \\big|\\;\\; & ",
                              typeset_line_width - room_for_sort)));
  }
  if (out.size() > 0) out.put("\n\\end{align*}\n");
}

/// Lines of formulas, one above another.
std::string stacked(std::span<const std::string> formulas, std::string_view between) {
  constexpr std::string_view line_break = " \\\\ ";
  std::string lines = filled_lines(formulas, between, line_break, typeset_line_width);
  if (lines.find(line_break) == std::string::npos) return lines;
  return join("\\begin{gathered}[b] ", lines, " \\end{gathered}");
}

std::string formula_of_rewrite(RuleTexts rule) {
  for (std::size_t at = 0; at < rule.premises.size(); ++at)
    rule.premises[at].insert(0, at == 0 ? "\\text{if }" : "\\text{and }");
  rule.premises.insert(rule.premises.begin(), std::move(rule.statement));
  return stacked(rule.premises, " \\quad ");
}

std::string formula_of_inference(const RuleTexts& rule) {
  return join("\\dfrac{", stacked(rule.premises, " \\qquad "), "}{", rule.statement, '}');
}

/// In words, so that it does not look like a rule.
std::string formula_of_property(RuleTexts property) {
  std::vector<std::string>& parts = property.premises;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const bool is_loose = parts.size() > 1 && parts[at].find(R"(\lor )") != std::string::npos;
    parts[at] = join(at == 0 ? "\\text{If }" : "\\text{and }", is_loose ? "(" : "", parts[at],
                     is_loose ? ")" : "");
  }
  parts.push_back(join(parts.empty() ? "" : "\\text{then }", property.statement));
  return stacked(parts, " \\quad ");
}

/// A paragraph of boxes, which TeX breaks into lines and pages.
template <class Rules>
void write_rule_boxes(Reply& reply, const Description& description, const Rules& rules,
                      auto formula_of) {
  if (rules.empty()) return;
  Output& out = reply.out();
  out.put("\\begin{center}\\lineskip=3ex\\lineskiplimit=3ex\n");
  for (const auto& rule : rules) {
    out.put(join(R"(  \shortstack[l]{\textsf{\small )", latex_text(rule.name),
                 "}\\strut\\\\\n    $", formula_of(latex_of(reply.job(), description, rule)),
                 &rule == &rules.back() ? "$}\n" : "$}\\hspace{2em}\n"));
    const std::uint64_t limit = reply.job().session().limits().max_output;
    if (limit != 0 && out.size() > limit) throw answer_too_large(limit);
  }
  out.put("\\end{center}\n");
}

} // namespace

void write_in_latex(Reply& reply, const Description& description) {
  write_grammar(reply.out(), description);
  write_rule_boxes(reply, description, description.rules, formula_of_rewrite);
  write_rule_boxes(reply, description, description.inferences, formula_of_inference);
  write_rule_boxes(reply, description, description.properties, formula_of_property);
}

} // namespace codb
