#pragma once

#include "language/inference.hpp"
#include "read/source/loader.hpp"

namespace codb {

namespace notation {
class Table;
} // namespace notation

/// A file of sorts and rules, with all that it imports.
struct Description {
  Syntax syntax;
  std::vector<Rule> rules;
  std::vector<Location> rule_locations;
  /// `syntax` with a constructor for each judgement, for inference rules and goals. It is separate
  /// so that in plain terms a judgement's name is still free for a variable.
  Syntax with_judgements;
  std::vector<Inference> inferences;
  std::vector<Property> properties;
  std::vector<Location> property_locations;
  std::shared_ptr<const notation::Table> notations; ///< null if it declares none
  std::string strategy = "auto";                    ///< the name of what `auto` means
  std::vector<Diagnostic> warnings;
};

/// A failure that carries its own location, since its Source is gone by the time that it is shown.
class ImportedError : public Failure {
public:
  ImportedError(const Failure& failure, Location location)
      : Failure(failure), location_(std::make_shared<Location>(std::move(location))) {}

  [[nodiscard]] const Location& location() const { return *location_; }

private:
  std::shared_ptr<const Location> location_; ///< shared, so that a copy cannot throw
};

/// Throws SyntaxError or ImportedError at the first fault. Whether a left side is a pattern is not
/// checked here.
[[nodiscard]] Description read_description(Source& source, const Loader& loader, bool keeps_names);

/// Reads only the notations of a file and its imports, for text that another program reads or
/// writes. They are for the syntax of `description`, or if that is null the lambda calculus.
[[nodiscard]] std::shared_ptr<const notation::Table>
read_foreign_notations(Source& source, const Loader& loader, const Description* description);

} // namespace codb
