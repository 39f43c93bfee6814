// How the parts of the checker say no.
#pragma once

#include <stdexcept>
#include <string_view>

#include <lodis/base/error.hpp>

namespace lodis::detail {

/// What is said when a true answer contradicts a proof whose every step holds.
inline constexpr std::string_view better_than_its_bound =
    "the answer is better than its bound: a rule rejects a subset of a set that it accepts, or a "
    "declared alpha, k, constraint or heaviest set is false";

/// Never leaves `verify`, which makes a report of it.
class refuted : public with_mentions<std::runtime_error> {
 public:
  using with_mentions::with_mentions;
};

}  // namespace lodis::detail
