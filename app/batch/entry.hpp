#pragma once

#include "answer/reply.hpp"

namespace codb {

/// One question of a batch, and its response once a job has answered it.
struct BatchEntry {
  Question& question;
  Response response{};
};

} // namespace codb
