// A shortfall, or a number of edges, by the unweighted b-matching, which is several times faster
// than the weighted one. That gives a good answer, and in the usual cases prices that prove it.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/exact/b_matching.hpp>
#include <lodis/exact/priorities/turn.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/systems/capacity.hpp>

namespace lodis::detail {

/// How many edges each vertex owns, and how many of the residual it has.
inline void count_parts(const compact_graph& g, const certificate& parts,
                        std::span<std::uint32_t> owned, std::span<std::uint32_t> residual) {
  for (edge_id e = 0; e < g.edge_count(); ++e) {
    if (parts.owner[e] != none) ++owned[parts.owner[e]];
    if (parts.owner[e] == none) for_each_vertex(g, e, [&](vertex_id v) { ++residual[v]; });
  }
}

/// Turns a proof by parts and odd groups into prices, as if each edge gained `unit`. A vertex that
/// its part fills pays for its edges, and so does a group: as an odd set, or by halves at its
/// vertices if it has an even number of places. Only the teeth refer to g's edges.
inline certificate parts_as_prices(const compact_graph& g, std::span<const std::uint32_t> places,
                                   const certificate& parts, weight unit) {
  const vertex_id n = g.vertex_count();
  std::vector<std::uint32_t> owned(n);
  std::vector<std::uint32_t> residual(n);
  count_parts(g, parts, owned, residual);
  certificate proof{.denominator = 2, .vertex_prices = std::vector<weight>(n)};
  for (vertex_id v = 0; v < n; ++v) proof.vertex_prices[v] = owned[v] >= places[v] ? 2 * unit : 0;
  if (parts.group.empty()) return proof;

  const auto group_of = [&](vertex_id v) {
    return proof.vertex_prices[v] == 0 && residual[v] >= places[v] ? parts.group[v] : none;
  };
  std::vector<std::uint32_t> sums(n);  // of each group's places and teeth, modulo 2^32
  const auto add = [&](vertex_id v, std::uint32_t count) {
    if (group_of(v) != none) sums[group_of(v)] += count;
  };
  for (edge_id e = 0; e < g.edge_count(); ++e) {
    const auto [u, v] = g.vertices(e);
    if (parts.owner[e] != none || (u != v && group_of(u) == group_of(v))) continue;
    proof.teeth.push_back(e);
    for_each_vertex(g, e, [&](vertex_id end) { add(end, 1); });
  }
  for (vertex_id v = 0; v < n; ++v) add(v, places[v]);
  std::vector<std::uint32_t> set_of(n, none);
  for (std::uint32_t group = 0; group < n; ++group) {
    if (sums[group] % 2 == 0) continue;
    set_of[group] = static_cast<std::uint32_t>(proof.odd_sets.size());
    proof.odd_sets.push_back({.price = 2 * unit});
  }
  proof.innermost.assign(n, none);
  for (vertex_id v = 0; v < n; ++v) {
    if (group_of(v) == none) continue;
    proof.innermost[v] = set_of[group_of(v)];
    if (proof.innermost[v] == none) proof.vertex_prices[v] = unit;
  }
  if (proof.odd_sets.empty()) proof.innermost = proof.teeth = {};
  return proof;
}

/// For capacities on a graph.
template <hypergraph G>
class counting_priority {
 public:
  counting_priority(priority_turn<G>& turn, std::span<const std::array<vertex_id, 2>> ends)
      : turn_(turn), face_(turn.columns()), ends_(ends) {}

  /// True if that ends the turn. Returns at once unless the priority is the shortfall, or all its
  /// positive gains are equal and no vertex must be filled.
  bool run() && {
    if (!find_places() || !find_edges()) return false;
    if constexpr (std::same_as<G, compact_graph>) {
      if (edges_.size() == ends_.size()) return run_on(turn_.graph());
    }
    return run_on({places_.size(), mapped(edges_, [&](edge_id e) { return ends_[e]; })});
  }

 private:
  /// The graph of the edges that count.
  bool run_on(const compact_graph& g) {
    const result found = maximum_b_matching(g, capacities(places_), known_part(g), turn_.clock());
    const std::vector<edge_id> chosen = mapped(found.edges, [&](edge_id e) { return edges_[e]; });
    turn_.repair(chosen, turn_.priority() == 0 && turn_.clock().may_expire());
    certificate proof = parts_as_prices(g, places_, found.certificate, unit_);
    for (edge_id& e : proof.teeth) e = edges_[e];
    for (vertex_id v = 0; v < places_.size(); ++v) proof.vertex_prices[v] -= 2 * need_gain_[v];
    return turn_.submit(std::move(proof), true);
  }

  /// A vertex that may be short gets just the places that it needs.
  bool find_places() {
    const std::vector<weight> open = face_.open_places();
    need_gain_.resize(open.size());
    for (vertex_id v = 0; v < open.size(); ++v) {
      if (turn_.priority() > 0 && face_.must_fill(v)) return false;
      face_.for_each_loop(v, [&](column_id j) { need_gain_[v] -= turn_.gain(j); });
      const weight unneeded = need_gain_[v] * face_[face_.spare_of(v)].upper;
      places_.push_back(static_cast<std::uint32_t>(std::max<weight>(open[v] - unneeded, 0)));
    }
    return true;
  }

  bool find_edges() {
    edges_.reserve(ends_.size());
    for (edge_id e = 0; e < ends_.size(); ++e) {
      const auto [u, v] = ends_[e];
      const weight gain = turn_.gain(e) + need_gain_[u] + (u == v ? 0 : need_gain_[v]);
      if (gain <= 0 || !face_[e].is_open()) continue;
      if (turn_.priority() > 0 && unit_ != 0 && gain != unit_) return false;
      unit_ = std::max(unit_, gain);
      edges_.push_back(e);
    }
    return true;
  }

  /// As many of the known solution's edges as fit.
  [[nodiscard]] std::vector<edge_id> known_part(const compact_graph& g) const {
    std::vector<edge_id> known;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (turn_.known()[edges_[e]] != 0) known.push_back(e);
    }
    return known.empty()
               ? known
               : greedy_in_order(g, capacities(places_), [&] { return known; }, turn_.clock());
  }

  priority_turn<G>& turn_;
  const face<G>& face_;
  std::span<const std::array<vertex_id, 2>> ends_;
  std::vector<weight> need_gain_;  // of each vertex: what an edge gains by lessening its shortfall
  std::vector<std::uint32_t> places_;
  std::vector<edge_id> edges_;  // that count
  weight unit_ = 0;             // the most that one of them gains
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
