#include "read/json/nodes.hpp"

#include "base/text.hpp"
#include "read/resolve/cover_check.hpp"
#include "read/source/unicode.hpp"
#include "read/terms/term_readers.hpp"

#include <charconv>
#include <cmath>
#include <deque>
#include <map>
#include <nlohmann/json.hpp>

namespace codb {
namespace {

using Json = nlohmann::json;
using Op = DeBruijn::Op;

/// Some programs write 3 as 3.0. Past 2^53 such a number may have been rounded.
bool is_whole_float(const Json& value) {
  if (!value.is_number_float()) return false;
  const auto number = value.get<double>();
  return std::abs(number) < 0x1p53 && std::trunc(number) == number;
}

bool is_natural(const Json& value) {
  return value.is_number_unsigned() || (is_whole_float(value) && value.get<double>() >= 0);
}

bool is_int64(const Json& value) {
  if (value.is_number_unsigned()) return value.get<std::uint64_t>() <= INT64_MAX;
  return value.is_number_integer() || is_whole_float(value);
}

[[noreturn]] void fail(const Message& message) { throw Failure(Code::bad_record, message); }

const Json& field(const Json& object, const char* name) {
  static const Json absent;
  const auto found = object.find(name);
  return found == object.end() ? absent : *found;
}

const std::string& text_field(const Json& object, const char* name) {
  static const std::string empty;
  const Json& value = field(object, name);
  if (value.is_null()) return empty;
  if (!value.is_string()) refuse_json_field(name, "a string");
  return value.get_ref<const std::string&>();
}

/// The "digits" of an argument, unless its "data" has been changed by more than rounding.
std::optional<std::int64_t> exact_integer(const Json& argument) {
  const std::string& digits = text_field(argument, "digits");
  if (digits.empty()) return std::nullopt;
  std::int64_t number = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  if (error != std::errc() || stop != end)
    refuse_json_field("digits", "a 64-bit integer in a string");
  const Json& data = argument["data"];
  if (!data.is_number() || data.get<double>() != static_cast<double>(number)) return std::nullopt;
  return number;
}

Datum datum_of(const Json& argument) {
  if (const auto exact = exact_integer(argument)) return *exact;
  const Json& data = argument["data"];
  if (is_int64(data)) return data.get<std::int64_t>();
  if (!data.is_string()) refuse_json_field("data", "a string or a 64-bit integer");
  return data.get<std::string>();
}

/// Walks the nodes from the root down. In the form `codb` a shared node is walked once for each
/// choice of kinds that it is used at, so the cost is the table's and not the tree's.
class NodeReader {
public:
  NodeReader(const Json& record, const Scope& scope, const ReadOptions& options)
      : record_(record), table_(field(record, "nodes")), options_(options),
        syntax_(*options.syntax), is_codb_(options.form == Form::codb),
        free_variables_(static_cast<Width>(scope.size())) {
    for (const Variable& variable : scope) {
      result_.free_names.push_back(variable.name);
      enter(variable.name, intern(variable.kind));
    }
  }

  Fragment run() {
    Support support;
    if (is_codb_) support = thinned(levels_from(0, scope()), text_field(record_, "thinning"));
    start_node(field(record_, "root"), table_.size(), std::move(support), std::nullopt);
    while (!frames_.empty()) continue_node(frames_.back());
    return std::move(result_);
  }

private:
  /// Interned, so that equal kinds have one address.
  using KindPointer = const Kind*;
  using Use = std::tuple<const Json*, std::optional<Sort>, std::vector<KindPointer>>;

  struct OpenJsonNode {
    const Json* arguments;
    std::size_t place; ///< in the table; its children must come before it
    CoverCheck cover;
    std::optional<Use> use;
    std::optional<FieldCursor> fields;
    KindPointer head_kind = nullptr;
    std::uint32_t done = 0;
    Width binds = 0;
  };

  [[nodiscard]] Width scope() const { return static_cast<Width>(kinds_.size()); }
  void add(Op op, std::uint32_t operand = 0) { result_.terms.add(op, operand); }

  KindPointer intern(const Kind& kind) {
    return &interned_.try_emplace(syntax_.text(kind), kind).first->second;
  }

  void enter(const std::string& name, KindPointer kind) {
    if (options_.form == Form::named) {
      levels_[name].push_back(Level{scope()});
      names_.push_back(name);
    }
    kinds_.push_back(kind);
  }

  void start_node(const Json& reference, std::size_t place, Support support,
                  std::optional<Sort> sort) {
    const bool is_listed = is_natural(reference);
    if (is_listed && (!table_.is_array() || reference.get<std::size_t>() >= place)) {
      fail(join("there is no node ", reference.get<std::size_t>(),
                " before the one that refers to it; \"nodes\" lists children first"));
    }
    if (is_listed) place = reference.get<std::size_t>();
    const Json& node = is_listed ? table_[place] : reference;
    if (!node.is_object())
      refuse_json_field(frames_.empty() ? "root" : "term", "an index or a node");
    if (++nodes_read_ > Source::largest_item / 8) {
      throw Failure(Reason::size_limit,
                    "input size limit: these nodes make too large a tree; in the form "
                    "codb they would stay shared");
    }
    std::optional<Use> use;
    if (is_codb_ && is_listed) {
      use = Use{&node, sort, {}};
      for (const Level level : support) std::get<2>(*use).push_back(kinds_[number_of(level)]);
      if (const auto known = remembered_.find(*use); known != remembered_.end()) {
        add(Op::recall, static_cast<std::uint32_t>(result_.terms.recalls.size()));
        return result_.terms.recalls.push_back({known->second, std::move(support)});
      }
    }
    const Json& arguments = field(node, "args");
    if (!arguments.is_array() && !arguments.is_null()) refuse_json_field("args", "an array");
    frames_.push_back({&arguments, place, CoverCheck(std::move(support)), std::move(use), {}});
    if (node.contains("var")) start_variable(frames_.back(), node["var"]);
    else start_constructor(frames_.back(), text_field(node, "op"));
  }

  void start_constructor(OpenJsonNode& frame, const std::string& name) {
    const auto label = syntax_.find_constructor(unicode::canonical_name(name));
    if (name.empty()) fail(R"(expected "op" or "var" in a node)");
    if (!label) fail(join("unknown constructor ", quote(name), Advice::give_description));
    add(Op::constructor, static_cast<std::uint32_t>(*label));
    frame.fields.emplace(syntax_.constructor(*label));
  }

  void start_variable(OpenJsonNode& frame, const Json& variable) {
    const Level level = level_named_by(variable, frame);
    if (number_of(level) >= free_variables_) {
      add(Op::bound, number_of(index_of(level, scope())));
    } else if (options_.closed) {
      fail(join(quote(result_.free_names[number_of(level)]), " is free", Advice::because_closed));
    } else {
      add(Op::free, number_of(level));
    }
    frame.head_kind = kinds_[number_of(level)];
    if (!frame.arguments->empty())
      add(Op::spine, static_cast<std::uint32_t>(frame.arguments->size()));
  }

  Level level_named_by(const Json& variable, OpenJsonNode& frame) {
    if (is_codb_) {
      if (!variable.is_string()) refuse_json_field("var", "a thinning");
      const Support head = frame.cover.add_child(variable.get_ref<const std::string&>());
      if (head.size() != 1) refuse_json_field("var", "a thinning that keeps one variable");
      return head.front();
    }
    if (options_.form == Form::named) {
      const std::string name = checked_name(variable, syntax_);
      if (levels_[name].empty()) fail(quote(name) + " is not in the declared scope");
      return levels_[name].back();
    }
    if (!is_natural(variable)) refuse_json_field("var", "a number");
    const auto position = variable.get<std::uint64_t>() - options_.base;
    if (position >= scope()) {
      fail(join(name_of(options_.form), ' ', variable.get<std::uint64_t>(),
                " is beyond the scope of ", counted(scope(), "variable")));
    }
    const auto number = static_cast<std::uint32_t>(position);
    return options_.form == Form::level ? Level{number} : level_of(Index{number}, scope());
  }

  void continue_node(OpenJsonNode& frame) {
    if (frame.done > 0) finish_argument(frame);
    if (frame.done < frame.arguments->size())
      return start_argument(frame, (*frame.arguments)[frame.done++]);
    if (frame.fields || frame.done > 0) add(Op::close, frame.done);
    frame.cover.finish();
    if (frame.use) {
      remembered_.emplace(std::move(*frame.use), remembered_.size());
      add(Op::remember);
    }
    frames_.pop_back();
  }

  void start_argument(OpenJsonNode& frame, const Json& argument) {
    if (!argument.is_object()) refuse_json_field("args", "an array of objects");
    frame.binds = 0;
    if (argument.contains("data")) return add_datum(datum_of(argument));

    // Where the arguments do not fit, any kind will do: the kind checker reports it.
    Kind kind;
    if (frame.fields && !frame.fields->at_end()) kind = frame.fields->kind();
    if (!frame.fields && frame.done <= frame.head_kind->parameters.size()) {
      kind = frame.head_kind->parameters[frame.done - 1];
    }
    const Json& binds = field(argument, "binds");
    frame.binds = count_binders(binds);
    kind.parameters.resize(frame.binds);
    Support support;
    if (is_codb_) {
      support = frame.cover.add_child(text_field(argument, "thinning"));
      const Support used =
          thinned(levels_from(scope(), frame.binds), text_field(argument, "binds"));
      support.insert(support.end(), used.begin(), used.end());
    }
    add(Op::argument, frame.binds);
    if (frame.binds > 0) add(Op::open, frame.binds);
    for (Width at = 0; at < frame.binds; ++at) {
      enter(binds.is_array() ? checked_name(binds[at], syntax_) : "", intern(kind.parameters[at]));
    }
    start_node(field(argument, "term"), frame.place, std::move(support), kind.result);
  }

  Width count_binders(const Json& binds) const {
    if (binds.is_null()) return 0;
    std::uint64_t count = 0;
    if (is_codb_ && binds.is_string()) count = binds.get_ref<const std::string&>().size();
    else if (options_.form == Form::named && binds.is_array()) count = binds.size();
    else if (!is_codb_ && options_.form != Form::named && is_natural(binds)) count = binds;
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
      const auto bound = names_.begin() + scope();
      for (const std::string& name : std::span(bound, names_.end())) levels_[name].pop_back();
      if (options_.keeps_names) {
        result_.terms.hints.emplace_back(bound, names_.end());
        hint = static_cast<std::uint32_t>(result_.terms.hints.size());
      }
      names_.erase(bound, names_.end());
    }
    add(Op::abstract, hint);
  }

  const Json& record_;
  const Json& table_;
  const ReadOptions& options_;
  const Syntax& syntax_;
  bool is_codb_;
  Width free_variables_;
  Fragment result_;
  std::deque<OpenJsonNode> frames_;
  std::vector<KindPointer> kinds_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::vector<Level>> levels_;
  std::map<std::string, Kind> interned_;
  std::map<Use, std::uint32_t> remembered_;
  std::size_t nodes_read_ = 0;
};

} // namespace

Fragment read_json_nodes(const Json& record, const Scope& scope, const ReadOptions& options) {
  return NodeReader(record, scope, options).run();
}

std::string checked_name(const Json& name, const Syntax& syntax) {
  if (!name.is_string()) fail("expected a string for a name");
  const auto& spelling = name.get_ref<const std::string&>();
  std::string canonical;
  if (is_name(spelling, syntax)) {
    canonical = unicode::canonical_name(spelling);
  }
  if (canonical.empty() || (syntax.is_lambda() && (canonical == "let" || canonical == "in"))) {
    fail(quote(spelling) + " is not a name: expected letters, digits, '_', primes and subscripts");
  }
  return canonical;
}

void refuse_json_field(std::string_view field, std::string_view what) {
  fail(join("expected \"", field, "\" to be ", what));
}

} // namespace codb
