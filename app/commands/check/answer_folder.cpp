#include "app/commands/check/answer_folder.hpp"

#include "app/batch/file_system.hpp"
#include "base/text.hpp"
#include "command/exit_status.hpp"

#include <set>
#include <sys/stat.h>

namespace codb {
namespace {

/// Of the folder's entry itself, and not of what a link leads to.
std::optional<struct stat> facts_of_entry(const std::string& path) {
  struct stat facts {};
  return lstat(path.c_str(), &facts) == 0 ? std::optional(facts) : std::nullopt;
}

/// Like `identity_of`, but a link is not the file that it leads to.
std::filesystem::path identity_of_entry(const std::filesystem::path& path) {
  return file_system().identity_of(path.has_parent_path() ? path.parent_path() : ".") /
         path.filename();
}

std::string refusal_of_file(const std::string& what) {
  return join("this answer is not read, since it is ", what,
              "; an answer is one regular file of its own");
}

} // namespace

AnswerFolder::AnswerFolder(const std::string& folder,
                           std::span<const std::filesystem::path> own_files,
                           std::span<const std::string> endings)
    : folder_(file_system().identity_of(folder)) {
  refuse_if(!is_folder({folder}), join("--each: '", folder, "' is not a folder"));
  std::set<std::filesystem::path> own;
  for (const std::filesystem::path& file : own_files)
    own.insert({identity_of_entry(file), file_system().identity_of(file)});
  const std::vector<std::string_view> wanted(endings.begin(), endings.end());
  for (Input& file : files_below(folder, "", wanted)) {
    const std::optional<struct stat> facts = facts_of_entry(file.name);
    const bool is_regular = facts && S_ISREG(facts->st_mode);
    // The files that a description imports are not among `own_files`, but they have been opened. A
    // link to one of them is still an answer, and will be refused.
    const bool is_in_use =
        is_regular && facts->st_nlink == 1 && file_system().has_opened(file.name);
    if (is_in_use || own.contains(identity_of_entry(file.name))) continue;
    if (is_regular && facts->st_nlink > 1)
      hard_links_.emplace(std::pair(facts->st_dev, facts->st_ino), file.name);
    answers_.push_back(std::move(file));
  }
  refuse_if(answers_.empty(), join("--each: the folder '", folder, "' has no file to mark"));
}

std::optional<std::string> AnswerFolder::refusal_of(const Input& answer) const {
  const std::optional<struct stat> facts = facts_of_entry(answer.name);
  if (!facts) return std::nullopt; // the reader says why it cannot be opened
  if (S_ISLNK(facts->st_mode)) return refusal_of_symbolic_link(answer);
  if (!S_ISREG(facts->st_mode))
    return refusal_of_file(S_ISFIFO(facts->st_mode) ? "a pipe" : "a device or a socket");
  if (facts->st_nlink <= 1) return std::nullopt;
  // Nothing tells which name of a file came first, so none of them can have the marks.
  const auto [first, end] = hard_links_.equal_range({facts->st_dev, facts->st_ino});
  const auto other =
      std::find_if(first, end, [&](const auto& link) { return link.second != answer.name; });
  return refusal_of_file(
      other == end ? "a hard link to a file that is hidden, the run's own or outside the folder"
                   : join("a hard link, and one file with the answer '", other->second, '\''));
}

std::string AnswerFolder::refusal_of_symbolic_link(const Input& answer) const {
  const std::filesystem::path target =
      file_system().identity_of(answer.name).lexically_relative(folder_);
  if (target.empty() || *target.begin() == "..")
    return refusal_of_file("a symbolic link that leads out of the folder");
  if (target == answer.relative_path) return refusal_of_file("a symbolic link that leads nowhere");
  return refusal_of_file(join("a symbolic link to '", target.string(), "' in the folder"));
}

} // namespace codb
