#include "base/text.hpp"
#include "read/json/string_literal.hpp"
#include "read/notation/foreign_string.hpp"
#include "read/notation/term_parser.hpp"
#include "read/source/unicode.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {
namespace {

using notation::Dialect;
using notation::ParseTree;
using notation::TreeId;

class ParseTreeBuilder {
public:
  ParseTreeBuilder(const ParseTree& tree, Offset start, const Scanner& input, Builder& builder)
      : tree_(tree), start_(start), input_(input), builder_(builder),
        syntax_(*builder.options().syntax), dialect_(builder.options().notations->dialect()),
        settings_(builder.options().notations->lexicon().settings()) {}

  void run(TreeId root) {
    if (syntax_.is_lambda() && !tree_.has_spines()) return run_lambda_term(root);
    start_term(root);
    while (!parents_.empty()) {
      Parent& parent = parents_.back();
      if (parent.is_in_argument) finish_argument(parent);
      if (parent.arguments.empty()) finish_parent();
      else start_argument(parent);
    }
  }

private:
  using Op = DeBruijn::Op;
  using Kind = ParseTree::Kind;

  /// A constructor or a spine whose arguments are being added.
  struct Parent {
    std::span<const TreeId> arguments; ///< that are still to come
    Label label;
    std::size_t step;
    std::optional<FieldCursor> fields{};
    std::uint32_t done = 0;
    Width binds = 0;
    bool is_in_argument = false;
  };

  [[nodiscard]] Span span_of(TreeId leaf) const {
    return {start_ + tree_[leaf].start, tree_[leaf].tag};
  }
  [[nodiscard]] static bool is_built_in(Label label) {
    return label == Label::app || label == Label::lam;
  }

  /// The fast path, for applications and lambdas alone. `none` stands for the end of one of them.
  void run_lambda_term(TreeId root) {
    struct Step {
      TreeId tree;
      Op op;
    };
    Buffer<Step> steps;
    for (steps.push({root, Op::apply}); !steps.empty();) {
      const auto [tree, op] = steps.pop();
      if (tree == TreeId::none) {
        if (op == Op::apply) builder_.add(op);
        else builder_.unbind(op, 1);
      } else if (tree_[tree].kind != Kind::constructor) {
        add_leaf(tree, false);
      } else if (const auto parts = tree_.children_of(tree); parts.size() == 2) {
        steps.push({TreeId::none, Op::apply});
        steps.push({parts[1], op});
        steps.push({parts[0], op});
      } else {
        steps.push({TreeId::none, Op::lambda});
        steps.push({start_lambda(parts[0]), op});
      }
    }
  }

  /// Gives the body.
  TreeId start_lambda(TreeId abstraction) {
    const std::span<const TreeId> parts = tree_.children_of(abstraction);
    if (parts.size() != 2)
      throw SyntaxError(Code::wrong_arity, {start_ + tree_[abstraction].start},
                        "a lambda binds one variable");
    builder_.add(Op::open, 1);
    builder_.bind(binder_for(parts[0]), start_ + tree_[parts[0]].start);
    return parts[1];
  }

  /// With `val(v) = "$v"` the parser may take `x` for `val(x)`, but a scope such as `x: tm |-`
  /// knows better.
  [[nodiscard]] TreeId without_needless_wrappers(TreeId term) {
    const TreeId name = tree_.unwrapped(term);
    if (name == term || tree_[name].kind != Kind::name) return term;
    const DeclaredKind* kind = builder_.declared_kind(input_.text(span_of(name)));
    const Sort outer = syntax_.constructor(static_cast<Label>(tree_[term].tag)).sort;
    return kind != nullptr && *kind && (*kind)->result == outer ? name : term;
  }

  void start_term(TreeId term) {
    if (builder_.is_declared()) term = without_needless_wrappers(term);
    const ParseTree::Node& node = tree_[term];
    const std::span<const TreeId> children = tree_.children_of(term);
    if (node.kind == Kind::spine) {
      builder_.mark(start_ + node.start);
      builder_.use(used_name(children.front()), span_of(children.front()));
      if (const Op head = builder_.terms().steps.back().op; head != Op::bound && head != Op::free)
        throw SyntaxError(Code::wrong_arity, span_of(children.front()),
                          "only a variable takes a spine in [...]");
      parents_.push_back({children.subspan(1), Label::spine, builder_.terms().steps.size()});
      builder_.add(Op::spine);
    } else if (node.kind == Kind::constructor) {
      const auto label = static_cast<Label>(node.tag);
      parents_.push_back({children, label, builder_.terms().steps.size()});
      if (is_built_in(label)) return;
      parents_.back().fields.emplace(syntax_.constructor(label));
      builder_.mark(start_ + node.start);
      builder_.add(Op::constructor, node.tag);
    } else {
      const std::optional<FieldCursor>* fields =
          parents_.empty() ? nullptr : &parents_.back().fields;
      add_leaf(term, fields != nullptr && *fields && !(*fields)->at_end() &&
                         is_data((*fields)->field().result));
    }
  }

  void start_argument(Parent& parent) {
    TreeId argument = parent.arguments.front();
    parent.arguments = parent.arguments.subspan(1);
    parent.is_in_argument = true;
    if (is_built_in(parent.label))
      return start_term(parent.label == Label::lam ? start_lambda(argument) : argument);
    const Offset offset = start_ + tree_[argument].start;
    builder_.start_argument(offset);
    if (tree_[argument].kind == Kind::abstraction) {
      const std::span<const TreeId> parts = tree_.children_of(argument);
      for (const TreeId binder : parts.first(parts.size() - 1)) {
        const bool is_all =
            tree_[binder].kind == Kind::nameless && parent.fields && !parent.fields->at_end();
        for (std::uint64_t left = is_all ? parent.fields->binds() : 1; left > 0; --left)
          builder_.bind_in_argument(binder_for(binder), offset);
      }
      argument = parts.back();
    }
    parent.binds = builder_.start_argument_body();
    start_term(argument);
  }

  void finish_argument(Parent& parent) {
    parent.is_in_argument = false;
    ++parent.done;
    if (is_built_in(parent.label)) return;
    pass_field(parent.fields, builder_.terms());
    builder_.finish_argument(parent.binds);
  }

  void finish_parent() {
    const Parent& parent = parents_.back();
    if (parent.label == Label::app) builder_.add(Op::apply);
    else if (parent.label == Label::lam) builder_.unbind(Op::lambda, 1);
    else builder_.close_arguments(parent.step, parent.done);
    parents_.pop_back();
  }

  void add_leaf(TreeId leaf, bool is_datum) {
    const Span span = span_of(leaf);
    switch (tree_[leaf].kind) {
    case Kind::count: return builder_.add_datum(std::int64_t{tree_[leaf].tag}, span.offset);
    case Kind::number: return builder_.use_datum(span);
    case Kind::bare: return builder_.add_datum(bare_text_of(span), span.offset);
    case Kind::index: return builder_.use_position(span, Form::index);
    case Kind::level: return builder_.use_position(span, Form::level);
    case Kind::quoted:
      if (is_datum) return builder_.add_datum(text_in_quotes(span), span.offset);
      break;
    default: break;
    }
    Symbol& symbol = used_name(leaf);
    if (symbol.binder != Symbol::none || !symbol.constructor) return builder_.use(symbol, span);
    builder_.mark(span.offset);
    builder_.add(Op::constructor, static_cast<std::uint32_t>(*symbol.constructor));
    builder_.add(Op::close, 0);
  }

  Symbol& used_name(TreeId leaf) {
    Symbol& symbol = name_of(leaf);
    if (!symbol.is_unknown || symbol.binder != Symbol::none || builder_.options().has_unknowns)
      return symbol;
    throw SyntaxError(Code::unexpected_token, span_of(leaf),
                      "unexpected '?': it starts an unknown, and only the inputs of unify, derive "
                      "and subst have those");
  }

  [[nodiscard]] std::string bare_text_of(Span span) const {
    const std::string_view text = input_.text(span);
    if (!unicode::is_valid(text))
      throw SyntaxError(Code::bad_literal, span, "this string is not UTF-8");
    return std::string(text);
  }

  [[nodiscard]] std::string text_in_quotes(Span span) const {
    const std::string_view literal = input_.text(span);
    const auto is_plain = [](char byte) { return byte >= ' ' && byte < 0x7F && byte != '\\'; };
    if (literal.front() == '|' || std::ranges::all_of(literal, is_plain))
      return bare_text_of({span.offset + 1, span.length - 2});
    if (dialect_ == Dialect::sexp) return scheme_string_in(span.offset, literal);
    return settings_.has_haskell_escapes ? haskell_string_in(span.offset, literal)
                                         : string_in(span.offset, literal);
  }

  /// Whether a bare name may be one that codb's own forms do not allow.
  [[nodiscard]] bool has_foreign_names() const {
    return dialect_ == Dialect::sexp || !settings_.letters.empty() ||
           settings_.has_contextual_keywords;
  }

  Symbol& name_of(TreeId leaf) {
    const Span span = span_of(leaf);
    if (tree_[leaf].kind == Kind::quoted)
      return builder_.symbol_for_any_text(text_in_quotes(span), span);
    return has_foreign_names() ? builder_.symbol_for_any_text(input_.text(span), span)
                               : builder_.symbol(span);
  }

  Symbol* binder_for(TreeId leaf) {
    if (tree_[leaf].kind == Kind::nameless) return nullptr;
    if (!has_foreign_names() && input_.text(span_of(leaf)).starts_with('?'))
      return &builder_.new_name(span_of(leaf)); // which refuses an unknown
    if (has_foreign_names() && !input_.text(span_of(leaf)).starts_with('?')) return &name_of(leaf);
    return dialect_ == Dialect::described && tree_[leaf].kind == Kind::name
               ? &builder_.new_name(span_of(leaf))
               : &name_of(leaf);
  }

  const ParseTree& tree_;
  Offset start_;
  const Scanner& input_;
  Builder& builder_;
  const Syntax& syntax_;
  Dialect dialect_;
  const notation::LexicalSettings& settings_;
  std::vector<Parent> parents_;
};

} // namespace

void build_parse_tree(const ParseTree& tree, TreeId root, Offset start, const Scanner& input,
                      Builder& builder) {
  ParseTreeBuilder(tree, start, input, builder).run(root);
  // The linter looks for slips in writing codb's own forms by hand.
  if (is_foreign(builder.options().form)) builder.linter().start_item();
}

} // namespace codb
