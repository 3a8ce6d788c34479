#include "app/commands/commands.hpp"
#include "app/presenter.hpp"
#include "core/substitution.hpp"

#include <map>

namespace codb {

void answer_subst(Task& task) {
  const std::vector<Term> terms = task.terms_of(task.item());
  const Term term = terms.front();
  std::map<Level, Term> by_level;
  for (const Level level : task.item().replaced)
    by_level.emplace(level, terms[by_level.size() + 1]);

  Thinning active = Thinning::none(term.scope());
  std::vector<Term> images;
  for (const auto& [level, image] : by_level) {
    active = unite(active, Thinning::only(level, term.scope()));
    images.push_back(image);
  }
  Substituter substituter(task.store());
  const Term result = substituter.substitute(term, active, images);
  task.job().visits = substituter.visits();
  Presenter(task).write_line(result);
}

} // namespace codb
