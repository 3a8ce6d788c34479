#include "read/json/document.hpp"

#include "base/push.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <nlohmann/json.hpp>
#include <utility>

namespace codb {
namespace {

/// In the order of the enumeration.
constexpr std::array<std::string_view, static_cast<std::size_t>(JsonKey::other)> json_key_names{
    "args", "base", "binds", "data",   "digits", "form", "kind",     "message", "name",   "nodes",
    "op",   "root", "scope", "status", "term",   "text", "thinning", "var",     "version"};

/// A perfect hash of those names, as the table below checks.
constexpr std::size_t json_key_slots = 64;
constexpr std::size_t slot_of_key(std::string_view name) {
  const auto code = [](char byte) -> std::size_t { return static_cast<unsigned char>(byte); };
  return (code(name.front()) * 1 + code(name.back()) * 10 + name.size()) % json_key_slots;
}

constexpr auto json_keys_by_slot = [] {
  std::array<JsonKey, json_key_slots> keys{};
  keys.fill(JsonKey::other);
  for (std::size_t at = 0; at < json_key_names.size(); ++at)
    keys.at(slot_of_key(json_key_names.at(at))) = static_cast<JsonKey>(at);
  return keys;
}();
static_assert(json_key_slots - std::ranges::count(json_keys_by_slot, JsonKey::other) ==
              json_key_names.size());

JsonKey json_key_named(std::string_view name) {
  const JsonKey key = name.empty() ? JsonKey::other : json_keys_by_slot[slot_of_key(name)];
  if (key == JsonKey::other) return key;
  // A call of memcmp would take longer than these few bytes do.
  return std::ranges::equal(name, name_of(key), [](char one, char other) { return one == other; })
             ? key
             : JsonKey::other;
}

} // namespace

std::string_view name_of(JsonKey key) { return json_key_names[static_cast<std::size_t>(key)]; }

double JsonValue::real() const {
  if (type_ == Type::natural) return static_cast<double>(content_.natural);
  return type_ == Type::real ? content_.real : static_cast<double>(content_.integer);
}

/// Past 2^53 such a number may have been rounded.
bool JsonValue::is_whole_real() const {
  return type_ == Type::real && std::abs(content_.real) < 0x1p53 &&
         std::trunc(content_.real) == content_.real;
}

std::optional<std::uint64_t> JsonValue::natural_of_real() const {
  if (!is_whole_real() || content_.real < 0) return std::nullopt;
  return static_cast<std::uint64_t>(content_.real);
}

std::optional<std::int64_t> JsonValue::integer() const {
  if (type_ == Type::signed_integer) return content_.integer;
  if (is_whole_real()) return static_cast<std::int64_t>(content_.real);
  if (type_ != Type::natural || content_.natural > INT64_MAX) return std::nullopt;
  return static_cast<std::int64_t>(content_.natural);
}

/// nlohmann_json's SAX interface.
class JsonDocument::Events {
public:
  using Json = nlohmann::json;
  using Type = JsonValue::Type;

  explicit Events(JsonDocument& document) : document_(document), open_(document.open_) {}

  std::optional<Fault> run(std::string_view text) {
    static_cast<void>(Json::sax_parse(text.data(), text.data() + text.size(), this));
    return std::move(fault_);
  }

  bool null() { return add(Type::null, {}); }
  bool boolean(bool) { return add(Type::boolean, {}); }
  bool number_integer(std::int64_t number) {
    return add(Type::signed_integer, {.integer = number});
  }
  bool number_unsigned(std::uint64_t number) { return add(Type::natural, {.natural = number}); }
  bool number_float(double number, const std::string&) { return add(Type::real, {.real = number}); }
  static bool binary(const Json::binary_t&) { return false; }
  bool string(const std::string& text) {
    std::memcpy(document_.texts_.data() + text_end_, text.data(), text.size());
    const std::size_t start = std::exchange(text_end_, text_end_ + text.size());
    return add(Type::string, {.start = start}, text.size());
  }
  bool key(const std::string& name) {
    key_ = json_key_named(name);
    return true;
  }

  bool start_array(std::size_t) { return start(Type::array); }
  bool start_object(std::size_t) { return start(Type::object); }
  bool end_array() {
    const std::size_t first = document_.values_.size();
    for (std::size_t at = innermost_ + 1; at < open_.size(); ++at)
      push_quickly(document_.values_, open_[at]);
    return end(first);
  }
  /// It keeps one value for each key, so that no text can make looking up a field slow.
  bool end_object() {
    const std::size_t first = document_.values_.size();
    const auto bit_of = [](JsonKey key) { return 1U << static_cast<unsigned>(key); };
    std::uint32_t keys_seen = bit_of(JsonKey::other);
    for (std::size_t at = open_.size() - 1; at > innermost_; --at) {
      if ((keys_seen & bit_of(open_[at].key_)) == 0) push_quickly(document_.values_, open_[at]);
      keys_seen |= bit_of(open_[at].key_);
    }
    return end(first);
  }

  [[gnu::noinline]] bool parse_error(std::size_t, const std::string&,
                                     const Json::exception& error) {
    const auto* in_syntax = dynamic_cast<const Json::parse_error*>(&error);
    const std::string_view message = error.what();
    fault_ = in_syntax == nullptr ? Fault{0, "a number is out of range"}
                                  : Fault{std::max<std::size_t>(in_syntax->byte, 1) - 1,
                                          std::string(message.substr(message.find(": ") + 2))};
    return false;
  }

private:
  bool add(Type type, decltype(JsonValue::content_) content, std::size_t size = 0) {
    JsonValue value;
    value.type_ = type;
    value.key_ = key_;
    value.size_ = static_cast<std::uint32_t>(size);
    value.content_ = content;
    push_quickly(open_, value);
    return true;
  }
  /// While it is open, its `start` is the place of the one around it.
  bool start(Type type) { return add(type, {.start = std::exchange(innermost_, open_.size())}); }
  bool end(std::size_t first_part) {
    open_.erase(open_.begin() + static_cast<std::ptrdiff_t>(innermost_ + 1), open_.end());
    open_.back().size_ = static_cast<std::uint32_t>(document_.values_.size() - first_part);
    innermost_ = std::exchange(open_.back().content_.start, first_part);
    return true;
  }

  JsonDocument& document_;
  std::vector<JsonValue>& open_;
  std::size_t innermost_ = 0;
  std::size_t text_end_ = 0;
  JsonKey key_ = JsonKey::other;
  std::optional<Fault> fault_;
};

std::optional<JsonDocument::Fault> JsonDocument::parse(std::string_view text) {
  values_.clear();
  open_.clear();
  if (texts_.size() <= text.size()) texts_.resize(text.size() + 1); // no escape makes text longer
  if (std::optional<Fault> fault = Events(*this).run(text)) return fault;
  values_.push_back(open_.front());
  for (JsonValue& value : values_) {
    if (value.is_string()) value.content_.text = texts_.data() + value.content_.start;
    else if (value.is_array() || value.is_object())
      value.content_.parts = values_.data() + value.content_.start;
  }
  return std::nullopt;
}

void JsonDocument::shrink() {
  constexpr std::size_t most_bytes_kept = std::size_t{1} << 20U;
  if (texts_.size() > most_bytes_kept) *this = {};
}

} // namespace codb
