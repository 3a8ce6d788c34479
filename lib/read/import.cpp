#include "read/import.hpp"

#include "base/text.hpp"
#include "read/json/string_literal.hpp"

namespace codb {

Import::Import(const Loader& loader, const Source& importer, Span literal, const Import* outer)
    : loader_(loader), importer_(importer), outer_(outer),
      path_(importer.path().parent_path() /
            string_in(literal.offset, importer.text(literal.offset, literal.length))) {
  loader.admit(path_);
  identity_ = loader.identity_of(path_);
}

std::unique_ptr<Source> Import::open() const {
  std::string cycle = identity_.filename().string();
  std::size_t depth = 0;
  for (const Import* link = this; link != nullptr; link = link->outer_, ++depth) {
    const std::filesystem::path importer = link->outer_ != nullptr
                                               ? link->outer_->identity_
                                               : loader_.identity_of(link->importer_.path());
    cycle = join(importer.filename().string(), " -> ", cycle);
    if (importer == identity_) throw Failure(Code::import_cycle, "import cycle: " + cycle);
  }
  if (depth > deepest)
    throw Failure(Code::size_limit, join("import depth limit of ", deepest, " files reached"));
  try {
    return loader_.open(path_);
  } catch (const Failure& cause) {
    throw failure(cause);
  }
}

Failure Import::failure(const Failure& cause) const {
  return {cause.status() == Status::error ? Code::import_failed : cause.code(),
          join("import of '", path_.string(), "': ", cause.message())};
}

} // namespace codb
