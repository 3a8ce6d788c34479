#include "answer/unknowns/solution.hpp"

#include "answer/term_writer.hpp"
#include "base/text.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

void write_images(Reply& reply, std::span<const Solution::Image> images, std::string_view form,
                  const Reply::AddFields& add_fields) {
  // Only the forms with names have a notation for images.
  const Form to = has_names(reply.style().to) ? reply.style().to : Form::named;
  NamedTermWriter terms(reply.job());
  Output text;
  std::vector<std::pair<std::size_t, std::size_t>> places; // of each image in `text`
  for (const auto& [name, term] : images) {
    const bool needs_spelling = to == Form::latex && name.size() > 2; // `?t` is fine as it is
    text.put(
        join(places.empty() ? "" : "; ", needs_spelling ? latex_variable(name) : name, " := "));
    const std::size_t start = text.size();
    terms.write(text, term, to);
    places.emplace_back(start, text.size() - start);
  }
  reply.write_line(form, images.empty() ? "yes" : text.view(), [&](JsonObject& record) {
    record.add_string("answer", "yes");
    record.add_boolean("holds", true);
    Output& out = record.field("images");
    out.put('{');
    for (std::size_t at = 0; at < images.size(); ++at) {
      if (at > 0) out.put(',');
      write_json_string(out, images[at].unknown);
      out.put(':');
      write_json_string(out, text.view().substr(places[at].first, places[at].second));
    }
    out.put('}');
    if (add_fields) add_fields(record);
  });
}

} // namespace

Solution solution_of(const Problem& problem, UnknownNamer& namer) {
  Solution solution{Solution::Answer::yes};
  solution.images.reserve(problem.asked().size());
  for (NamedTerm& image : namer.name_images())
    solution.images.push_back({problem.asked()[solution.images.size()].name, std::move(image)});
  return solution;
}

void write_solution(Reply& reply, const Solution& solution, std::string_view form,
                    const Reply::AddFields& add_fields) {
  if (solution.answer == Solution::Answer::yes)
    return write_images(reply, solution.images, form, add_fields);
  const bool is_no = solution.answer == Solution::Answer::no;
  const std::string_view answer = is_no ? "no" : "undecided";
  Outcome& outcome = reply.response().outcome;
  outcome = std::max(outcome, is_no ? Outcome::different : Outcome::no_answer);
  reply.response().reason = join(answer, ": ", reply.job().session().worded(solution.reason));
  reply.write_line(form, reply.response().reason, [&](JsonObject& record) {
    record.add_string("answer", answer);
    record.add_boolean("holds", false);
    if (add_fields) add_fields(record);
  });
}

void NamedTermWriter::write(Output& out, const NamedTerm& named, Form form) {
  WriteOptions options = job_.session().write_options();
  if (form != options.form) options.notations = options.own_notations;
  options.form = form;
  Term term = named.term;
  // Without hints, equal subterms are one node again.
  if (!options.keeps_names) term.node = hints_.erase(term.node);
  std::optional<Folding> folding;
  if (has_names(form)) {
    if (auto folder = folder_for(job_, job_.item().scope)) folding = folder->folding_for(term);
  }
  try {
    write_term(out,
               {job_.store(), job_.syntax(), named.scope, term, has_names(form),
                folding ? &*folding : nullptr},
               options);
  } catch (const OutputTooLarge&) {
    throw answer_too_large(options.max_output);
  }
  if (options.max_output != 0 && out.size() > options.max_output)
    throw answer_too_large(options.max_output);
}

Failure answer_too_large(std::uint64_t limit) {
  return {Reason::size_limit,
          join("output limit of ", size_text(limit), " reached", Advice::raise_output_limit)};
}

} // namespace codb
