#include "answer/falsify/report.hpp"

#include "answer/falsify/case_proofs.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

/// Such as `, 12 skipped (10 reached a limit, 2 undecided)`.
std::string text_of_skips(const Tally& tally) {
  if (tally.skipped() == 0) return "";
  std::string reasons;
  const auto add = [&](cases::Verdict verdict, std::string_view words) {
    if (tally.count(verdict) > 0)
      reasons += join(reasons.empty() ? "" : ", ", tally.count(verdict), ' ', words);
  };
  add(cases::Verdict::limit, "reached a limit");
  add(cases::Verdict::error, "failed in arithmetic");
  add(cases::Verdict::undecided, "undecided");
  return join(", ", tally.skipped(), " skipped (", reasons, ')');
}

void warn_of_unused_rules(Job& job, const PropertyTest& test, std::span<const std::string> unused) {
  if (unused.empty()) return;
  std::string names;
  for (const std::string& name : unused) names += join(names.empty() ? "" : ", ", quote(name));
  job.warn(Code::unused_rule, join("no case of ", quote(test.name()), " used the rule",
                                   unused.size() == 1 ? " " : "s ", names));
}

class PropertyWriter {
public:
  PropertyWriter(Reply& reply, const PropertyResult& result)
      : reply_(reply), job_(reply.job()), test_(result.test), tally_(result.tally) {}

  void write_pass() {
    const std::vector<std::string> unused = tally_.unused_rules();
    warn_of_unused_rules(job_, test_, unused);
    write_line(Outcome::success, "ok",
               join("ok: ", counted(tally_.cases(), "case"), text_of_skips(tally_)),
               [&](JsonObject& record) {
                 Output& out = record.field("unused_rules");
                 write_json_array(out, unused, [&](auto& name) { write_json_string(out, name); });
               });
  }

  void write_no_cases() {
    std::string text = join("undecided: no cases", text_of_skips(tally_));
    if (const std::optional<Message>& limit = tally_.stopped_by()) {
      text += join(": ", job_.session().worded(*limit));
    } else if (tally_.skipped() == 0) {
      text += join(": found no terms of at most ", counted(test_.settings().size, "node"),
                   " for which the premises hold");
    }
    write_line(Outcome::no_answer, "undecided", text, {});
  }

  void write_failure(const StoredCase& counterexample) {
    const std::vector<Term> terms = counterexample.terms_in(job_.store(), 0);
    std::vector<Solution::Image> images;
    for (std::size_t at = 0; at < terms.size(); ++at)
      images.push_back({test_.variables()[at].name, {{}, terms[at]}});
    const WrittenImages written(job_, images);
    const std::string text = images.empty() ? "FAILED" : join("FAILED: ", written.text());
    const bool shows_proof = test_.settings().shows_proof;
    if (shows_proof && reply_.style().to == Form::latex && !reply_.style().json)
      reply_.out().put("% ");
    write_line(Outcome::different, "failed", text, [&](JsonObject& record) {
      written.add_to(record);
      if (shows_proof) write_case_proofs(reply_, test_, terms, &record);
    });
    if (shows_proof && !reply_.style().json) write_case_proofs(reply_, test_, terms, nullptr);
  }

private:
  void write_line(Outcome outcome, std::string_view verdict, const std::string& text,
                  const Reply::AddFields& add_fields) {
    reply_.response().outcome = outcome;
    if (outcome != Outcome::success) reply_.response().reason = text;
    const std::string line =
        join(printable(test_.session().description_name()), ": ", test_.name(), ": ", text);
    reply_.write_line("property", line, [&](JsonObject& record) {
      record.add_string("name", test_.name());
      record.add_string("verdict", verdict);
      record.add_boolean("holds", outcome == Outcome::success);
      record.add_number("cases", tally_.cases());
      record.add_number("skipped", tally_.skipped());
      if (add_fields) add_fields(record);
    });
  }

  Reply& reply_;
  Job& job_;
  const PropertyTest& test_;
  const Tally& tally_;
};

} // namespace

PropertyResult result_of(Job& job, const PropertyTest& test, const Tally& tally) {
  const auto time = std::chrono::duration_cast<std::chrono::milliseconds>(tally.time());
  if (!tally.counterexample()) return {test, tally, time, std::nullopt};
  return {test, tally, time, test.shrunk(job, *tally.counterexample())};
}

Question question_of(const PropertyTest& test, const Input& input) {
  Question question({}, input);
  question.item.location = test.location();
  return question;
}

void write(Reply& reply, const PropertyResult& result) {
  const Tally& tally = result.tally;
  reply.job().stats().note = join(counted(tally.cases() + tally.skipped(), "case"), " in ",
                                  result.time_of_search.count(), " ms");
  PropertyWriter writer(reply, result);
  if (result.counterexample) writer.write_failure(*result.counterexample);
  else if (tally.cases() == 0) writer.write_no_cases();
  else writer.write_pass();
}

std::vector<std::size_t> properties_called(const Session& session, std::string_view name) {
  const std::vector<Property>& properties = session.description()->properties;
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at < properties.size(); ++at) {
    if (name.empty() || properties[at].name == name) places.push_back(at);
  }
  return places;
}

} // namespace codb
