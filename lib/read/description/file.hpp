#pragma once

#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"

namespace codb {

/// One file of a description. All its text is kept, since each pass jumps to its own declarations.
struct DescriptionFile {
  DescriptionFile(Source& text, const ReadOptions& options)
      : source(text), input(text, options), builder(text, options, no_definitions) {}

  [[nodiscard]] Diagnostic warning_at(Code code, Span span, Message message) const {
    return Diagnostic::warning(code, source.locate(span), std::move(message));
  }

  Source& source;
  Definitions no_definitions;
  Scanner input;
  Builder builder;
};

} // namespace codb
