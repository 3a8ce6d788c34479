#include "term/graph.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/namer.hpp"
#include "write/json.hpp"

namespace codb {
namespace {

using Place = std::uint32_t;

/// jq 1.6 and JavaScript round an integer from 2^53 on, so such a one is also given as a string.
void write_datum_argument(Output& out, const Datum& datum) {
  constexpr std::int64_t first_inexact = std::int64_t{1} << 53U;
  JsonObject argument(out);
  write_datum(argument.field("data"), datum);
  const auto* number = std::get_if<std::int64_t>(&datum);
  if (number != nullptr && (*number >= first_inexact || *number <= -first_inexact)) {
    argument.add_string("digits", std::to_string(*number));
  }
  argument.close();
}

/// Writes the elements of `nodes`, children first.
class TableWriter {
public:
  TableWriter(Output& out, const Subject& subject, const WriteOptions& options)
      : out_(out), store_(subject.store), subject_(subject), options_(options),
        names_(subject, options.keeps_names && options.form == Form::named) {}

  /// Returns the root's place.
  Place run() {
    out_.put('[');
    if (options_.form == Form::codb) write_graph();
    else write_tree();
    out_.put(']');
    return written_ - 1;
  }

private:
  /// A node of the tree whose children are being written. Its arguments are the last of
  /// `arguments_`.
  struct OpenNode {
    Term term;
    std::uint32_t count;
    std::uint32_t started;
  };

  void write_graph() {
    NodeTable<Place> places(UINT32_MAX);
    for_each_distinct_subterm(
        store_, subject_.term.node, [&](Term term, std::span<const Argument> arguments) {
          places.set(term.node, written_);
          write_node(term, arguments,
                     [&](const Argument& argument) { return places[argument.body.node]; });
        });
  }

  void write_tree() {
    Buffer<OpenNode> ancestors;
    Buffer<Argument> arguments;
    Buffer<Place> places;
    const auto enter = [&](Term term) {
      ancestors.push({term, add_own_arguments(term, arguments), 0});
    };
    enter(subject_.term);
    for (Pulse pulse; !ancestors.empty(); pulse.beat()) {
      OpenNode& innermost = ancestors.back();
      const auto own = arguments.last(innermost.count);
      if (innermost.started < innermost.count) {
        const Argument argument = own[innermost.started++];
        names_.bind(argument.body, argument.binds(), argument.hint);
        if (store_.shape(argument.body.node) == Shape::datum) places.push(0);
        else if (argument.body.node == NodeId::variable) places.push(write_variable(argument.body));
        else enter(argument.body);
        continue;
      }
      const auto children = places.last(innermost.count);
      write_node(innermost.term, own, [&](const Argument& argument) {
        return children[static_cast<std::size_t>(&argument - own.data())];
      });
      arguments.drop(innermost.count);
      places.drop(innermost.count);
      places.push(written_ - 1);
      ancestors.pop();
    }
  }

  /// As `add_arguments`, with the commonest cases inline.
  std::uint32_t add_own_arguments(Term term, Buffer<Argument>& arguments) const {
    if (store_.label(term.node) == Label::app) {
      arguments.push({left_of(store_, term), Thinning(), Hint::none});
      arguments.push({right_of(store_, term), Thinning(), Hint::none});
      return 2;
    }
    if (store_.shape(term.node) != Shape::binder) return add_arguments(store_, term, arguments);
    arguments.push({body_of(store_, term), store_.usage(term.node), store_.hint(term.node)});
    return 1;
  }

  Place write_variable(Term variable) {
    write_node(variable, {}, [](const Argument&) { return Place{}; });
    return written_ - 1;
  }

  /// The keys are spelt out, with their punctuation, since nearly all of a record is written here.
  void write_node(Term term, std::span<const Argument> arguments, auto place_of) {
    if (written_++ > 0) out_.put(',');
    if (has_variable_head(store_, term.node)) {
      out_.put(R"({"var":)");
      write_head(term);
    } else {
      out_.put(R"({"op":)");
      write_name(subject_.syntax.constructor(store_.label(term.node)).name);
    }
    out_.put(R"(,"args":[)");
    for (const Argument& argument : arguments) {
      if (&argument != arguments.data()) out_.put(',');
      if (store_.shape(argument.body.node) == Shape::datum) {
        write_datum_argument(out_, store_.datum(argument.body.node));
        continue;
      }
      write_binders(argument);
      out_.put(R"(,"term":)");
      out_.put_number(place_of(argument));
      out_.put('}');
    }
    out_.put("]}");
  }

  void write_name(std::string_view name) {
    const auto needs_no_escape = [](char byte) {
      return byte >= '0' && byte <= 'z' && byte != '\\';
    };
    const std::size_t start = out_.size();
    const std::span<char> quoted = out_.extend(name.size() + 2);
    quoted.front() = quoted.back() = '"';
    for (std::size_t at = 0; at < name.size(); ++at) {
      quoted[at + 1] = name[at];
      if (needs_no_escape(name[at])) continue;
      out_.truncate(start);
      return write_json_string(out_, name);
    }
  }

  void write_head(Term term) {
    const Level head = head_of(store_, term);
    if (options_.form == Form::named) return write_name(names_.name(head));
    if (options_.form != Form::codb)
      return out_.put_number(position_of(head, term.scope(), options_));
    out_.put('"');
    write_digits(out_, Thinning::only(head, term.scope()));
    out_.put('"');
  }

  /// The start of an argument, up to its term.
  void write_binders(const Argument& argument) {
    if (options_.form == Form::codb) {
      out_.put(R"({"thinning":")");
      write_digits(out_, argument.outer());
      out_.put(R"(","binds":")");
      write_digits(out_, argument.usage);
      return out_.put('"');
    }
    out_.put(R"({"binds":)");
    if (options_.form != Form::named) return out_.put_number(argument.binds());
    // Later siblings have named these levels since, so they are named again, in the same way.
    names_.bind(argument.body, argument.binds(), argument.hint);
    out_.put('[');
    for (Width left = argument.binds(); left > 0; --left) {
      write_name(names_.name(Level{argument.body.scope() - left}));
      if (left > 1) out_.put(',');
    }
    out_.put(']');
  }

  Output& out_;
  const Store& store_;
  const Subject& subject_;
  const WriteOptions& options_;
  Namer names_;
  Place written_ = 0;
};

} // namespace

void add_node_table(JsonObject& record, const Subject& subject, const WriteOptions& options) {
  if (options.base != 0 && (options.form == Form::index || options.form == Form::level)) {
    record.add_number("base", options.base);
  }
  Output& out = record.field("scope");
  write_json_array(out, subject.scope, [&](const Variable& variable) {
    JsonObject entry(out);
    entry.add_string("name", variable.name);
    entry.add_string("kind", subject.syntax.text(variable.kind));
    entry.close();
  });
  if (options.form == Form::codb) record.add_string("thinning", subject.term.thinning.digits());
  const Place root = TableWriter(record.field("nodes"), subject, options).run();
  record.add_number("root", root);
}

} // namespace codb
