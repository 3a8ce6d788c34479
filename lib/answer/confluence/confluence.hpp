#pragma once

#include "answer/reply.hpp"
#include "reason/confluence/confluence.hpp"

// The command `confluence`. Its questions are whole descriptions, so it needs nothing of its
// session but the limits and the style.
namespace codb {

struct ConfluenceResult {
  Description description;
  Confluence confluence{};
  bool lists_pairs = false;
};

/// The question that `input` stands for. The job that answers it also reads it, so that many
/// descriptions can be read at once.
[[nodiscard]] Question question_of_description(const Input& input);

/// For a job that was started on such a question.
[[nodiscard]] ConfluenceResult confluence_of(Job& job, ConfluenceQuestion question);

/// `FILE: yes: REASON`, and then any critical pairs.
void write(Reply& reply, const ConfluenceResult& result);

/// Judges the description and answers as the Confluence Competition asks: YES, NO or MAYBE, and
/// then the justification. A limit that is reached is a MAYBE, and the outcome is always success.
void write_for_competition(Reply& reply, ConfluenceQuestion question);

} // namespace codb
