#include "app/presenter.hpp"

#include "core/graph.hpp"
#include "read/kinds.hpp"

namespace codb {

Presenter::Presenter(Task& task) : task_(task), options_(task.context().write_options()) {
  if (task.item().glossary && has_names(options_.form)) {
    folder_.emplace(task.store(), *task.item().glossary, task.item().scope);
  }
}

Presenter::Prepared Presenter::prepare(Term term, Term marked) {
  Store& store = task_.store();
  const Item& item = task_.item();
  // Without hints, equal subterms are one node again.
  if (!options_.keeps_names) marked.node = HintEraser(store).erase(marked.node);
  Prepared prepared{item.is_declared ? item.scope : select(item.scope, term.thinning),
                    item.is_declared ? marked : whole(marked.node, term.thinning.kept()),
                    false,
                    {}};
  // Inference walks the tree, which is pointless for one that is about to be refused.
  const bool may_fit =
      options_.max_output == 0 || store.tree_size(term.node) <= options_.max_output;
  prepared.scope_is_inferred = has_names(options_.form) && (may_fit || prepared.scope.empty()) &&
                               would_infer(task_.context().syntax(), store,
                                           {term.node, prepared.term.thinning}, prepared.scope);
  if (folder_) prepared.folding = folder_->folding_for(marked);
  return prepared;
}

Subject Presenter::subject_of(const Prepared& prepared) const {
  return {
      task_.store(), task_.context().syntax(),   prepared.scope,
      prepared.term, prepared.scope_is_inferred, prepared.folding ? &*prepared.folding : nullptr};
}

void Presenter::write_text(Output& out, Term term, Term marked, const WriteOptions& options) {
  write_term(out, subject_of(prepare(term, marked)), options);
}

void Presenter::write_line(Term term, const std::function<void(JsonObject&)>& add_fields) {
  if (task_.settings().json) write_record(subject_of(prepare(term, term)), add_fields);
  else write_text(task_.out(), term, term, options_);
  task_.end_line();
}

void Presenter::write_record(const Subject& subject,
                             const std::function<void(JsonObject&)>& add_fields) {
  JsonObject record = task_.start_record();
  record.add_string("form", name_of(options_.form));
  try {
    Output text;
    write_term(text, subject, options_);
    record.add_string("text", text.view());
  } catch (const OutputTooLarge&) {
    if (options_.form != Form::codb) throw; // any other table is larger than its text
    record.add_null("text");
  }
  if (has_node_table(options_.form)) {
    // The table folds nothing, so a tree that folding has made short may still be too large.
    if (subject.folding != nullptr && options_.max_output != 0 &&
        subject.store.tree_size(subject.term.node) > options_.max_output) {
      throw OutputTooLarge(options_.max_output);
    }
    add_node_table(record, subject, options_);
  }
  if (add_fields) add_fields(record);
  record.close();
}

} // namespace codb
