// Dual prices to start from, by coordinate descent on the dual of the LP relaxation. Any will do,
// but each root that they leave costs a search.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/exact/weighted/residual_graph.hpp>

namespace lodis::detail {

/// What toggling the edge would lose, at these prices.
inline weight reduced_cost(const residual_graph& g, weight_span prices, vertex_id v,
                           std::uint32_t h) {
  const weight across = prices[g[h].to];
  return g[h].cost + (g.twin_holds(h) ? -across : across) + (g.holds(h) ? -prices[v] : prices[v]);
}

/// Coordinate descent on the dual of the LP relaxation.
class price_descent {
 public:
  price_descent(const residual_graph& g, std::span<const std::uint32_t> places,
                std::vector<weight>& prices, const price_floors& floors)
      : g_(g), places_(places), prices_(prices), floors_(floors) {}

  /// Any price between what the last edge to get a place would pay and what the next would is best
  /// for its vertex. The middle leaves its neighbours the most room, and the top makes an edge
  /// tight.
  void run(int middle_sweeps) {
    for (int i = 0; i < middle_sweeps; ++i) sweep(false);
    sweep(true);
  }

 private:
  void sweep(bool takes_top) {
    for (vertex_id v = 0; v < g_.vertex_count(); ++v) {
      check_deadline();
      const auto [last_in, first_out] = margin(v, floors_.of(v));
      const bool is_uncontested = floors_.is_lowered(v) && first_out == floors_.of(v);
      prices_[v] = takes_top || is_uncontested ? last_in : first_out + (last_in - first_out) / 2;
    }
  }

  /// The price up to which the half would hold a place.
  [[nodiscard]] weight bid(std::uint32_t h) const {
    const weight across = prices_[g_[h].to];
    const weight cost = g_[h].cost + (g_.twin_holds(h) ? -across : across);
    return g_.holds(h) ? cost : -cost;
  }

  std::pair<weight, weight> margin(vertex_id v, weight floor) {
    if (g_.halves_of(v).empty()) return {0, 0};
    if (places_[v] == 1) {
      std::pair<weight, weight> best{floor, floor};
      for (const std::uint32_t h : g_.halves_of(v))
        best = {std::max(best.first, bid(h)), std::max(best.second, std::min(best.first, bid(h)))};
      return best;
    }
    bids_.clear();
    for (const std::uint32_t h : g_.halves_of(v)) {
      if (const weight amount = bid(h); amount > floor) bids_.push_back(amount);
    }
    if (bids_.size() < places_[v] || bids_.empty()) return {floor, floor};
    bids_.push_back(floor);
    const auto first_out = bids_.begin() + places_[v];
    std::nth_element(bids_.begin(), first_out, bids_.end(), std::greater());
    return {*std::min_element(bids_.begin(), first_out), *first_out};
  }

  const residual_graph& g_;
  std::span<const std::uint32_t> places_;
  std::vector<weight>& prices_;
  price_floors floors_;
  std::vector<weight> bids_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
