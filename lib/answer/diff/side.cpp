#include "answer/diff/side.hpp"

namespace codb {
namespace {

ReadOptions options_for_diff(const Session& session, const Input& input, std::optional<Form> form) {
  ReadOptions options = session.read_options(input.relative_path);
  options.reads_hashes = true;
  options.takes_inventory = true;
  options.takes_any_name = true; // no term is written, except in a message
  if (is_hash_file(input)) form = Form::hash;
  const std::string ending = ending_of(input.relative_path);
  const bool has_records = ending == ".json" || ending == ".jsonl";
  // Another program's terms may well be in a `.json` file that has no records.
  if (form && (is_foreign(*form) || (!has_records && ending != ".blc8"))) {
    options.form = *form;
    options.notations = session.notations_of(*form, NotationsFor::stored_results);
    options.is_json = false;
    options.is_packed = false;
  } else if (form && is_foreign(options.form)) {
    options.form = has_records ? Form::named : Form::blc;
    options.notations = nullptr;
    options.is_json = has_records;
    options.is_packed = !has_records;
  }
  return options;
}

} // namespace

DiffSide::DiffSide(const Session& session, const Input& input, std::optional<Form> form,
                   bool is_golden, const std::function<void()>& before_waiting)
    : session_(session), input_(input), before_waiting_(before_waiting),
      options_(options_for_diff(session, input, form)), is_golden_(is_golden),
      form_is_assumed_(input.is_from_folder && !form && !session.settings().read.from &&
                       options_.form == Form::named && !options_.is_json),
      reader_(std::in_place, session.definitions(), input, options_, before_waiting) {}

std::optional<ParsedItem> DiffSide::next() {
  if (is_ambiguous_) return std::nullopt;
  while (std::optional<ParsedItem> item = reader_->next()) {
    if (item->is_assertion()) {
      assertions_.emplace(item->role, item->wording);
      if (item->status == Status::ok) continue;
      item->role = ParsedItem::Role::notice;
    }
    if (item->role == ParsedItem::Role::term && form_is_assumed_) {
      if (item->status == Status::error) item = reconsider_form(std::move(*item));
      // A `-- no result` line is the same in every form.
      if (!item->location.excerpt.starts_with("--")) form_is_assumed_ = false;
    }
    if (item->role != ParsedItem::Role::term) return item;
    ++terms_;
    if (is_golden_ && item->fault == Code::loops) {
      item->diagnostics.pop_back();
      item->status = Status::ok;
      item->is_stored_loop = true;
    }
    return item;
  }
  return std::nullopt;
}

/// Whether the term that has just been read would be a proper one in `form`.
bool DiffSide::has_term_in(Form form) const {
  ReadOptions options = options_;
  options.form = form;
  options.notations = nullptr;
  InputReader trial(session_.definitions(), input_, options, before_waiting_);
  std::optional<ParsedItem> item = trial.next();
  for (std::size_t passed = 0; item && passed < terms_; ++passed) item = trial.next();
  return item && item->role == ParsedItem::Role::term && item->status == Status::ok;
}

/// Stored results have the ending `.lam` in every form of text, so a first term that cannot be read
/// may be in another form. No other looks like `codb`. But indices look just like levels, and a
/// guess could call different terms equal, so there the user must say.
ParsedItem DiffSide::reconsider_form(ParsedItem failed) {
  if (failed.location.excerpt.starts_with("--") ||
      session_.loader().kind_of(input_.name) != Loader::FileKind::regular)
    return failed;
  if (has_term_in(Form::codb)) {
    options_.form = Form::codb;
    options_.notations = nullptr;
    reader_.emplace(session_.definitions(), input_, options_, before_waiting_);
    for (std::size_t passed = 0; passed < terms_; ++passed) static_cast<void>(reader_->next());
    return reader_->next().value_or(std::move(failed));
  }
  if (!has_term_in(Form::index)) return failed;
  is_ambiguous_ = true;
  return unreadable(input_.name,
                    {Reason::bad_input, join("its terms have no names", Advice::give_stored_form)});
}

} // namespace codb
