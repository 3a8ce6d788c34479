#include "base/text.hpp"
#include "language/keyword.hpp"
#include "term/lambda.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/printer.hpp"

// Bracket abstraction, innermost variable first:
//
//   [x] x = I        [x] t = K t, and [x] t x = t, where t has no x
//   [x] f a = C ([x] f) a,  B f ([x] a)  or  S ([x] f) ([x] a),  as the cover has L, R or B
//
// Done a variable at a time, that would rebuild a path for each. But all that it does to `f a` is
// to wrap f in one combinator for each letter of the cover, and each later variable of f turns a
// wrapper W into B W. So one look at the cover abstracts every bound variable at once:
//
//   cover BLR  ->  S (B C (B (B B) F)) A     where F and A are the codes of f and a
namespace codb {
namespace {

constexpr std::string_view combinator_names = "SKIBC";

/// Builds the code in a store of its own, where combinators and free names are strings.
class BracketAbstractor {
public:
  BracketAbstractor(const Subject& subject, std::uint64_t max_output)
      : store_(subject.store), subject_(subject), max_output_(max_output) {}

  [[nodiscard]] const Store& codes() const { return codes_; }

  [[nodiscard]] NodeId run() {
    const Part root{subject_.term, 0};
    path_.push(root);
    while (!path_.empty()) {
      pulse_.beat();
      const Part part = path_.back();
      if (const std::optional<Code> code = translate(part)) {
        known_.find_or_add(key_of(part), *code);
        path_.drop(1);
      }
    }
    return known_.find(key_of(root))->node;
  }

private:
  /// A node whose support is some free variables, and then `bound` others.
  struct Part {
    Term free;
    Width bound;
  };

  /// A part, abstracted over the bound variables of its support.
  struct Code {
    NodeId node;
    /// Whether eta reduced the part to the outermost of those variables, as in `[x] [y] x y`. Then
    /// the code is I.
    bool is_variable;
  };

  [[nodiscard]] static TermKey key_of(Part part) { return TermKey(part.free, part.bound); }

  /// Nothing if it is not known yet, and then it is next on the path.
  [[nodiscard]] std::optional<Code> code_of(Part part) {
    if (const Code* code = known_.find(key_of(part))) return *code;
    path_.push(part);
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Code> translate(Part part) {
    const auto [node, free] = part.free;
    if (node == NodeId::variable) {
      if (part.bound == 1) return Code{combinator('I'), true};
      return Code{free_name(subject_.scope[number_of(free.first())].name), false};
    }
    if (is_lam(store_, node)) return translate_lambda(part);
    const Split left = split(store_.cover(node).left, part.bound);
    const Split right = split(store_.cover(node).right, part.bound);
    const auto function =
        code_of({{store_.left(node), compose(left.outer, free)}, left.local.kept()});
    if (!function) return std::nullopt;
    const auto argument =
        code_of({{store_.right(node), compose(right.outer, free)}, right.local.kept()});
    if (!argument) return std::nullopt;
    return combine(*function, *argument, {left.local, right.local});
  }

  [[nodiscard]] std::optional<Code> translate_lambda(Part part) {
    const auto [node, free] = part.free;
    const Width used = store_.usage(node).kept();
    const auto body = code_of({{store_.body(node), free}, part.bound + used});
    if (!body) return std::nullopt;
    if (used == 1) return Code{body->node, body->is_variable && part.bound > 0};
    return combine({combinator('K'), false}, *body,
                   {Thinning::none(part.bound), Thinning::identity(part.bound)});
  }

  [[nodiscard]] Code combine(Code function, Code argument, const Cover& cover) {
    // Eta, `[x] t x = t`: an argument that is a variable which the function lacks is dropped, and
    // needs no wrapper.
    const bool drops_argument = argument.is_variable && !cover.left.keeps(cover.right.first());
    const Width first = drops_argument ? number_of(cover.right.first()) + 1 : 0;
    if (drops_argument && first == cover.width()) return function;

    NodeId code = function.node;
    Width later = cover.left.kept(); // the function's variables that are still to be abstracted
    for (Width level = cover.width(); level-- > first;) {
      pulse_.beat();
      const char letter = cover.letter(Level{level});
      if (letter != 'R') --later;
      // Eta again: if the function is just a variable, the innermost wrapper stands for both.
      if (level + 1 == cover.width() && function.is_variable && later > 0)
        code = wrapper(letter, later - 1);
      else code = apply(wrapper(letter, later), code);
    }
    return {drops_argument ? code : apply(code, argument.node), false};
  }

  /// The combinator for a cover's `letter`, under `later` times B.
  [[nodiscard]] NodeId wrapper(char letter, Width later) {
    const std::size_t place = std::string_view("LRB").find(letter);
    Buffer<NodeId>& made = wrappers_.at(place);
    if (made.empty()) made.push(combinator("CBS"[place]));
    while (made.size() <= later) made.push(apply(combinator('B'), made.back()));
    return made[later];
  }

  /// Every node that is built will take a byte or more of output, so the limit is checked here.
  [[nodiscard]] NodeId apply(NodeId function, NodeId argument) {
    const NodeId code = codes_.add_pair(Label::app, function, argument, {});
    if (max_output_ != 0 && codes_.tree_size(code) > max_output_) throw OutputTooLarge(max_output_);
    return code;
  }

  [[nodiscard]] NodeId combinator(char name) { return codes_.add_datum(std::string(1, name)); }

  [[nodiscard]] NodeId free_name(const std::string& name) {
    const bool is_combinator = name.size() == 1 && combinator_names.find(name) != std::string::npos;
    if (is_combinator || is_number(name) || keyword_named(name) != Keyword::none) {
      throw Failure(Reason::bad_input,
                    join("the free name ", quote(name), " would be taken for ",
                         is_combinator ? "the combinator" : "a numeral or a keyword",
                         " in the ski form; rename it",
                         is_combinator ? Advice::or_load_prelude : Advice::none));
    }
    return codes_.add_datum(name);
  }

  const Store& store_;
  const Subject& subject_;
  std::uint64_t max_output_;
  Store codes_;
  HashMap<TermKey, Code> known_;
  Buffer<Part> path_;
  std::array<Buffer<NodeId>, 3> wrappers_;
  Pulse pulse_;
};

class CombinatorPrinter : public Printer<CombinatorPrinter> {
public:
  using Printer::Printer;

  void print(Term term, std::uint32_t context) {
    if (!is_app(store, term.node)) return out.put(std::get<std::string>(store.datum(term.node)));
    if (context == as_argument) {
      out.put('(');
      later(")");
    }
    later(right_of(store, term), as_argument);
    later(" ");
    later(left_of(store, term));
  }

private:
  static constexpr std::uint32_t as_argument = 1;
};

} // namespace

void write_ski(Output& out, const Subject& subject, const WriteOptions& options) {
  BracketAbstractor abstractor(subject, options.max_output);
  const Term code = closed(abstractor.run(), 0);
  const Subject shown{abstractor.codes(), subject.syntax, subject.scope, code};
  CombinatorPrinter(out, shown, options).run();
}

} // namespace codb
