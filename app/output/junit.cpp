#include "app/output/junit.hpp"

#include "app/output/files/atomic_file.hpp"
#include "base/text.hpp"
#include "write/xml.hpp"

#include <unordered_map>
#include <unordered_set>

namespace codb {
namespace {

std::string attribute_text(std::string_view value) { return xml_escaped(printable(value)); }

std::string attribute(std::string_view name, std::string_view value) {
  return join(' ', name, "=\"", attribute_text(value), '"');
}

/// Jenkins splits a class name at its last dot, so `terms/laws.lam` is `terms.laws_lam`.
std::string class_name_of(const std::filesystem::path& source) {
  std::string name;
  for (const std::filesystem::path& part : source.relative_path()) {
    if (part.empty() || part == ".") continue;
    std::string word = part.string();
    std::ranges::replace(word, '.', '_');
    name += join(name.empty() ? "" : ".", word);
  }
  return name.empty() ? "codb" : name;
}

/// Makes the names of cases unique. The first case with a name keeps it. A later one in another
/// file becomes `NAME [CLASS]`, which stays the same from run to run, and failing that `NAME #2`.
class CaseNamer {
public:
  /// Every name must be reserved before any is given out.
  void reserve(const std::string& name) { taken_.insert(name); }

  [[nodiscard]] std::string unique(const std::string& name, const std::string& class_name) {
    const auto [first, is_first] = first_classes_.try_emplace(name, class_name);
    if (is_first) return name;
    const std::string stem = first->second == class_name ? name : join(name, " [", class_name, ']');
    std::uint64_t& repeats = repeats_[stem];
    std::string made = stem;
    while (!taken_.insert(made).second) made = join(stem, " #", ++repeats + 1);
    return made;
  }

private:
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::string> first_classes_;
  std::unordered_map<std::string, std::uint64_t> repeats_;
};

} // namespace

void JunitReport::add(const BatchEntry& entry) {
  if (entry.question.counts() || entry.response.outcome != Outcome::success)
    add_case(entry.question.item.location, entry.response.outcome, entry.response.reason);
}

void JunitReport::add(const BatchEntry& entry, const std::string& name) {
  add_case(entry.question.item.location, entry.response.outcome, entry.response.reason, name);
}

void JunitReport::start_suite(const std::string& file) {
  if (suites_.back().file.empty() && suites_.back().tests == 0) suites_.pop_back();
  suites_.push_back({file});
}

void JunitReport::add_error(const std::string& message) {
  add_case(Location::of_run(), Outcome::bad_input, message);
}

void JunitReport::add_case(const Location& location, Outcome outcome, const std::string& reason,
                           std::string name) {
  Suite& suite = suites_.back();
  ++suite.tests;
  if (name.empty() && location.line == 0) name = location.source;
  if (name.empty())
    name = join("line ", location.line, ": ", location.excerpt.substr(location.caret));
  suite.cases.push_back(
      {attribute_text(class_name_of(suite.file.empty() ? location.source : suite.file)),
       attribute_text(name),
       attribute("file", location.source) + attribute("line", join(location.line))});
  std::string& rest = suite.cases.back().rest;
  if (outcome == Outcome::success) {
    rest += "/>\n";
    return;
  }
  const std::string_view element = outcome == Outcome::different ? "failure" : "error";
  ++(outcome == Outcome::different ? suite.failures : suite.errors);
  rest += join(">\n      <", element, attribute("message", reason), '>',
               xml_escaped(printable(join(location.file_and_line(), ": ", reason))), "</", element,
               ">\n    </testcase>\n");
}

std::string JunitReport::Suite::totals() const {
  return join(attribute("name", file.empty() ? "codb" : file), attribute("tests", join(tests)),
              attribute("failures", join(failures)), attribute("errors", join(errors)));
}

void JunitReport::write(const std::filesystem::path& file) const {
  Suite all;
  CaseNamer names;
  for (const Suite& suite : suites_) {
    for (const Case& one : suite.cases) names.reserve(one.name);
    all.tests += suite.tests;
    all.failures += suite.failures;
    all.errors += suite.errors;
  }
  AtomicFile report(file);
  report.write(
      join("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", all.totals(), ">\n"));
  for (const Suite& suite : suites_) {
    std::string text = join("  <testsuite", suite.totals(), ">\n");
    for (const Case& one : suite.cases) {
      text += join("    <testcase classname=\"", one.class_name, "\" name=\"",
                   names.unique(one.name, one.class_name), '"', one.rest);
    }
    report.write(text + "  </testsuite>\n");
  }
  report.write("</testsuites>\n");
  report.commit();
}

} // namespace codb
