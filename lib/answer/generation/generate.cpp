#include "answer/generation/generate.hpp"

#include "base/text.hpp"
#include "reason/generate/filters.hpp"

namespace codb {
namespace {

/// `\a. (\b. b) a`, the least closed term with a redex.
constexpr std::uint32_t least_closed_redex = 5;

const Syntax& syntax_of_terms(const Session& session) {
  return session.description() != nullptr ? session.description()->syntax : Syntax::lambda();
}

} // namespace

Sort sort_to_generate(const Session& session, const std::string& name) {
  const Syntax& syntax = syntax_of_terms(session);
  const std::optional<Sort> sort =
      name.empty() ? static_cast<Sort>(syntax.sort_names().size() - 1) : syntax.find_sort(name);
  if (sort && !is_data(*sort)) return *sort;
  std::string known;
  for (const std::string& other :
       std::span(syntax.sort_names()).subspan(static_cast<std::size_t>(Sort::first_of_terms)))
    known += join(known.empty() ? "" : ", ", other);
  throw Failure(Code::unknown_name, join("there is no sort of terms called ", quote(name),
                                         "; expected one of ", shortened(known, 120)));
}

void favour_literals(TermGenerator& generator, const DeBruijn& terms,
                     std::span<const Premise> premises) {
  for (const Datum& literal : terms.data) generator.favour(literal);
  for (const Premise& premise : premises) {
    for (const Datum& literal : premise.left.literals) generator.favour(literal);
    for (const Datum& literal : premise.right.literals) generator.favour(literal);
  }
}

TermGenerator generator_for(const Session& session) {
  TermGenerator generator(syntax_of_terms(session));
  if (session.description() == nullptr) return generator;
  const auto favour = [&](const std::vector<Datum>& literals) {
    for (const Datum& literal : literals) generator.favour(literal);
  };
  for (const Rule& rule : session.description()->rules) {
    favour(rule.sides.data);
    for (const Condition& condition : rule.conditions) {
      favour(condition.left.literals);
      favour(condition.right.literals);
    }
  }
  for (const Inference& rule : session.inferences())
    favour_literals(generator, rule.terms, rule.premises);
  for (const Property& property : session.description()->properties) {
    favour_literals(generator, property.terms, property.premises);
    favour_literals(generator, property.terms, property.conclusion);
  }
  return generator;
}

Generation::Generation(const Session& session, GenerateSettings settings)
    : session_(session), settings_(std::move(settings)),
      kind_{{}, sort_to_generate(session, settings_.sort)},
      reduction_(session.stepwise_reduction({})),
      generators_([this] { return generator_for(session_); }),
      enumerators_([this] { return TermEnumerator(syntax_of_terms(session_), settings_.size); }) {
  if (settings_.typed && !session.syntax().is_lambda())
    throw Failure(Reason::bad_input, "simple types are for lambda terms; for a description's own, "
                                     "generate answers to its typing judgement");
  if (settings_.all) {
    count_ = enumerators_.lend([&](auto& terms) { return terms.count({}, kind_, settings_.size); });
    count_ = std::min(count_, settings_.count.value_or(UINT64_MAX));
    return;
  }
  count_ = settings_.count.value_or(GenerateSettings::usual_count);
  const auto least = generators_.lend([&](auto& terms) { return terms.least_size({}, kind_); });
  if (!least) {
    throw Failure(Reason::bad_input, join("the sort ", quote(session.syntax().name(kind_.result)),
                                          " has no closed term"));
  }
  least_size_ = settings_.normalising && session.syntax().is_lambda() ? least_closed_redex : *least;
  if (least_size_ > settings_.size) {
    throw Failure(Reason::bad_input,
                  join("no such term has at most ", counted(settings_.size, "node"),
                       "; the least has ", least_size_));
  }
}

bool Generation::passes(Store& store, Term term) const {
  if (settings_.typed && !has_simple_type(store, term)) return false;
  return !settings_.normalising || steps_to_result(store, term, reduction_).value_or(0) > 0;
}

Term Generation::random_term(Store& store, std::uint64_t number) const {
  Random random(settings_.seed, number);
  // The larger of two draws, since there are few small terms.
  const std::uint32_t one = random.below(settings_.size - least_size_ + 1);
  const std::uint32_t other = random.below(settings_.size - least_size_ + 1);
  const std::uint32_t size = least_size_ + (random.one_in(2) ? std::max(one, other) : one);
  const std::optional<Term> term = generators_.lend([&](TermGenerator& generator) {
    if (!settings_.typed && !settings_.normalising)
      return generator.random_term(store, random, {}, kind_, size);
    TermRequest request{session_.syntax(), kind_.result, least_size_, size,
                        [&](Term drawn) { return passes(store, drawn); }};
    if (auto found = random_term_that_passes(store, generator, random, request)) return found;
    request.size = settings_.size;
    return random_term_that_passes(store, generator, random, request);
  });
  if (!term) throw Failure(Reason::work_limit, "found no term with a redex and a normal form");
  return *term;
}

std::optional<Term> Generation::term(Job& job, std::uint64_t number) const {
  if (!settings_.all) return random_term(job.store(), number);
  const Term term = enumerators_.lend(
      [&](auto& terms) { return terms.term(job.store(), {}, kind_, settings_.size, number); });
  return passes(job.store(), term) ? std::optional(term) : std::nullopt;
}

std::optional<Question> NumberedQuestions::next(const std::function<void()>&) {
  if (asked_ == count_) return std::nullopt;
  std::optional<Question> question(std::in_place);
  question->input = &input_;
  question->item.location.source = input_.name;
  question->item.location.line = ++asked_;
  return question;
}

void write_generated(Reply& reply, const Generation& generation) {
  Job& job = reply.job();
  if (const auto term = generation.term(job, job.item().location.line - 1))
    write(reply, TermResult{*term});
}

} // namespace codb
