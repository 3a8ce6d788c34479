#include "read/json/records.hpp"

#include "base/text.hpp"
#include "read/json/nodes.hpp"
#include "read/lint/foreign_text.hpp"
#include "read/notation/built_in.hpp"
#include "read/parse/kind_reader.hpp"
#include "read/resolve/checked_item.hpp"
#include "read/source/unicode.hpp"
#include "read/stored_result.hpp"
#include "read/text/reader.hpp"

#include <map>
#include <set>

namespace codb {
namespace {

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
    const bool is_parsed = parse_whole_line();
    if (!is_parsed) pass_record();
    ParsedItem item;
    item.location = source_.locate({start, static_cast<std::uint32_t>(record_text(start).size())});
    try {
      if (!is_parsed) parse(start);
      read_record(document_.root(), item);
    } catch (const SyntaxError& error) {
      warn_if_tree(start, item);
      item.fail(source_.locate(error.span()), error);
    } catch (const Failure& failure) {
      warn_if_tree(start, item);
      item.fail(item.location, failure);
    }
    document_.shrink();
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

  /// A fast path for a record on a line of its own, whose end needs no search. Once a line has
  /// proved to be something else it is not tried again, since it might be long and hold many
  /// records.
  bool parse_whole_line() {
    if (!has_whole_lines_ || in_array_) return false;
    std::string_view line = source_.lines_from(next_);
    line = line.substr(0, line.find('\n'));
    // The parser would take a zero byte for the end of the text.
    has_whole_lines_ = line.starts_with('{') && line.ends_with('}') &&
                       line.find('\0') == std::string_view::npos && !document_.parse(line);
    if (has_whole_lines_) next_ += line.size();
    return has_whole_lines_;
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

  void parse(Offset start) {
    const std::string_view text = record_text(start);
    if (const auto fault = document_.parse(text)) {
      throw SyntaxError(Code::bad_record, {start + std::min(fault->byte, text.size())},
                        "not valid JSON: " + shortened(fault->cause, 160));
    }
  }

  void read_record(const JsonValue& record, ParsedItem& item) {
    if (!record.is_object()) throw Failure(Code::bad_record, "expected a JSON record, {...}");
    check_header(record);
    ReadOptions options = options_;
    options.form = form_of(record);
    options.notations = notations_of(options.form);
    if (const JsonValue& base = record[JsonKey::base]; !base.is_absent()) {
      if (base.integer() != 0 && base.integer() != 1) refuse_json_field("base", "0 or 1");
      options.base = base.integer() == 1 ? 1 : 0;
    }
    if (!record.contains(JsonKey::root) || !has_node_table(options.form))
      return read_text(record, options, item);

    const Scope scope = scope_of(record);
    std::vector<DeclaredKind> kinds;
    for (const Variable& variable : scope) kinds.emplace_back(variable.kind);
    item.is_declared = true;
    link_and_check(item, read_json_nodes(record, scope, options), kinds, options, definitions_);
  }

  static void check_header(const JsonValue& record) {
    if (record.contains(JsonKey::version)) {
      const JsonValue& version = record[JsonKey::version];
      if (!version.is_number() || version.real() < 1)
        refuse_json_field("version", "a number, 1 or more");
      if (version.real() > json_version) {
        throw Failure(Code::bad_record, join("this record is of a later version than ",
                                             json_version, "; upgrade codb to read it"));
      }
    }
    const std::string_view status = text_field(record, JsonKey::status, "ok");
    if (status == "ok") return;
    if (!code_of_stored_record(status, ""))
      refuse_json_field("status", "ok, error, limit or loops");
    const std::string message = shortened(text_field(record, JsonKey::message, status), 300);
    throw Failure(code_of_stored_record(status, message).value_or(Code::bad_record),
                  "this record has no term: " + message);
  }

  [[nodiscard]] Form form_of(const JsonValue& record) const {
    const std::string_view name =
        text_field(record, JsonKey::form, record.contains(JsonKey::thinning) ? "codb" : "named");
    const std::optional<Form> form = form_named(name);
    if (form == Form::hash && options_.reads_hashes) return Form::hash;
    // The file of notations is not at hand, but the record's nodes are those of the named form.
    if (form == Form::notation && record.contains(JsonKey::root)) return Form::named;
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

  [[nodiscard]] Scope scope_of(const JsonValue& record) const {
    Scope scope;
    if (!record.contains(JsonKey::scope)) return scope;
    if (!record[JsonKey::scope].is_array()) refuse_json_field("scope", "an array");
    const Syntax& syntax = *options_.syntax;
    std::set<std::string> names;
    for (std::size_t at = 0; at < record[JsonKey::scope].size(); ++at) {
      const JsonValue& entry = record[JsonKey::scope][at];
      if (!entry.contains(JsonKey::name))
        refuse_json_field("scope", R"(an array of {"name", "kind"})");
      std::string name = checked_name(entry[JsonKey::name], syntax);
      if (!names.insert(name).second || (!syntax.is_lambda() && syntax.find_constructor(name))) {
        throw Failure(Code::bad_record, join("duplicate name ", quote(name), " in the scope"));
      }
      const std::string_view only =
          syntax.only_sort() ? std::string_view(syntax.sort_names().back()) : "";
      scope.push_back({std::move(name), kind_in(text_field(entry, JsonKey::kind, only))});
    }
    return scope;
  }

  [[nodiscard]] Kind kind_in(std::string_view text) const {
    const std::optional<Sort> sort = options_.syntax->find_sort(text);
    if (sort && !is_data(*sort) && unicode::is_plain_name(text)) return {{}, *sort};
    try {
      return read_kind(text, *options_.syntax);
    } catch (const SyntaxError& error) {
      throw Failure(error.code(), join("in the kind ", quote(text), ": ", error.message()));
    }
  }

  /// For a record that has its term as text, and not as a table of nodes.
  void read_text(const JsonValue& record, ReadOptions options, ParsedItem& item) {
    if (!record.contains(JsonKey::text) || !record[JsonKey::text].is_string()) {
      throw Failure(Code::bad_record, R"(expected "root" or "text" in the record)");
    }
    if (!options.syntax->is_lambda() && !serves_any_syntax(options.form)) {
      throw Failure(Code::bad_record, "the form blc is for the lambda calculus only");
    }
    options.lines = false;
    const auto source = Source::of_text("", record[JsonKey::text].text());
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
  JsonDocument document_;
  Offset next_ = 0;
  bool has_whole_lines_ = true;
  bool in_array_ = false;
};

} // namespace

std::unique_ptr<ItemReader> read_json_items(Source& source, const ReadOptions& options,
                                            Definitions& definitions) {
  return std::make_unique<JsonReader>(source, options, definitions);
}

} // namespace codb
