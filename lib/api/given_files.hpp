#pragma once

#include "read/source/loader.hpp"

#include <map>

namespace codb {

/// A caller's text is UTF-8, but the readers would take some for UTF-16, as they do with files.
/// This gives such a text UTF-8's byte-order mark.
[[nodiscard]] std::string plainly_utf8(std::string_view text);

/// The texts that stand in for files. Nothing else can be opened.
class GivenFiles final : public Loader {
public:
  void add(const std::string& name, std::string_view text);

  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) const override;
  [[nodiscard]] FileKind kind_of(const std::filesystem::path& path) const override;

private:
  std::map<std::filesystem::path, std::string> texts_; ///< by `identity_of`
};

} // namespace codb
