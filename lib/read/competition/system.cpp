#include "read/competition/system.hpp"

#include "base/text.hpp"
#include "read/competition/elaboration.hpp"

#include <algorithm>

namespace codb {
namespace {

bool has_ending(const Source& source, std::string_view ending) {
  return std::ranges::equal(source.path().extension().string(), ending, {}, [](char letter) {
    return static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  });
}

WrittenSystem parse_system(Source& source) {
  const std::string_view text = source.whole_text();
  if (opens_as_ari(text) || has_ending(source, ".ari")) return parse_ari(text);
  return declares_types(text) || has_ending(source, ".hrs") ? parse_hrs(text) : parse_trs(text);
}

} // namespace

bool is_competition_system(Source& source) {
  const std::string_view text = source.whole_text();
  if (opens_as_hrs(text) || opens_as_ari(text)) return true;
  // A description may have any name.
  const auto has = [&](std::string_view word) { return text.find(word) != std::string_view::npos; };
  return (has_ending(source, ".trs") || has_ending(source, ".hrs") || has_ending(source, ".ari")) &&
         (has("(sort") || !(has("sort") || has("import")));
}

void read_competition_system(Source& source, Description& description) {
  const WrittenSystem system = parse_system(source);
  if (system.unclosed_lambda) {
    description.warnings.push_back(
        Diagnostic::warning(Code::unclosed_bracket, source.locate({*system.unclosed_lambda}),
                            "no lambda here has its last ')', so each ends with its body"));
  }
  Signature signature(system, description.syntax);
  std::size_t count = 0;
  for (const WrittenSystem::Sides sides : system.rules) {
    description.rules.push_back(elaborate(system, sides, signature));
    description.rules.back().name = join('r', ++count);
    description.rule_locations.push_back(source.locate({system.parts[sides.left].offset}));
  }
}

} // namespace codb
