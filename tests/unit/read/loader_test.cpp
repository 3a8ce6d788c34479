#include "base/text.hpp"
#include "read/import.hpp"
#include "session/session.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

using TextsByPath = std::map<std::filesystem::path, std::string>;

class MemoryLoader final : public Loader {
public:
  explicit MemoryLoader(TextsByPath texts) : texts_(std::move(texts)) {}

  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) const override {
    const auto found = texts_.find(identity_of(path));
    if (found == texts_.end()) return Loader::open(path);
    ++opened_;
    return Source::of_text(path.string(), found->second, path);
  }
  [[nodiscard]] int opened() const { return opened_; }

private:
  TextsByPath texts_;
  mutable int opened_ = 0;
};

struct SessionInMemory {
  explicit SessionInMemory(TextsByPath texts) : loader(std::move(texts)) {}

  MemoryLoader loader;
  std::string faults;
  Session session{{}, {.loader = &loader, .report = [this](const Diagnostic& fault) {
                         faults += join(fault.location.file_and_line(), ' ', name_of(fault.code),
                                        ": ", fault.message.plain());
                       }}};
};

Input file_called(const std::string& path) { return {Input::Kind::file, path}; }

/// Gives one byte for each read.
class TrickleStream final : public ByteStream {
public:
  explicit TrickleStream(std::string_view bytes) : bytes_(bytes) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), 1);
    bytes_.remove_prefix(count);
    return count;
  }

private:
  std::string_view bytes_;
};

} // namespace

TEST_CASE("a loader's imports are relative to their file, and each is read once") {
  SessionInMemory memory({{"main", "import \"lib/a\"\nimport \"lib/b\"\nboth = k id"},
                          {"lib/a", "import \"../base\"\nk = \\x y. x"},
                          {"lib/b", "import \"./../base\""},
                          {"base", "id = \\x. x"}});
  CHECK(memory.session.load(file_called("main")) == Outcome::success);
  CHECK(memory.faults.empty());
  CHECK(memory.session.definitions().find("both")->is_closed);
  CHECK(memory.loader.opened() == 4);
  CHECK(memory.session.loaded_files().size() == 4);
}

TEST_CASE("a description imports through the loader") {
  SessionInMemory memory(
      {{"main", "import \"lib/nat\"\nimport \"lib/../lib/nat\"\nsort tm += add(tm, tm)"},
       {"lib/nat", "sort tm = zero"}});
  CHECK(memory.session.describe(file_called("main")) == Outcome::success);
  CHECK(memory.session.syntax().constructors().size() == 2);
  CHECK(memory.loader.opened() == 2);
}

TEST_CASE("terms and descriptions fail alike on what a loader cannot import") {
  TextsByPath deep;
  for (std::size_t file = 0; file <= Import::deepest + 1; ++file)
    deep[join(file)] = join("import \"", file + 1, '"');
  const std::vector<std::pair<TextsByPath, std::string>> cases{
      {{{"0", "import \"a\""}, {"a", "import \"b\""}, {"b", "\nimport \"x/../a\""}},
       "b:2 import-cycle: import cycle: a -> b -> a"},
      {{{"0", "import \"0\""}}, "0:1 import-cycle: import cycle: 0 -> 0"},
      {{{"0", "import \"a\""}},
       "0:1 import-failed: import of 'a': cannot open it: no files are available"},
      {deep, "100:1 size-limit: import depth limit of 100 files reached"},
  };
  for (const auto& [texts, fault] : cases) {
    SessionInMemory terms(texts);
    CHECK(terms.session.load(file_called("0")) != Outcome::success);
    CHECK(terms.faults == fault);
    SessionInMemory description(texts);
    CHECK(description.session.describe(file_called("0")) != Outcome::success);
    CHECK(description.faults == fault);
  }
}

TEST_CASE("the default loader has no files and no standard input") {
  std::vector<Code> codes;
  Session session({}, {.report = [&](const Diagnostic& fault) { codes.push_back(fault.code); }});
  CHECK(session.load(file_called(__FILE__)) == Outcome::bad_input);
  CHECK(session.load({Input::Kind::standard_input, "-"}) == Outcome::bad_input);
  CHECK(codes == std::vector(2, Code::unreadable_input));
}

TEST_CASE("a loader's stream may give its bytes in pieces of any size") {
  Source source("test", {}, std::make_unique<TrickleStream>("λx.\r\n x"));
  CHECK(source.whole_text() == "λx.\n x\n");
}

} // namespace codb::testing
