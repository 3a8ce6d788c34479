#pragma once

#include "app/batch/entry.hpp"

namespace codb {

/// Comparisons as JUnit XML, which CI systems show as tests. One that does not hold is a failure;
/// one that is undecided, or cannot be read, is an error. No two cases have one name, since
/// GitLab would show only the first.
class JunitReport {
public:
  void add(const BatchEntry& entry);
  /// One that has a name of its own, as a property does.
  void add(const BatchEntry& entry, const std::string& name);
  /// The cases from here on are a suite of their own: in marking, those of the answer `file`.
  void start_suite(const std::string& file);
  /// A fault of the run as a whole.
  void add_error(const std::string& message);
  /// Throws Failure.
  void write(const std::filesystem::path& file) const;

private:
  void add_case(const Location& location, Outcome outcome, const std::string& reason,
                std::string name = {});

  struct Case {
    std::string class_name;
    std::string name; ///< made unique only when it is written
    std::string rest; ///< the XML after the name
  };

  struct Suite {
    std::string file{}; ///< the answer that is marked, if any
    std::vector<Case> cases{};
    std::uint64_t tests = 0;
    std::uint64_t failures = 0;
    std::uint64_t errors = 0;

    [[nodiscard]] std::string totals() const;
  };

  std::vector<Suite> suites_{Suite{}};
};

} // namespace codb
