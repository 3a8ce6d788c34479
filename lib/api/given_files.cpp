#include "api/given_files.hpp"

namespace codb {

void GivenFiles::add(const std::string& name, std::string text) {
  texts_.insert_or_assign(identity_of(name), std::move(text));
}

std::unique_ptr<Source> GivenFiles::open(const std::filesystem::path& path) const {
  const auto found = texts_.find(identity_of(path));
  if (found == texts_.end())
    throw Failure(Code::unreadable_input, "cannot open it: it is not among the given files");
  return Source::of_text(path.string(), found->second, path);
}

Loader::FileKind GivenFiles::kind_of(const std::filesystem::path& path) const {
  return texts_.contains(identity_of(path)) ? FileKind::regular : FileKind::none;
}

} // namespace codb
