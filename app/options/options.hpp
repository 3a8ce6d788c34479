#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace codb {

/// A file, a folder or `-`; or the text of an `-e`.
struct InputArgument {
  std::string value;
  bool is_text = false;
};

/// The options of one command. What a declaration refers to must outlive `parse`.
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

  explicit Options(std::string_view command);
  Options(const Options&) = delete;
  Options& operator=(const Options&) = delete;
  ~Options();

  /// For the declarations that follow.
  void heading(Heading heading) { heading_ = heading; }
  /// Sets `target` to `value`. `names` is as in `-j,--jobs`.
  void flag(const std::string& names, const std::string& help, bool& target, bool value = true);
  void action(const std::string& names, const std::string& help, const std::function<void()>& act);
  void value(const std::string& names, const std::string& value_name, const std::string& help,
             const Take& take);
  /// A value that must be one of `words`. `take` gets its place among them.
  void choice(const std::string& names, const std::string& value_name, const std::string& help,
              std::span<const std::string_view> words,
              const std::function<void(std::size_t)>& take);
  /// A value that must not be empty.
  void path(const std::string& name, const std::string& value_name, const std::string& help,
            std::string& target);
  /// Where the operands go. It also declares an option such as `-e`, whose texts go among them in
  /// the order given. Every command calls it once.
  void inputs(const std::string& names, const std::string& value_name, const std::string& help,
              std::vector<InputArgument>& target);

  [[nodiscard]] bool takes_value(const std::string& argument) const;
  [[nodiscard]] std::string help() const;

  /// Throws UsageError.
  void parse(std::vector<std::string> arguments);
  /// Throws UsageError if an operand proves to be an unknown option. It is not part of `parse`, so
  /// that `--help` can be answered first.
  void take_operands();

private:
  struct Parser; ///< hides CLI11, which is slow to compile

  void take_operands_so_far();

  std::string_view command_;
  std::unique_ptr<Parser> parser_;
  Heading heading_ = Heading::other;
  std::vector<InputArgument>* inputs_ = nullptr;
  std::size_t operands_taken_ = 0;
  std::vector<std::string> after_dashes_;
};

/// The place of `text` among `choices`. Throws UsageError, naming `option`.
std::size_t choice_of(const std::string& option, const std::string& text,
                      std::span<const std::string_view> choices);

/// For the help: `named (default), index or level`.
[[nodiscard]] std::string alternatives(std::span<const std::string_view> words,
                                       std::string_view default_word = {});

} // namespace codb
