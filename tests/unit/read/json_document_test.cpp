#include "base/text.hpp"
#include "read/json/document.hpp"
#include "read/json/string_literal.hpp"
#include "tests/unit/reference/random.hpp"
#include "write/json.hpp"

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

// The reference is nlohmann_json's own document, and its own printer.
namespace codb::testing {
namespace {

std::string random_json(naive::Random& random, std::size_t depth) {
  static const naive::Names leaves{"null",
                                   "true",
                                   "0",
                                   "7",
                                   "-7",
                                   "3.0",
                                   "0.5",
                                   "1e999",
                                   R"("")",
                                   R"("app")",
                                   R"("\u00e9\n")",
                                   "18446744073709551615"};
  static const naive::Names keys{"op", "args", "var",  "term",    "text",
                                 "",   "ops",  "tart", "\\u006fp"};
  if (depth == 0 || random.one_in(4)) return random.pick(leaves);
  const bool is_object = random.one_in(2);
  std::string text;
  for (std::size_t left = random.below(5); left > 0; --left) {
    if (is_object) text += join('"', random.pick(keys), "\":");
    text += random_json(random, depth - 1) + (left > 1 ? "," : "");
  }
  return is_object ? join('{', text, '}') : join('[', text, ']');
}

void check_same_value(const JsonValue& value, const nlohmann::json& expected) {
  REQUIRE(value.is_array() == expected.is_array());
  REQUIRE(value.size() == (expected.is_array() ? expected.size() : 0));
  CHECK(value.is_object() == expected.is_object());
  CHECK(value.is_null() == expected.is_null());
  REQUIRE(value.is_string() == expected.is_string());
  REQUIRE(value.is_number() == expected.is_number());
  if (value.is_string()) CHECK(std::string(value.text()) == expected.get<std::string>());
  if (value.is_number()) CHECK(value.real() == expected.get<double>());
  if (expected.is_number_unsigned()) CHECK((value.natural() == expected.get<std::uint64_t>()));
  for (std::size_t at = 0; at < value.size(); ++at) check_same_value(value[at], expected[at]);
  for (unsigned number = 0; value.is_object() && number < static_cast<unsigned>(JsonKey::other);
       ++number) {
    const auto key = static_cast<JsonKey>(number);
    const std::string name(name_of(key));
    REQUIRE(value.contains(key) == expected.contains(name));
    if (value.contains(key)) check_same_value(value[key], expected[name]);
  }
}

TEST_CASE("the flat JSON document holds what the library's does") {
  naive::Random random(1);
  JsonDocument document;
  for (std::size_t turn = 0; turn < 500; ++turn) {
    std::string text = random_json(random, 4);
    if (random.one_in(5)) text.erase(random.below(text.size()), 1);
    INFO(text);
    const auto expected = nlohmann::json::parse(text, nullptr, false);
    REQUIRE(document.parse(text).has_value() == expected.is_discarded());
    if (!expected.is_discarded()) check_same_value(document.root(), expected);
  }
}

TEST_CASE("strings are written as the library writes them, and are read back") {
  static const naive::Names pieces{"a", "x. ", "\\", "\\", "\"", "~", "/", " ", "\n", "λ"};
  naive::Random random(1);
  for (std::size_t turn = 0; turn < 500; ++turn) {
    std::string text;
    for (std::size_t left = random.below(6); left > 0; --left) text += random.pick(pieces);
    Output out;
    write_json_string(out, text);
    CHECK(std::string(out.view()) == nlohmann::json(text).dump());
    CHECK(string_in(0, out.view()) == text);
  }
}

} // namespace
} // namespace codb::testing
