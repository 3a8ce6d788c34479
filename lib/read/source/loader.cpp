#include "read/source/loader.hpp"

namespace codb {

Loader& Loader::standard() {
  static Loader loader;
  return loader;
}

std::filesystem::path Loader::admit(const std::filesystem::path& path) { return identity_of(path); }

std::unique_ptr<Source> Loader::open(const std::filesystem::path& path) {
  return Source::of_file(path);
}

std::filesystem::path identity_of(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::path canonical = std::filesystem::weakly_canonical(path, ignored);
  return canonical.empty() ? path : canonical;
}

std::unique_ptr<Source> RecordingLoader::open(const std::filesystem::path& path) {
  std::unique_ptr<Source> source = Loader::open(path);
  opened_.try_emplace(identity_of(path), path);
  return source;
}

} // namespace codb
