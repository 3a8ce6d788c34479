#pragma once

#include "read/resolve/definitions.hpp"

#include <span>

namespace codb {

/// Terms that need nothing else, like a linked program: each definition that they use comes first,
/// once, however often it is used.
struct Linked {
  DeBruijn terms;
  std::vector<std::string> scope;
  /// The steps that are the fragment's own.
  std::size_t first_step = 0;
  std::size_t end_step = 0;
  /// The variables that the terms after those steps are images of.
  std::vector<Level> replaced;
};

/// A definition or an image mentions a name that the item's declared scope lacks.
class UndeclaredName : public Failure {
public:
  UndeclaredName(const std::string& name, const Message& message)
      : Failure(Code::undeclared_name, message), name_(std::make_shared<std::string>(name)) {}

  [[nodiscard]] const std::string& name() const { return *name_; }

private:
  std::shared_ptr<const std::string> name_; ///< shared, so that a copy cannot throw
};

/// With `is_declared`, the fragment's free names are the whole scope, in order; otherwise the scope
/// is every free name, in byte order. Each of `images` defines what is to replace a free variable.
/// Throws UndeclaredName.
[[nodiscard]] Linked link(Fragment&& fragment, bool is_declared,
                          std::span<const Definition> images);

} // namespace codb
