#include "write/pictures/dot.hpp"

#include "base/text.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/namer.hpp"
#include "write/pictures/labels.hpp"

#include <deque>

namespace codb {
namespace {

constexpr std::size_t most_boxes = 48;
constexpr std::size_t most_columns = 12;
constexpr std::size_t most_arguments = 8;
constexpr std::size_t most_uses_shown = 3;
constexpr std::size_t longest_cover = 24;

struct DrawnVariable {
  std::string name;
  std::string_view colour;
};

/// Which variables a node's support stands for, along one path from the root. A shared node can
/// have several uses: `f x` and `g y` are one node.
using Use = std::vector<const DrawnVariable*>;

std::string cell(std::string_view text, std::string_view attributes = "") {
  return join("<td", attributes, '>', text, "</td>");
}

std::string cell(const DrawnVariable& drawn) {
  return cell(label_text(drawn.name), join(" bgcolor=\"", drawn.colour, '"'));
}

std::string dropped_cell(const DrawnVariable& drawn) {
  return cell(join("<font color=\"#999999\"><s>", label_text(drawn.name), "</s></font>"));
}

/// A cell for each of the first few of `count` columns.
std::string cells(std::size_t count, auto cell_at) {
  std::string row;
  for (Width at = 0; at < std::min(count, most_columns); ++at) row += cell_at(at);
  return count > most_columns ? row + cell("…") : row;
}

std::string table(const std::string& rows, std::string_view attributes = " border=\"0\"") {
  return join("<<table", attributes, R"( cellborder="0" cellspacing="2" cellpadding="3">)", rows,
              "</table>>");
}

std::string row(const std::string& contents) { return join("<tr>", contents, "</tr>"); }

class DotWriter {
public:
  DotWriter(Output& out, const Subject& subject, const notation::Table* notations)
      : out_(out), store_(subject.store), subject_(subject), notations_(notations),
        names_(subject, false) {}

  void run() {
    out_.put("digraph term { graph [ordering=out, nodesep=0.3, ranksep=0.25, bgcolor=white]; "
             "node [shape=plain, fontname=Helvetica, fontsize=12]; "
             "edge [color=\"#555555\", arrowsize=0.6, fontname=Helvetica, fontsize=10]; ");
    Use scope;
    for (const Variable& variable : subject_.scope) scope.push_back(add_variable(variable.name));
    visit(subject_.term, scope);
    for (std::size_t next = 0; next < waiting_.size();) explore(waiting_[next++]); // it grows
    if (!scope.empty()) write_scope_box(scope);
    for (std::size_t place = 0; place < boxes_.size(); ++place) write_box(place);
    out_.put('}');
  }

private:
  /// How a node is drawn.
  struct Box {
    Term term; ///< in its own support
    std::vector<Use> uses;
    std::size_t parents = 0;
    std::vector<Use> binders; ///< for each argument
    bool is_explored = false;
  };

  struct Visit {
    std::size_t box;
    Use use;
  };

  const DrawnVariable* add_variable(std::string name) {
    return &variables_.emplace_back(DrawnVariable{
        std::move(name), variable_colours.at(variables_.size() % variable_colours.size())});
  }

  static Use selected(const Use& use, Thinning thinning) {
    Use kept;
    thinning.for_each_kept([&](Level level) { kept.push_back(use[number_of(level)]); });
    return kept;
  }

  [[nodiscard]] Buffer<Argument> arguments_of(const Box& box) const {
    Buffer<Argument> arguments;
    add_arguments(store_, box.term, arguments);
    return arguments;
  }

  [[nodiscard]] bool is_leaf(NodeId node) const {
    return node == NodeId::variable || store_.shape(node) == Shape::datum;
  }

  /// Breadth first, so that it is the deepest part of a large term that is cut.
  void visit(Term term, const Use& outer) {
    if (!places_.contains(term.node)) {
      if (boxes_.size() == most_boxes) return;
      places_[term.node] = boxes_.size();
      boxes_.emplace_back().term = whole(term.node, term.thinning.kept());
    }
    Box& box = boxes_[places_[term.node]];
    Use use = selected(outer, term.thinning);
    if (box.uses.size() > most_uses_shown || std::ranges::count(box.uses, use) > 0) return;
    box.uses.push_back(use);
    waiting_.push_back({places_[term.node], std::move(use)});
  }

  void explore(const Visit& reached) {
    Box& box = boxes_[reached.box];
    const bool is_first = !std::exchange(box.is_explored, true);
    const Buffer<Argument> arguments = arguments_of(box);
    for (std::size_t at = 0; at < std::min(arguments.size(), most_arguments); ++at) {
      if (is_first) box.binders.push_back(name_binders(arguments[at]));
      if (is_leaf(arguments[at].body.node)) continue;
      visit(arguments[at].body, extended(reached.use, box.binders[at]));
      const auto child = places_.find(arguments[at].body.node);
      if (is_first && child != places_.end()) ++boxes_[child->second].parents;
    }
  }

  static Use extended(Use use, const Use& binders) {
    use.insert(use.end(), binders.begin(), binders.end());
    return use;
  }

  Use name_binders(const Argument& argument) {
    Use binders;
    for (Width at = 0; at < argument.binds(); ++at) {
      const Level fresh{static_cast<Width>(variables_.size())};
      binders.push_back(add_variable(std::string(
          argument.hint == Hint::none ? names_.name(fresh) : store_.names(argument.hint)[at])));
    }
    return binders;
  }

  /// The variables that go on, and those that are dropped here, struck out.
  static std::string thinned_cells(const Use& use, Thinning thinning) {
    return cells(use.size(), [&](Width at) {
      return thinning.keeps(Level{at}) ? cell(*use[at]) : dropped_cell(*use[at]);
    });
  }

  void write_scope_box(const Use& scope) {
    const std::string contents = row(thinned_cells(scope, subject_.term.thinning) + cell("⊢"));
    out_.put(join("scope [label=", table(contents), "]; scope -> n0; "));
  }

  [[nodiscard]] std::string title_of(const Box& box) const {
    const Label label = store_.label(box.term.node);
    if (has_variable_head(store_, box.term.node)) return label == Label::spine ? "var[…]" : "var";
    return label == Label::lam ? "λ" : title_of_constructor(subject_.syntax, notations_, label);
  }

  void write_box(std::size_t place) {
    const Box& box = boxes_[place];
    const Buffer<Argument> arguments = arguments_of(box);
    const NodeId node = box.term.node;
    std::string title = cell(join("<b>", label_text(title_of(box)), "</b>"));
    if (store_.label(node) == Label::lam)
      title += thinned_cells(box.binders[0], store_.usage(node));
    else if (!arguments.empty()) title += cover_cells(box, arguments);
    std::string rows = row(title);
    const bool shows_support = box.term.scope() > 0 && store_.label(node) != Label::lam;
    for (std::size_t at = 0; shows_support && at < box.uses.size(); ++at) {
      const bool is_more = at == most_uses_shown;
      rows += row(cell(is_more  ? "…"
                       : at > 0 ? "or"
                                : " ") +
                  (is_more ? "" : thinned_cells(box.uses[at], box.term.thinning)));
    }
    const bool is_shared = box.parents > 1;
    if (is_shared) {
      rows += row(cell(
          join("<i>shared ×", box.parents, "</i>"),
          join(" colspan=\"", std::min<std::size_t>(box.term.scope(), most_columns) + 2, '"')));
    }
    const auto frame = join(R"( style="rounded" color="#555555" border=")", is_shared ? 3 : 1, '"');
    out_.put(join('n', place, " [label=", table(rows, frame), "]; "));
    for (std::size_t at = 0; at < box.binders.size(); ++at) write_edge(place, at, arguments[at]);
    if (arguments.size() > most_arguments) {
      out_.put(join('n', place, "_more [label=\"… ", arguments.size() - most_arguments,
                    " more\"]; n", place, " -> n", place, "_more [style=dashed]; "));
    }
  }

  /// For an application L, R or B; otherwise the numbers of the arguments that use each variable.
  [[nodiscard]] std::string cover_cells(const Box& box, const Buffer<Argument>& arguments) const {
    const NodeId node = box.term.node;
    return cells(box.term.scope(), [&](Width level) {
      if (store_.label(node) == Label::app)
        return cell(join(store_.cover(node).letter(Level{level})));
      const bool is_head =
          store_.label(node) == Label::spine && head_of(store_, box.term) == Level{level};
      std::string users = is_head ? "head" : "";
      for (std::size_t at = 0; at < arguments.size() && users.size() < longest_cover; ++at) {
        if (arguments[at].body.thinning.keeps(Level{level}))
          users += join(users.empty() ? "" : ",", at + 1);
      }
      return cell(users);
    });
  }

  void write_edge(std::size_t place, std::size_t position, const Argument& argument) {
    const Box& box = boxes_[place];
    const NodeId child = argument.body.node;
    const bool has_box = !is_leaf(child) && places_.contains(child);
    const std::string target =
        has_box ? join('n', places_.at(child)) : join('n', place, '_', position);
    if (!has_box)
      out_.put(join(target, " [label=", table(row(leaf_cells(box, position, argument))), "]; "));

    std::string label;
    if (store_.label(box.term.node) != Label::lam) {
      // A shared node's variables differ from use to use, so its edges show those of the first.
      if (has_box) label = thinned_cells(box.uses.front(), argument.outer());
      if (argument.binds() > 0)
        label += cell("λ") + thinned_cells(box.binders[position], argument.usage);
    }
    out_.put(join('n', place, " -> ", target, " [",
                  label.empty() ? "" : "label=" + table(row(label)),
                  has_box || is_leaf(child) ? "" : " style=dashed", "]; "));
  }

  [[nodiscard]] std::string leaf_cells(const Box& box, std::size_t position,
                                       const Argument& argument) const {
    const NodeId node = argument.body.node;
    if (store_.shape(node) == Shape::datum) return cell(label_text(datum_text(store_.datum(node))));
    if (node != NodeId::variable) return cell(note_on_cut_subterm(store_, node));
    std::string contents = cell("∗");
    Use shown;
    for (const Use& use : box.uses) {
      const DrawnVariable* drawn =
          selected(extended(use, box.binders[position]), argument.body.thinning).front();
      if (std::ranges::count(shown, drawn) > 0) continue;
      contents += (shown.empty() ? "" : cell("or")) + cell(*drawn);
      shown.push_back(drawn);
    }
    return contents;
  }

  Output& out_;
  const Store& store_;
  const Subject& subject_;
  const notation::Table* notations_;
  Namer names_;
  std::deque<DrawnVariable> variables_;
  std::deque<Box> boxes_;
  std::deque<Visit> waiting_;
  std::unordered_map<NodeId, std::size_t> places_;
};

} // namespace

void write_dot(Output& out, const Subject& subject, const notation::Table* notations) {
  DotWriter(out, subject, notations).run();
}

} // namespace codb
