#include "base/text.hpp"
#include "session/job.hpp"
#include "tests/support/terms.hpp"

#include <doctest/doctest.h>
#include <set>

namespace codb::testing {
namespace {

/// Such as `free-name 1:5-1:6`.
std::string code_and_range(const Diagnostic& diagnostic) {
  const Location& at = diagnostic.location;
  return join(name_of(diagnostic.code), ' ', at.line, ':', at.column, '-', at.end_line, ':',
              at.end_column);
}

std::string faults_of_terms(std::string_view text, const ReadOptions& options = {}) {
  std::string all;
  for (const ParsedItem& item : items_in(text, options)) {
    for (const Diagnostic& diagnostic : item.diagnostics)
      all += join(all.empty() ? "" : ", ", code_and_range(diagnostic));
  }
  return all;
}

std::string faults_of_description(const std::string& text) {
  std::string all;
  const auto note = [&](const Diagnostic& diagnostic) {
    all += join(all.empty() ? "" : ", ", code_and_range(diagnostic));
  };
  Session session({}, {.report = note});
  static_cast<void>(session.describe({Input::Kind::text, "test", text}));
  return all;
}

using FaultTable = std::vector<std::pair<std::string, std::string>>;

} // namespace

TEST_CASE("a fault in a lambda term has a code and a range") {
  for (const auto& row : FaultTable{
           {"f x)", "unexpected-token 1:4-1:5"},
           {"(a ->> b)", "unexpected-token 1:4-1:7"},
           {"λα. α )", "unexpected-token 1:7-1:8"},
           {"\\x.", "unexpected-end 1:4-1:4"},
           {"a\nf (g x", "unclosed-bracket 2:3-2:4"},
           {"f (let x = a)", "unexpected-token 1:13-1:14"},
           {"x |- x other", "undeclared-name 1:8-1:13"},
           {"ab, ab |- ab", "duplicate-name 1:5-1:7"},
           {"first x x = x", "bad-definition 1:1-1:6"},
           {"id = )\nid a", "unexpected-token 1:6-1:7, broken-definition 2:1-2:3"},
           {"f 99999999999", "size-limit 1:3-1:14"},
           {R"(import "\q")", "bad-literal 1:8-1:12"},
           {"import \"lib\" -- why\n", "import-failed 1:1-1:13"},
           {"\\x y. xy", "suspicious-name 1:7-1:9"},
           {"id a\nid = \\x.\n  x  -- late\n\nid", "used-before-definition 2:1-3:4"},
           {"even = \\n. odd n\nodd = \\n. even n", "mutual-recursion 2:1-2:17"},
           {"f x = x; f y = y ; a", "shadowed-name 1:10-1:17"},
       }) {
    CAPTURE(row.first);
    CHECK(faults_of_terms(row.first) == row.second);
  }
}

TEST_CASE("a fault under other options has a code and a range") {
  CHECK(faults_of_terms("\\x. x loose", {.closed = true}) == "free-name 1:7-1:12");
  CHECK(faults_of_terms("\\ 12", {.form = Form::index}) == "index-out-of-scope 1:3-1:5");
  CHECK(faults_of_terms(" {\"form\":\n 3}\n", {.is_json = true}) == "bad-record 1:2-2:4");
}

TEST_CASE("a stored result has the code of its reason") {
  for (const auto& row : FaultTable{
           {"the term loops", "loops 1:1-1:29"},
           {"undecided: no normal form", "stored-undecided 1:1-1:40"},
           {"step limit of 9 reached", "stored-limit 1:1-1:38"},
           {"found 'loop'", "bad-input 1:1-1:27"},
       }) {
    CHECK(faults_of_terms("-- no result: " + row.first, {.reads_failures = true}) == row.second);
  }
}

TEST_CASE("a fault in a described term has a code and a range") {
  const Description description = description_in("sort ty = base\nsort tm = zero | pair(tm, tm)");
  for (const auto& row : FaultTable{
           {"pair(zero, pair(zero))", "wrong-arity 1:12-1:16"},
           {"pair(base, zero)", "wrong-sort 1:6-1:10"},
           {"pair(zero, suc(zero))", "unknown-name 1:12-1:15"},
           {"lone_name", "ambiguous-kind 1:1-1:10"},
       }) {
    CAPTURE(row.first);
    CHECK(faults_of_terms(row.first, {.syntax = &description.syntax}) == row.second);
  }
}

TEST_CASE("a fault in a description has a code and a range") {
  const std::string sorts = "sort tm = zero | suc(tm)\n";
  for (const auto& row : FaultTable{
           {"sort tm = other", "duplicate-name 2:6-2:8"},
           {"sort ty = list(elem)", "unknown-name 2:16-2:20"},
           {"rule a: suc(x) ~> fresh", "bad-rule 2:19-2:24"},
           {"rule a: suc(zeor) ~> zero", "suspicious-name 2:13-2:17"},
           {"rule a: suc(x) ~> x\nrule b: suc(zero)\n  ~> zero -- never\n",
            "shadowed-rule 3:9-4:10"},
           {"import \"more.syn\"", "import-failed 2:8-2:18"},
       }) {
    CAPTURE(row.first);
    CHECK(faults_of_description(sorts + row.first) == row.second);
  }
}

TEST_CASE("a job's warning covers its item") {
  const Session session({});
  const Input input{Input::Kind::text, "test"};
  const Question question(std::move(items_in("a\n(\\x. x)\n  b -- c\nd").at(1)), input);
  Job job(session);
  job.start(question);
  job.warn(Code::incomplete_answer, "so");
  CHECK(code_and_range(job.warnings().at(0)) == "incomplete-answer 2:1-3:4");
}

TEST_CASE("each code has a name of its own") {
  std::set<std::string_view> names;
  for (unsigned code = 0; code <= static_cast<unsigned>(Code::incomplete_answer); ++code) {
    const std::string_view name = name_of(static_cast<Code>(code));
    CHECK(name.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == std::string_view::npos);
    CHECK(names.insert(name).second);
  }
  CHECK(Failure(Reason::time_limit, "").code() == Code::time_limit);
  CHECK(Failure(Code::wrong_sort, "").status() == Status::error);
}

} // namespace codb::testing
