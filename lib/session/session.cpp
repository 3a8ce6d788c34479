#include "session/session.hpp"

#include "base/text.hpp"
#include "read/notation/built_in.hpp"
#include "reason/confluence/confluence.hpp"
#include "reduce/rule_race.hpp"
#include "reduce/rules/rule_checker.hpp"
#include "session/prelude.hpp"

#include <algorithm>

namespace codb {

Session::Session(const Settings& settings, Client client)
    : settings_(settings), client_(std::move(client)), memory_(client_.find_container_limit) {}

void Session::report(const Diagnostic& diagnostic) const {
  if (client_.report) client_.report(diagnostic);
}

void Session::hint_once(std::string_view hint) const {
  if (client_.hint && !has_hinted_.exchange(true)) client_.hint(description_name_, hint);
}

Outcome Session::stop_at(const Location& location, const Failure& failure) const {
  report(Diagnostic::error(location, failure));
  return outcome_of(failure.status());
}

Outcome Session::with_source(const Input& input,
                             const std::function<Outcome(Source&)>& read) const {
  std::unique_ptr<Source> source;
  try {
    source = input.open(*client_.loader);
    return read(*source);
  } catch (const SyntaxError& error) {
    return stop_at(source->locate(error.span()), error);
  } catch (const ImportedError& error) {
    return stop_at(error.location(), error);
  } catch (const Failure& failure) {
    return stop_at(Location::of_input(input.name), failure);
  }
}

Outcome Session::describe(const Input& description) {
  description_name_ = description.name;
  uniqueness_.reset();
  confluence_.clear();
  has_hinted_ = false;
  built_in_notations_.clear();
  foreign_notations_ = {};
  return with_source(description, [&](Source& source) {
    description_.emplace(read_description(source, loader(), named_options().keeps_names));
    for (const Diagnostic& warning : description_->warnings) report(warning);
    return check_patterns();
  });
}

Outcome Session::check_patterns() const {
  RuleChecker checker;
  for (std::size_t at = 0; at < description_->rules.size(); ++at) {
    const Rule& rule = description_->rules[at];
    const Location& location = description_->rule_locations[at];
    try {
      if (const Rule* earlier = checker.add(rule)) {
        report(Diagnostic::warning(Code::shadowed_rule, location,
                                   join("the rule ", quote(rule.name),
                                        " never applies: ", quote(earlier->name),
                                        " comes first, and matches all that it does")));
      }
    } catch (const Failure& failure) {
      return stop_at(location, failure);
    }
  }
  return Outcome::success;
}

Outcome Session::load(const Input& input, Definitions& into) {
  return with_source(input, [&](Source& source) {
    if (input.kind == Input::Kind::file)
      loaded_files_.try_emplace(loader().identity_of(input.name), input.name);
    return read_definitions(source, into, false);
  });
}

Outcome Session::set_notations(const Input& notations, NotationsFor side) {
  return with_source(notations, [&](Source& source) {
    foreign_notations_.at(static_cast<std::size_t>(side)) =
        read_foreign_notations(source, loader(), description_ ? &*description_ : nullptr);
    return Outcome::success;
  });
}

const notation::Table* Session::notations_of(Form form, NotationsFor side) const {
  if (form == Form::notation) return foreign_notations_.at(static_cast<std::size_t>(side)).get();
  if (!is_foreign(form)) {
    const bool wants_prefix_form =
        side == NotationsFor::results && style().is_form_given && style().to == Form::named;
    return has_names(form) && description_ && !wants_prefix_form ? description_->notations.get()
                                                                 : nullptr;
  }
  const std::lock_guard lock(built_in_notations_mutex_);
  std::shared_ptr<const notation::Table>& table =
      built_in_notations_[{form, style().indices, settings_.needs.has_goals}];
  if (!table) table = built_in_notations(syntax(), form, style().indices);
  return table.get();
}

void Session::load_prelude() {
  const auto load_built_in = [&](std::string_view text) {
    static_cast<void>(read_definitions(*Source::of_text("<prelude>", text), definitions_, true));
  };
  load_built_in(prelude_text);
  if (settings_.read.numerals == Numerals::scott) load_built_in(scott_prelude_text);
}

Outcome Session::read_definitions(Source& source, Definitions& into, bool is_built_in) {
  ReadOptions options = named_options();
  options.is_built_in = is_built_in;
  options.letters = options.letters && !is_built_in;
  options.closed = false; // it is the use of an open definition that is refused
  const RecordingLoader recording(client_.loader, loaded_files_);
  options.loader = &recording;
  Outcome outcome = Outcome::success;
  const auto reader = read_items(source, options, into);
  while (const std::optional<ParsedItem> item = reader->next()) {
    if (item->status == Status::ok && item->role != ParsedItem::Role::notice) continue;
    for (const Diagnostic& diagnostic : item->diagnostics) report(diagnostic);
    outcome = std::max(outcome, outcome_of(item->status));
  }
  return outcome;
}

Outcome Session::add_images(const Input& input) {
  return with_source(input, [&](Source& source) {
    std::vector<Diagnostic> warnings;
    read_images(source, named_options(), definitions_, images_, warnings);
    for (const Diagnostic& warning : warnings) report(warning);
    return Outcome::success;
  });
}

ReadOptions Session::named_options() const {
  const auto& [read, style, limits, needs] = settings_;
  ReadOptions options;
  options.syntax = &syntax();
  options.loader = client_.loader;
  options.notations = options.own_notations = notations_of(Form::named, NotationsFor::inputs);
  options.base = read.base;
  options.letters = read.letters;
  options.numerals = read.numerals.value_or(Numerals::church);
  options.closed = read.closed;
  options.warns_of_types = needs.warns_of_types;
  options.has_unknowns = needs.has_unknowns;
  options.joins_equations = needs.joins_equations;
  options.has_goals = needs.has_goals;
  options.keeps_names = style.keep_names || needs.keeps_names;
  return options;
}

ReadOptions Session::read_options(const std::filesystem::path& path) const {
  const ReadSettings& read = settings_.read;
  ReadOptions options = named_options();
  const std::string ending = ending_of(path);
  options.is_json = read.from_json || (!read.from && (ending == ".json" || ending == ".jsonl"));
  const bool has_bits = (ending == ".blc" || ending == ".blc8") && !description_;
  options.form = read.from.value_or(has_bits ? Form::blc : Form::named);
  options.notations = notations_of(options.form, NotationsFor::inputs);
  options.takes_any_name =
      !settings_.needs.writes_terms || is_foreign(style().to) || style().to == Form::hash;
  options.is_packed =
      read.from_packed_bits || (has_bits && ending == ".blc8" && !read.from && !read.from_json);
  options.lines = read.lines;
  options.reads_failures = true;
  options.wants_glossary = style().fold;
  options.wants_names_used = settings_.needs.folds_as_written;
  options.images = images_;
  return options;
}

WriteOptions Session::write_options() const {
  const Form form = style().to;
  return {.form = form,
          .base = settings_.read.base,
          .unicode = style().unicode,
          .keeps_names = style().keep_names && (has_names(form) || form == Form::adbmal),
          .max_output = limits().max_output,
          .notations = notations_of(form, NotationsFor::results),
          .own_notations = notations_of(Form::named, NotationsFor::results)};
}

const Uniqueness& Session::uniqueness() const {
  const std::lock_guard lock(uniqueness_mutex_);
  if (!uniqueness_) uniqueness_ = prove_unique_normal_forms(description_->rules);
  return *uniqueness_;
}

Reduction Session::reduction(const ReductionSettings& settings) const {
  Reduction reduction = stepwise_reduction(settings);
  if (reduction.rules &&
      (reduction.strategy == Strategy::automatic || reduction.strategy == Strategy::applicative)) {
    reduction.has_unique_normal_forms = uniqueness().is_proved();
  }
  return reduction;
}

std::string_view Session::obstacle_to_lazy(const Reduction& reduction) const {
  const bool is_kept_from_it = reduction.rules && reduction.strategy == Strategy::automatic &&
                               !reduction.has_unique_normal_forms;
  return is_kept_from_it ? std::string_view(uniqueness().obstacle) : "";
}

bool Session::proves_confluence(Work work) const {
  // Two ways to one normal form may leave its binders with different names.
  if (named_options().keeps_names && have_binders(description_->rules)) return false;
  const std::lock_guard lock(confluence_mutex_);
  if (const auto known = confluence_.find(work); known != confluence_.end()) return known->second;
  try {
    const bool is_proved = is_development_closed(description_->syntax, description_->rules, work);
    return confluence_[work] = is_proved;
  } catch (const Failure&) {
    check_budget(); // no other failure of the proof is a reason to end the job
    return false;
  }
}

Reduction Session::stepwise_reduction(const ReductionSettings& settings) const {
  Reduction reduction{settings.strategy, settings.eta, max_steps(), std::nullopt};
  if (description_) reduction.rules = description_->rules;
  if (description_ && settings.strategy == Strategy::automatic) {
    reduction.strategy = static_cast<Strategy>(
        std::ranges::find(strategy_names, description_->strategy) - strategy_names.begin());
  }
  return reduction;
}

} // namespace codb
