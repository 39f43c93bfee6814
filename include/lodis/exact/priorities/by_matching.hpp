// Priorities for capacities on any graph, and for nested quotas on a bipartite graph.
//
// The face of a flow is a flow. That of a matching may also have tight odd sets, which the matcher
// cannot be told. Their sum gets a Lagrange multiplier, whose size depends on the present
// priority's weights only.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/exact/priorities/counting.hpp>
#include <lodis/exact/priorities/network.hpp>

namespace lodis::detail {

template <hypergraph G>
class matching_priorities {
 public:
  matching_priorities(priority_turn<G>& turn, nesting nodes)
      : turn_(turn), nodes_(std::move(nodes)), is_tight_(nodes_.quotas.size()) {
    if (nodes_.quotas.empty()) turn.use_capacities();
  }

  [[nodiscard]] std::string_view name() const {
    return nodes_.quotas.empty() ? "weighted b-matching" : "laminar flow";
  }

  /// The largest that the numbers have room for, or 0 if none is needed.
  [[nodiscard]] std::optional<weight> most_multiplier() const {
    const weight_span coefficients = turn_.columns().tight_coefficients();
    weight largest = 0;
    for (column_id j = 0; j < coefficients.size(); ++j)
      largest = std::max(largest, turn_.columns()[j].is_open() ? coefficients[j] : 0);
    if (largest == 0) return 0;
    return std::max(max_matching_gain - turn_.largest_gain(), max_matching_gain / 2) / largest;
  }

  /// True if that ends the turn.
  bool solve(weight multiplier) {
    if (nodes_.quotas.empty() && multiplier == 0 && counting_priority<G>(turn_, nodes_.ends).run())
      return true;
    const face_network network(turn_, nodes_, is_tight_, multiplier);
    // Greedy additions would seldom make up for an earlier priority.
    const bool fills = turn_.priority() == 0 || (multiplier == 0 && !network.must_fill_a_node());
    const auto observe = [&](std::span<const std::uint8_t> chosen, weight_span prices) {
      if (!chosen.empty()) turn_.repair(network.edges(chosen), fills);
      turn_.submit(network.proof({.denominator = price_scale,
                                  .vertex_prices = {prices.begin(), prices.end()}}),
                   false);
    };
    const weighted_matching found = network.solve(
        turn_.clock().is_observed() ? std::optional<weighted_matcher::observer>(observe)
                                    : std::nullopt);
    turn_.offer(network.edges(found.chosen));
    if (!turn_.submit(network.proof(found.dual), true)) return false;
    const std::vector<weight> prices = network.quota_prices(found.dual.vertex_prices);
    for (std::uint32_t i = 0; i < prices.size(); ++i) {
      if (prices[i] > 0) is_tight_[i] = 1;
    }
    return true;
  }

 private:
  priority_turn<G>& turn_;
  nesting nodes_;
  std::vector<std::uint8_t> is_tight_;  // of each quota
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
