#include "read/source/loader.hpp"

namespace codb {

std::unique_ptr<Source> Loader::open(const std::filesystem::path& /*path*/) const {
  throw Failure(Code::unreadable_input, "cannot open it: no files are available");
}

std::unique_ptr<Source> Loader::open_standard_input() const {
  throw Failure(Code::unreadable_input, "cannot read it: no standard input is available");
}

std::filesystem::path Loader::identity_of(const std::filesystem::path& path) const {
  return path.lexically_normal();
}

Loader::FileKind Loader::kind_of(const std::filesystem::path& /*path*/) const {
  return FileKind::none;
}

std::unique_ptr<Source> RecordingLoader::open(const std::filesystem::path& path) const {
  std::unique_ptr<Source> source = ForwardingLoader::open(path);
  opened_.try_emplace(identity_of(path), path);
  return source;
}

} // namespace codb
