#include "answer/term_writer.hpp"

#include "answer/read_back_check.hpp"
#include "base/packed_bits.hpp"
#include "read/resolve/kinds.hpp"
#include "term/graph.hpp"
#include "write/forms/plain.hpp"

namespace codb {

std::optional<TermFolder> folder_for(Job& job, const Scope& scope, Fidelity fidelity) {
  static const Glossary no_definitions;
  const auto& glossary = job.item().glossary;
  if (!glossary && !job.style().values) return std::nullopt;
  const ReadSettings& input = job.session().settings().read;
  FoldOptions options{.numerals = input.numerals.value_or(Numerals::church),
                      .names_used = job.item().names_used.get(),
                      .is_exact = fidelity == Fidelity::same_term,
                      .prints_true_as_zero = &job.caveats().prints_true_as_zero};
  if (job.style().values && input.numerals) options.values = DataShown::as_literals;
  else if (job.style().values)
    options.values = input.prelude ? DataShown::all_but_true : DataShown::all;
  return std::optional<TermFolder>(std::in_place, job.store(),
                                   glossary ? *glossary : no_definitions, scope, quick_normal_form,
                                   options);
}

bool write_plain_line(Reply& reply, const DeBruijn& normal_form) {
  const Style& style = reply.style();
  const ParsedItem& item = reply.job().item();
  if (style.json || style.to_packed_bits || style.values || item.glossary) return false;
  if (!write_plain(reply.out(), {normal_form.steps, item.scope, item.is_declared},
                   reply.job().session().write_options()))
    return false;
  reply.end_line();
  return true;
}

TermWriter::TermWriter(Job& job, Fidelity fidelity)
    : job_(job), options_(job.session().write_options()), fidelity_(fidelity),
      folder_(has_names(options_.form) ? folder_for(job, job.item().scope, fidelity)
                                       : std::nullopt) {}

void TermWriter::forget_nodes() {
  if (!folder_) return;
  folder_.reset();
  if (std::optional<TermFolder> fresh = folder_for(job_, job_.item().scope, fidelity_))
    folder_.emplace(std::move(*fresh));
}

TermWriter::Prepared TermWriter::prepare(Term term, Term marked) {
  Store& store = job_.store();
  const ParsedItem& item = job_.item();
  // Without hints, equal subterms are one node again.
  if (!options_.keeps_names && store.has_hint(marked.node))
    marked.node = HintEraser(store).erase(marked.node);
  Prepared prepared;
  prepared.term = item.is_declared ? marked : whole(marked.node, term.thinning.kept());
  const bool uses_all = term.scope() == item.scope.size() && term.thinning.keeps_all();
  if (!item.is_declared && !uses_all) prepared.narrowed = select(item.scope, term.thinning);
  const Scope& scope = scope_of(prepared);
  // Inference walks the tree, which is pointless for one that is about to be refused.
  const bool may_fit =
      options_.max_output == 0 || store.tree_size(term.node) <= options_.max_output;
  const auto is_inferred = [&] {
    if (is_foreign(options_.form)) return true;
    if (has_gaps_) return !item.is_declared; // it is not read back
    // A declared name hides any definition of it, as in `K |- K x`.
    if (fidelity_ == Fidelity::same_term && item.is_declared) return false;
    return (may_fit || scope.empty()) &&
           would_infer(job_.syntax(), store, {term.node, prepared.term.thinning}, scope);
  };
  prepared.scope_is_inferred = has_names(options_.form) && is_inferred();
  if (folder_) prepared.folding = folder_->folding_for(marked);
  // Only a text without folding is checked by reading it again.
  if (fidelity_ == Fidelity::same_term && folder_ && prepared.folding->names.empty() &&
      prepared.folding->lists.empty())
    prepared.folding.reset();
  return prepared;
}

Subject TermWriter::subject_of(const Prepared& prepared) const {
  return {job_.store(),
          job_.syntax(),
          scope_of(prepared),
          prepared.term,
          prepared.scope_is_inferred,
          prepared.folding ? &*prepared.folding : nullptr};
}

void TermWriter::write_text(Output& out, Term term, Term marked, const WriteOptions& options) {
  const Prepared prepared = prepare(term, marked);
  if (has_gaps_ || marked.node != term.node) write_term(out, subject_of(prepared), options);
  else write_faithfully(job_.store(), out, subject_of(prepared), options);
}

void TermWriter::with_subject(Term term, const std::function<void(const Subject&)>& write) {
  write(subject_of(prepare(term, term)));
}

void TermWriter::depict(Term term, const std::function<void(const Subject&)>& draw) {
  allow_gaps();
  Prepared prepared = prepare(term, term);
  prepared.scope_is_inferred = true;
  draw(subject_of(prepared));
}

void TermWriter::write_line(Reply& reply, Term term, const Reply::AddFields& add_fields) {
  if (job_.style().to_packed_bits) {
    Output digits;
    write_text(digits, term, term, options_);
    return reply.out().put(packed_bits(digits.view()));
  }
  if (job_.style().json) write_record(reply, subject_of(prepare(term, term)), add_fields);
  else write_text(reply.out(), term, term, options_);
  reply.end_line();
}

void TermWriter::write_record(Reply& reply, const Subject& subject,
                              const Reply::AddFields& add_fields) {
  JsonObject record = reply.start_record();
  record.add_string("form", name_of(options_.form));
  // The text may have indices. For `index` and `level`, any table of nodes states their base.
  const bool is_numbered = options_.form == Form::index || options_.form == Form::level;
  if (options_.base != 0 && (traits_of(options_.form).family == FormFamily::derived ||
                             (is_numbered && !job_.style().has_node_tables)))
    record.add_number("base", options_.base);
  try {
    Output text;
    if (has_gaps_) write_term(text, subject, options_);
    else write_faithfully(job_.store(), text, subject, options_);
    record.add_string("text", text.view());
  } catch (const OutputTooLarge&) {
    // Any other table is larger than its text.
    if (options_.form != Form::codb || !job_.style().has_node_tables) throw;
    record.add_null("text");
  }
  // Whoever reads the record may lack the file of notations, so it has the named form's table.
  WriteOptions for_table = options_;
  if (options_.form == Form::notation) for_table = {.max_output = options_.max_output};
  if (job_.style().has_node_tables && has_node_table(for_table.form) && !has_gaps_) {
    // The table folds nothing, so a tree that folding has made short may still be too large.
    if (subject.folding != nullptr && options_.max_output != 0 &&
        subject.store.tree_size(subject.term.node) > options_.max_output) {
      throw OutputTooLarge(options_.max_output);
    }
    add_node_table(record, subject, for_table);
  }
  if (add_fields) add_fields(record);
  record.close();
}

} // namespace codb
