#include "answer/terms/transform.hpp"

#include "answer/term_writer.hpp"
#include "base/text.hpp"
#include "term/substitution.hpp"

#include <map>

namespace codb {

namespace {

TermResult normalised(Job& job, Term term, const Reduction& reduction) {
  const Reduction own = job.will_reduce_by(reduction);
  return {normalise(job.store(), term, own, job.stats().efforts.emplace_back()),
          reduction.depth.has_value()};
}

} // namespace

TermResult normal_form(Job& job, const Reduction& reduction) {
  if (const std::optional<Term> normal = job.try_rewriting(reduction)) return {*normal};
  return normalised(job, job.terms_to_reduce(job.item(), reduction).front(), reduction);
}

void write_normal_form(Reply& reply, const Reduction& reduction) {
  Job& job = reply.job();
  if (reduction.rules) return write(reply, normal_form(job, reduction));
  const ParsedItem& item = job.item();
  const DeBruijn* normal = job.try_directly(item, reduction);
  if (normal != nullptr && !reduction.eta && write_plain_line(reply, *normal)) return;
  const Term term = to_co_de_bruijn(job.store(), normal != nullptr ? *normal : item.terms,
                                    static_cast<Width>(item.scope.size()))
                        .front();
  write(reply, normalised(job, term, reduction));
}

TermResult converted(Job& job) { return {job.term()}; }

TermResult substituted(Job& job) {
  const std::vector<Term> terms = job.terms_of(job.item());
  const Term term = terms.front();
  std::map<Level, Term> by_level;
  for (const Level level : job.item().replaced) by_level.emplace(level, terms[by_level.size() + 1]);

  Thinning active = Thinning::none(term.scope());
  std::vector<Term> images;
  for (const auto& [level, image] : by_level) {
    active = unite(active, Thinning::only(level, term.scope()));
    images.push_back(image);
  }
  Substituter substituter(job.store());
  const Term result = substituter.substitute(term, active, images);
  if (job.session().limits().stats)
    job.stats().note = counted(substituter.visits(), "node") + " visited";
  return {result};
}

void write(Reply& reply, const TermResult& result) {
  TermWriter writer(reply.job());
  if (result.has_gaps) writer.allow_gaps();
  writer.write_line(reply, result.term);
}

} // namespace codb
