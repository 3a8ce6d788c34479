#pragma once

#include "answer/reply.hpp"
#include "reason/confluence/confluence.hpp"

namespace codb {

/// Puts the answer for one description into words.
class ConfluenceReport {
public:
  ConfluenceReport(Reply& reply, const Description& description, const Confluence& result,
                   bool lists_pairs);

  /// `FILE: yes: REASON`, and then any pairs.
  void write_lines();
  /// The competition's word, and then its justification.
  void write_for_competition();
  void write_record();

private:
  [[nodiscard]] std::string reason() const;
  [[nodiscard]] std::string text_of(const Scope& scope, Term term) const;
  [[nodiscard]] std::string reduct_text(const CriticalPair& pair, Term reduct) const;
  [[nodiscard]] const std::string& rule_name(RuleNumber number) const {
    return description_.rules[number].name;
  }
  void write_line(std::string_view line);
  void write_pairs();
  void add_counterexample(JsonObject& record, const Counterexample& found);
  void write_pair_record(const CriticalPair& pair);

  Reply& reply_;
  const Description& description_;
  const Confluence& result_;
  std::span<const CriticalPair> pairs_; ///< those to be listed
  bool lists_pairs_;
  Syntax with_operators_;
};

} // namespace codb
