#include "term/graph.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/namer.hpp"
#include "write/json.hpp"

namespace codb {
namespace {

using Place = std::uint32_t;

/// jq 1.6 and JavaScript round an integer from 2^53 on, so such a one is also given as a string.
void add_datum_fields(JsonObject& argument, const Datum& datum) {
  constexpr std::int64_t first_inexact = std::int64_t{1} << 53U;
  write_datum(argument.field("data"), datum);
  const auto* number = std::get_if<std::int64_t>(&datum);
  if (number != nullptr && (*number >= first_inexact || *number <= -first_inexact)) {
    argument.add_string("digits", std::to_string(*number));
  }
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
      ancestors.push({term, add_arguments(store_, term, arguments), 0});
    };
    enter(subject_.term);
    for (Pulse pulse; !ancestors.empty(); pulse.beat()) {
      OpenNode& innermost = ancestors.back();
      const auto own = arguments.last(innermost.count);
      if (innermost.started < innermost.count) {
        const Argument argument = own[innermost.started++];
        names_.bind(argument.body, argument.binds(), argument.hint);
        if (store_.shape(argument.body.node) == Shape::datum) places.push(0);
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

  void write_node(Term term, std::span<const Argument> arguments, auto place_of) {
    if (written_++ > 0) out_.put(',');
    JsonObject node(out_);
    if (has_variable_head(store_, term.node)) write_head(node.field("var"), term);
    else node.add_string("op", subject_.syntax.constructor(store_.label(term.node)).name);
    write_json_array(node.field("args"), arguments, [&](const Argument& argument) {
      JsonObject object(out_);
      if (store_.shape(argument.body.node) == Shape::datum) {
        add_datum_fields(object, store_.datum(argument.body.node));
      } else {
        if (options_.form == Form::codb) object.add_string("thinning", argument.outer().digits());
        write_binders(object.field("binds"), argument);
        object.add_number("term", place_of(argument));
      }
      object.close();
    });
    node.close();
  }

  void write_head(Output& out, Term term) {
    const Level head = head_of(store_, term);
    if (options_.form == Form::named) write_json_string(out, names_.name(head));
    else if (options_.form == Form::codb)
      write_json_string(out, Thinning::only(head, term.scope()).digits());
    else out.put_number(position_of(head, term.scope(), options_));
  }

  void write_binders(Output& out, const Argument& argument) {
    if (options_.form == Form::codb) return write_json_string(out, argument.usage.digits());
    if (options_.form != Form::named) return out.put_number(argument.binds());
    // Later siblings have named these levels since, so they are named again, in the same way.
    names_.bind(argument.body, argument.binds(), argument.hint);
    out.put('[');
    for (Width left = argument.binds(); left > 0; --left) {
      write_json_string(out, names_.name(Level{argument.body.scope() - left}));
      if (left > 1) out.put(',');
    }
    out.put(']');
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
