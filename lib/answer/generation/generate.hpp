#pragma once

#include "answer/reply.hpp"
#include "answer/terms/transform.hpp"
#include "base/lending_pool.hpp"
#include "reason/generate/term_enumerator.hpp"
#include "reason/generate/term_generator.hpp"

// The command `generate`, for terms of a sort.
namespace codb {

struct GenerateSettings {
  static constexpr std::uint64_t usual_count = 100;

  std::optional<std::uint64_t> count; ///< else the usual, or with `all` every one
  std::uint32_t size = 30;
  std::uint64_t seed = 1;
  bool all = false;
  bool normalising = false;
  bool typed = false;
  std::string sort; ///< if empty, the last that is declared
};

/// The sort called `name`, or the last if that is empty. Throws Failure.
[[nodiscard]] Sort sort_to_generate(const Session& session, const std::string& name);
void favour_literals(TermGenerator& generator, const DeBruijn& terms,
                     std::span<const Premise> premises);
/// A generator that favours the literals of the session's rules.
[[nodiscard]] TermGenerator generator_for(const Session& session);

/// The numbered terms that some settings ask for. Threads share it.
class Generation {
public:
  /// Throws Failure if there can be no such term.
  Generation(const Session& session, GenerateSettings settings);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// Numbers start at 0. With `all`, a term that is not `typed` or `normalising` as asked leaves a
  /// gap.
  [[nodiscard]] std::optional<Term> term(Job& job, std::uint64_t number) const;

private:
  [[nodiscard]] bool passes(Store& store, Term term) const;
  [[nodiscard]] Term random_term(Store& store, std::uint64_t number) const;

  const Session& session_;
  GenerateSettings settings_;
  Kind kind_;
  Reduction reduction_;
  std::uint32_t least_size_ = 0;
  std::uint64_t count_ = 0;
  mutable LendingPool<TermGenerator> generators_;
  mutable LendingPool<TermEnumerator> enumerators_;
};

/// One question for each number below `count`. Its line is one more than its number.
class NumberedQuestions final : public QuestionSource {
public:
  explicit NumberedQuestions(std::uint64_t count) : count_(count) {}

  [[nodiscard]] std::optional<Question> next(const std::function<void()>& before_waiting) override;

private:
  Input input_{Input::Kind::text, "<generated>"};
  std::uint64_t count_;
  std::uint64_t asked_ = 0;
};

/// Answers such a question.
void write_generated(Reply& reply, const Generation& generation);

} // namespace codb
