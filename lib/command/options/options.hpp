#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

namespace codb {

/// What a command declares its options to. The command line then fills them in from flags, and the
/// C library from a JSON object. What a declaration refers to must last until that is done.
class Options {
public:
  /// The help lists options under these, in the order in which they are declared.
  enum class Heading : std::uint8_t {
    input,
    generation,
    normaliser,
    reduction,
    output,
    limits,
    other
  };
  /// Gets the option's long name and each value, in the order given.
  using Take = std::function<void(const std::string& name, const std::string& text)>;

  Options() = default;
  Options(const Options&) = delete;
  Options& operator=(const Options&) = delete;
  virtual ~Options() = default;

  /// For the declarations that follow.
  void heading(Heading heading) { heading_ = heading; }

  /// An option with no value. `names` is as in `--eta` or `-j,--jobs`.
  virtual void action(const std::string& names, const std::string& help,
                      const std::function<void()>& act) = 0;
  virtual void value(const std::string& names, const std::string& value_name,
                     const std::string& help, const Take& take) = 0;
  /// One for which several values make sense.
  virtual void values(const std::string& names, const std::string& value_name,
                      const std::string& help, const Take& take) {
    value(names, value_name, help + "; repeatable", take);
  }

  /// Sets `target`.
  void flag(const std::string& names, const std::string& help, bool& target);
  /// A value that must be one of `words`. `take` gets its place among them.
  void choice(const std::string& names, const std::string& value_name, const std::string& help,
              std::span<const std::string_view> words,
              const std::function<void(std::size_t)>& take);
  /// A value that must not be empty.
  void path(const std::string& name, const std::string& value_name, const std::string& help,
            std::string& target);

protected:
  [[nodiscard]] Heading present_heading() const { return heading_; }
  /// `--jobs`, of `-j,--jobs`.
  [[nodiscard]] static std::string long_name_among(const std::string& names) {
    return names.substr(names.find(',') + 1);
  }

private:
  Heading heading_ = Heading::other;
};

/// The place of `text` among `choices`. Throws UsageError, naming `option`.
std::size_t choice_of(const std::string& option, const std::string& text,
                      std::span<const std::string_view> choices);

/// For the help: `named (default), index or level`.
[[nodiscard]] std::string alternatives(std::span<const std::string_view> words,
                                       std::string_view default_word = {});

} // namespace codb
