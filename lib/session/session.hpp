#pragma once

#include "base/budget.hpp"
#include "read/description.hpp"
#include "read/item.hpp"
#include "reason/overlaps/unique_normal_forms.hpp"
#include "session/input.hpp"
#include "session/outcome.hpp"
#include "session/settings.hpp"
#include "write/write.hpp"

namespace codb {

/// All that the library asks of the program around it. It prints nothing itself, reads no
/// environment, and opens files only through `loader`.
struct Client {
  const Loader* loader = &no_files;
  /// Words advice in the client's own terms. Without it, messages have only the facts.
  Advisor advisor = nullptr;
  /// Is given the faults and warnings of what is loaded. Those of a question are in its Response.
  std::function<void(const Diagnostic&)> report{};
  /// For a limit on the memory of all the session's jobs together.
  memory::SharedAccount::FindLimit find_container_limit{};
  NativeUse native = NativeUse::when_hot;
  Collecting collecting = Collecting::when_due;
  /// Is told, while the work goes on and on any thread, how a file could be made to run faster.
  std::function<void(std::string_view file, std::string_view hint)> hint{};
  /// Is called now and then during the long work of every job, on that job's thread.
  std::function<void()> meanwhile{};
  /// For a client that stops several sessions at once. Otherwise each has its own.
  Cancellation* cancellation = nullptr;
};

/// Each of these may have a file of notations of its own.
enum class NotationsFor : std::uint8_t { inputs, results, stored_results };

/// What many questions have in common: settings, a syntax with its rules, and definitions. Sessions
/// share nothing with each other.
///
/// While jobs run, on any number of threads, only the const functions may be called.
class Session {
public:
  explicit Session(const Settings& settings, Client client = {});

  // Each of these reports to the client what it finds wrong.

  /// Makes the syntax and the rules those of a description, in place of the lambda calculus.
  [[nodiscard]] Outcome describe(const Input& description);
  /// Adds the definitions of `input` to those that every other input starts with. Its terms are
  /// passed over.
  [[nodiscard]] Outcome load(const Input& input) { return load(input, definitions_); }
  [[nodiscard]] Outcome load(const Input& input, Definitions& into);
  void load_prelude();
  /// Reads the notations that the form `notation` stands for on one side. Any description comes
  /// first.
  [[nodiscard]] Outcome set_notations(const Input& notations, NotationsFor side);
  /// For `subst`: reads `x := TERM; ...`. Each term is then read with the images of its free names.
  [[nodiscard]] Outcome add_images(const Input& input);

  [[nodiscard]] Settings& settings() { return settings_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const Style& style() const { return settings_.style; }
  [[nodiscard]] const LimitSettings& limits() const { return settings_.limits; }
  [[nodiscard]] std::uint64_t max_steps() const {
    return limits().max_steps.value_or(settings_.needs.default_steps);
  }

  [[nodiscard]] const Syntax& syntax() const {
    if (!description_) return Syntax::lambda();
    return settings_.needs.has_goals ? description_->with_judgements : description_->syntax;
  }
  /// Null for the lambda calculus.
  [[nodiscard]] const Description* description() const {
    return description_ ? &*description_ : nullptr;
  }
  /// As messages give it. Empty for the lambda calculus.
  [[nodiscard]] const std::string& description_name() const { return description_name_; }
  [[nodiscard]] std::span<const Inference> inferences() const {
    return description_ ? description_->inferences : std::span<const Inference>();
  }
  [[nodiscard]] std::span<const Property> properties() const {
    return description_ ? description_->properties : std::span<const Property>();
  }
  [[nodiscard]] const Definitions& definitions() const { return definitions_; }
  /// Those that have been loaded, and all that they import.
  [[nodiscard]] const FilePaths& loaded_files() const { return loaded_files_; }

  /// For text that is in the named form, whatever the inputs are in.
  [[nodiscard]] ReadOptions named_options() const;
  /// For the input at `path`, which is empty unless it is a file.
  [[nodiscard]] ReadOptions read_options(const std::filesystem::path& path) const;
  [[nodiscard]] WriteOptions write_options() const;
  /// Those that text in `form` is read or written by. Null if it has none.
  [[nodiscard]] const notation::Table* notations_of(Form form, NotationsFor side) const;

  /// The first call that leaves the strategy open analyses the rules, to see which engines may run.
  [[nodiscard]] Reduction reduction(const ReductionSettings& settings) const;
  /// For single steps, which need no analysis.
  [[nodiscard]] Reduction stepwise_reduction(const ReductionSettings& settings) const;
  /// What keeps `auto` from the lazy engine in `reduction`. Empty if nothing does.
  [[nodiscard]] std::string_view obstacle_to_lazy(const Reduction& reduction) const;
  /// Whether about `work` proves that the obstacle makes no difference to any result. It runs
  /// within the limits of the job that asks, and the answer is kept for the others.
  [[nodiscard]] bool proves_confluence(Work work) const;

  [[nodiscard]] const Client& client() const { return client_; }
  [[nodiscard]] const Loader& loader() const { return *client_.loader; }
  [[nodiscard]] std::string worded(const Message& message) const {
    return message.worded_by(client_.advisor);
  }
  void report(const Diagnostic& diagnostic) const;
  /// Gives the client a hint about the description, unless it has had one.
  void hint_once(std::string_view hint) const;

  /// Stops every job of this session, until the request is withdrawn. Any thread may use it.
  [[nodiscard]] Cancellation& cancellation() const {
    return client_.cancellation != nullptr ? *client_.cancellation : cancellation_;
  }
  [[nodiscard]] memory::SharedAccount& memory() const { return memory_; }

private:
  [[nodiscard]] Outcome with_source(const Input& input,
                                    const std::function<Outcome(Source&)>& read) const;
  [[nodiscard]] Outcome read_definitions(Source& source, Definitions& into, bool is_built_in);
  [[nodiscard]] Outcome check_patterns() const;
  [[nodiscard]] Outcome stop_at(const Location& location, const Failure& failure) const;
  [[nodiscard]] const Uniqueness& uniqueness() const;

  Settings settings_;
  Client client_;
  std::optional<Description> description_;
  std::string description_name_;
  Definitions definitions_;
  FilePaths loaded_files_;
  std::vector<Definition> images_;
  std::array<std::shared_ptr<const notation::Table>, 3> foreign_notations_; ///< by NotationsFor
  mutable std::mutex built_in_notations_mutex_;
  /// By form, and by whether it has indices and judgements.
  mutable std::map<std::tuple<Form, bool, bool>, std::shared_ptr<const notation::Table>>
      built_in_notations_;
  mutable std::mutex uniqueness_mutex_;
  mutable std::optional<Uniqueness> uniqueness_;
  mutable std::mutex confluence_mutex_;
  mutable std::map<Work, bool> confluence_; ///< by the work allowed
  mutable std::atomic<bool> has_hinted_{false};
  mutable Cancellation cancellation_;
  mutable memory::SharedAccount memory_;
};

} // namespace codb
