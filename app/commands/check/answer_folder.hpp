#pragma once

#include "app/batch/inputs.hpp"

#include <map>
#include <sys/types.h>

namespace codb {

/// The files that are to be marked. It opens none of them.
class AnswerFolder {
public:
  /// All that is below `folder`, whatever its ending or its kind, so that no one's work is passed
  /// over in silence. Only hidden files and the run's `own_files` are left out, and those that lack
  /// all the `endings`, if the user has given any. Throws UsageError.
  AnswerFolder(const std::string& folder, std::span<const std::filesystem::path> own_files,
               std::span<const std::string> endings);

  [[nodiscard]] std::span<const Input> answers() const { return answers_; }
  /// Why the answer must not be read: it is a link, which may lead to someone else's work, or a
  /// pipe or a device, which may never end.
  [[nodiscard]] std::optional<std::string> refusal_of(const Input& answer) const;

private:
  [[nodiscard]] std::string refusal_of_symbolic_link(const Input& answer) const;

  std::filesystem::path folder_;
  std::vector<Input> answers_;
  std::multimap<std::pair<dev_t, ino_t>, std::string>
      hard_links_; ///< answers that have several names
};

} // namespace codb
