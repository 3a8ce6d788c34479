#include "app/options/flags.hpp"

#include "base/text.hpp"
#include "command/exit_status.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>

namespace codb {
namespace {

std::string title_of(Options::Heading heading) {
  constexpr std::array titles{"Input",     "Generation", "Your normaliser",
                              "Reduction", "Output",     "Limits, for each term (0 lifts one)",
                              "Other"};
  return titles.at(static_cast<std::size_t>(heading));
}

} // namespace

struct Flags::Parser {
  CLI::App app{"", "codb"};
};

Flags::Flags(std::string_view command) : command_(command), parser_(std::make_unique<Parser>()) {
  parser_->app.allow_extras(); // the operands: CLI11 would split a positional such as `[a,b]`
  parser_->app.set_help_flag();
}

Flags::~Flags() = default;

void Flags::action(const std::string& names, const std::string& help,
                   const std::function<void()>& act) {
  parser_->app.add_flag_callback(names, act, help)
      ->trigger_on_parse()
      ->disable_flag_override()
      ->group(title_of(present_heading()));
}

void Flags::value(const std::string& names, const std::string& value_name, const std::string& help,
                  const Take& take) {
  const std::string name = long_name_among(names);
  const auto take_named = [=](const std::string& text) { take(name, text); };
  parser_->app.add_option_function<std::string>(names, take_named, help)
      ->trigger_on_parse()
      ->type_name(value_name)
      ->group(title_of(present_heading()));
}

void Flags::inputs(const std::string& names, const std::string& value_name, const std::string& help,
                   std::vector<InputArgument>& target) {
  inputs_ = &target;
  value(names, value_name, help, [this](auto&, auto& text) {
    take_operands_so_far();
    inputs_->push_back({text, true});
  });
}

bool Flags::takes_value(const std::string& argument) const {
  const CLI::Option* option = parser_->app.get_option_no_throw(argument);
  return option != nullptr && option->get_items_expected_min() > 0;
}

std::string Flags::help() const {
  CLI::Formatter formatter;
  formatter.column_width(27);
  return formatter.make_groups(&parser_->app, CLI::AppFormatMode::Normal);
}

void Flags::parse(std::vector<std::string> arguments) {
  const auto dashes = std::ranges::find(arguments, "--");
  if (dashes != arguments.end()) after_dashes_.assign(dashes + 1, arguments.end());
  arguments.erase(dashes, arguments.end());
  for (std::size_t at = 0; at < arguments.size(); at += takes_value(arguments[at]) ? 2U : 1U) {
    // CLI11 would take the next argument for the value, and that may be an input.
    if (!arguments[at].starts_with("--") || !arguments[at].ends_with('=')) continue;
    const std::string name = arguments[at].substr(0, arguments[at].size() - 1);
    refuse_if(takes_value(name), name + ": expected a value after '=', found nothing");
  }
  std::ranges::reverse(arguments);
  try {
    parser_->app.parse(std::move(arguments));
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
}

void Flags::take_operands() {
  take_operands_so_far();
  for (const std::string& operand : after_dashes_) inputs_->push_back({operand});
}

void Flags::take_operands_so_far() {
  const std::vector<std::string> operands = parser_->app.remaining();
  for (; operands_taken_ < operands.size(); ++operands_taken_) {
    const std::string& operand = operands[operands_taken_];
    if (operand.size() > 1 && operand.front() == '-') {
      throw UsageError(
          join(command_, " has no option ", quote(operand), "; see 'codb ", command_, " --help'"));
    }
    inputs_->push_back({operand});
  }
}

} // namespace codb
