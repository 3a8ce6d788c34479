#pragma once

#include "base/buffer.hpp"
#include "read/source/diagnostic.hpp"

#include <optional>
#include <vector>

namespace codb {

/// A rewrite system as any of the formats writes it: curried, with its names not yet looked up.
struct WrittenSystem {
  /// A place in `parts`.
  using Place = std::uint32_t;
  static constexpr Place nothing = UINT32_MAX;

  /// Of a term or a type. It comes after those that it is made of.
  struct Part {
    enum class Form : std::uint8_t {
      name,
      application, ///< of `first` to `second`
      lambda,      ///< binds `name`, of the type `first` if there is one, in `second`
      sort,
      arrow, ///< from `first` to `second`
    };

    Form form;
    Offset offset;
    std::string_view name{};
    Place first = nothing;
    Place second = nothing;
  };

  struct Declaration {
    std::string_view name;
    Offset offset;
    Place type;
  };
  struct Sides {
    Place left;
    Place right;
  };

  Place add(const Part& part) {
    parts.push(part);
    return static_cast<Place>(parts.size() - 1);
  }
  /// `function` may be nothing, as it is before the first operand of a run.
  Place apply(Place function, Place argument) {
    if (function == nothing) return argument;
    return add({Part::Form::application, parts[function].offset, {}, function, argument});
  }
  /// Makes `types[first] -> ... -> types.back()` the last of `types`.
  void join_types(std::vector<Place>& types, std::size_t first) {
    for (; types.size() > first + 1; types.pop_back()) {
      Place& from = types[types.size() - 2];
      from = add({Part::Form::arrow, parts[from].offset, {}, from, types.back()});
    }
  }

  Buffer<Part> parts;
  std::vector<Declaration> functions;
  /// Nothing where the format declares none, so that every other name is a variable.
  std::optional<std::vector<Declaration>> variables;
  std::vector<Sides> rules;
  /// The first lambda, if the text could be read only as one in which none has its last bracket.
  std::optional<Offset> unclosed_lambda;
};

// These throw SyntaxError. The names of the result are parts of `text`.
[[nodiscard]] WrittenSystem parse_hrs(std::string_view text);
[[nodiscard]] WrittenSystem parse_trs(std::string_view text);
[[nodiscard]] WrittenSystem parse_ari(std::string_view text);

/// Whether `text` starts as a file of that format does. A TRS file starts as an HRS file does.
[[nodiscard]] bool opens_as_hrs(std::string_view text);
[[nodiscard]] bool opens_as_ari(std::string_view text);
/// Whether a text that opens as HRS is in that format, and not in the first-order one.
[[nodiscard]] bool declares_types(std::string_view text);

} // namespace codb
