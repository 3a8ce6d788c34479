#pragma once

#include "base/advice.hpp"
#include "base/text.hpp"

#include <concepts>
#include <string>
#include <utility>
#include <vector>

namespace codb {

/// Text for a user, with places where the client may put advice in its own terms:
///
///   join("step limit of 10 reached", Advice::raise_step_limit)
///
/// The command line words that advice as the flag to raise. The text must read well without it.
class Message {
public:
  Message() = default;
  Message(std::string text) : text_(std::move(text)) {}
  Message(std::string_view text) : text_(text) {}
  Message(const char* text) : text_(text) {}
  Message(Advice advice) { *this += advice; }

  Message& operator+=(Advice advice);
  Message& operator+=(const Message& more);

  [[nodiscard]] bool empty() const { return text_.empty() && advice_.empty(); }
  /// With no advice.
  [[nodiscard]] const std::string& plain() const { return text_; }
  /// With each piece of advice as `advisor` words it.
  [[nodiscard]] std::string worded_by(Advisor advisor) const;

  friend bool operator==(const Message&, const Message&) = default;

private:
  std::string text_;
  std::vector<std::pair<std::size_t, Advice>> advice_; ///< each with its place in the text
};

namespace detail {
template <class Piece>
concept may_advise = std::same_as<Piece, Advice> || std::same_as<Piece, Message>;
} // namespace detail

/// As the `join` of text.hpp, where some piece is advice or a message.
template <class... Pieces>
  requires(detail::may_advise<Pieces> || ...)
[[nodiscard]] Message join(const Pieces&... pieces) {
  Message message;
  const auto append = [&]<class Piece>(const Piece& piece) {
    if constexpr (detail::may_advise<Piece>) message += piece;
    else message += join(piece);
  };
  (append(pieces), ...);
  return message;
}

} // namespace codb
