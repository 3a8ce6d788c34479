#include "read/description/inference_linter.hpp"

#include "base/text.hpp"
#include "read/description/misspelling.hpp"

#include <algorithm>
#include <map>

namespace codb {
namespace {

class InferenceLinter {
public:
  /// What a rule and a property have in common.
  struct Subject {
    const std::string& name;
    const Scope& scope;
    const DeBruijn& terms;
  };

  InferenceLinter(Subject rule, std::span<const Premise> premises, const DescriptionFile& file,
                  Description& description)
      : rule_(rule), file_(file), description_(description), premises_(premises),
        uses_(file.builder.free_uses().size()) {
    for (std::size_t at = 0; at < rule.terms.steps.size(); ++at) {
      const auto [op, operand] = rule.terms.steps[at];
      if (op == DeBruijn::Op::conjunct) {
        terms_.emplace_back();
        starts_.push_back(at + 1);
      }
      if (op != DeBruijn::Op::free || operand >= uses_.size()) continue;
      terms_.back().push_back({operand, at});
      ++uses_[operand].count;
    }
    for (const Premise& premise : premises_) {
      for_each_occurrence(premise, [&](Occurrence one) { ++uses_[one.level].in_premises; });
    }
  }

  void lint_rule() {
    lint_escapes(premises_);
    lint_steps(premises_);
    lint_negations();
    lint_metavariables([&](std::size_t level) {
      if (uses_[level].in_premises == 1) lint_singleton(level);
    });
  }

  /// A property's premises often name what they need not, as `t` in `value(e) if of(e, t)`.
  void lint_property(std::span<const Premise> conclusion) {
    for (const std::span<const Premise> part : {conclusion, premises_}) {
      lint_escapes(part);
      lint_steps(part);
    }
    lint_metavariables([&](std::size_t level) {
      if (uses_[level].in_premises > 0 || premises_.empty()) return;
      warn(first_place_of(level),
           join(quote(rule_.scope[level].name), " occurs only once in the property ",
                quote(rule_.name), ", so that claims it for all terms; to ask for one, write '_'"));
    });
  }

private:
  struct Occurrence {
    std::uint32_t level;
    std::size_t step;
  };
  struct Uses {
    std::size_t count = 0;
    std::size_t in_premises = 0;
    bool is_reported = false;
  };

  [[nodiscard]] bool is_written(std::size_t level) const {
    return written_name(rule_.scope[level].name) == rule_.scope[level].name;
  }
  [[nodiscard]] Span first_place_of(std::size_t level) const {
    return file_.builder.free_uses()[level].second;
  }
  void warn(Span name, Message message) {
    description_.warnings.push_back(
        file_.warning_at(Code::suspicious_name, name, std::move(message)));
  }

  void for_each_occurrence(const Premise& premise, auto visit) const {
    for (const auto& term : std::span(terms_).subspan(premise.first_term, premise.term_count()))
      std::ranges::for_each(term, visit);
  }

  void lint_metavariables(auto lint_lone_one) {
    for (std::size_t level = 0; level < uses_.size(); ++level) {
      const Variable& variable = rule_.scope[level];
      if (!is_written(level) || uses_[level].is_reported) continue;
      if (const Constructor* meant = constant_meant_by(variable, description_.syntax))
        warn(first_place_of(level), misspelling_of(variable, *meant));
      else if (uses_[level].count == 1 && !variable.name.starts_with('_')) lint_lone_one(level);
    }
  }

  void lint_steps(std::span<const Premise> premises) {
    const auto step = std::ranges::find(premises, Premise::Op::step, &Premise::op);
    if (step == premises.end() || !description_.rules.empty()) return;
    description_.warnings.push_back(file_.warning_at(
        Code::suspicious_syntax, {file_.builder.offset_of(starts_[step->first_term])},
        "'->' is a step by a rewrite rule, and the description has no 'rule', so it never holds"));
  }

  /// A `not` waits for its metavariables, and so waits for ever for one that nothing else has.
  void lint_negations() {
    std::map<std::uint32_t, std::size_t> counts; // within the outermost `not`
    std::size_t depth = 0;
    for (const Premise& premise : premises_) {
      if (premise.op == Premise::Op::deny) ++depth;
      if (depth > 0) for_each_occurrence(premise, [&](Occurrence one) { ++counts[one.level]; });
      if (premise.op != Premise::Op::denied || --depth > 0) continue;
      for (const auto& [level, count] : std::exchange(counts, {})) {
        const std::string& name = rule_.scope[level].name;
        if (count < uses_[level].count || !is_written(level) || name == "_" ||
            constant_meant_by(rule_.scope[level], description_.syntax) != nullptr ||
            std::exchange(uses_[level].is_reported, true)) {
          continue;
        }
        warn(first_place_of(level),
             join(quote(name), " occurs only under 'not', which will wait for its value; ",
                  "to say that there is none, write 'not some ", name, ". ...'"));
      }
    }
  }

  /// In `all x. P and Q`, and likewise with `some`, an x in Q is a metavariable. In later premises
  /// it is reported only if the rule had no such metavariable before.
  void lint_escapes(std::span<const Premise> premises) {
    struct Ended {
      std::size_t complete; ///< how many premises were by then
      std::string_view binder;
    };
    std::vector<std::string_view> bound;
    std::map<std::string_view, Ended> ended;
    std::size_t complete = 0;
    const auto doubt = [&](Occurrence one) {
      const std::string& name = rule_.scope[one.level].name;
      const auto found = ended.find(name);
      if (found == ended.end() || name == "_" || uses_[one.level].is_reported) return;
      const Offset place = file_.builder.offset_of(one.step);
      if (found->second.complete != complete && place != first_place_of(one.level).offset) return;
      uses_[one.level].is_reported = true;
      const std::string_view binder = found->second.binder;
      warn({place},
           join(quote(name), " is a metavariable here, since ", quote(binder),
                " reaches over one premise; for more, write '", binder, ' ', name, ". (A and B)'"));
    };
    for (const Premise& premise : premises) {
      for_each_occurrence(premise, doubt);
      switch (premise.op) {
      case Premise::Op::choose:
      case Premise::Op::introduce: bound.push_back(written_name(premise.names.front())); break;
      case Premise::Op::chosen:
      case Premise::Op::forget:
        ended[bound.back()] = {complete, premise.op == Premise::Op::forget ? "all" : "some"};
        bound.pop_back();
        break;
      case Premise::Op::prove:
      case Premise::Op::step:
      case Premise::Op::compare_terms:
      case Premise::Op::compare_data: ++complete; break;
      default: break;
      }
    }
  }

  /// Warns of a metavariable that occurs only once. Of the names that it resembles, it suggests the
  /// one that is used least, as the likeliest to have been misspelt.
  void lint_singleton(std::size_t level) {
    constexpr std::size_t most_names_compared = 200;
    const Variable& lone = rule_.scope[level];
    std::optional<std::size_t> meant;
    for (std::size_t other = 0; other < std::min(uses_.size(), most_names_compared); ++other) {
      const Variable& candidate = rule_.scope[other];
      if (other == level || !is_written(other) || candidate.kind.result != lone.kind.result ||
          candidate.name == "_" || !may_be_misspelling(lone.name, candidate.name)) {
        continue;
      }
      if (!meant || uses_[other].count < uses_[*meant].count) meant = other;
    }
    const bool is_operand = std::ranges::any_of(premises_, [&](const Premise& premise) {
      return std::ranges::count(premise.names, lone.name) > 0; // arithmetic cannot use `_`
    });
    const std::string guess =
        meant ? join("did you mean ", quote(rule_.scope[*meant].name), "? If not,")
              : "if that is meant,";
    warn(first_place_of(level), join(quote(lone.name), " occurs only once in the rule ",
                                     quote(rule_.name), ", so it may be anything; ", guess,
                                     " write ", quote(is_operand ? '_' + lone.name : "_")));
  }

  Subject rule_;
  const DescriptionFile& file_;
  Description& description_;
  std::span<const Premise> premises_;
  std::vector<std::vector<Occurrence>> terms_;
  std::vector<std::size_t> starts_; ///< of the terms, among the steps
  std::vector<Uses> uses_;          ///< by level; each `_` after the first has none
};

} // namespace

void lint_names(const Inference& rule, const DescriptionFile& file, Description& description) {
  // Arithmetic in the conclusion is listed after the premises.
  auto end = rule.premises.end();
  while (end != rule.premises.begin() && std::prev(end)->op == Premise::Op::compute) --end;
  InferenceLinter({rule.name, rule.scope, rule.terms}, {rule.premises.begin(), end}, file,
                  description)
      .lint_rule();
}

void lint_names(const Property& property, const DescriptionFile& file, Description& description) {
  InferenceLinter({property.name, property.scope, property.terms}, property.premises, file,
                  description)
      .lint_property(property.conclusion);
}

} // namespace codb
