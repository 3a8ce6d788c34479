#include "api/given_options.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace codb {
namespace {

using Json = nlohmann::json;
using Value = GivenOptions::Value;

/// `--max-steps` for `max_steps`.
std::string flag_for(std::string key) {
  std::ranges::replace(key, '_', '-');
  return "--" + key;
}

/// `'max_steps'` for `--max-steps`.
std::string quoted_key(std::string flag) {
  std::ranges::replace(flag, '-', '_');
  return quote(printable(flag.substr(2)));
}

[[noreturn]] void refuse_value(const std::string& flag, std::string_view wanted) {
  throw UsageError(join("the option ", quoted_key(flag), " takes ", wanted));
}

std::string text_of_scalar(const std::string& flag, const Json& json) {
  if (json.is_number()) return json.dump();
  if (!json.is_string()) refuse_value(flag, "no such value");
  return json.get<std::string>();
}

Value value_of(const std::string& flag, const Json& json) {
  if (json.is_null()) return {};
  if (json.is_boolean()) return {.flag = json.get<bool>()};
  if (!json.is_array()) return {.texts = std::vector{text_of_scalar(flag, json)}};
  std::vector<std::string> texts;
  for (const Json& element : json) texts.push_back(text_of_scalar(flag, element));
  return {.texts = std::move(texts), .is_list = true};
}

std::map<std::string, std::string> files_of(const Json& json) {
  const auto is_text = [](const Json& file) { return file.is_string(); };
  if (json.is_null()) return {};
  if (!json.is_object() || !std::ranges::all_of(json, is_text))
    refuse_value("--files", "an object with the text of each file, by name");
  return json.get<std::map<std::string, std::string>>();
}

/// The options that one command has.
class Declarations final : public Options {
public:
  void action(const std::string& names, const std::string& /*help*/,
              const std::function<void()>& act) override {
    declared_[long_name_among(names)] = {.act = act};
  }
  void value(const std::string& names, const std::string& /*value_name*/,
             const std::string& /*help*/, const Take& take) override {
    declared_[long_name_among(names)] = {.take = take};
  }
  void values(const std::string& names, const std::string& /*value_name*/,
              const std::string& /*help*/, const Take& take) override {
    declared_[long_name_among(names)] = {.take = take, .takes_list = true};
  }

  [[nodiscard]] bool has(const std::string& flag) const { return declared_.contains(flag); }

  void set(const std::string& flag, const Value& value) const {
    const Declaration& option = declared_.at(flag);
    if (value.texts) {
      if (!option.take) refuse_value(flag, "true or false");
      if (value.is_list && !option.takes_list) refuse_value(flag, "one value, and not a list");
      for (const std::string& text : *value.texts) option.take(flag, text);
    } else if (value.flag) {
      if (!option.act) refuse_value(flag, "a string or a number");
      const std::string chosen = *value.flag ? flag : "--no-" + flag.substr(2);
      if (has(chosen)) declared_.at(chosen).act();
    }
  }

private:
  struct Declaration {
    std::function<void()> act{};
    Take take{};
    bool takes_list = false;
  };

  std::map<std::string, Declaration> declared_;
};

/// The file that a value of `syntax` stands for: one of the given ones, or else its own text.
std::string description_file(const std::string& value, GivenFiles& files) {
  if (files.kind_of(value) == Loader::FileKind::regular) return value;
  refuse_if(value.find_first_of(" \t\n\"") == std::string::npos && ending_of(value) == ".syn",
            join("the option 'syntax' takes the text of a description, or the name of one of "
                 "'files'; found ",
                 quote(printable(value))));
  files.add("<syntax>", value);
  return "<syntax>";
}

} // namespace

GivenOptions::GivenOptions(std::string_view json) {
  if (json.empty()) return;
  const Json object = Json::parse(json, nullptr, false);
  refuse_if(!object.is_object(), "the options must be a JSON object, in UTF-8");
  for (const auto& [key, value] : object.items()) {
    if (key == "files") files_ = files_of(value);
    else values_[flag_for(key)] = value_of(flag_for(key), value);
  }
}

void GivenOptions::apply(const GivenOptions& defaults, Command& command, GivenFiles& files) const {
  for (const GivenOptions* given : {&defaults, this}) {
    for (const auto& [name, text] : given->files_) files.add(name, text);
  }
  const std::string_view name = command.help().name;
  Declarations declared;
  command.declare(declared);
  // These two are for every command, and mean a little more than the flags do.
  declared.value("--syntax", "", "", [&](auto&, auto& text) {
    command.input.syntax_file = description_file(text, files);
  });
  command.style.json = true;
  declared.flag("--json", "", command.style.json);
  declared.action("--no-json", "", [&] { command.style.json = false; });

  for (const auto& [flag, value] : defaults.values_) {
    // A session's `to` is a form of terms, where that of `draw` is a format of pictures.
    const bool means_another_thing = name == "draw" && flag == "--to";
    if (declared.has(flag) && !values_.contains(flag) && !means_another_thing)
      declared.set(flag, value);
  }
  for (const auto& [flag, value] : values_) {
    if (!declared.has(flag)) throw UsageError(join(name, " has no option ", quoted_key(flag)));
    declared.set(flag, value);
  }
  refuse_if(command.style.to_packed_bits || command.input.from_packed_bits,
            "the form blc8 is not text; use the form blc");
}

} // namespace codb
