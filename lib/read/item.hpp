#pragma once

#include "language/chain.hpp"
#include "language/inference.hpp"
#include "read/options.hpp"
#include "read/source/source.hpp"

namespace codb {

/// One item of an input: a term, an assertion such as `a == b`, or a chain such as `a -> b ->> c`.
/// Its names are resolved and its definitions are linked in, so any thread can work on it alone.
struct ParsedItem {
  enum class Role : std::uint8_t {
    term,
    equality,
    inequality,
    chain,
    /// A definition, an import or the input itself, about which there is something to report.
    notice,
  };

  ParsedItem(); ///< not defaulted here, or an optional would first fill it with zeros
  // An item is moved several times on its way to a job, so these are compiled once, and in full.
  ParsedItem(const ParsedItem& other);
  ParsedItem(ParsedItem&& other) noexcept;
  ParsedItem& operator=(const ParsedItem& other);
  ParsedItem& operator=(ParsedItem&& other) noexcept;
  ~ParsedItem();

  Role role = Role::term;
  Location location;
  std::vector<Diagnostic> diagnostics;
  /// If it is not `ok`, the last of the diagnostics says why, and there are no terms.
  Status status = Status::ok;
  Code fault = Code::bad_input; ///< of that failure
  /// The free name that could not be given a place in the scope or a kind, if that is the failure.
  std::string faulty_name;

  Scope scope;
  bool is_declared = false; ///< the text gave the scope, as in `x, y |- x`
  bool is_plain = false;    ///< as a Fragment may be
  /// The term, or the sides of an assertion, then the term to substitute for each of `replaced`.
  DeBruijn terms;
  std::vector<Level> replaced;
  std::vector<Premise> premises; ///< if it is a goal for `derive`
  std::shared_ptr<const Chain> chain;
  std::shared_ptr<const Glossary> glossary; ///< the definitions in force, to fold results by
  std::shared_ptr<const NamesUsed> names_used;
  /// For a term that was stored as its hash. There are then no terms.
  std::string hash;
  bool is_stored_loop = false; ///< it is a stored result that says so; there are no terms
  Wording wording{};           ///< of an assertion, under `takes_inventory`

  [[nodiscard]] bool is_assertion() const {
    return role == Role::equality || role == Role::inequality || role == Role::chain;
  }
  [[nodiscard]] Failure failure() const { return {fault, diagnostics.back().message}; }
  void fail(Location where, const Failure& failure) {
    status = failure.status();
    fault = failure.code();
    diagnostics.push_back(Diagnostic::error(std::move(where), failure));
  }
};

/// A notice that a whole input could not be read.
[[nodiscard]] ParsedItem unreadable(const std::string& source, const Failure& failure);

struct Chunk;

/// Reads one source, an item at a time.
class ItemReader {
public:
  ItemReader() = default;
  ItemReader(const ItemReader&) = delete;
  ItemReader& operator=(const ItemReader&) = delete;
  virtual ~ItemReader() = default;

  /// Nothing at the end. A faulty item is still an item, and the next one is read after it.
  [[nodiscard]] std::optional<ParsedItem> next();

  /// The next chunk for another thread to read, if more text is at hand and likely to stand alone.
  /// `next` must not be called until every chunk has been rejoined.
  [[nodiscard]] std::unique_ptr<Chunk> cut();
  /// Takes back the oldest chunk, once that is read. True if its items are the next of the input;
  /// otherwise `next` will give those.
  [[nodiscard]] virtual bool rejoin(const Chunk&) { return false; }

protected:
  [[nodiscard]] virtual std::unique_ptr<Chunk> cut_chunk();
  /// Throws Failure if the source itself fails.
  [[nodiscard]] virtual std::optional<ParsedItem> read_item() = 0;
  [[nodiscard]] virtual const Source& source() const = 0;

private:
  bool has_failed_ = false;
};

/// What it reads of definitions goes into `definitions`. All three must outlive the reader.
[[nodiscard]] std::unique_ptr<ItemReader> read_items(Source& source, const ReadOptions& options,
                                                     Definitions& definitions);

/// The body of `definition` as an item, whose glossary is that of `folded_by`.
[[nodiscard]] ParsedItem item_for(const Definition& definition, const ReadOptions& options,
                                  Definitions& folded_by);

/// Adds `x := TERM; y := TERM`, as `subst` takes it, to `images`. Throws SyntaxError.
void read_images(Source& source, const ReadOptions& options, const Definitions& definitions,
                 std::vector<Definition>& images, std::vector<Diagnostic>& warnings);

} // namespace codb
