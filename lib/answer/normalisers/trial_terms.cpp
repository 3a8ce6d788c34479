#include "answer/normalisers/trial_terms.hpp"

#include "answer/read_back_check.hpp"
#include "reason/generate/filters.hpp"

namespace codb {
namespace {

constexpr std::uint32_t largest_small_term = 12;

} // namespace

TrialTerms::TrialTerms(Job& job, const Reduction& reduction, const GenerateSettings& settings,
                       std::uint64_t most_small)
    : job_(job), reduction_(reduction), settings_(settings),
      kind_{{}, sort_to_generate(job.session(), settings.sort)},
      generator_(generator_for(job.session())), enumerator_(job.syntax(), largest_small_term),
      small_left_(most_small) {}

/// A size is listed whole or not at all.
std::optional<Term> TrialTerms::next_small(Store& store) {
  for (; small_size_ <= std::min(settings_.size, largest_small_term); ++small_size_) {
    const std::uint64_t count = enumerator_.count({}, kind_, small_size_);
    if (count > small_left_) break;
    if (next_small_ < count) return enumerator_.term(store, {}, kind_, small_size_, next_small_++);
    small_left_ -= count;
    next_small_ = 0;
  }
  return std::nullopt;
}

std::optional<TrialTerm> TrialTerms::next(Store& store, double growth) {
  while (const std::optional<Term> term = next_small(store)) {
    if (auto trial = quick_trial_of(store, no_variables_, *term)) return trial;
  }
  const std::uint32_t least = generator_.least_size({}, kind_).value_or(UINT32_MAX);
  if (least > settings_.size) return std::nullopt;
  const std::uint32_t smallest = std::clamp(small_size_, least, settings_.size);
  const auto spread = static_cast<std::uint32_t>(growth * (settings_.size - smallest));
  Random random(settings_.seed, next_random_++);
  const std::uint32_t size = smallest + spread - random.below(spread / 2 + 1);

  // A term that is normal already tests little, but may be all that there is.
  std::uint32_t patience_for_redex = 20;
  const auto is_worth_trying = [&](Term term) {
    const std::optional<std::uint32_t> steps = steps_to_result(store, term, reduction_);
    return steps && (*steps > 0 || patience_for_redex == 0 || --patience_for_redex == 0);
  };
  const std::optional<Term> term = random_term_that_passes(
      store, generator_, random, {job_.syntax(), kind_.result, least, size, is_worth_trying});
  return term ? std::optional(trial_of(store, no_variables_, *term)) : std::nullopt;
}

TrialTerm TrialTerms::trial_of(Store& store, const Scope& scope, Term term) {
  Effort effort;
  const Term result = normalise(store, term, job_.with_cache(reduction_), effort);
  return {&scope, term, result, text_of(store, scope, term, options_for(job_.style().to))};
}

std::optional<TrialTerm> TrialTerms::quick_trial_of(Store& store, const Scope& scope, Term term) {
  if (!steps_to_result(store, term, reduction_)) return std::nullopt;
  return trial_of(store, scope, term);
}

std::string TrialTerms::named_term(Store& store, const TrialTerm& trial) {
  return text_of(store, *trial.scope, trial.term, options_for(Form::named));
}

std::string TrialTerms::named_result(Store& store, const TrialTerm& trial) {
  WriteOptions options = options_for(Form::named);
  options.keeps_names = false;
  return text_of(store, *trial.scope, trial.result, options);
}

WriteOptions TrialTerms::options_for(Form form) const {
  WriteOptions options = job_.session().write_options();
  if (std::exchange(options.form, form) != form) options.notations = options.own_notations;
  options.keeps_names = has_names(form);
  return options;
}

/// Binders reuse names wherever they can, as in `\a. (\b a. b) a`, since that is what brings out
/// capture.
std::string TrialTerms::text_of(Store& store, const Scope& scope, Term term,
                                const WriteOptions& options) {
  Output out;
  write_faithfully(store, out,
                   {.store = store,
                    .syntax = job_.syntax(),
                    .scope = scope,
                    .term = term,
                    .scope_is_inferred = has_names(options.form),
                    .reuses_names = true},
                   options);
  return std::string(out.view());
}

} // namespace codb
