#include "app/commands/diff/file_pairs.hpp"

#include "base/text.hpp"
#include "command/exit_status.hpp"

#include <map>

namespace codb {
namespace {

namespace fs = std::filesystem;

using PairsByPath = std::map<fs::path, InputPair>;

constexpr std::array<std::string_view, 1> hash_endings{".hash"};

/// Among codb's own forms, `--out-dir` changes a file's ending only to one of these, or from one.
bool has_ending_of_form(const fs::path& path) {
  constexpr std::array<std::string_view, 5> endings{".blc", ".blc8", ".json", ".jsonl", ".hash"};
  return std::ranges::count(endings, ending_of(path)) > 0;
}

/// Pairs `a.lam` with the `a.jsonl` that `--out-dir` would make of it, unless there are more such.
void pair_across_endings(PairsByPath& pairs, bool has_foreign_form) {
  std::map<fs::path, std::vector<fs::path>> lone_by_stem;
  for (const auto& [path, pair] : pairs) {
    if (!pair.left || !pair.right) lone_by_stem[fs::path(path).replace_extension()].push_back(path);
  }
  for (auto& [stem, paths] : lone_by_stem) {
    // A file of hashes is used only for want of terms.
    if (paths.size() > 2)
      std::erase_if(paths, [](const fs::path& path) { return ending_of(path) == hash_endings[0]; });
    if (paths.size() != 2 || (!has_foreign_form && std::ranges::none_of(paths, has_ending_of_form)))
      continue;
    InputPair& one = pairs.at(paths[0]);
    InputPair& other = pairs.at(paths[1]);
    if (one.left.has_value() == other.left.has_value()) continue;
    if (one.left) one.right = std::move(other.right);
    else one.left = std::move(other.left);
    pairs.erase(paths[1]);
  }
}

std::vector<InputPair> pair_folders(std::span<const InputArgument> arguments,
                                    const std::array<FolderEndings, 2>& endings) {
  PairsByPath by_path;
  std::array<bool, 2> has_terms{};
  for (const std::size_t side : {0U, 1U}) {
    // Results may have been stored inside the folder that they came from.
    const std::string& other = arguments[1 - side].value;
    std::vector<Input> files = inputs_of(arguments, side, other, endings.at(side));
    has_terms.at(side) = !files.empty();
    std::ranges::move(files_below(arguments[side].value, other, hash_endings),
                      std::back_inserter(files));
    for (const Input& file : files) {
      InputPair& pair = by_path[file.relative_path];
      (side == 0 ? pair.left : pair.right) = file;
    }
  }
  // In a folder that has term files, a `.hash` file may be anything. It counts only if the other
  // folder has terms to pair it with.
  const auto is_bystander = [&](const auto& entry) {
    const InputPair& pair = entry.second;
    return (!pair.left || (is_hash_file(*pair.left) && has_terms[0])) &&
           (!pair.right || (is_hash_file(*pair.right) && has_terms[1]));
  };
  pair_across_endings(by_path, !endings[0].of_form.empty() || !endings[1].of_form.empty());
  std::erase_if(by_path, is_bystander);
  refuse_if(by_path.empty(), "neither folder has a term file");
  std::vector<InputPair> pairs;
  for (auto& [path, pair] : by_path) pairs.push_back(std::move(pair));
  return pairs;
}

} // namespace

std::vector<InputPair> file_pairs(std::span<const InputArgument> arguments,
                                  const std::array<FolderEndings, 2>& endings) {
  const bool has_folders = is_folder(arguments[0]);
  if (has_folders != is_folder(arguments[1])) {
    const InputArgument& other = arguments[has_folders ? 1 : 0];
    std::error_code ignored;
    throw UsageError(other.is_text || other.value == "-" || fs::exists(other.value, ignored)
                         ? "diff compares two files or two folders, not one of each"
                         : join("there is no folder '", other.value, "'"));
  }
  if (has_folders) return pair_folders(arguments, endings);
  const Input left = inputs_of(arguments, 0).front();
  const Input right = inputs_of(arguments, 1).front();
  refuse_if(left.kind == Input::Kind::standard_input && right.kind == left.kind,
            "only one side of diff can be standard input");
  return {{left, right}};
}

} // namespace codb
