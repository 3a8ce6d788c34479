#include "write/pictures/tree.hpp"

#include "base/text.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/namer.hpp"
#include "write/pictures/labels.hpp"

namespace codb {
namespace {

class TreeWriter {
public:
  TreeWriter(Output& out, const Subject& subject, bool keeps_names,
             const notation::Table* notations)
      : out_(out), store_(subject.store), subject_(subject), notations_(notations),
        names_(subject, keeps_names) {}

  void run() {
    choose_branches();
    out_.put("digraph tree { graph [ordering=out, nodesep=0.2, ranksep=0.25, bgcolor=white]; "
             "node [shape=box, style=\"rounded,filled\", color=white, fillcolor=white, width=0.3, "
             "height=0.3, margin=\"0.06,0.03\", fontname=Helvetica, fontsize=14]; "
             "edge [color=\"#555555\", dir=none]; ");
    write_branch(0);
    out_.put('}');
  }

private:
  static constexpr std::size_t most_branches = 200;
  static constexpr std::size_t most_children = 24;
  static constexpr Width most_binders_named = 8;

  struct Branch {
    Argument argument;
    std::size_t first_child = 0;
    std::size_t children = 0; ///< of those that are drawn
    std::size_t arguments = 0;

    [[nodiscard]] bool is_cut() const { return children == 0 && arguments > 0; }
  };

  /// Breadth first, so that it is the deepest part of a large term that is cut.
  void choose_branches() {
    branches_.push_back({{subject_.term, Thinning(), Hint::none}});
    Buffer<Argument> arguments;
    for (std::size_t place = 0; place < branches_.size(); ++place) {
      Branch& branch = branches_[place];
      if (subject_.folded_name(branch.argument.body.node) != nullptr) continue;
      arguments.clear();
      branch.arguments = add_arguments(store_, branch.argument.body, arguments);
      const std::size_t children = std::min(branch.arguments, most_children);
      if (branches_.size() + children > most_branches) continue;
      branch.first_child = branches_.size();
      branch.children = children;
      for (std::size_t at = 0; at < children; ++at) branches_.push_back({arguments[at]});
    }
  }

  /// Depth first, since Namer follows the binders that are in scope. The recursion is no deeper
  /// than `most_branches`.
  void write_branch(std::size_t place) {
    const Branch& branch = branches_[place];
    const Term term = branch.argument.body;
    const std::string id = join('n', place);
    if (branch.is_cut()) return write_mark(id, note_on_cut_subterm(store_, term.node));
    if (store_.label(term.node) == Label::lam && branch.children > 0) {
      write_binders(id, "λ", branches_[branch.first_child].argument, "");
      write_edge(id, join('n', branch.first_child));
      return write_branch(branch.first_child);
    }
    write_head(id, term);
    for (std::size_t at = 0; at < branch.children; ++at) write_child(id, branch.first_child + at);
    if (branch.arguments == branch.children) return;
    write_mark(id + "_more", join("… cut: ", branch.arguments - branch.children, " more"));
    write_edge(id, id + "_more");
  }

  void write_child(std::string parent, std::size_t place) {
    const Argument& argument = branches_[place].argument;
    if (argument.binds() > 0) {
      const std::string binders = join('b', place);
      write_binders(binders, "", argument, ".");
      write_edge(std::exchange(parent, binders), binders);
    }
    write_edge(parent, join('n', place));
    write_branch(place);
  }

  void write_head(const std::string& id, Term term) {
    if (const std::string* name = subject_.folded_name(term.node))
      return write_node(id, label_text(*name));
    if (has_variable_head(store_, term.node)) {
      const Level head = head_of(store_, term);
      return write_node(id,
                        label_text(names_.name(head)) +
                            (term.node == NodeId::variable ? "" : label_text("[…]")),
                        colour_of(head));
    }
    if (store_.shape(term.node) == Shape::datum)
      return write_node(id, label_text(datum_text(store_.datum(term.node))));
    const Label label = store_.label(term.node);
    write_node(id, label == Label::app
                       ? "@"
                       : label_text(title_of_constructor(subject_.syntax, notations_, label)));
  }

  void write_binders(const std::string& id, std::string_view before, const Argument& argument,
                     std::string_view after) {
    names_.bind(argument.body, argument.binds(), argument.hint);
    const Width first = argument.body.scope() - argument.binds();
    const Width named = std::min(argument.binds(), most_binders_named);
    colours_.resize(first - subject_.scope.size(), 0);
    for (Width at = 0; at < argument.binds(); ++at)
      colours_.push(static_cast<std::uint8_t>(binders_++ % variable_colours.size()));

    std::string cells;
    for (Width at = 0; at < named; ++at) {
      const Level level{first + at};
      cells +=
          join("<td bgcolor=\"", colour_of(level), "\">", at == 0 ? before : "",
               label_text(names_.name(level)), at + 1 == argument.binds() ? after : "", "</td>");
    }
    if (named < argument.binds()) cells += join("<td>…", after, "</td>");
    out_.put(join(id, R"( [shape=plain, label=<<table border="0" cellspacing="1" )",
                  "cellpadding=\"3\"><tr>", cells, "</tr></table>>]; "));
  }

  /// Empty for a free variable.
  [[nodiscard]] std::string_view colour_of(Level level) const {
    const std::size_t free = subject_.scope.size();
    return number_of(level) < free ? "" : variable_colours.at(colours_[number_of(level) - free]);
  }

  void write_node(const std::string& id, std::string_view label, std::string_view colour = "") {
    out_.put(join(id, " [label=<", label, '>',
                  colour.empty() ? "" : join(", fillcolor=\"", colour, '"'), "]; "));
  }

  void write_mark(const std::string& id, std::string_view text) {
    out_.put(join(id, " [label=<", text,
                  ">, style=\"rounded,dashed\", color=\"#b03030\", fontcolor=\"#b03030\", "
                  "fontsize=11]; "));
  }

  void write_edge(const std::string& from, const std::string& to) {
    out_.put(join(from, " -> ", to, "; "));
  }

  Output& out_;
  const Store& store_;
  const Subject& subject_;
  const notation::Table* notations_;
  Namer names_;
  std::vector<Branch> branches_;
  Buffer<std::uint8_t> colours_; ///< of the bound variables in scope
  std::size_t binders_ = 0;
};

} // namespace

void write_tree(Output& out, const Subject& subject, bool keeps_names,
                const notation::Table* notations) {
  TreeWriter(out, subject, keeps_names, notations).run();
}

} // namespace codb
