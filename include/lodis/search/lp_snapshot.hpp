// The relaxation's fractions and reduced costs, as a copy that searches read while the bound moves
// on.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/bound/linear_relaxation.hpp>

namespace lodis::detail {

struct lp_snapshot {
  std::vector<float> fraction;
  std::vector<float> reduced_cost;
  std::vector<float> budget_cost;  ///< what the edge pays to the budgets' prices
  std::vector<edge_id> likeliest_first;
  std::vector<edge_id> least_decided_first;  ///< of the edges with gain
  std::size_t fractional_count = 0;

  /// The fractions may come from a stronger relaxation than the LP.
  lp_snapshot(const model& problem, const linear_relaxation& lp, std::span<const double> fractions)
      : fraction(fractions.begin(), fractions.end()),
        reduced_cost(lp.reduced_costs().begin(), lp.reduced_costs().end()) {
    std::vector<double> paid(fraction.size());
    for (std::uint32_t r = 0; r < lp.rows().size() && lp.rows().has_budgets(); ++r) {
      if (!lp.rows()[r].is_count()) charge(lp.rows()[r], -lp.prices()[r], paid);
    }
    budget_cost.assign(paid.begin(), paid.end());

    constexpr double steps = 1 << 19;
    std::vector<weight> keys(fraction.size());
    for (edge_id e = 0; e < keys.size(); ++e) {
      const double margin =
          reduced_cost[e] / static_cast<double>(std::max<weight>(problem.gain[e], 1));
      keys[e] = static_cast<weight>(steps * (fraction[e] + std::clamp(margin, -2.0, 1.0)));
    }
    likeliest_first = by_descending(keys);

    for (edge_id e = 0; e < keys.size(); ++e) {
      const bool is_fractional = fraction[e] > 0.02F && fraction[e] < 0.98F;
      const bool is_disputed = (fraction[e] > 0.5F) != (reduced_cost[e] > 0);
      fractional_count += is_fractional ? 1 : 0;
      // The bits of a positive float rise with it; the top 21 are enough.
      const auto magnitude = std::bit_cast<std::uint32_t>(std::abs(reduced_cost[e])) >> 10U;
      keys[e] = is_fractional || is_disputed ? 0 : -weight{magnitude};
    }
    least_decided_first = by_descending(keys);
    std::erase_if(least_decided_first, [&](edge_id e) { return problem.gain[e] == 0; });
  }
};

}  // namespace lodis::detail
