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
#include <cstdlib>
#include <optional>
#include <span>
#include <vector>

#include <lodis/exact/priorities/nesting.hpp>
#include <lodis/exact/priorities/turn.hpp>
#include <lodis/exact/weighted/matcher.hpp>

namespace lodis::detail {

template <hypergraph G>
class face_network {
 public:
  /// `is_tight` has a flag for each quota. Each column gains the multiplier for each tight odd set
  /// that counts it, which must keep it within `max_matching_gain`.
  face_network(const priority_turn<G>& turn, const nesting& nodes,
               std::span<const std::uint8_t> is_tight, weight multiplier)
      : turn_(turn),
        face_(turn.columns()),
        nodes_(nodes),
        is_tight_(is_tight),
        multiplier_(multiplier) {
    std::vector<weight> open = face_.open_places();
    std::vector<weight> held(open.size());  // of those, by the known solution
    for (edge_id e = 0; e < m_; ++e) {
      if (face_[e].is_open() && turn.known()[e] != 0)
        for_each_vertex(turn.graph(), e, [&](vertex_id v) { ++held[v]; });
    }
    must_fill_.resize(open.size() + nodes.quotas.size());
    for (vertex_id v = 0; v < n_; ++v) add_loops(v, open[v] - held[v]);
    add_quotas(open);
    places_ = mapped(open, [](weight count) { return static_cast<std::uint32_t>(count); });
  }

  [[nodiscard]] weighted_matching solve(std::optional<weighted_matcher::observer> observe) const {
    const edge_id count = checked_count(m_ + units_.size(), "edges and places");
    const auto edge_at = [&](edge_id e) -> weighted_edge {
      if (e >= m_) return units_[e - m_];
      if (!face_[e].is_open()) return {e, none, none, 0};
      return {e, nodes_.ends[e][0], nodes_.ends[e][1], gain(e), false, turn_.known()[e] != 0};
    };
    const auto is_wanted = [&](const weighted_edge& e) {
      return e.first != none &&
             (e.gain > 0 || e.is_directed || (must_fill_[e.first] | must_fill_[e.second]) != 0);
    };
    const auto send_edges = [&](edge_batch_sink sink) {
      send_in_batches(count, edge_at, is_wanted, sink);
    };
    weight largest = 0;
    for (column_id j = 0; j < face_.spare_of(n_); ++j)
      largest = std::max(largest, face_[j].is_open() ? std::abs(gain(j)) : 0);
    return weighted_matcher({places_, count, send_edges, {must_fill_, deepest_floor(largest)}},
                            observe)
        .run();
  }

  /// The matcher's edges, with those that it has not seen.
  [[nodiscard]] std::vector<edge_id> edges(std::span<const std::uint8_t> chosen) const {
    std::vector<edge_id> all;
    for (edge_id e = 0; e < m_; ++e) {
      const bool is_free = face_[e].is_open() && nodes_.ends[e][0] == none;
      if (chosen[e] != 0 || face_[e].lower > 0 || (is_free && gain(e) > 0)) all.push_back(e);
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
  [[nodiscard]] weight gain(column_id j) const {
    return (j < gains_.size() ? gains_[j] : 0) +
           (multiplier_ == 0 ? 0 : multiplier_ * face_.tight_coefficients()[j]);
  }

  /// The known solution has the first `chosen` of them.
  void add_units(weighted_edge unit, weight count, weight chosen) {
    check_deadline();
    for (weight i = 0; i < count; ++i) {
      unit.id = static_cast<edge_id>(m_ + units_.size());
      unit.is_chosen = i < chosen;
      units_.push_back(unit);
    }
  }

  /// The known solution leaves `unfilled` of the open places to the loops.
  void add_loops(vertex_id v, weight unfilled) {
    const column_id spare = face_.spare_of(v);
    if (face_[spare].upper - face_[spare].lower == face_.places(v)) return;
    must_fill_[v] = 1;
    face_.for_each_loop(v, [&](column_id j) {
      const weight chosen = j == spare ? unfilled : turn_.known()[j] - face_[j].lower;
      add_units({0, v, v, gain(j)}, face_[j].upper - face_[j].lower, chosen);
      unfilled -= chosen;
    });
  }

  void add_quotas(std::vector<weight>& open) {
    std::vector<weight> held(must_fill_.size());  // of a quota's open places, by the known solution
    for (const nesting::quota& quota : nodes_.quotas) {
      const row limit = turn_.program().rows[quota.row];
      weight fixed = 0;
      for (const edge_id e : limit.columns) fixed += face_[e].lower;
      held[open.size()] = limit.activity(turn_.known()) - fixed;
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
      add_units({0, node, parent, 0, true}, open[node], held[node] - passed[node]);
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
  std::vector<std::uint32_t> places_;  // of each node
  std::vector<std::uint8_t> must_fill_;
  std::vector<weighted_edge> units_;  // the loops and the directed edges
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
