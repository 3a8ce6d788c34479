#include "app/batch/inputs.hpp"

#include "base/text.hpp"
#include "command/command.hpp"

#include <algorithm>

namespace codb {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 7> term_file_endings{".lam", ".terms", ".term", ".tm",
                                                            ".blc", ".json",  ".jsonl"};

/// Other tools use these endings too, so they count only in a folder that has none of those above.
constexpr std::array<std::string_view, 2> lesser_endings{".blc8", ".lc"};

/// In the order in which they are tried. None is empty.
std::vector<std::vector<std::string_view>> kinds_of_file(const FolderEndings& endings) {
  std::vector<std::vector<std::string_view>> kinds;
  if (!endings.of_form.empty()) kinds.push_back({endings.of_form});
  if (!endings.given.empty()) kinds.emplace_back(endings.given.begin(), endings.given.end());
  if (!endings.takes_usual) return kinds;
  kinds.emplace_back(term_file_endings.begin(), term_file_endings.end());
  kinds.emplace_back(lesser_endings.begin(), lesser_endings.end());
  return kinds;
}

/// An ending may have several dots, as `.uplc.expected` has.
bool has_one_of_endings(const fs::path& path, std::span<const std::string_view> endings) {
  const std::string name = in_lower_case(path.filename().string());
  return std::ranges::any_of(endings,
                             [&](std::string_view ending) { return name.ends_with(ending); });
}

} // namespace

FolderEndings folder_endings(const Operands& operands, const InputOptions& options) {
  if (!operands.endings.empty()) return {.given = operands.endings, .takes_usual = false};
  if (!options.from || !is_foreign(*options.from)) return {};
  return {.of_form = ending_of_form(*options.from, options.from_file)};
}

std::vector<Input> files_below(const fs::path& folder, const fs::path& out_dir,
                               std::span<const std::string_view> endings) {
  std::vector<Input> files;
  std::error_code error;
  std::error_code ignored;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    const bool is_hidden = path.filename().string().starts_with('.');
    if (entry->is_directory(ignored) && !(endings.empty() && entry->is_symlink(ignored))) {
      if (is_hidden || fs::equivalent(path, out_dir, ignored)) entry.disable_recursion_pending();
    } else if (!is_hidden && (endings.empty() || has_one_of_endings(path, endings))) {
      files.push_back(
          {Input::Kind::file, path.string(), "", path.lexically_relative(folder), true});
    }
  }
  if (error) throw UsageError(join("cannot list '", folder.string(), "': ", error.message()));
  std::ranges::sort(files, {}, &Input::name);
  return files;
}

bool is_folder(const InputArgument& argument) {
  std::error_code ignored;
  return !argument.is_text && argument.value != "-" && fs::is_directory(argument.value, ignored);
}

std::vector<Input> inputs_of(std::span<const InputArgument> arguments, std::size_t place,
                             const std::string& out_dir, const FolderEndings& endings) {
  const InputArgument& argument = arguments[place];
  if (argument.is_text) {
    const auto texts_among = [](std::span<const InputArgument> some) {
      return static_cast<std::size_t>(std::ranges::count(some, true, &InputArgument::is_text));
    };
    return {
        text_input(argument.value, texts_among(arguments.first(place)), texts_among(arguments))};
  }
  if (argument.value == "-") return {{Input::Kind::standard_input, "<stdin>", "", {}}};
  if (is_folder(argument)) {
    for (const std::vector<std::string_view>& kind : kinds_of_file(endings)) {
      std::vector<Input> files = files_below(argument.value, out_dir, kind);
      if (!files.empty()) return files;
    }
    return {};
  }
  return {{Input::Kind::file, argument.value, "", fs::path(argument.value).filename()}};
}

std::vector<Input> all_inputs(std::span<const InputArgument> arguments, const std::string& out_dir,
                              const FolderEndings& endings) {
  if (arguments.empty()) return {{Input::Kind::standard_input, "<stdin>", "", {}}};
  std::vector<Input> all;
  for (std::size_t place = 0; place < arguments.size(); ++place) {
    const std::vector<Input> some = inputs_of(arguments, place, out_dir, endings);
    if (some.empty()) {
      std::string tried;
      for (const std::vector<std::string_view>& kind : kinds_of_file(endings)) {
        for (const std::string_view ending : kind) tried += join(' ', ending);
      }
      throw UsageError(join("the folder '", arguments[place].value,
                            "' has no file with one of the endings", tried,
                            endings.given.empty() ? "; for another, use --ext" : ""));
    }
    all.insert(all.end(), some.begin(), some.end());
  }
  return all;
}

std::vector<Input> description_inputs(std::span<const InputArgument> arguments,
                                      std::span<const std::string_view> endings) {
  if (arguments.empty()) return all_inputs(arguments);
  std::string tried;
  for (const std::string_view ending : endings) tried += join(' ', ending);
  std::vector<Input> all;
  for (std::size_t place = 0; place < arguments.size(); ++place) {
    const InputArgument& argument = arguments[place];
    const std::vector<Input> some = is_folder(argument) ? files_below(argument.value, "", endings)
                                                        : inputs_of(arguments, place);
    refuse_if(some.empty(),
              join("the folder '", argument.value, "' has no file with one of the endings", tried));
    all.insert(all.end(), some.begin(), some.end());
  }
  refuse_if(std::ranges::count(all, Input::Kind::standard_input, &Input::kind) > 1,
            "standard input can be read only once");
  return all;
}

} // namespace codb
