#include "read/json/nodes.hpp"

#include "base/push.hpp"
#include "base/text.hpp"
#include "read/resolve/cover_check.hpp"
#include "read/source/unicode.hpp"
#include "read/terms/term_readers.hpp"

#include <charconv>
#include <map>

namespace codb {
namespace {

using Op = DeBruijn::Op;

[[noreturn]] void fail(const Message& message) { throw Failure(Code::bad_record, message); }

/// The "digits" of an argument, unless its "data" has been changed by more than rounding.
std::optional<std::int64_t> exact_integer(const JsonValue& argument) {
  const std::string_view digits = text_field(argument, JsonKey::digits);
  if (digits.empty()) return std::nullopt;
  std::int64_t number = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  if (error != std::errc() || stop != end)
    refuse_json_field("digits", "a 64-bit integer in a string");
  const JsonValue& data = argument[JsonKey::data];
  if (!data.is_number() || data.real() != static_cast<double>(number)) return std::nullopt;
  return number;
}

Datum datum_of(const JsonValue& argument) {
  if (const auto exact = exact_integer(argument)) return *exact;
  const JsonValue& data = argument[JsonKey::data];
  if (const auto number = data.integer()) return *number;
  if (!data.is_string()) refuse_json_field("data", "a string or a 64-bit integer");
  return std::string(data.text());
}

/// Walks the nodes from the root down. In the form `codb` a shared node is walked once for each
/// choice of kinds that it is used at, so the cost is the table's and not the tree's.
class NodeReader {
public:
  NodeReader(const JsonValue& record, const Scope& scope, const ReadOptions& options)
      : record_(record), table_(record[JsonKey::nodes]), options_(options),
        syntax_(*options.syntax), is_codb_(options.form == Form::codb),
        free_variables_(static_cast<Width>(scope.size())) {
    constexpr std::size_t usual_depth = 16;
    constexpr std::size_t steps_per_node = 4;
    frames_.reserve(usual_depth);
    kinds_.reserve(scope.size() + usual_depth);
    result_.terms.steps.reserve(std::size_t{table_.size()} * steps_per_node);
    for (const Variable& variable : scope) {
      result_.free_names.push_back(variable.name);
      enter(variable.name, is_codb_ ? intern(variable.kind) : nullptr);
    }
  }

  Fragment run() {
    Support support;
    if (is_codb_)
      support = thinned(levels_from(0, scope()), text_field(record_, JsonKey::thinning));
    start_node(record_[JsonKey::root], table_.size(), std::move(support), std::nullopt);
    while (!frames_.empty()) continue_node(frames_.back());
    return std::move(result_);
  }

private:
  /// Interned, so that equal kinds have one address. Only the form `codb` needs kinds; in the
  /// others it is null.
  using KindPointer = const Kind*;
  /// A node of the table, the sort that is expected of it, and the kinds of its support.
  using Use = std::tuple<std::size_t, std::optional<Sort>, std::vector<KindPointer>>;
  /// Most nodes have one use, which is found by the node's place alone.
  struct FirstUse {
    Use use;
    std::optional<std::uint32_t> remembered;
  };

  struct OpenJsonNode {
    const JsonValue* arguments;
    std::size_t place; ///< in the table; its children must come before it
    std::optional<CoverCheck> cover{};
    std::optional<Use> use{};
    std::optional<FieldCursor> fields{};
    KindPointer head_kind = nullptr;
    std::uint32_t done = 0;
    Width binds = 0;
  };

  /// For each name, the innermost variable that has it.
  using Holders = std::unordered_map<std::string, std::optional<Level>>;
  struct NamedVariable {
    Holders::value_type* name;
    std::optional<Level> shadowed;
  };

  [[nodiscard]] Width scope() const { return static_cast<Width>(kinds_.size()); }
  void add(Op op, std::uint32_t operand = 0) { push_quickly(result_.terms.steps, {op, operand}); }

  KindPointer intern(const Kind& kind) {
    if (!kind.parameters.empty())
      return &interned_.try_emplace(syntax_.text(kind), kind).first->second;
    return &base_kinds_.try_emplace(kind.result, kind).first->second;
  }

  void enter(std::string name, KindPointer kind) {
    if (options_.form == Form::named) {
      Holders::value_type& entry = *holders_.try_emplace(std::move(name)).first;
      names_.push_back({&entry, std::exchange(entry.second, Level{scope()})});
    }
    kinds_.push_back(kind);
  }

  [[nodiscard]] std::optional<std::uint32_t> find_remembered(const Use& use) {
    first_uses_.resize(table_.size());
    const FirstUse& first = first_uses_[std::get<0>(use)];
    if (!first.remembered || first.use == use) return first.remembered;
    const auto later = later_uses_.find(use);
    return later == later_uses_.end() ? std::nullopt : std::optional(later->second);
  }

  void remember(Use&& use) {
    FirstUse& first = first_uses_[std::get<0>(use)];
    if (first.remembered) later_uses_.emplace(std::move(use), remembered_++);
    else first = {std::move(use), remembered_++};
    add(Op::remember);
  }

  void start_node(const JsonValue& reference, std::size_t place, Support&& support,
                  std::optional<Sort> sort) {
    const std::optional<std::uint64_t> listed = reference.natural();
    if (listed && *listed >= place) {
      fail(join("there is no node ", *listed,
                " before the one that refers to it; \"nodes\" lists children first"));
    }
    if (listed) place = static_cast<std::size_t>(*listed);
    const JsonValue& node = listed ? table_[place] : reference;
    if (!node.is_object())
      refuse_json_field(frames_.empty() ? "root" : "term", "an index or a node");
    if (++nodes_read_ > Source::largest_item / 8) {
      throw Failure(Reason::size_limit,
                    "input size limit: these nodes make too large a tree; in the form "
                    "codb they would stay shared");
    }
    std::optional<Use> use;
    if (is_codb_ && listed) {
      std::vector<KindPointer>& kinds = std::get<2>(use.emplace(place, sort, support.size()));
      for (std::size_t at = 0; at < support.size(); ++at)
        kinds[at] = kinds_[number_of(support[at])];
      if (const auto known = find_remembered(*use)) {
        add(Op::recall, static_cast<std::uint32_t>(result_.terms.recalls.size()));
        return result_.terms.recalls.push_back({*known, std::move(support)});
      }
    }
    const JsonValue& arguments = node[JsonKey::args];
    if (!arguments.is_array() && !arguments.is_null()) refuse_json_field("args", "an array");
    frames_.push_back({&arguments, place});
    OpenJsonNode& frame = frames_.back();
    if (is_codb_) frame.cover.emplace(std::move(support));
    if (use) frame.use = std::move(use);
    if (const JsonValue& variable = node[JsonKey::var]; !variable.is_absent())
      start_variable(frame, variable);
    else start_constructor(frame, text_field(node, JsonKey::op));
  }

  void start_constructor(OpenJsonNode& frame, std::string_view name) {
    const auto label = unicode::is_plain_name(name)
                           ? syntax_.find_constructor(name)
                           : syntax_.find_constructor(unicode::canonical_name(name));
    if (name.empty()) fail(R"(expected "op" or "var" in a node)");
    if (!label) fail(join("unknown constructor ", quote(name), Advice::give_description));
    add(Op::constructor, static_cast<std::uint32_t>(*label));
    frame.fields.emplace(syntax_.constructor(*label));
  }

  void start_variable(OpenJsonNode& frame, const JsonValue& variable) {
    const Level level = level_named_by(variable, frame);
    if (number_of(level) >= free_variables_) {
      add(Op::bound, number_of(index_of(level, scope())));
    } else if (options_.closed) {
      fail(join(quote(result_.free_names[number_of(level)]), " is free", Advice::because_closed));
    } else {
      add(Op::free, number_of(level));
    }
    frame.head_kind = kinds_[number_of(level)];
    if (frame.arguments->size() > 0) add(Op::spine, frame.arguments->size());
  }

  Level level_named_by(const JsonValue& variable, OpenJsonNode& frame) {
    if (is_codb_) {
      if (!variable.is_string()) refuse_json_field("var", "a thinning");
      const Support head = frame.cover->add_child(variable.text());
      if (head.size() != 1) refuse_json_field("var", "a thinning that keeps one variable");
      return head.front();
    }
    if (options_.form == Form::named) {
      const std::string name = checked_name(variable, syntax_);
      const auto holder = holders_.find(name);
      if (holder == holders_.end() || !holder->second)
        fail(quote(name) + " is not in the declared scope");
      return *holder->second;
    }
    const std::optional<std::uint64_t> written = variable.natural();
    if (!written) refuse_json_field("var", "a number");
    const auto position = *written - options_.base;
    if (position >= scope()) {
      fail(join(name_of(options_.form), ' ', *written, " is beyond the scope of ",
                counted(scope(), "variable")));
    }
    const auto number = static_cast<std::uint32_t>(position);
    return options_.form == Form::level ? Level{number} : level_of(Index{number}, scope());
  }

  void continue_node(OpenJsonNode& frame) {
    if (frame.done > 0) finish_argument(frame);
    if (frame.done < frame.arguments->size())
      return start_argument(frame, (*frame.arguments)[frame.done++]);
    if (frame.fields || frame.done > 0) add(Op::close, frame.done);
    if (frame.cover) frame.cover->finish();
    if (frame.use) remember(std::move(*frame.use));
    frames_.pop_back();
  }

  void start_argument(OpenJsonNode& frame, const JsonValue& argument) {
    if (!argument.is_object()) refuse_json_field("args", "an array of objects");
    frame.binds = 0;
    if (argument.contains(JsonKey::data)) return add_datum(datum_of(argument));

    Kind kind = kind_of_argument(frame);
    const JsonValue& binds = argument[JsonKey::binds];
    frame.binds = count_binders(binds);
    Support support;
    if (is_codb_) {
      kind.parameters.resize(frame.binds);
      support = frame.cover->add_child(text_field(argument, JsonKey::thinning));
    }
    if (is_codb_ && frame.binds > 0) {
      const Support used = thinned(levels_from(scope(), frame.binds), binds.text());
      support.insert(support.end(), used.begin(), used.end());
    }
    add(Op::argument, frame.binds);
    if (frame.binds > 0) add(Op::open, frame.binds);
    for (Width at = 0; at < frame.binds; ++at) {
      enter(binds.is_array() ? checked_name(binds[at], syntax_) : std::string(),
            is_codb_ ? intern(kind.parameters[at]) : nullptr);
    }
    start_node(argument[JsonKey::term], frame.place, std::move(support), kind.result);
  }

  /// Where the arguments do not fit, any kind will do: the kind checker reports it. In any form,
  /// counts that make the kind too large are refused here.
  [[nodiscard]] Kind kind_of_argument(const OpenJsonNode& frame) const {
    if (frame.fields) {
      const bool is_wanted = is_codb_ || frame.fields->has_counts();
      return is_wanted && !frame.fields->at_end() ? frame.fields->kind() : Kind{};
    }
    const bool fits = is_codb_ && frame.done <= frame.head_kind->parameters.size();
    return fits ? frame.head_kind->parameters[frame.done - 1] : Kind{};
  }

  [[nodiscard]] Width count_binders(const JsonValue& binds) const {
    if (binds.is_null()) return 0;
    std::uint64_t count = 0;
    if (is_codb_ && binds.is_string()) count = binds.text().size();
    else if (options_.form == Form::named && binds.is_array()) count = binds.size();
    else if (!is_codb_ && options_.form != Form::named && binds.natural()) count = *binds.natural();
    else refuse_json_field("binds", "as in the form " + std::string(name_of(options_.form)));
    if (count > largest_count || scope() + count > widest_scope) {
      throw Failure(Reason::size_limit, "scope width limit: too many variables are bound");
    }
    return static_cast<Width>(count);
  }

  void add_datum(Datum datum) {
    add(Op::argument, 0);
    add(Op::datum, static_cast<std::uint32_t>(result_.terms.data.size()));
    result_.terms.data.push_back(std::move(datum));
  }

  void finish_argument(OpenJsonNode& frame) {
    pass_field(frame.fields, result_.terms);
    if (frame.binds == 0) return;
    kinds_.resize(kinds_.size() - frame.binds);
    std::uint32_t hint = 0;
    if (options_.form == Form::named) {
      if (options_.keeps_names) {
        std::vector<std::string>& bound = result_.terms.hints.emplace_back();
        for (const NamedVariable& variable : std::span(names_).last(frame.binds))
          bound.push_back(variable.name->first);
        hint = static_cast<std::uint32_t>(result_.terms.hints.size());
      }
      for (; names_.size() > scope(); names_.pop_back())
        names_.back().name->second = names_.back().shadowed;
    }
    add(Op::abstract, hint);
  }

  const JsonValue& record_;
  const JsonValue& table_;
  const ReadOptions& options_;
  const Syntax& syntax_;
  bool is_codb_;
  Width free_variables_;
  Fragment result_;
  std::vector<OpenJsonNode> frames_;
  std::vector<KindPointer> kinds_;
  std::vector<NamedVariable> names_;
  Holders holders_;
  std::map<std::string, Kind> interned_;
  std::map<Sort, Kind> base_kinds_;
  std::vector<FirstUse> first_uses_; ///< by place
  std::map<Use, std::uint32_t> later_uses_;
  std::uint32_t remembered_ = 0;
  std::size_t nodes_read_ = 0;
};

} // namespace

Fragment read_json_nodes(const JsonValue& record, const Scope& scope, const ReadOptions& options) {
  return NodeReader(record, scope, options).run();
}

std::string checked_name(const JsonValue& name, const Syntax& syntax) {
  if (!name.is_string()) fail("expected a string for a name");
  const std::string_view spelling = name.text();
  std::string canonical;
  if (unicode::is_plain_name(spelling) || is_name(spelling, syntax))
    canonical = unicode::canonical_name(spelling);
  if (canonical.empty() || (syntax.is_lambda() && (canonical == "let" || canonical == "in"))) {
    fail(quote(spelling) + " is not a name: expected letters, digits, '_', primes and subscripts");
  }
  return canonical;
}

std::string_view text_field(const JsonValue& object, JsonKey key, std::string_view fallback) {
  const JsonValue& value = object[key];
  if (value.is_null()) return fallback;
  if (!value.is_string()) refuse_json_field(name_of(key), "a string");
  return value.text();
}

void refuse_json_field(std::string_view field, std::string_view what) {
  fail(join("expected \"", field, "\" to be ", what));
}

} // namespace codb
