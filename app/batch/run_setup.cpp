#include "app/batch/run_setup.hpp"

#include "app/batch/inputs.hpp"
#include "app/output/terminal.hpp"
#include "app/prelude.hpp"
#include "base/cgroup.hpp"
#include "base/shared_memory.hpp"
#include "base/text.hpp"
#include "reduce/stepwise/rule_checker.hpp"

#include <algorithm>

namespace codb {
namespace {

[[noreturn]] void stop_at(const Location& location, const Failure& failure) {
  show({Severity::error, location, failure.what()});
  throw UsageError("", outcome_of(failure.status()));
}

/// Opens a source for `read`, and ends the run at any fault in it.
void with_source(const std::string& name, auto open, auto read) {
  std::unique_ptr<Source> source;
  try {
    source = open();
    read(*source);
  } catch (const SyntaxError& error) {
    stop_at(source->locate(error.offset()), error);
  } catch (const ImportedError& error) {
    stop_at(error.location(), error);
  } catch (const Failure& failure) {
    stop_at(unreadable(name, failure).location, failure);
  }
}

void with_file(const std::string& file, auto read) {
  with_source(
      file, [&] { return Source::of_file(file); }, read);
}

/// Ends the run at a left side that is not a pattern.
void check_patterns(const Description& description) {
  RuleChecker checker;
  for (std::size_t at = 0; at < description.rules.size(); ++at) {
    const Rule& rule = description.rules[at];
    try {
      if (const Rule* earlier = checker.add(rule)) {
        show({Severity::warning, description.rule_locations[at],
              join("the rule ", quote(rule.name), " never applies: ", quote(earlier->name),
                   " comes first, and matches all that it does")});
      }
    } catch (const Failure& failure) {
      stop_at(description.rule_locations[at], failure);
    }
  }
}

} // namespace

void with_text(const std::string& name, const std::string& text,
               const std::function<void(Source&)>& read) {
  with_source(
      name, [&] { return Source::of_text(name, text); }, read);
}

RunSetup::RunSetup(const InputOptions& input, const StyleOptions& style, const LimitOptions& limits)
    : input_(input), style_(style), limits_(limits) {
  if (!limits_.is_max_memory_given) memory::keep_within([] { return cgroup_memory_limit(); });
  if (!input_.syntax_file.empty()) read_syntax();
  if (input_.prelude) load(*Source::of_text("<prelude>", prelude_text), definitions_, true);
  if (input_.prelude && input_.numerals == Numerals::scott)
    load(*Source::of_text("<prelude>", scott_prelude_text), definitions_, true);
  for (const std::string& file : input_.load_files) {
    with_file(file, [&](Source& source) {
      loaded_files_.try_emplace(identity_of(file), file);
      const Outcome outcome = load(source, definitions_);
      if (outcome != Outcome::success) throw UsageError("", outcome);
    });
  }
}

void RunSetup::read_syntax() {
  for (const std::string& file : input_.replaced_syntax_files) {
    if (file == input_.syntax_file) continue;
    Location whole_file;
    whole_file.source = file;
    show({Severity::warning, whole_file,
          join("this is not read, since only the last --syntax counts; to use both, write "
               "'import \"FILE\"' in ",
               quote(input_.syntax_file))});
  }
  with_file(input_.syntax_file, [&](Source& source) {
    const Description& read =
        description_.emplace(read_description(source, named_options().keeps_names));
    for (const Diagnostic& warning : read.warnings) show(warning);
    check_patterns(read);
  });
}

Outcome RunSetup::load(Source& source, Definitions& into, bool is_built_in) const {
  ReadOptions options = named_options();
  RecordingLoader loader(loaded_files_);
  options.loader = &loader;
  options.is_built_in = is_built_in;
  options.letters = options.letters && !is_built_in;
  options.closed = false; // it is the use of an open definition that --closed refuses
  Outcome outcome = Outcome::success;
  const auto reader = read_items(source, options, into);
  while (const std::optional<ParsedItem> item = reader->next()) {
    if (item->status == Status::ok && item->role != ParsedItem::Role::notice) continue;
    for (const Diagnostic& diagnostic : item->diagnostics) show(diagnostic);
    outcome = std::max(outcome, outcome_of(item->status));
  }
  return outcome;
}

ReadOptions RunSetup::named_options() const {
  ReadOptions options;
  options.syntax = &syntax();
  options.base = input_.base;
  options.numerals = input_.numerals.value_or(Numerals::church);
  options.letters = input_.letters;
  options.closed = input_.closed;
  options.warns_of_types = input_.warns_of_types;
  options.has_unknowns = input_.has_unknowns;
  options.joins_equations = input_.joins_equations;
  options.has_goals = input_.has_goals;
  options.keeps_names = style_.keep_names || input_.always_keeps_names;
  return options;
}

ReadOptions RunSetup::read_options(const std::filesystem::path& path) const {
  ReadOptions options = named_options();
  const std::string ending = ending_of(path);
  options.is_json = input_.from_json || (!input_.from && (ending == ".json" || ending == ".jsonl"));
  const bool has_bits = (ending == ".blc" || ending == ".blc8") && !description_;
  options.form = input_.from.value_or(has_bits ? Form::blc : Form::named);
  options.is_packed = input_.from_packed_bits ||
                      (has_bits && ending == ".blc8" && !input_.from && !input_.from_json);
  options.lines = input_.lines;
  options.reads_failures = true;
  options.wants_glossary = style_.fold;
  options.wants_names_used = input_.folds_as_written;
  options.images = images_;
  return options;
}

Reduction RunSetup::reduction(const ReductionOptions& options) const {
  Reduction reduction = stepwise_reduction(options);
  if (reduction.rules &&
      (reduction.strategy == Strategy::automatic || reduction.strategy == Strategy::applicative)) {
    if (!uniqueness_) uniqueness_ = prove_unique_normal_forms(*reduction.rules);
    reduction.has_unique_normal_forms = uniqueness_->is_proved();
  }
  return reduction;
}

std::string_view RunSetup::obstacle_to_lazy(const Reduction& reduction) const {
  if (!uniqueness_ || reduction.strategy != Strategy::automatic) return {};
  return uniqueness_->obstacle;
}

Reduction RunSetup::stepwise_reduction(const ReductionOptions& options) const {
  Reduction reduction{options.strategy, options.eta,
                      limits_.max_steps.value_or(limits_.default_steps.count), std::nullopt};
  if (description_) reduction.rules = description_->rules;
  if (description_ && options.strategy == Strategy::automatic) {
    reduction.strategy =
        static_cast<Strategy>(choice_of("strategy", description_->strategy, strategy_names));
  }
  return reduction;
}

WriteOptions RunSetup::write_options() const {
  return {.form = style_.to,
          .base = input_.base,
          .unicode = style_.unicode,
          .keeps_names = style_.keep_names && (has_names(style_.to) || style_.to == Form::adbmal),
          .max_output = limits_.max_output};
}

} // namespace codb
