// The input of timed matching.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstdint>

#include <lodis/base/types.hpp>

namespace lodis {

/// u and v meet at the time labels from `first` to `last`, both included. `{u, v, t}` is one label.
struct contact {
  vertex_id u = 0;
  vertex_id v = 0;
  std::int64_t first = 0;
  std::int64_t last = first;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
