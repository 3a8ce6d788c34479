#pragma once

#include "answer/reply.hpp"
#include "write/measures.hpp"

namespace codb {

struct TermInfo {
  Measures measures;
  Scope support;
};

[[nodiscard]] TermInfo term_info(Job& job);
void write(Reply& reply, const TermInfo& info);

} // namespace codb
