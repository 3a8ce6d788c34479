#include "answer/unknowns/solution.hpp"

#include "answer/term_writer.hpp"
#include "base/text.hpp"
#include "write/latex.hpp"

namespace codb {

WrittenImages::WrittenImages(Job& job, std::span<const Solution::Image> images) : images_(images) {
  // Only the forms with names have a notation for images.
  const Form to = has_names(job.style().to) ? job.style().to : Form::named;
  NamedTermWriter terms(job);
  for (const auto& [name, term] : images) {
    const bool needs_spelling = to == Form::latex && name.size() > 2; // `?t` is fine as it is
    text_.put(
        join(places_.empty() ? "" : "; ", needs_spelling ? latex_variable(name) : name, " := "));
    const std::size_t start = text_.size();
    terms.write(text_, term, to);
    places_.emplace_back(start, text_.size() - start);
  }
}

void WrittenImages::add_to(JsonObject& record) const {
  Output& out = record.field("images");
  out.put('{');
  for (std::size_t at = 0; at < images_.size(); ++at) {
    if (at > 0) out.put(',');
    write_json_string(out, images_[at].unknown);
    out.put(':');
    write_json_string(out, text_of(at));
  }
  out.put('}');
}

Solution solution_of(const Problem& problem, UnknownNamer& namer) {
  Solution solution{Solution::Answer::yes};
  solution.images.reserve(problem.asked().size());
  for (NamedTerm& image : namer.name_images())
    solution.images.push_back({problem.asked()[solution.images.size()].name, std::move(image)});
  return solution;
}

void write_solution(Reply& reply, const Solution& solution, std::string_view form,
                    const Reply::AddFields& add_fields) {
  if (solution.answer == Solution::Answer::yes) {
    const WrittenImages images(reply.job(), solution.images);
    return reply.write_line(form, solution.images.empty() ? "yes" : images.text(),
                            [&](JsonObject& record) {
                              record.add_string("answer", "yes");
                              record.add_boolean("holds", true);
                              images.add_to(record);
                              if (add_fields) add_fields(record);
                            });
  }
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
  return {Reason::output_limit,
          join("output limit of ", size_text(limit), " reached", Advice::raise_output_limit)};
}

} // namespace codb
