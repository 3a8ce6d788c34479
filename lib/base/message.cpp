#include "base/message.hpp"

namespace codb {

Message& Message::operator+=(Advice advice) {
  if (advice != Advice::none) advice_.emplace_back(text_.size(), advice);
  return *this;
}

Message& Message::operator+=(const Message& more) {
  for (const auto& [place, advice] : more.advice_)
    advice_.emplace_back(text_.size() + place, advice);
  text_ += more.text_;
  return *this;
}

std::string Message::worded_by(Advisor advisor) const {
  if (advisor == nullptr) return text_;
  std::string worded;
  std::size_t done = 0;
  for (const auto& [place, advice] : advice_) {
    worded.append(text_, done, place - done).append(advisor(advice));
    done = place;
  }
  return worded.append(text_, done);
}

} // namespace codb
