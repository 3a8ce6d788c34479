#include "write/simple_type.hpp"

#include "base/fresh_name.hpp"
#include "term/lambda.hpp"

namespace codb {

bool SimpleTypeWriter::write(Output& out, NodeId type, std::uint64_t most_bytes) {
  Buffer<NodeId> results; // of the arrows whose bracketed left sides are being written
  const std::string_view arrow = unicode_ ? " → " : " -> ";
  for (; out.size() <= most_bytes; pulse_.beat()) {
    if (!is_app(store_, type)) {
      write_variable(out, type);
      if (results.empty()) return out.size() <= most_bytes;
      out.put(')');
      out.put(arrow);
      type = results.pop();
    } else if (is_app(store_, store_.left(type))) {
      out.put('(');
      results.push(store_.right(type));
      type = store_.left(type);
    } else {
      write_variable(out, store_.left(type));
      out.put(arrow);
      type = store_.right(type);
    }
  }
  return false;
}

void SimpleTypeWriter::write_variable(Output& out, NodeId variable) {
  out.put(nth_name(ordinals_.find_or_add(variable, ordinals_.size())));
}

} // namespace codb
