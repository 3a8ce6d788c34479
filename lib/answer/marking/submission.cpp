#include "answer/marking/submission.hpp"

#include "base/text.hpp"

#include <map>

namespace codb {
namespace {

/// Gives an answer the files that the tests bring in, and no others.
class LibraryLoader final : public ForwardingLoader {
public:
  LibraryLoader(const Loader* inner, const FilePaths& libraries)
      : ForwardingLoader(inner), libraries_(libraries) {}

  /// The reason is the same whether or not there is such a file, so it tells nothing of the disk.
  void admit(const std::filesystem::path& path) const override {
    const std::filesystem::path identity = identity_of(path);
    if (libraries_.contains(identity) && kind_of(identity) == FileKind::regular) return;
    const Message reason = join("the import of '", shortened(printable(path.string()), 200),
                                "' is refused: an answer may import only files that the tests",
                                Advice::or_loaded_files, " bring in");
    if (first_refusal_.empty()) first_refusal_ = reason;
    throw Failure(Code::import_failed, reason);
  }

  /// By the tests' own path, so that no link of the answer's redirects the file or its imports.
  [[nodiscard]] std::unique_ptr<Source> open(const std::filesystem::path& path) const override {
    admit(path);
    return ForwardingLoader::open(libraries_.at(identity_of(path)));
  }

  [[nodiscard]] const Message& first_refusal() const { return first_refusal_; }

private:
  const FilePaths& libraries_;
  mutable Message first_refusal_;
};

std::vector<Question> failed_questions(const Exercises& exercises, const Input& answer,
                                       const Message& reason) {
  std::vector<Question> questions;
  for (ParsedItem& item : exercises.read_after(exercises.session().definitions())) {
    item.fail(item.location, {Reason::bad_input, reason});
    questions.emplace_back(std::move(item), answer);
  }
  return questions;
}

std::vector<Question> with_closing_notice(std::vector<Question> questions, const Input& answer,
                                          std::vector<Diagnostic> errors) {
  Question& end = questions.emplace_back(ParsedItem(), answer);
  end.item.role = ParsedItem::Role::notice;
  end.item.diagnostics = std::move(errors);
  end.ends_input = true;
  return questions;
}

/// Reads one answer, and then the tests with those of its definitions that they accept.
class Submission {
public:
  Submission(const Exercises& exercises, const Input& answer)
      : session_(exercises.session()), exercises_(exercises), answer_(answer),
        loader_(&session_.loader(), exercises.libraries()),
        reader_(session_.definitions(), answer, answer_options(), no_waiting_, &session_.loader()) {
    while (const std::optional<ParsedItem> item = reader_.next()) note_errors(*item);
  }

  std::vector<Question> questions() {
    const Message& refusal = loader_.first_refusal();
    return with_closing_notice(refusal.empty() ? assertion_questions()
                                               : failed_questions(exercises_, answer_, refusal),
                               answer_, first_errors_);
  }

private:
  std::vector<Question> assertion_questions() {
    const std::vector<const Definition*> all = reader_.definitions().own();
    std::vector<const Definition*> fresh = all;
    std::erase_if(fresh, [&](const Definition* one) { return is_given(one->name); });

    std::vector<Question> questions;
    for (ParsedItem& item : assertions_with(all)) questions.emplace_back(std::move(item), answer_);
    if (fresh.size() < all.size()) {
      auto question = questions.begin();
      for (ParsedItem& item : assertions_with(fresh))
        (question++)->counterpart = std::make_unique<ParsedItem>(std::move(item));
    }
    if (std::ranges::any_of(questions, is_reduction_exercise, &Question::item))
      set_reductions(questions, all);
    return questions;
  }

  /// START is read with just the required definitions, or an answer could make it an easier term.
  void set_reductions(std::vector<Question>& questions,
                      std::vector<const Definition*> definitions) {
    std::erase_if(definitions, [&](const Definition* one) {
      return !exercises_.names().required().contains(one->name);
    });
    std::vector<ParsedItem> items =
        assertions_with(definitions, [&](std::size_t at, const Definitions& in_force) {
          questions[at].attempts = attempts_after(in_force);
        });
    for (std::size_t at = 0; at < questions.size(); ++at) {
      if (!is_reduction_exercise(questions[at].item)) continue;
      questions[at].item = std::move(items[at]);
      questions[at].counterpart.reset();
    }
  }

  /// The answer's terms and chains, which may use the names that START does, and its first error.
  std::vector<ParsedItem> attempts_after(const Definitions& in_force) {
    std::vector<ParsedItem> attempts;
    bool has_error = false;
    InputReader reader(in_force, answer_, answer_options(), no_waiting_, &session_.loader());
    while (std::optional<ParsedItem> item = reader.next()) {
      const bool has_terms =
          item->role != ParsedItem::Role::notice && item->role != ParsedItem::Role::inequality;
      if (item->status == Status::ok ? has_terms : !std::exchange(has_error, true))
        attempts.push_back(with_chain(std::move(*item)));
    }
    return attempts;
  }

  /// A lone term is a chain with no link, and an equation is one with one.
  static ParsedItem with_chain(ParsedItem item) {
    if (item.chain) return item;
    auto chain = std::make_shared<Chain>();
    if (item.role == ParsedItem::Role::equality)
      chain->links.push_back({.line = item.location.line});
    item.chain = std::move(chain);
    return item;
  }

  ReadOptions answer_options() {
    ReadOptions options = session_.named_options();
    options.loader = &loader_;
    options.closed = false;
    options.awaits_definitions = true;
    options.takes_inventory = true;
    options.keeps_names = true; // for messages, and for Elsa's operators
    return options;
  }

  static std::string place_of(const Location& location) {
    return join(location.file_and_line(), ':', location.column);
  }

  [[nodiscard]] bool is_given(const std::string& name) const {
    return session_.definitions().find(name) != nullptr;
  }

  void note_errors(const ParsedItem& item) {
    constexpr std::size_t most_shown = 3;
    constexpr std::size_t most_kept = 10'000;
    if (item.status == Status::ok) return;
    if (first_errors_.size() < most_shown) first_errors_.push_back(item.diagnostics.back());
    if (errors_.size() < most_kept)
      errors_.try_emplace(place_of(item.location),
                          session_.worded(item.diagnostics.back().message));
  }

  /// Empty if it has none.
  [[nodiscard]] std::string fault_of(const Definition& definition) const {
    if (definition.is_closed) return "";
    const std::string start =
        join(quote(definition.name), " at ", definition.location.file_and_line(), " is faulty");
    if (definition.is_broken) {
      const auto error = errors_.find(place_of(definition.location));
      return error == errors_.end() ? start : join(start, ": ", error->second);
    }
    const Definition* open = &definition;
    while (open->body.free_names.empty())
      open = *std::ranges::find(open->body.uses, false, &Definition::is_closed);
    return join(start, ": ", quote(open->body.free_names.front()), " is unbound");
  }

  /// Defines `double` as the free name `!double`, which nobody can write. That then shows in the
  /// scope of just the assertions that use `double`, directly or through the tests' own
  /// definitions.
  void define_as_faulty(Definitions& into, const std::string& name, std::string fault) {
    Definition standing_in;
    standing_in.name = name;
    standing_in.body.terms.add(DeBruijn::Op::free, 0);
    standing_in.body.free_names.push_back(join('!', name));
    faults_[standing_in.body.free_names.front()] = std::move(fault);
    offer(into, std::move(standing_in));
  }

  /// An answer that defines `def` or `fun` must not change how the tests are parsed.
  void offer(Definitions& into, Definition definition) const {
    const Definition* given = session_.definitions().find(definition.name);
    definition.yields_to_keyword = given == nullptr || given->is_built_in;
    into.add(std::move(definition));
  }

  std::vector<ParsedItem> assertions_with(std::span<const Definition* const> definitions,
                                          const Exercises::AtReduction& at_reduction = {}) {
    Definitions offered(&session_.definitions());
    for (const Definition* definition : definitions) {
      if (!exercises_.names().may_be_defined(definition->name)) continue;
      if (definition->is_closed) offer(offered, *definition);
      else define_as_faulty(offered, definition->name, fault_of(*definition));
    }
    for (const std::string& name : exercises_.names().required()) {
      if (offered.find(name) == nullptr)
        define_as_faulty(offered, name, quote(name) + " is not defined");
    }
    std::vector<ParsedItem> items = exercises_.read_after(offered, at_reduction);
    for (ParsedItem& item : items) fail_if_faulty(item);
    return items;
  }

  void fail_if_faulty(ParsedItem& item) const {
    for (const auto& [name, fault] : faults_) {
      if (std::ranges::count(item.scope, name, &Variable::name) > 0 || item.faulty_name == name) {
        return item.fail(item.location, {Reason::bad_input, fault});
      }
    }
  }

  const Session& session_;
  const Exercises& exercises_;
  const Input& answer_;
  const std::function<void()> no_waiting_;
  LibraryLoader loader_;
  InputReader reader_;
  std::vector<Diagnostic> first_errors_;
  std::map<std::string, std::string> errors_; ///< by the place of their item
  std::map<std::string, std::string> faults_; ///< by the free name that stands for each
};

} // namespace

std::vector<Question> questions_for(const Exercises& exercises, const Input& answer) {
  return Submission(exercises, answer).questions();
}

std::vector<Question> questions_refusing(const Exercises& exercises, const Input& answer,
                                         const std::string& reason) {
  return with_closing_notice(failed_questions(exercises, answer, reason), answer,
                             unreadable(answer.name, {Reason::bad_input, reason}).diagnostics);
}

} // namespace codb
