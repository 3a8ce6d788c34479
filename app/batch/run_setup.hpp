#pragma once

#include "app/options/groups.hpp"
#include "app/output/exit_status.hpp"
#include "read/description.hpp"
#include "read/item.hpp"
#include "reason/overlaps/unique_normal_forms.hpp"
#include "write/write.hpp"

namespace codb {

/// What every term of a run has in common: the options, and the files that they name.
class RunSetup {
public:
  /// Reads the description and the definitions. Shows their faults, and then throws UsageError.
  /// The options must outlive this; the prompt changes them between terms.
  RunSetup(const InputOptions& input, const StyleOptions& style, const LimitOptions& limits);

  [[nodiscard]] const InputOptions& input() const { return input_; }
  [[nodiscard]] const StyleOptions& style() const { return style_; }
  [[nodiscard]] const LimitOptions& limits() const { return limits_; }

  [[nodiscard]] const Syntax& syntax() const {
    if (!description_) return Syntax::lambda();
    return input_.has_goals ? description_->with_judgements : description_->syntax;
  }
  [[nodiscard]] std::span<const Inference> inferences() const {
    return description_ ? description_->inferences : std::span<const Inference>();
  }
  [[nodiscard]] const Definitions& definitions() const { return definitions_; }
  /// Those of `--load`, and all that they import.
  [[nodiscard]] const FilePaths& loaded_files() const { return loaded_files_; }

  /// Each term is then read together with the images of its free variables.
  void set_images(std::vector<Definition> images) { images_ = std::move(images); }

  /// For text that is in the named form, whatever the inputs are in.
  [[nodiscard]] ReadOptions named_options() const;
  /// For the input at `path`, which is empty unless it is a file.
  [[nodiscard]] ReadOptions read_options(const std::filesystem::path& path) const;
  /// The first call that leaves the strategy open analyses the rules, so no thread may run beside
  /// it.
  [[nodiscard]] Reduction reduction(const ReductionOptions& options) const;
  /// For single steps, which need no analysis.
  [[nodiscard]] Reduction stepwise_reduction(const ReductionOptions& options) const;
  /// What keeps `auto` from the lazy engine in `reduction`. Empty if nothing does.
  [[nodiscard]] std::string_view obstacle_to_lazy(const Reduction& reduction) const;
  [[nodiscard]] WriteOptions write_options() const;

  /// Reads the definitions of `source`, and shows its faults. Its terms are passed over.
  Outcome load(Source& source, Definitions& into, bool is_built_in = false) const;

private:
  void read_syntax();

  const InputOptions& input_;
  const StyleOptions& style_;
  const LimitOptions& limits_;
  std::optional<Description> description_;
  mutable std::optional<Uniqueness> uniqueness_;
  Definitions definitions_;
  mutable FilePaths loaded_files_;
  std::vector<Definition> images_;
};

/// Gives `read` the text of an option. Shows any fault in it, and then throws UsageError.
void with_text(const std::string& name, const std::string& text,
               const std::function<void(Source&)>& read);

} // namespace codb
