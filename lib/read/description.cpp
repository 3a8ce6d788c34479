#include "read/description.hpp"

#include "base/text.hpp"
#include "read/competition/system.hpp"
#include "read/description/inference_reader.hpp"
#include "read/description/outline.hpp"
#include "read/description/rule_reader.hpp"
#include "read/description/sorts.hpp"
#include "read/import.hpp"
#include "read/notation/declarations.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace codb {
namespace {

/// Reads all the files in several passes, so that declarations may come in any order: an outline of
/// where they stand, then constructors, rules, judgements, inference rules and properties.
class DescriptionReader {
public:
  DescriptionReader(ReadOptions& options, Description& result)
      : options_(options), result_(result) {}

  void run(Source& source) {
    const std::string strategy = outline(source, nullptr);
    if (!strategy.empty()) result_.strategy = strategy;
    if (sorts_.empty() && systems_.empty())
      throw SyntaxError(Code::unexpected_end, {0}, "expected at least one 'sort NAME = ...'");
    read_each(sorts_, read_constructors);
    for (DescriptionFile& file : files_) file.builder.forget_symbols();
    read_rules();

    result_.with_judgements = result_.syntax;
    result_.with_judgements.add_sort("judgement");
    read_each(judgements_, read_judgement);
    options_.syntax = &result_.with_judgements;
    for (DescriptionFile& file : files_) file.builder.forget_symbols();
    read_each(inferences_, read_inference);
    read_each(properties_, read_property);
    if (!notations_.empty())
      result_.notations = read_notations(&result_, notation::Dialect::described);
  }

  std::shared_ptr<const notation::Table> run_for_notations(Source& source,
                                                           const Description* description) {
    static_cast<void>(outline(source, nullptr));
    if (notations_.empty())
      throw SyntaxError(Code::unexpected_end, {0},
                        "expected at least one 'notation ... = \"...\"'");
    return read_notations(description, notation::Dialect::foreign);
  }

private:
  struct Place {
    DescriptionFile* file;
    Offset start;
  };
  using RuleNames = std::map<std::string, Place>;
  /// The rules of an HRS or ARI file, which wait for those that stand above its import.
  struct ImportedSystem {
    std::size_t rules_before;
    std::vector<Rule> rules;
    std::vector<Location> locations;
  };

  /// Gives the file's strategy: its own, or else that of the last import that has one. The
  /// recursion is as deep as the imports.
  std::string outline(Source& source, const Import* import) {
    DescriptionFile& file = files_.emplace_back(source, options_);
    if (is_competition_system(source)) {
      add_system(file);
      return {};
    }
    std::string own_strategy;
    std::string imported_strategy;

    within(file, [&] {
      for (const auto& [of, start, name] : read_outline(file)) {
        switch (of) {
        case Heading::Of::sort: declare_sort(file, name, result_.syntax); [[fallthrough]];
        case Heading::Of::extension: sorts_.push_back({&file, start}); break;
        case Heading::Of::rule:
          declare_name(file, name, rule_names_);
          rules_.push_back({&file, start});
          break;
        case Heading::Of::judgement: judgements_.push_back({&file, start}); break;
        case Heading::Of::inference:
          declare_name(file, name, inference_names_);
          inferences_.push_back({&file, start});
          break;
        case Heading::Of::property:
          declare_name(file, name, property_names_, "property");
          properties_.push_back({&file, start});
          break;
        case Heading::Of::notation: notations_.push_back({&file, start}); break;
        case Heading::Of::import: import_file(file, name, import, imported_strategy); break;
        case Heading::Of::strategy: set_strategy(file, name, own_strategy); break;
        }
      }
    });

    return own_strategy.empty() ? imported_strategy : own_strategy;
  }

  void add_system(const DescriptionFile& file) {
    within(file, [&] { read_competition_system(file.source, result_); });
    systems_.push_back({rules_.size(), std::exchange(result_.rules, {}),
                        std::exchange(result_.rule_locations, {})});
  }

  std::shared_ptr<const notation::Table> read_notations(const Description* description,
                                                        notation::Dialect dialect) {
    const Syntax& syntax = description != nullptr ? description->with_judgements : Syntax::lambda();
    NotationDeclarations declarations(
        syntax, description != nullptr ? std::optional(judgement_sort(syntax)) : std::nullopt);
    for (const Place& place : notations_) {
      place.file->input.rewind_to(place.start);
      within(*place.file, [&] { declarations.read(*place.file); });
    }
    return declarations.table(dialect);
  }

  void read_rules() {
    auto next = rules_.begin();
    for (ImportedSystem& system : systems_) {
      const auto first = std::exchange(next, rules_.begin() + std::ptrdiff_t(system.rules_before));
      read_each({first, next}, read_rule);
      std::ranges::move(system.rules, std::back_inserter(result_.rules));
      std::ranges::move(system.locations, std::back_inserter(result_.rule_locations));
    }
    read_each({next, rules_.end()}, read_rule);
  }

  /// Warns of a second rule with this name, since traces and derivations show only names.
  void declare_name(DescriptionFile& file, Span name, RuleNames& names,
                    std::string_view noun = "rule") {
    const std::string& spelling = file.builder.symbol(name).name;
    const auto [first, is_new] = names.try_emplace(spelling, Place{&file, name.offset});
    if (is_new) return;
    const Location earlier = first->second.file->source.locate_start(first->second.start);
    result_.warnings.push_back(
        file.warning_at(Code::duplicate_name, name,
                        join("duplicate ", noun, ' ', quote(spelling), ": the one at ",
                             earlier.file_and_line(), " has the same name; both are used")));
  }

  static void set_strategy(DescriptionFile& file, Span name, std::string& strategy) {
    constexpr std::array<std::string_view, 7> names{"auto", "lazy", "normal", "applicative",
                                                    "head", "name", "value"};
    if (!strategy.empty())
      throw SyntaxError(Code::duplicate_name, name, "duplicate strategy: a file has one");
    strategy = file.builder.symbol(name).name;
    if (std::ranges::find(names, strategy) != names.end()) return;
    throw SyntaxError(Code::unexpected_token, name,
                      "expected auto, lazy, normal, applicative, head, name or value "
                      "as the strategy, found " +
                          quote(strategy));
  }

  void import_file(const DescriptionFile& from, Span literal, const Import* outer,
                   std::string& strategy) {
    const Import import(*options_.loader, from.source, literal, outer);
    if (finished_.contains(import.identity())) return;
    try {
      imported_sources_.push_back(import.open());
    } catch (const Failure& failure) {
      throw SyntaxError(literal, failure);
    }
    try {
      const std::string imported = outline(*imported_sources_.back(), &import);
      if (!imported.empty()) strategy = imported;
    } catch (const ImportedError&) {
      throw;
    } catch (const Failure& failure) {
      throw SyntaxError(literal, import.failure(failure));
    }
    finished_.insert(import.identity());
  }

  void read_each(const std::vector<Place>& places, void (*read)(DescriptionFile&, Description&)) {
    for (const Place& place : places) {
      place.file->input.rewind_to(place.start);
      within(*place.file, [&] { read(*place.file, result_); });
    }
  }

  /// Runs `read`, and locates a fault in an imported file, whose Source the caller does not have.
  void within(const DescriptionFile& file, const std::function<void()>& read) const {
    try {
      read();
    } catch (const SyntaxError& error) {
      if (&file == &files_.front()) throw;
      throw ImportedError(error, file.source.locate(error.span()));
    }
  }

  ReadOptions& options_;
  Description& result_;
  std::vector<std::unique_ptr<Source>> imported_sources_;
  std::deque<DescriptionFile> files_;
  std::set<std::filesystem::path> finished_;
  std::vector<Place> sorts_;
  std::vector<Place> rules_;
  std::vector<Place> judgements_;
  std::vector<Place> inferences_;
  std::vector<Place> properties_;
  std::vector<Place> notations_;
  std::vector<ImportedSystem> systems_;
  RuleNames rule_names_;
  RuleNames inference_names_;
  RuleNames property_names_;
};

} // namespace

Description read_description(Source& source, const Loader& loader, bool keeps_names) {
  Description description;
  ReadOptions options;
  options.syntax = &description.syntax;
  options.loader = &loader;
  options.keeps_names = keeps_names;
  DescriptionReader(options, description).run(source);
  return description;
}

std::shared_ptr<const notation::Table> read_foreign_notations(Source& source, const Loader& loader,
                                                              const Description* description) {
  Description unused;
  ReadOptions options;
  options.syntax = &unused.syntax;
  options.loader = &loader;
  return DescriptionReader(options, unused).run_for_notations(source, description);
}

} // namespace codb
