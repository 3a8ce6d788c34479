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

std::string negation_of(const std::string& flag) { return "--no-" + flag.substr(2); }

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

  /// One such as `--no-nodes` is given as `"nodes": false`.
  [[nodiscard]] bool has(const std::string& flag) const {
    return !flag.starts_with("--no-") &&
           (declared_.contains(flag) || declared_.contains(negation_of(flag)));
  }

  void set(const std::string& flag, const Value& value) const {
    const Declaration& option = declared_.at(declared_.contains(flag) ? flag : negation_of(flag));
    if (value.texts) {
      if (!option.take) refuse_value(flag, "true or false");
      if (value.is_list && !option.takes_list) refuse_value(flag, "one value, and not a list");
      for (const std::string& text : *value.texts) option.take(flag, text);
    } else if (value.flag) {
      if (!option.act) refuse_value(flag, "a string or a number");
      const auto chosen = declared_.find(*value.flag ? flag : negation_of(flag));
      if (chosen != declared_.end()) chosen->second.act();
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
    refuse_if(key.find('-') != std::string::npos,
              join("an option is spelt with '_' and no '-'; found ", quote(printable(key))));
    if (key == "files") {
      files_ = files_of(value);
      drops_files_ = value.is_null();
    } else {
      values_[flag_for(key)] = value_of(flag_for(key), value);
    }
  }
}

bool GivenOptions::is_on(const std::string& flag) const {
  const auto found = values_.find(flag);
  return found != values_.end() && found->second.flag == true;
}

bool GivenOptions::wants_records(const GivenOptions& defaults) const {
  const std::map<std::string, Value>& chosen =
      (values_.contains("--json") ? *this : defaults).values_;
  const auto found = chosen.find("--json");
  return found == chosen.end() || found->second.flag.value_or(true);
}

bool GivenOptions::keeps(const std::string& flag, std::string_view command) const {
  // The `to` of `draw` is a format of pictures, and only its graph of steps reduces anything.
  if (command == "draw" && (flag == "--to" || (flag == "--eta" && !is_on("--steps")))) return false;
  const auto own = values_.find(flag);
  return own == values_.end() || (flag == "--load" && own->second.texts);
}

void GivenOptions::apply(const GivenOptions& defaults, Command& command, GivenFiles& files) const {
  if (!drops_files_) {
    for (const auto& [name, text] : defaults.files_) files.add(name, text);
  }
  for (const auto& [name, text] : files_) files.add(name, text);

  const std::string_view name = command.help().name;
  Declarations declared;
  command.declare(declared);
  // These two are for every command, and mean a little more than the flags do.
  declared.value("--syntax", "", "", [&](auto&, auto& text) {
    command.input.syntax_file = description_file(text, files);
  });
  declared.action("--json", "", [] {});
  command.style.json = wants_records(defaults);
  // A session's definitions are read alike for every command, even one that has no `--load`.
  Declarations for_reading;
  command.input.declare(for_reading);

  for (const auto& [flag, value] : defaults.values_) {
    if (!keeps(flag, name)) continue;
    if (declared.has(flag)) declared.set(flag, value);
    else if (for_reading.has(flag)) for_reading.set(flag, value);
  }
  for (const auto& [flag, value] : values_) {
    if (!declared.has(flag)) throw UsageError(join(name, " has no option ", quoted_key(flag)));
    declared.set(flag, value);
  }
  // Its no would otherwise be taken for one up to eta.
  refuse_if(name == "unify" && defaults.is_on("--eta") && !values_.contains("--up-to"),
            "unify does not use the session's 'eta'; give it 'up_to', as alpha, beta or eta");
  refuse_if(command.style.to_packed_bits || command.input.from_packed_bits,
            "the form blc8 is not text; use the form blc");
}

} // namespace codb
