#pragma once

#include <filesystem>
#include <functional>

namespace codb {

/// Where the prompt keeps the lines that were typed. Empty if there is no home folder.
[[nodiscard]] std::filesystem::path history_file();

/// Has `rewrite` make a new history from the old, and puts that in its place. Prompts take turns at
/// this, and one that is killed meanwhile leaves the old file whole. `rewrite` says if it
/// succeeded.
void update_history_file(const std::function<bool(const char* old, const char* fresh)>& rewrite);

} // namespace codb
