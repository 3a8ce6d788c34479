#pragma once

#include "answer/reply.hpp"
#include "reason/unknown_namer.hpp"
#include "term/graph.hpp"

// What `unify` and `derive` both answer with.
namespace codb {

/// One answer to a problem with unknowns.
struct Solution {
  enum class Answer : std::uint8_t { yes, no, undecided };

  /// What one of the user's unknowns stands for. The term binds the unknown's parameters.
  struct Image {
    std::string unknown;
    NamedTerm term;
  };

  Answer answer = Answer::undecided;
  Message reason{};            ///< unless it is a yes
  std::vector<Image> images{}; ///< if it is, in the order in which the unknowns first appear
};

/// A yes, from the present state of the problem's unknowns. `namer` numbers those that are
/// unsolved.
[[nodiscard]] Solution solution_of(const Problem& problem, UnknownNamer& namer);

/// `?m := a. f ?1[a]; ?n := ?2`, or `yes`, or `no: ` or `undecided: ` with the reason. `form` is
/// what a JSON record calls itself, and `add_fields` ends it.
void write_solution(Reply& reply, const Solution& solution, std::string_view form,
                    const Reply::AddFields& add_fields = {});

/// `?m := a. f a; ?n := c`, as `subst` reads it.
class WrittenImages {
public:
  /// `images` must outlive it.
  WrittenImages(Job& job, std::span<const Solution::Image> images);

  [[nodiscard]] std::string_view text() const { return text_.view(); }
  [[nodiscard]] std::string_view text_of(std::size_t image) const {
    return text().substr(places_[image].first, places_[image].second);
  }
  /// As the field `images`.
  void add_to(JsonObject& record) const;

private:
  std::span<const Solution::Image> images_;
  Output text_;
  std::vector<std::pair<std::size_t, std::size_t>> places_; ///< of each image in the text
};

/// Writes whole terms whose unknowns have been named, with any folding that the style asks for.
class NamedTermWriter {
public:
  explicit NamedTermWriter(Job& job) : job_(job), hints_(job.store()) {}

  void write(Output& out, const NamedTerm& named, Form form);

private:
  Job& job_;
  HintEraser hints_;
};

/// The output limit, without the usual advice, which is about forms that an answer cannot take.
[[nodiscard]] Failure answer_too_large(std::uint64_t limit);

} // namespace codb
