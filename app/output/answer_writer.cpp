#include "app/output/answer_writer.hpp"

#include "answer/term_writer.hpp"
#include "base/text.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

constexpr std::size_t longest_part_of_reason = 72;

/// The usual advice is about forms that an answer cannot take.
Failure answer_too_large(std::uint64_t limit) {
  return {Reason::size_limit,
          join("output limit of ", size_text(limit), " reached", Advice::raise_output_limit)};
}

std::string_view what_differs(const Store& store, const Equation& clash) {
  const Label label = store.label(clash.left.node);
  if (store.shape(clash.left.node) == Shape::datum) return "the data differ";
  const bool is_one_constructor =
      label >= Label::first_described && label == store.label(clash.right.node);
  return is_one_constructor ? "the counts differ" : "the heads differ";
}

std::string_view what_holds_up(Obstacle obstacle) {
  switch (obstacle) {
  case Obstacle::no_pattern: break;
  case Obstacle::rule: return "whether a rule applies depends on an unknown";
  case Obstacle::eta_cycle: return "an unknown contains itself, unless eta removes it,";
  case Obstacle::eta: return "with an applied unknown read as a lambda, eta is needed";
  }
  return "an unknown's arguments are not distinct bound variables";
}

/// Other systems write `?f x` for what is `?f[x]` here.
bool applies_unknown(Unknowns& unknowns, Term term) {
  const Store& store = unknowns.store();
  if (store.label(term.node) != Label::app) return false;
  while (store.label(term.node) == Label::app) term = unknowns.head_form(left_of(store, term));
  return unknowns.is_flexible(term);
}

} // namespace

AnswerWriter::AnswerWriter(Reply& reply, Problem& problem, std::string_view form)
    : reply_(reply), problem_(problem), form_(form),
      canonical_(problem, reply.job().syntax(), UnknownNamer::Names::canonical),
      users_(problem, reply.job().syntax(), UnknownNamer::Names::users),
      hints_(reply.job().store()) {}

void AnswerWriter::name_images() {
  if (!images_) images_ = canonical_.name_images();
}

void AnswerWriter::write_term_to(Output& out, NamedTerm named, Form form) {
  WriteOptions options = reply_.job().session().write_options();
  options.form = form;
  // Without hints, equal subterms are one node again.
  if (!options.keeps_names) named.term.node = hints_.erase(named.term.node);
  std::optional<Folding> folding;
  if (has_names(options.form)) {
    if (auto folder = folder_for(reply_.job(), reply_.job().item().scope))
      folding = folder->folding_for(named.term);
  }
  try {
    write_term(out,
               {reply_.job().store(), reply_.job().syntax(), named.scope, named.term,
                has_names(options.form), folding ? &*folding : nullptr},
               options);
  } catch (const OutputTooLarge&) {
    throw answer_too_large(options.max_output);
  }
  if (options.max_output != 0 && out.size() > options.max_output)
    throw answer_too_large(options.max_output);
}

std::string AnswerWriter::text_of(Term term, const Scope& locals) {
  name_images();
  Output out;
  write_term_to(out, canonical_.name(term, locals), reply_.style().to);
  return std::string(out.view());
}

void AnswerWriter::write_yes(const AddFields& add_fields) {
  name_images();
  const Scope& asked = problem_.asked();
  // Only the forms with names have a notation for images.
  const Form form = has_names(reply_.style().to) ? reply_.style().to : Form::named;
  Output text;
  std::vector<std::pair<std::size_t, std::size_t>> places;
  for (std::size_t at = 0; at < asked.size(); ++at) {
    const std::string& name = asked[at].name;
    const bool needs_spelling = form == Form::latex && name.size() > 2; // `?t` is fine as it is
    text.put(join(at == 0 ? "" : "; ", needs_spelling ? latex_variable(name) : name, " := "));
    const std::size_t start = text.size();
    write_term_to(text, images_.value()[at], form);
    places.emplace_back(start, text.size() - start);
  }
  write_line("yes", asked.empty() ? "yes" : text.view(), [&](JsonObject& record) {
    Output& out = record.field("images");
    out.put('{');
    for (std::size_t at = 0; at < asked.size(); ++at) {
      if (at > 0) out.put(',');
      write_json_string(out, asked[at].name);
      out.put(':');
      write_json_string(out, text.view().substr(places[at].first, places[at].second));
    }
    out.put('}');
    if (add_fields) add_fields(record);
  });
}

void AnswerWriter::write_no(const std::string& reason, const AddFields& add_fields) {
  reply_.response().outcome = Outcome::different;
  write_line("no", "no: " + reason, add_fields);
}

void AnswerWriter::write_undecided(const std::string& reason, const AddFields& add_fields) {
  reply_.response().outcome = std::max(reply_.response().outcome, Outcome::no_answer);
  write_line("undecided", "undecided: " + reason, add_fields);
}

void AnswerWriter::write_line(std::string_view answer, std::string_view text,
                              const AddFields& add_fields) {
  if (reply_.style().json) {
    JsonObject record = reply_.start_record();
    record.add_string("form", form_);
    record.add_string("text", text);
    record.add_string("answer", answer);
    record.add_boolean("holds", answer == "yes");
    if (add_fields) add_fields(record);
    record.close();
  } else {
    reply_.out().put(text);
  }
  reply_.end_line();
}

std::string AnswerWriter::excerpt_of_named(const NamedTerm& named) {
  WriteOptions options = reply_.job().session().write_options();
  options.keeps_names = true;
  return excerpt_of({reply_.job().store(), reply_.job().syntax(), named.scope, named.term, true},
                    options, longest_part_of_reason);
}

std::string AnswerWriter::excerpt(Term term, const Scope& locals) {
  return excerpt_of_named(users_.name(term, locals));
}

/// `locals`, and then the variables that the unifier went under, by the user's names. Those that
/// the equation uses all have different ones.
Scope AnswerWriter::locals_of(const Unifier& unifier, const Equation& equation, Scope locals) {
  const std::size_t constants = problem_.constants().size();
  const std::size_t given = constants + locals.size();
  if (equation.left.scope() <= given) return locals;
  std::unordered_set<std::string> taken;
  for (const Variable& constant : problem_.constants()) taken.insert(constant.name);
  for (const Variable& local : locals) taken.insert(local.name);
  const std::vector<std::string_view> wishes = unifier.names_in(equation);
  locals.resize(wishes.size() - constants);
  unite(equation.left.thinning, equation.right.thinning).for_each_kept([&](Level level) {
    if (number_of(level) < given) return;
    const std::size_t depth = number_of(level) - constants;
    const std::string_view wish = wishes[number_of(level)];
    std::string name(wish.empty() || is_number(wish) ? "x" : wish);
    if (taken.contains(name)) name += std::to_string(depth + 1);
    while (!taken.insert(name).second) name += '\'';
    locals[depth].name = std::move(name);
  });
  return locals;
}

/// What the numbered unknowns in a reason are, where they are what pruning left of the user's, or
/// the bodies of those that were read as lambdas.
std::string AnswerWriter::origins_of_unknowns(const Unifier& unifier) {
  constexpr std::size_t most_origins = 3;
  Unknowns& unknowns = problem_.unknowns();
  const std::vector<Term> images = problem_.images();
  std::unordered_set<Unknown> explained;
  std::vector<Term> spine;
  std::string text;
  for (std::size_t at = 0; at < images.size() && explained.size() < most_origins; ++at) {
    Term body = open_argument(reply_.job().store(), images[at]).body;
    while (unifier.reduces() && reply_.job().store().label(body.node) == Label::lam)
      body = body_of(reply_.job().store(), body);
    if (!unknowns.is_flexible(body)) continue;
    const Unknown unknown = unknowns.open(body, spine);
    if (static_cast<std::size_t>(unknown) < images.size() || !users_.has_shown(unknown) ||
        !explained.insert(unknown).second) {
      continue;
    }
    const Variable& asked = problem_.asked()[at];
    text += join(text.empty() ? ", where " : "; ", asked.name,
                 " := ", excerpt_of_named(users_.name(images[at], {}, &asked.kind)));
  }
  return text;
}

std::string AnswerWriter::explain(const Unifier& unifier, Unification outcome,
                                  const Scope& locals) {
  const Equation equation = has_failed(outcome) ? unifier.culprit() : unifier.postponed().front();
  const Scope scope = locals_of(unifier, equation, locals);
  const std::string left = excerpt(equation.left, scope);
  const std::string right = excerpt(equation.right, scope);
  std::string text;
  if (outcome == Unification::clash) {
    text = join(what_differs(reply_.job().store(), equation), " in ", left, " == ", right);
  } else if (outcome == Unification::cycle) {
    text = join(users_.name_of(unifier.last_assigned()), " would contain itself in ", left,
                " == ", right);
  } else if (outcome == Unification::escape) {
    text = join(users_.name_of(unifier.last_assigned()), " is not given the bound variable ",
                excerpt(variable(unifier.escaped(), equation.left.scope()), scope),
                ", but needs it in ", left, " == ", right);
  } else {
    text = join(what_holds_up(equation.obstacle), " in ", left, " == ", right);
  }
  text += origins_of_unknowns(unifier);
  if (outcome == Unification::clash && (applies_unknown(problem_.unknowns(), equation.left) ||
                                        applies_unknown(problem_.unknowns(), equation.right))) {
    text += " (nothing is reduced; an unknown takes its arguments in [...])";
  }
  if (!has_failed(outcome) && unifier.postponed().size() > 1)
    text += join(" (and in ", counted(unifier.postponed().size() - 1, "more equation"), ')');
  return text;
}

} // namespace codb
