#include "api/given_files.hpp"

namespace codb {

std::string plainly_utf8(std::string_view text) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  const bool may_be_utf16 = text.find('\0') != std::string_view::npos ||
                            text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF");
  const bool needs_mark = may_be_utf16 && !text.starts_with(mark);
  return std::string(needs_mark ? mark : "").append(text);
}

void GivenFiles::add(const std::string& name, std::string_view text) {
  texts_.insert_or_assign(identity_of(name), plainly_utf8(text));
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
