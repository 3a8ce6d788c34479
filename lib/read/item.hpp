#pragma once

#include "language/chain.hpp"
#include "language/inference.hpp"
#include "read/options.hpp"
#include "read/source/source.hpp"

namespace codb {

/// One item of the input, ready for any thread to work on.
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

  Role role = Role::term;
  Location location;
  std::vector<Diagnostic> diagnostics;
  /// If it is not `ok`, the last of the diagnostics says why, and there are no terms.
  Status status = Status::ok;
  Code fault = Code::bad_input; ///< of that failure
  /// The free name that could not be given a place in the scope or a kind, if that is the failure.
  std::string faulty_name;

  Scope scope;
  bool is_declared = false;
  /// The term, or the sides of an assertion, then an image for each of `replaced`.
  DeBruijn terms;
  std::vector<Level> replaced;
  std::vector<Premise> premises; ///< if it is a goal
  std::shared_ptr<const Chain> chain;
  std::shared_ptr<const Glossary> glossary;
  std::shared_ptr<const NamesUsed> names_used;
  /// For a term that was stored as its hash. There are then no terms.
  std::string hash;
  bool is_stored_loop = false; ///< a golden result that says that its term loops; likewise
  Wording wording{};           ///< of an assertion, if an inventory is taken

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

struct Stretch;

/// Reads one source, an item at a time.
class ItemReader {
public:
  ItemReader() = default;
  ItemReader(const ItemReader&) = delete;
  ItemReader& operator=(const ItemReader&) = delete;
  virtual ~ItemReader() = default;

  /// Nothing at the end. A faulty item is still an item, and the next one is read after it.
  [[nodiscard]] std::optional<ParsedItem> next();

  /// The text that follows any stretches already cut, if it is at hand and likely to stand alone.
  /// `next` must then wait until each has been rejoined.
  [[nodiscard]] std::unique_ptr<Stretch> cut();
  /// Takes back the oldest stretch, once that is read. True if its items are the next of the input;
  /// otherwise `next` will give those.
  [[nodiscard]] virtual bool rejoin(const Stretch&) { return false; }

protected:
  [[nodiscard]] virtual std::unique_ptr<Stretch> cut_stretch();
  /// Throws Failure if the source itself fails.
  [[nodiscard]] virtual std::optional<ParsedItem> read_item() = 0;
  [[nodiscard]] virtual const Source& source() const = 0;

private:
  bool has_failed_ = false;
};

/// What it reads of definitions goes into `definitions`. All three must outlive the reader.
[[nodiscard]] std::unique_ptr<ItemReader> read_items(Source& source, const ReadOptions& options,
                                                     Definitions& definitions);

/// The term that `definition` stands for, as an item. It folds by the names of `folded_by`.
[[nodiscard]] ParsedItem item_for(const Definition& definition, const ReadOptions& options,
                                  Definitions& folded_by);

/// Adds `x := TERM; y := TERM`, as `subst` takes it, to `images`. Throws SyntaxError.
void read_images(Source& source, const ReadOptions& options, const Definitions& definitions,
                 std::vector<Definition>& images, std::vector<Diagnostic>& warnings);

} // namespace codb
