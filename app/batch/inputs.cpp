#include "app/batch/inputs.hpp"

#include "app/output/exit_status.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace codb {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 7> term_file_endings{".lam", ".terms", ".term", ".tm",
                                                            ".blc", ".json",  ".jsonl"};

/// Other tools use these endings too, so they count only in a folder that has none of those above.
constexpr std::array<std::string_view, 2> lesser_endings{".blc8", ".lc"};

} // namespace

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
    } else if (!is_hidden &&
               (endings.empty() || std::ranges::count(endings, ending_of(path)) > 0)) {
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
                             const std::string& out_dir) {
  const InputArgument& argument = arguments[place];
  if (argument.is_text) {
    const auto texts_among = [](std::span<const InputArgument> some) {
      return std::ranges::count(some, true, &InputArgument::is_text);
    };
    const auto ordinal = texts_among(arguments.first(place + 1));
    return {{Input::Kind::text,
             texts_among(arguments) == 1 ? "<-e>" : join("<-e ", ordinal, '>'),
             argument.value,
             {}}};
  }
  if (argument.value == "-") return {{Input::Kind::standard_input, "<stdin>", "", {}}};
  if (is_folder(argument)) {
    std::vector<Input> files = files_below(argument.value, out_dir, term_file_endings);
    if (files.empty()) files = files_below(argument.value, out_dir, lesser_endings);
    return files;
  }
  return {{Input::Kind::file, argument.value, "", fs::path(argument.value).filename()}};
}

std::vector<Input> all_inputs(std::span<const InputArgument> arguments,
                              const std::string& out_dir) {
  if (arguments.empty()) return {{Input::Kind::standard_input, "<stdin>", "", {}}};
  std::vector<Input> all;
  for (std::size_t place = 0; place < arguments.size(); ++place) {
    const std::vector<Input> some = inputs_of(arguments, place, out_dir);
    if (some.empty()) {
      std::string endings;
      for (const std::string_view ending : term_file_endings) endings += join(' ', ending);
      for (const std::string_view ending : lesser_endings) endings += join(' ', ending);
      throw UsageError(join("the folder '", arguments[place].value,
                            "' has no file with one of the endings", endings));
    }
    all.insert(all.end(), some.begin(), some.end());
  }
  return all;
}

} // namespace codb
