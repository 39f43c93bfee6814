// The dual simplex method's choice of the entering variable, with bound flipping and Harris's
// tolerance. See Koberstein, "The dual simplex method", chapter 6.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

/// A nonbasic variable whose reduced cost the dual step brings towards 0.
struct breakpoint {
  std::uint32_t variable;
  double step;   ///< at which that is 0
  double rate;   ///< the magnitude of its entry in the pivot row
  double range;  ///< between its bounds
};

/// The step passes breakpoints while the leaving variable, `excess` beyond its bound, is still
/// infeasible with them flipped. Nothing if it is so after all of them. Reorders `points`.
inline std::optional<breakpoint> choose_entering(std::vector<breakpoint>& points, double excess,
                                                 double tolerance) {
  /// A pivot that is this many times smaller than one passed is given up for an earlier one.
  constexpr double largest_pivot_ratio = 1e3;
  constexpr double widening = 8;
  if (points.empty()) return std::nullopt;
  // Only the nearest need sorting: enough of them to use up the excess.
  auto near_end = points.begin();
  double reach = std::max(std::ranges::min(points, {}, &breakpoint::step).step, 0.0);
  for (double capacity = 0; capacity < excess && near_end != points.end();
       reach = widening * (reach + tolerance)) {
    const auto first = near_end;
    near_end = std::partition(first, points.end(),
                              [&](const breakpoint& at) { return at.step <= reach + tolerance; });
    for (auto at = first; at != near_end; ++at) capacity += at->rate * at->range;
    if (near_end == first)
      reach = std::min_element(first, points.end(), [](const breakpoint& a, const breakpoint& b) {
                return a.step < b.step;
              })->step;
  }
  std::sort(points.begin(), near_end, [](const breakpoint& a, const breakpoint& b) {
    return std::pair(a.step, a.variable) < std::pair(b.step, b.variable);
  });
  auto last = points.begin();
  double largest_rate = 0;
  for (; last != near_end; ++last) {
    largest_rate = std::max(largest_rate, last->rate);
    excess -= last->rate * last->range;
    if (excess <= 1e-9) break;
  }
  if (last == near_end) return std::nullopt;
  auto best = last;
  double longest = std::numeric_limits<double>::infinity();
  for (auto at = last; at != near_end && at->step <= longest; ++at) {
    longest = std::min(longest, at->step + tolerance / at->rate);
    if (at->rate > best->rate) best = at;
  }
  while (best->rate * largest_pivot_ratio < largest_rate) --best;
  return *best;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
