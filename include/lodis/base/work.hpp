// Work is counted, not timed, so that a run repeats. Each method estimates its own from the entries
// that it looks at, in units of about a nanosecond.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstdint>
#include <limits>

namespace lodis::detail {

using work_units = std::uint64_t;

inline constexpr work_units unlimited_work = std::numeric_limits<work_units>::max() / 4;

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
