#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// nlohmann_json parses a record, but its own document takes several allocations for each value.
// This one is two flat arrays, which the next record uses again.
namespace codb {

/// The fields that a record is read by. All others are passed over.
enum class JsonKey : std::uint8_t {
  args,
  base,
  binds,
  data,
  digits,
  form,
  kind,
  message,
  name,
  nodes,
  op,
  root,
  scope,
  status,
  term,
  text,
  thinning,
  var,
  version,
  other,
};

[[nodiscard]] std::string_view name_of(JsonKey key);

/// A value, which lasts until its document parses again.
class JsonValue {
public:
  /// Whether it is the value of a field that is missing. Such a one is also null.
  [[nodiscard]] bool is_absent() const { return type_ == Type::absent; }
  [[nodiscard]] bool is_null() const { return type_ <= Type::null; }
  [[nodiscard]] bool is_string() const { return type_ == Type::string; }
  [[nodiscard]] bool is_array() const { return type_ == Type::array; }
  [[nodiscard]] bool is_object() const { return type_ == Type::object; }
  [[nodiscard]] bool is_number() const { return type_ >= Type::natural; }

  /// Of a string.
  [[nodiscard]] std::string_view text() const { return {content_.text, size_}; }
  /// Of a number. It may be rounded.
  [[nodiscard]] double real() const;
  /// Nothing unless it is a number of that kind. Some programs write 3 as 3.0, and that will do.
  [[nodiscard]] std::optional<std::uint64_t> natural() const {
    return type_ == Type::natural ? content_.natural : natural_of_real();
  }
  [[nodiscard]] std::optional<std::int64_t> integer() const;

  /// Of an array; 0 for anything else.
  [[nodiscard]] std::uint32_t size() const { return is_array() ? size_ : 0; }
  [[nodiscard]] const JsonValue& operator[](std::size_t place) const {
    return content_.parts[place];
  }

  /// Absent unless this is an object with that field. Where it has several, the last counts.
  [[nodiscard]] const JsonValue& operator[](JsonKey key) const;
  [[nodiscard]] bool contains(JsonKey key) const { return !(*this)[key].is_absent(); }

private:
  friend class JsonDocument;

  enum class Type : std::uint8_t {
    absent,
    null,
    boolean,
    string,
    array,
    object,
    natural,
    signed_integer,
    real,
  };

  [[nodiscard]] std::optional<std::uint64_t> natural_of_real() const;
  [[nodiscard]] bool is_whole_real() const;

  Type type_ = Type::absent;
  JsonKey key_ = JsonKey::other; ///< if it is the value of a field
  std::uint32_t size_ = 0;
  union {
    std::uint64_t natural;
    std::int64_t integer;
    double real;
    std::size_t start; ///< of its text or its parts, while the document's arrays may still move
    const char* text;
    const JsonValue* parts;
  } content_{};
};

inline const JsonValue& JsonValue::operator[](JsonKey key) const {
  static constexpr JsonValue absent;
  for (std::uint32_t at = 0; is_object() && at < size_; ++at) {
    if (content_.parts[at].key_ == key) return content_.parts[at];
  }
  return absent;
}

class JsonDocument {
public:
  /// Why a text is no JSON.
  struct Fault {
    std::size_t byte; ///< counted from 0
    std::string cause;
  };

  /// Forgets the last text. After a fault there is no root.
  [[nodiscard]] std::optional<Fault> parse(std::string_view text);
  [[nodiscard]] const JsonValue& root() const { return values_.back(); }
  /// Gives back the memory of a large text.
  void shrink();

private:
  class Events;

  std::vector<JsonValue> values_; ///< the parts of each array or object are in a row
  std::vector<char> texts_;
  std::vector<JsonValue> open_; ///< each array or object that is open, and then its parts so far
};

} // namespace codb
