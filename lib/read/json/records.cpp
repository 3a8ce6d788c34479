#include "read/json/records.hpp"

#include "base/text.hpp"
#include "read/json/nodes.hpp"
#include "read/lint/foreign_text.hpp"
#include "read/notation/built_in.hpp"
#include "read/parse/kind_reader.hpp"
#include "read/resolve/checked_item.hpp"
#include "read/stored_result.hpp"
#include "read/text/reader.hpp"

#include <nlohmann/json.hpp>
#include <set>

namespace codb {
namespace {

using Json = nlohmann::json;

/// Finds where each record ends without parsing it, so that a stream is read one at a time and a
/// faulty record does not take the next with it.
class RecordScanner {
public:
  /// Returns how much of `text` belongs to the record, if it ends there.
  std::optional<std::size_t> find_end(std::string_view text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      const char byte = text[at];
      if (byte == '{' && starts_line_ && depth_ > 0 && !awaits_value_) return at;
      starts_line_ = byte == '\n';
      if (in_string_) {
        if (starts_line_) return at;
        in_string_ = is_escaped_ || byte != '"';
        is_escaped_ = !is_escaped_ && byte == '\\';
      } else if (ends_record(byte)) {
        return at + 1;
      }
    }
    return std::nullopt;
  }

private:
  bool ends_record(char byte) {
    if (byte == ' ' || byte == '\t') return false;
    if (byte == '\n') return depth_ == 0;
    in_string_ = byte == '"';
    awaits_value_ = byte == ',' || byte == ':' || byte == '[';
    if (byte == '{' || byte == '[') ++depth_;
    return (byte == '}' || byte == ']') && (depth_ == 0 || --depth_ == 0);
  }

  std::size_t depth_ = 0;
  bool in_string_ = false;
  bool is_escaped_ = false;
  bool starts_line_ = false;
  bool awaits_value_ = false;
};

std::string string_or(const Json& record, const char* name, std::string fallback) {
  const auto found = record.find(name);
  if (found == record.end() || found->is_null()) return fallback;
  if (!found->is_string()) refuse_json_field(name, "a string");
  return found->get<std::string>();
}

class JsonReader final : public ItemReader {
public:
  JsonReader(Source& source, const ReadOptions& options, Definitions& definitions)
      : source_(source), options_(options), definitions_(definitions) {}

private:
  [[nodiscard]] const Source& source() const override { return source_; }

  std::optional<ParsedItem> read_item() override {
    if (!find_record()) return std::nullopt;
    const Offset start = next_;
    source_.release_before(start);
    pass_record();
    ParsedItem item;
    item.location = source_.locate({start, static_cast<std::uint32_t>(record_text(start).size())});
    try {
      read_record(parse(start), item);
    } catch (const SyntaxError& error) {
      warn_if_tree(start, item);
      item.fail(source_.locate(error.span()), error);
    } catch (const Failure& failure) {
      warn_if_tree(start, item);
      item.fail(item.location, failure);
    }
    return item;
  }

  /// The `[` of `["lam", ...]` has been passed as that of an array of records.
  void warn_if_tree(Offset start, ParsedItem& item) {
    const std::string_view text = record_text(start);
    if (!in_array_ || !text.starts_with('"'))
      return foreign_text_.about(text, item.location, item.diagnostics);
    if (is_built_in_head(*options_.syntax, text.substr(1, text.find('"', 1) - 1)))
      foreign_text_.warn(Form::tree, item.location, item.diagnostics);
  }

  /// Passes space, and the punctuation of an array around the records.
  bool find_record() {
    while (true) {
      const std::string_view text = source_.lines_from(next_);
      if (text.empty() && in_array_)
        throw Failure(Code::bad_record, "the array of records is never closed");
      if (text.empty()) return false;
      constexpr std::string_view byte_order_mark = "\uFEFF"; // left by joining files
      if (text.starts_with(byte_order_mark)) next_ += byte_order_mark.size() - 1;
      else if (text.front() == (in_array_ ? ']' : '[')) in_array_ = !in_array_;
      else if (text.find_first_not_of(in_array_ ? " \t\n," : " \t\n") == 0) return true;
      ++next_;
    }
  }

  void pass_record() {
    RecordScanner scanner;
    while (true) {
      std::string_view text = source_.lines_from(next_);
      if (options_.lines) text = text.substr(0, text.find('\n') + 1);
      const auto end = scanner.find_end(text);
      next_ += end.value_or(text.size());
      if (end || text.empty() || options_.lines) return;
    }
  }

  [[nodiscard]] std::string_view record_text(Offset start) const {
    const std::string_view text = source_.text(start, next_ - start);
    return text.substr(0, text.find_last_not_of(" \t\n") + 1);
  }

  [[nodiscard]] Json parse(Offset start) const {
    const std::string_view text = record_text(start);
    try {
      return Json::parse(text);
    } catch (const Json::parse_error& error) {
      const std::string_view message = error.what();
      const std::string_view cause = message.substr(message.find(": ") + 2);
      throw SyntaxError(Code::bad_record,
                        {start + std::clamp<std::size_t>(error.byte, 1, text.size() + 1) - 1},
                        "not valid JSON: " + shortened(cause, 160));
    } catch (const Json::out_of_range&) {
      throw SyntaxError(Code::bad_record, {start}, "not valid JSON: a number is out of range");
    }
  }

  void read_record(const Json& record, ParsedItem& item) {
    if (!record.is_object()) throw Failure(Code::bad_record, "expected a JSON record, {...}");
    check_header(record);
    ReadOptions options = options_;
    options.form = form_of(record);
    options.notations = notations_of(options.form);
    if (record.contains("base")) {
      if (record["base"] != 0 && record["base"] != 1) refuse_json_field("base", "0 or 1");
      options.base = record["base"];
    }
    if (!record.contains("root") || !has_node_table(options.form))
      return read_text(record, options, item);

    const Scope scope = scope_of(record);
    std::vector<DeclaredKind> kinds;
    for (const Variable& variable : scope) kinds.emplace_back(variable.kind);
    item.is_declared = true;
    link_and_check(item, read_json_nodes(record, scope, options), kinds, options, definitions_);
  }

  static void check_header(const Json& record) {
    if (record.contains("version")) {
      const Json& version = record["version"];
      if (!version.is_number() || version < 1) refuse_json_field("version", "a number, 1 or more");
      if (version > json_version) {
        throw Failure(Code::bad_record, join("this record is of a later version than ",
                                             json_version, "; upgrade codb to read it"));
      }
    }
    const std::string status = string_or(record, "status", "ok");
    if (status == "ok") return;
    if (!code_of_stored_record(status, ""))
      refuse_json_field("status", "ok, error, limit or loops");
    const std::string message = shortened(string_or(record, "message", status), 300);
    throw Failure(code_of_stored_record(status, message).value_or(Code::bad_record),
                  "this record has no term: " + message);
  }

  [[nodiscard]] Form form_of(const Json& record) const {
    const std::string name =
        string_or(record, "form", record.contains("thinning") ? "codb" : "named");
    const std::optional<Form> form = form_named(name);
    if (form == Form::hash && options_.reads_hashes) return Form::hash;
    // The file of notations is not at hand, but the record's nodes are those of the named form.
    if (form == Form::notation && record.contains("root")) return Form::named;
    if (form == Form::notation)
      throw Failure(Code::bad_record,
                    R"(expected "root" in a record whose text is in a file's notations)");
    if (!form || !is_readable(*form))
      refuse_json_field("form", "named, index, level, codb, blc, sexp, haskell or tree");
    return *form;
  }

  [[nodiscard]] const notation::Table* notations_of(Form form) {
    if (!is_foreign(form)) return form == Form::named ? options_.own_notations : nullptr;
    std::shared_ptr<const notation::Table>& table = built_in_tables_[form];
    if (!table) table = built_in_notations(*options_.syntax, form, false);
    return table.get();
  }

  [[nodiscard]] Scope scope_of(const Json& record) const {
    Scope scope;
    if (!record.contains("scope")) return scope;
    if (!record["scope"].is_array()) refuse_json_field("scope", "an array");
    const Syntax& syntax = *options_.syntax;
    std::set<std::string> names;
    for (const Json& entry : record["scope"]) {
      if (!entry.contains("name")) refuse_json_field("scope", R"(an array of {"name", "kind"})");
      std::string name = checked_name(entry["name"], syntax);
      if (!names.insert(name).second || (!syntax.is_lambda() && syntax.find_constructor(name))) {
        throw Failure(Code::bad_record, join("duplicate name ", quote(name), " in the scope"));
      }
      const std::string only = syntax.only_sort() ? syntax.sort_names().back() : "";
      scope.push_back({std::move(name), kind_in(string_or(entry, "kind", only))});
    }
    return scope;
  }

  [[nodiscard]] Kind kind_in(const std::string& text) const {
    try {
      return read_kind(text, *options_.syntax);
    } catch (const SyntaxError& error) {
      throw Failure(error.code(), join("in the kind ", quote(text), ": ", error.message()));
    }
  }

  /// For a record that has its term as text, and not as a table of nodes.
  void read_text(const Json& record, ReadOptions options, ParsedItem& item) {
    if (!record.contains("text") || !record["text"].is_string()) {
      throw Failure(Code::bad_record, R"(expected "root" or "text" in the record)");
    }
    if (!options.syntax->is_lambda() && !serves_any_syntax(options.form)) {
      throw Failure(Code::bad_record, "the form blc is for the lambda calculus only");
    }
    options.lines = false;
    const auto source = Source::of_text("", record["text"].get_ref<const std::string&>());
    Definitions local(&definitions_);
    const auto reader = read_text_items(*source, options, local);
    std::optional<ParsedItem> inner = reader->next();
    if (inner && inner->status != Status::ok) {
      throw Failure(inner->fault, join("in \"text\": ", inner->failure().message()));
    }
    if (!inner || inner->role != ParsedItem::Role::term || reader->next())
      refuse_json_field("text", "one term");
    inner->location = item.location;
    for (Diagnostic& warning : inner->diagnostics) warning.location = item.location;
    item = std::move(*inner);
  }

  Source& source_;
  const ReadOptions& options_;
  Definitions& definitions_;
  std::map<Form, std::shared_ptr<const notation::Table>> built_in_tables_;
  ForeignText foreign_text_{*options_.syntax};
  Offset next_ = 0;
  bool in_array_ = false;
};

} // namespace

std::unique_ptr<ItemReader> read_json_items(Source& source, const ReadOptions& options,
                                            Definitions& definitions) {
  return std::make_unique<JsonReader>(source, options, definitions);
}

} // namespace codb
