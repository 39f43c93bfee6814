// The face of a matching or a flow, as a problem for the weighted matcher.
//
// Fixed edges take their places and go. Each unit of an open shortfall or of spare places is a
// loop, at a vertex that must be filled; but where any number of places may be spare, the matcher's
// own way does. As in laminar_flow.hpp, a quota has a directed edge for each unit that it may pass
// to the node around it. A tight quota has passed them all, and must be filled.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/exact/priorities/nesting.hpp>
#include <lodis/exact/priorities/turn.hpp>
#include <lodis/exact/weighted/matcher.hpp>

namespace lodis::detail {

template <hypergraph G>
class face_network {
 public:
  /// `is_tight` has a flag for each quota. Each column gains the multiplier for each tight odd set
  /// that counts it, which must not exceed `max_matching_gain` in all.
  face_network(const priority_turn<G>& turn, const nesting& nodes,
               std::span<const std::uint8_t> is_tight, weight multiplier)
      : turn_(turn),
        face_(turn.columns()),
        nodes_(nodes),
        is_tight_(is_tight),
        multiplier_(multiplier) {
    must_fill_.resize(n_ + nodes.quotas.size());
    std::vector<weight> open = face_.open_places();
    for (vertex_id v = 0; v < n_; ++v) add_loops(v);
    add_quotas(open);
    places_ = mapped(open, [](weight count) { return static_cast<std::uint32_t>(count); });
    for (edge_id e = 0; e < m_; ++e) roles_[e] = role_of(e);
  }

  [[nodiscard]] weighted_matching solve(std::optional<weighted_matcher::observer> observe) const {
    const edge_id count = checked_count(m_ + units_.size(), "edges and places");
    const auto edge_at = [this, m = m_, ends = nodes_.ends.data(),
                          roles = roles_.data()](edge_id e) -> weighted_edge {
      if (e >= m) return units_[e - m];
      if (roles[e] != role::open) return {e, none, none, 0};
      return {e, ends[e][0], ends[e][1], gain(e)};
    };
    const auto send_edges = [&](edge_batch_sink sink) {
      send_in_batches(count, edge_at, [](const weighted_edge& e) { return e.first != none; }, sink);
    };
    const auto [least, most] = range_of_gains();
    const price_floors floors{must_fill_, deepest_floor(most)};
    const weight guess = multiplier_ > 0
                             ? multiplier_
                             : saturated_product(std::max(-least, most), tuning::first_multiplier);
    const weight filling_cost = std::clamp<weight>(guess, 1, floors.depth / price_scale);
    return weighted_matcher({places_, count, send_edges, floors, filling_cost}, observe).run();
  }

  [[nodiscard]] bool must_fill_a_node() const { return std::ranges::count(must_fill_, 1) > 0; }

  /// The matcher's edges, with those that it has not seen.
  [[nodiscard]] std::vector<edge_id> edges(std::span<const std::uint8_t> chosen) const {
    std::vector<edge_id> all;
    for (edge_id e = 0; e < m_; ++e) {
      if (chosen[e] != 0 || roles_[e] == role::taken) all.push_back(e);
    }
    return all;
  }

  /// From the matcher's prices on the nodes. A quota's price is the rise from the node around it.
  /// Unless it is tight, a fall means that no flow passes, and is left out.
  [[nodiscard]] std::vector<weight> quota_prices(std::vector<weight> prices) const {
    std::vector<weight> rises(nodes_.quotas.size());
    for (std::uint32_t i = 0; i < rises.size(); ++i) {
      const std::uint32_t parent = nodes_.quotas[i].parent;
      const weight around = parent == none ? 0 : prices[parent];
      if (is_tight_[i] == 0) prices[n_ + i] = std::max(prices[n_ + i], around);
      rises[i] = prices[n_ + i] - around;
    }
    return rises;
  }

  /// From those prices and the matcher's odd sets.
  [[nodiscard]] certificate proof(certificate dual) const {
    const std::vector<weight> prices = quota_prices(dual.vertex_prices);
    for (std::uint32_t i = 0; i < prices.size(); ++i) {
      if (prices[i] != 0) add_priced(dual, turn_.program().rows[nodes_.quotas[i].row], prices[i]);
    }
    dual.vertex_prices.resize(n_);
    std::erase_if(dual.teeth, [&](edge_id e) { return e >= m_; });
    for (odd_set& set : dual.odd_sets) set.base = set.base < m_ ? set.base : none;
    if (multiplier_ > 0)
      dual.inequalities.push_back(
          {.why = inequality::reason::tight, .price = price_scale * multiplier_});
    return dual;
  }

 private:
  /// The matcher sees only the open edges.
  enum class role : std::uint8_t { left_out, taken, open };

  [[nodiscard]] role role_of(edge_id e) const {
    if (!face_[e].is_open()) return face_[e].lower > 0 ? role::taken : role::left_out;
    const auto [u, v] = nodes_.ends[e];
    if (u == none) return gain(e) > 0 ? role::taken : role::left_out;
    if (gain(e) <= 0 && must_fill_[u] == 0 && must_fill_[v] == 0) return role::left_out;
    return role::open;
  }

  /// A few gains may be too large for the matcher. Clipping them does no harm if their edges
  /// end up as they prefer, and otherwise leaves a gap.
  [[nodiscard]] weight gain(column_id j) const {
    const weight bonus = multiplier_ == 0 ? 0 : multiplier_ * face_.tight_coefficients()[j];
    return std::clamp((j < gains_.size() ? gains_[j] : 0) + bonus, -max_matching_gain,
                      max_matching_gain);
  }

  /// Of those that the matcher sees, and 0.
  [[nodiscard]] std::pair<weight, weight> range_of_gains() const {
    std::pair<weight, weight> range{0, 0};
    for (column_id j = 0; j < face_.spare_of(n_); ++j) {
      if (j < m_ ? roles_[j] == role::open : face_[j].is_open())
        range = {std::min(range.first, gain(j)), std::max(range.second, gain(j))};
    }
    return range;
  }

  void add_units(weighted_edge unit, weight count) {
    check_deadline();
    for (weight i = 0; i < count; ++i) {
      unit.id = static_cast<edge_id>(m_ + units_.size());
      units_.push_back(unit);
    }
  }

  void add_loops(vertex_id v) {
    if (!face_.must_fill(v)) return;
    must_fill_[v] = 1;
    face_.for_each_loop(
        v, [&](column_id j) { add_units({0, v, v, gain(j)}, face_[j].upper - face_[j].lower); });
  }

  void add_quotas(std::vector<weight>& open) {
    for (const nesting::quota& quota : nodes_.quotas) {
      const row limit = turn_.program().rows[quota.row];
      weight fixed = 0;
      for (const edge_id e : limit.columns) fixed += face_[e].lower;
      open.push_back(limit.most - fixed);
    }
    // What a tight quota holds is fixed for the nodes around it.
    std::vector<weight> passed(open.size());
    for (std::size_t node = open.size(); node-- > n_;) {
      const std::uint32_t parent = nodes_.quotas[node - n_].parent;
      if (parent != none) passed[parent] += is_tight_[node - n_] != 0 ? open[node] : passed[node];
    }
    for (std::uint32_t node = 0; node < open.size(); ++node) {
      open[node] -= passed[node];
      if (node < n_) continue;
      const std::uint32_t parent = nodes_.quotas[node - n_].parent;
      must_fill_[node] = is_tight_[node - n_];
      if (parent == none || is_tight_[node - n_] != 0) continue;
      must_fill_[node] = must_fill_[parent];
      add_units({0, node, parent, 0, true}, open[node]);
    }
  }

  const priority_turn<G>& turn_;
  const face<G>& face_;
  const nesting& nodes_;
  std::span<const std::uint8_t> is_tight_;
  weight multiplier_;
  weight_span gains_ = turn_.gains();
  vertex_id n_ = vertex_count(turn_.graph());
  edge_id m_ = edge_count(turn_.graph());
  std::vector<role> roles_ = std::vector<role>(m_);
  std::vector<std::uint32_t> places_;  // of each node
  std::vector<std::uint8_t> must_fill_;
  std::vector<weighted_edge> units_;  // the loops and the directed edges
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
