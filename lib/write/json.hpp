#pragma once

#include "write/write.hpp"

// JSON is streamed, because a table of a million nodes would be too costly to build as a document.
namespace codb {

/// In quotes, with escapes. Bytes that are not UTF-8 become U+FFFD.
void write_json_string(Output& out, std::string_view text);

/// One object, a field at a time.
class JsonObject {
public:
  explicit JsonObject(Output& out) : out_(out) { out.put('{'); }

  /// Starts a field whose value the caller writes. `name` must need no escapes.
  Output& field(std::string_view name) {
    if (!std::exchange(is_empty_, false)) out_.put(',');
    const std::span<char> key = out_.extend(name.size() + 3);
    std::ranges::copy(name, key.begin() + 1);
    key.front() = key[name.size() + 1] = '"';
    key.back() = ':';
    return out_;
  }

  void add_string(std::string_view name, std::string_view text) {
    write_json_string(field(name), text);
  }
  void add_number(std::string_view name, std::uint64_t number) { field(name).put_number(number); }
  void add_boolean(std::string_view name, bool value) { field(name).put(value ? "true" : "false"); }
  void add_null(std::string_view name) { field(name).put("null"); }
  void close() { out_.put('}'); }

private:
  Output& out_;
  bool is_empty_ = true;
};

/// Writes `[a,b,...]`, with `write_one` for each element.
void write_json_array(Output& out, const auto& elements, auto write_one) {
  char separator = '[';
  for (const auto& element : elements) {
    out.put(std::exchange(separator, ','));
    write_one(element);
  }
  out.put(separator == '[' ? "[]" : "]");
}

/// Adds a term to a record as a flat table, in which a node refers to its children by their places:
/// the fields `scope`, `nodes` and `root`, and for the form `codb` the root's `thinning`.
void add_node_table(JsonObject& record, const Subject& subject, const WriteOptions& options);

} // namespace codb
