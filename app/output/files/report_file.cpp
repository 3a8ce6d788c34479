#include "app/output/files/report_file.hpp"

#include "app/output/files/destination.hpp"
#include "app/output/files/out_dir.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"
#include "command/advice.hpp"

#include <cstring>
#include <fcntl.h>
#include <unistd.h>

namespace codb {
namespace {

/// The start of a regular file, without a byte order mark or the blanks around it.
std::string opening_of(const std::string& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return "";
  std::string text(std::size_t{64} << 10U, '\0');
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  const ssize_t length = descriptor < 0 ? -1 : read(descriptor, text.data(), text.size());
  const int reason = errno;
  if (descriptor >= 0) close(descriptor);
  refuse_if(length < 0, join("refusing to overwrite '", file,
                             "', which cannot be read: ", std::strerror(reason)));
  text.resize(static_cast<std::size_t>(length));
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  constexpr std::string_view blanks = " \t\r\n";
  text.erase(text.find_last_not_of(blanks) + 1);
  return text.erase(0, text.find_first_not_of(blanks));
}

bool is_xml(std::string_view opening) {
  return opening.starts_with("<?xml") || opening.starts_with("<testsuite") ||
         (opening.starts_with('<') && opening.ends_with('>'));
}

/// The inputs of those arguments that can be listed. The run itself reports the others.
std::vector<Input> known_inputs(const Operands& operands, const InputOptions& input) {
  const std::span<const InputArgument> arguments = operands.arguments;
  if (arguments.empty()) return all_inputs(arguments);
  std::vector<Input> inputs;
  for (std::size_t place = 0; place < arguments.size(); ++place) {
    try {
      std::ranges::move(inputs_of(arguments, place, "", folder_endings(operands, input)),
                        std::back_inserter(inputs));
    } catch (const UsageError&) {
      continue;
    }
  }
  return inputs;
}

void write_error_report(const std::string& file, const std::string& message) {
  JunitReport report;
  report.add_error(message.empty() ? "the run could not start; see its messages" : message);
  try {
    report.write(file);
  } catch (const Failure& failure) {
    show_error(failure.message());
  }
}

} // namespace

void declare_report_file(Flags& flags, std::string& file) {
  flags.heading(Options::Heading::output);
  flags.path("--junit", "FILE", "Also write a JUnit XML report; - for only that", file);
}

Outcome with_report_file(const std::string& file, const Operands& operands,
                         const InputOptions& input, const std::function<Outcome()>& run) {
  if (file.empty()) return run();
  if (file != "-") refuse_to_overwrite(input, known_inputs(operands, input), file);
  const std::string opening = Destination(file).is_replaceable() ? opening_of(file) : "";
  if (!opening.empty()) {
    refuse_if(!is_xml(opening), join("refusing to overwrite '", file,
                                     "', which is not XML; --junit takes the report's name"));
    write_error_report(file, "the run did not finish"); // it stays if the process is killed
  }
  try {
    return run();
  } catch (const Failure& failure) {
    write_error_report(file, worded(failure.message()));
    throw;
  } catch (const UsageError& error) {
    write_error_report(file, error.what());
    throw;
  } catch (const std::bad_alloc&) {
    write_error_report(file, "the system refused more memory");
    throw;
  }
}

} // namespace codb
