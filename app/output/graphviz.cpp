#include "app/output/graphviz.hpp"

#include "app/process/child.hpp"
#include "base/budget.hpp"
#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <system_error>

namespace codb {
namespace {

[[noreturn]] void fail(const std::string& reason) {
  throw Failure(Reason::bad_input, join("cannot run Graphviz's dot: ", reason,
                                        "; install the package graphviz, or use --to dot"));
}

} // namespace

std::string lay_out_as_svg(std::string_view graph) {
  std::string svg;
  try {
    Child dot({"dot", "-q", "-Tsvg"});
    for (std::string errors; !dot.has_closed_output(); check_budget())
      dot.exchange(graph, svg, errors);
    if (svg.find("</svg>") == std::string::npos || dot.wait_for_status() != 0) fail("it failed");
  } catch (const std::system_error& error) {
    fail(error.code().message());
  }
  std::ranges::replace(svg, '\n', ' ');
  return svg.substr(0, svg.find_last_not_of(' ') + 1);
}

} // namespace codb
