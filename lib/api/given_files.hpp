#pragma once

#include "read/source/loader.hpp"

#include <map>

namespace codb {

/// The texts that stand in for files. Nothing else can be opened.
class GivenFiles final : public Loader {
public:
  void add(const std::string& name, std::string text);

  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) const override;
  [[nodiscard]] FileKind kind_of(const std::filesystem::path& path) const override;

private:
  std::map<std::filesystem::path, std::string> texts_; ///< by `identity_of`
};

} // namespace codb
