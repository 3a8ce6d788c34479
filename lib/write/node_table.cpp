#include "term/graph.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/namer.hpp"
#include "write/json.hpp"

#include <array>

namespace codb {
namespace {

using Place = std::uint32_t;

/// jq 1.6 and JavaScript round an integer from 2^53 on, so such a one is also given as a string.
[[gnu::noinline]] void write_datum_argument(Output& out, const Datum& datum) {
  constexpr std::int64_t first_inexact = std::int64_t{1} << 53U;
  JsonObject argument(out);
  write_datum(argument.field("data"), datum);
  const auto* number = std::get_if<std::int64_t>(&datum);
  if (number != nullptr && (*number >= first_inexact || *number <= -first_inexact)) {
    argument.add_string("digits", std::to_string(*number));
  }
  argument.close();
}

/// The end of an argument, such as `12},`, for the places that small terms have.
struct ArgumentEnd {
  std::array<char, 7> text;
  std::uint8_t length;
};

constexpr auto argument_ends = [] {
  std::array<ArgumentEnd, 1000> ends{};
  for (unsigned place = 0; place < ends.size(); ++place) {
    auto& [text, length] = ends[place];
    for (const unsigned power : {100U, 10U, 1U}) {
      if (place >= power || power == 1) text[length++] = "0123456789"[place / power % 10];
    }
    for (const char sign : {'}', ','}) text[length++] = sign;
  }
  return ends;
}();

/// Writes the elements of `nodes`, children first. Nearly all of a record is written here, so the
/// keys are spelt out with their punctuation, in pieces as long as can be. Each element of an array
/// gets a comma after it, and the last one's is taken back.
class TableWriter {
public:
  TableWriter(Output& out, const Subject& subject, const WriteOptions& options)
      : out_(out), store_(subject.store), subject_(subject), options_(options),
        names_(subject, options.keeps_names && options.form == Form::named) {}

  /// Returns the root's place.
  Place run() {
    out_.put('[');
    if (options_.form == Form::codb) write_graph();
    else if (options_.form == Form::named) write_tree<Form::named>();
    else write_tree<Form::index>();
    take_back_comma();
    out_.put(']');
    return written_ - 1;
  }

private:
  /// An argument of a node that is yet to be written. The arguments of the innermost such node are
  /// the last of `parts_`.
  struct Part : Argument {
    std::uint32_t parent; ///< in `parts_`
    std::uint32_t arity = 0;
    Place place = 0; ///< once it is written
  };

  [[gnu::flatten, gnu::noinline]] void write_graph() {
    NodeTable<Place> places(UINT32_MAX);
    for_each_distinct_subterm(
        store_, subject_.term.node, [&](Term term, std::span<const Argument> arguments) {
          const auto place_of = [&](const Argument& each) { return places[each.body.node]; };
          places.set(term.node, write_node<Form::codb>(term, arguments, place_of));
        });
  }

  /// `index` stands for `level` too.
  template <Form form> [[gnu::flatten, gnu::noinline]] void write_tree() {
    parts_.push({{subject_.term, Thinning(), Hint::none}, 0});
    std::uint32_t at = 0;
    for (Pulse pulse;; pulse.beat()) {
      if (const std::uint32_t arity = enter(at); arity > 0) {
        at = static_cast<std::uint32_t>(parts_.size()) - arity;
        continue;
      }
      // A leaf may complete its parent, and that its own.
      for (;; at = parts_[at].parent, pulse.beat()) {
        Part& part = parts_[at];
        if (!is_datum(part)) {
          part.place = write_node<form>(part.body, parts_.last(part.arity),
                                        [](const Part& argument) { return argument.place; });
        }
        parts_.drop(part.arity);
        if (at == 0) return;
        if (&part != &parts_.back()) break;
      }
      ++at;
    }
  }

  /// Adds the arguments of a part, and returns how many there are. The commonest cases are inline.
  std::uint32_t enter(std::uint32_t at) {
    const Argument part = parts_[at];
    const Term term = part.body;
    if (part.binds() > 0) bind(part);
    if (term.node == NodeId::variable) return 0;
    const std::size_t start = parts_.size();
    if (store_.label(term.node) == Label::app) {
      parts_.push({{left_of(store_, term), Thinning(), Hint::none}, at});
      parts_.push({{right_of(store_, term), Thinning(), Hint::none}, at});
    } else if (store_.shape(term.node) == Shape::binder) {
      parts_.push({{body_of(store_, term), store_.usage(term.node), store_.hint(term.node)}, at});
    } else if (store_.shape(term.node) == Shape::pair) {
      opened_.clear();
      add_arguments(store_, term, opened_);
      for (const Argument& argument : opened_) parts_.push({argument, at});
    }
    return parts_[at].arity = static_cast<std::uint32_t>(parts_.size() - start);
  }

  template <Form form> Place write_node(Term term, const auto& arguments, auto place_of) {
    if (has_variable_head(store_, term.node)) {
      out_.put(R"({"var":)");
      write_head<form>(term);
      out_.put(R"(,"args":[)");
    } else {
      write_constructor(store_.label(term.node));
    }
    for (const auto& argument : arguments) {
      if (is_datum(argument)) {
        write_datum_argument(out_, store_.datum(argument.body.node));
        out_.put(',');
      } else {
        start_argument<form>(argument);
        end_argument(place_of(argument));
      }
    }
    if (!arguments.empty()) take_back_comma();
    out_.put("]},");
    return written_++;
  }

  template <Form form> void write_head(Term term) {
    const Level head = head_of(store_, term);
    if constexpr (form == Form::named) {
      write_name(names_.name(head));
    } else if constexpr (form == Form::index) {
      out_.put_number(position_of(head, term.scope(), options_));
    } else {
      out_.put('"');
      write_digits(out_, Thinning::only(head, term.scope()));
      out_.put('"');
    }
  }

  /// Up to its first argument.
  void write_constructor(Label label) {
    if (label == Label::app) return out_.put(R"({"op":"app","args":[)");
    if (label == Label::lam) return out_.put(R"({"op":"lam","args":[)");
    out_.put(R"({"op":)");
    write_name(subject_.syntax.constructor(label).name);
    out_.put(R"(,"args":[)");
  }

  /// Up to the place of its term.
  template <Form form> void start_argument(const Argument& argument) {
    if constexpr (form == Form::codb) {
      out_.put(R"({"thinning":")");
      write_digits(out_, argument.binds() == 0 ? argument.body.thinning : argument.outer());
      if (argument.binds() == 0) return out_.put(R"(","binds":"","term":)");
      out_.put(R"(","binds":")");
      write_digits(out_, argument.usage);
      out_.put(R"(","term":)");
    } else if constexpr (form == Form::index) {
      out_.put(R"({"binds":)");
      out_.put_number(argument.binds());
      out_.put(R"(,"term":)");
    } else {
      if (argument.binds() == 0) return out_.put(R"({"binds":[],"term":)");
      // Later siblings have named these levels since, so they are named again, in the same way.
      bind(argument);
      out_.put(R"({"binds":[)");
      for (Width left = argument.binds(); left > 0; --left) {
        write_name(names_.name(Level{argument.body.scope() - left}));
        if (left > 1) out_.put(',');
      }
      out_.put(R"(],"term":)");
    }
  }

  void end_argument(Place place) {
    if (place >= argument_ends.size()) {
      out_.put_number(place);
      return out_.put("},");
    }
    const ArgumentEnd& end = argument_ends[place];
    const std::size_t start = out_.size();
    std::memcpy(out_.extend(sizeof end).data(), &end, sizeof end); // one move, whatever the length
    out_.truncate(start + end.length);
  }

  void write_name(std::string_view name) {
    const auto needs_no_escape = [](char byte) {
      return byte >= '0' && byte <= 'z' && byte != '\\';
    };
    const std::span<char> quoted = out_.extend(name.size() + 2);
    quoted.front() = quoted.back() = '"';
    for (std::size_t at = 0; at < name.size(); ++at) {
      quoted[at + 1] = name[at];
      if (needs_no_escape(name[at])) continue;
      out_.truncate(out_.size() - quoted.size());
      return write_json_string(out_, name);
    }
  }

  void bind(const Argument& argument) {
    names_.bind(argument.body, argument.binds(), argument.hint);
  }
  [[nodiscard]] bool is_datum(const Argument& argument) const {
    return store_.shape(argument.body.node) == Shape::datum;
  }
  void take_back_comma() { out_.truncate(out_.size() - 1); }

  Output& out_;
  const Store& store_;
  const Subject& subject_;
  const WriteOptions& options_;
  Namer names_;
  Buffer<Part> parts_;
  Buffer<Argument> opened_;
  Place written_ = 0;
};

} // namespace

void add_node_table(JsonObject& record, const Subject& subject, const WriteOptions& options) {
  if (options.base != 0 && (options.form == Form::index || options.form == Form::level)) {
    record.add_number("base", options.base);
  }
  Output& out = record.field("scope");
  write_json_array(out, subject.scope, [&](const Variable& variable) {
    out.put(R"({"name":)");
    write_json_string(out, variable.name);
    out.put(R"(,"kind":)");
    write_json_string(out, subject.syntax.text(variable.kind));
    out.put('}');
  });
  if (options.form == Form::codb) record.add_string("thinning", subject.term.thinning.digits());
  const Place root = TableWriter(record.field("nodes"), subject, options).run();
  record.add_number("root", root);
}

} // namespace codb
