#include "answer/terms/next_steps.hpp"

#include "answer/terms/term_text.hpp"
#include "answer/terms/trace.hpp"
#include "base/text.hpp"
#include "reason/overlaps/position.hpp"
#include "reason/steps/successors.hpp"

namespace codb {
namespace {

/// `steps` is the user's limit, and 0 for none. The work bounds conditions that only nest.
Rewriter::Patience patience_for(std::uint64_t steps) {
  constexpr Work work_per_step = 1000;
  if (steps == 0 || steps >= unlimited_work / work_per_step) return {UINT64_MAX, unlimited_work};
  return {steps + 1, (steps + 1) * work_per_step};
}

class NextStepLister {
public:
  NextStepLister(Job& job, const Reduction& reduction)
      : job_(job), term_(job.term()), terms_(job, Fidelity::same_term),
        options_(marking_options(job.session())) {
    if (reduction.rules) {
      // An index of its own keeps the names that the rules give to binders, as a trace does.
      successors_.emplace(job.store(), rules_.emplace(job.store(), *reduction.rules),
                          Rewriter::Steps::actual, unlimited_, unlimited_);
    } else {
      successors_.emplace(job.store(), reduction, unlimited_, unlimited_);
    }
    successors_->set_patience(patience_for(job.session().max_steps()));
  }

  NextSteps run() {
    terms_.with_subject(term_, [&](const Subject& subject) {
      const TermText text(job_.store(), subject, options_);
      next_.text = kept(text.view());
      next_.are_all = successors_->for_each(term_, {}, [&](const RewriteStep& step) {
        add(step, text);
        return true;
      });
    });
    return std::move(next_);
  }

private:
  void add(const RewriteStep& step, const TermText& text) {
    check_budget();
    NextStep added{.rule = name_of_rule(step.rule), .result = text_of(step.result, step.result)};
    if (job_.style().json) added.redex = text.range_of(step.position);
    else added.marked = text_of(term_, marked_at(job_.store(), term_, step.position));
    next_.charge.add(2 * sizeof added);
    next_.steps.push_back(std::move(added));
  }

  [[nodiscard]] std::string_view name_of_rule(RuleNumber rule) const {
    if (rules_) return successors_->name_of(rule);
    return rule == Successors::beta ? "beta" : "eta";
  }

  std::string text_of(Term term, Term marked) {
    Output out;
    terms_.write_text(out, term, marked, options_);
    return kept(out.view());
  }

  /// A copy, which counts against the limits.
  std::string kept(std::string_view text) {
    bytes_ += text.size();
    if (options_.max_output != 0 && bytes_ > options_.max_output)
      throw OutputTooLarge(options_.max_output);
    next_.charge.add(text.size());
    return std::string(text);
  }

  Job& job_;
  Term term_;
  TermWriter terms_;
  WriteOptions options_;
  Budget unlimited_;
  std::optional<RuleIndex> rules_;
  std::optional<Successors> successors_;
  NextSteps next_;
  std::uint64_t bytes_ = 0;
};

void add_next_steps(JsonObject& record, const NextSteps& next) {
  Output& out = record.field("steps");
  write_json_array(out, next.steps, [&](const NextStep& step) {
    JsonObject object(out);
    object.add_string("rule", step.rule);
    object.add_number("start", step.redex.start);
    object.add_number("end", step.redex.end);
    object.add_string("text", step.result);
    object.close();
  });
  record.add_boolean("complete", next.are_all);
}

} // namespace

NextSteps next_steps(Job& job, const Reduction& reduction) {
  NextSteps next = NextStepLister(job, reduction).run();
  job.stats().note = counted(next.steps.size(), "possible step");
  if (!next.are_all) {
    job.warn(Code::incomplete_answer,
             "steps may be missing: a rule matches, but its arithmetic fails, or its condition "
             "has no normal form within the step limit");
  }
  return next;
}

void write(Reply& reply, const NextSteps& next) {
  if (reply.style().json) {
    return reply.write_line(name_of(reply.style().to), next.text,
                            [&](JsonObject& record) { add_next_steps(record, next); });
  }
  Output& out = reply.out();
  if (next.steps.empty()) {
    out.put(next.text);
    write_trace_note(reply, next.are_all ? "normal form" : "no step found");
  }
  for (const NextStep& step : next.steps) {
    out.put(step.marked);
    write_trace_note(reply, step.rule);
    out.put(reply.style().to == Form::latex ? "  \\to " : "  -> ");
    out.put(step.result);
    reply.end_line();
  }
}

} // namespace codb
