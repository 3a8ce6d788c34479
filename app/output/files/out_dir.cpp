#include "app/output/files/out_dir.hpp"

#include "app/output/files/destination.hpp"
#include "base/text.hpp"
#include "command/exit_status.hpp"

#include <set>
#include <sys/stat.h>
#include <unistd.h>

namespace codb {
namespace {

namespace fs = std::filesystem;

/// Identifies a file, whatever links lead to it.
using FileIdentity = std::pair<dev_t, ino_t>;

std::optional<FileIdentity> inode_of(const fs::path& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0 || !S_ISREG(facts.st_mode)) return std::nullopt;
  return FileIdentity{facts.st_dev, facts.st_ino};
}

class InputFiles {
public:
  InputFiles(const InputOptions& options, std::span<const Input> inputs) {
    for (const Input& input : inputs) {
      if (input.kind == Input::Kind::file) add(input.name);
      if (input.kind == Input::Kind::standard_input) add_standard_input();
    }
    for (const std::string& file : options.load_files) add(file);
    add(options.syntax_file);
    if (options.from == Form::notation) add(options.from_file);
  }

  void refuse_to_overwrite(const fs::path& target) const {
    const auto identity = inode_of(target);
    if (identity && identities_.contains(*identity)) {
      throw UsageError(join("refusing to overwrite '", target.string(), "', which is an input"));
    }
  }

private:
  void add(const fs::path& path) {
    if (const auto identity = inode_of(path)) identities_.insert(*identity);
  }

  void add_standard_input() {
    struct stat facts {};
    if (fstat(STDIN_FILENO, &facts) == 0) identities_.emplace(facts.st_dev, facts.st_ino);
  }

  std::set<FileIdentity> identities_;
};

/// The same for two targets if links lead them to one file.
fs::path place_of(const fs::path& target) {
  const Destination destination(target);
  if (!destination.is_replaceable()) return target;
  std::error_code error;
  const fs::path place = fs::weakly_canonical(fs::absolute(destination.path, error), error);
  return error ? target : place;
}

} // namespace

void refuse_to_overwrite(const InputOptions& options, std::span<const Input> inputs,
                         const fs::path& target) {
  InputFiles(options, inputs).refuse_to_overwrite(target);
}

OutputFiles plan_output_files(const InputOptions& options, std::span<const Input> inputs,
                              const std::string& out_dir, const EndingFor& ending_for) {
  OutputFiles targets;
  if (out_dir.empty()) return targets;

  const InputFiles files(options, inputs);
  std::map<fs::path, const Input*> writers;
  for (const Input& input : inputs) {
    if (input.kind != Input::Kind::file) {
      throw UsageError(
          "--out-dir names its files after the inputs, so they must be files or folders");
    }
    fs::path target = fs::path(out_dir) / input.relative_path;
    target.replace_extension(ending_for(input.relative_path));
    files.refuse_to_overwrite(target);
    if (const auto [other, is_new] = writers.emplace(place_of(target), &input); !is_new) {
      throw UsageError(join("name clash: '", other->second->name, "' and '", input.name,
                            "' would both be written to '", target.string(), "'"));
    }
    targets.emplace(&input, std::move(target));
  }
  return targets;
}

} // namespace codb
