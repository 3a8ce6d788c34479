#pragma once

#include "language/inference.hpp"
#include "read/source/loader.hpp"

namespace codb {

/// A file of sorts and rules, with all that it imports.
struct Description {
  Syntax syntax;
  std::vector<Rule> rules;
  std::vector<Location> rule_locations;
  /// `syntax` with a constructor for each judgement, for inference rules and goals. It is separate
  /// so that in plain terms a judgement's name is still free for a variable.
  Syntax with_judgements;
  std::vector<Inference> inferences;
  std::string strategy = "auto"; ///< the name of what `auto` means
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

} // namespace codb
