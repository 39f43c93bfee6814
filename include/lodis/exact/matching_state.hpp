// A b-matching under change, and a good one to start from by Karp and Sipser's heuristic.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/deadline.hpp>
#include <lodis/concepts/system.hpp>
#include <lodis/graph/neighbours.hpp>

namespace lodis::detail {

struct matching_state {
  struct vertex {
    std::uint32_t spare = 0;  ///< how many more edges it accepts
    std::uint32_t held = 0;   ///< its chosen edges, apart from loops
    // The xor of those edges, and of their other ends: with one edge, they name it.
    edge_id edges = 0;
    vertex_id mates = 0;
  };

  std::vector<std::uint8_t> chosen;  ///< 0 or 1 for each edge
  std::vector<vertex> vertices;

  /// Has v no room for an edge to another vertex, even when it holds none?
  [[nodiscard]] bool has_no_capacity(vertex_id v) const {
    return vertices[v].spare + vertices[v].held == 0;
  }

  /// Chooses or drops the edge e between u and v.
  void toggle(edge_id e, vertex_id u, vertex_id v) {
    const std::uint32_t change = (chosen[e] ^= 1U) != 0 ? 1U : ~0U;
    for (const vertex_id end : {u, v}) {
      vertex& at = vertices[end];
      at = {at.spare - change, at.held + change, at.edges ^ e, at.mates ^ u ^ v ^ end};
    }
  }
};

/// Karp and Sipser's start. A vertex with room for all its remaining edges takes them, which some
/// optimum does too. Failing that, the next vertex takes its least contested neighbours.
template <graph G>
class greedy_start {
 public:
  /// Loops go first, for a loop is never worse than another edge, and they never leave again.
  template <capacity_system S>
  greedy_start(const G& g, const neighbour_lists& neighbours, const S& systems)
      : g_(g),
        neighbours_(neighbours),
        incident_(g),
        excess_(vertex_count(g)),
        forced_(excess_.size() + 1) {
    state_.chosen.resize(edge_count(g));
    state_.vertices.resize(vertex_count(g));
    for (vertex_id v = 0; v < excess_.size(); ++v) {
      check_deadline();
      const auto edges = static_cast<std::uint32_t>(neighbours[v].size());
      spare(v) = static_cast<std::uint32_t>(std::min<std::size_t>(systems.limit(v), edges));
      excess_[v] = edges - spare(v) + 1;
      forced_[forced_count_] = v;
      forced_count_ += excess_[v] == 1 ? 1U : 0U;
    }
    for (edge_id e = 0; e < state_.chosen.size(); ++e) {
      if (const auto [u, v] = ends(g, e); u == v && spare(v) > 0) {
        state_.chosen[e] = 1;
        --spare(v);
      }
    }
    for (vertex_id v = 0; v < excess_.size(); ++v) withdraw_if_full(v);
  }

  matching_state run(edge_span start) && {
    for (const edge_id e : start) try_take(e, ends(g_, e)[0], ends(g_, e)[1]);
    for (vertex_id v = 0; v < excess_.size(); ++v) {
      while (forced_count_ > 0) fill(forced_[--forced_count_]);
      fill(v);
    }
    return std::move(state_);
  }

 private:
  static constexpr std::uint32_t full = none;

  std::uint32_t& spare(vertex_id v) { return state_.vertices[v].spare; }

  void fill(vertex_id v) {
    if (excess_[v] > max_count) return;
    const std::span<const vertex_id> others = neighbours_[v];
    const auto rank = [&](std::size_t i) { return std::uint64_t{excess_[others[i]]} << 32U | i; };
    const auto take = [&](std::uint64_t ranked, edge_span edges) {
      const auto i = static_cast<std::uint32_t>(ranked);
      return ranked >> 32U <= max_count && try_take(edges[i], v, others[i]);
    };
    if (spare(v) == 1) {
      auto best = ~std::uint64_t{0};
      for (std::size_t i = 0; i < others.size(); ++i) best = std::min(best, rank(i));
      if (best >> 32U > max_count || take(best, incident_(v))) return;
    }
    candidates_.clear();
    for (std::size_t i = 0; i < others.size(); ++i) candidates_.push_back(rank(i));
    std::nth_element(candidates_.begin(),
                     candidates_.begin() + spare(v) + state_.vertices[v].held - 1,
                     candidates_.end());
    const edge_span edges = incident_(v);
    for (std::size_t i = 0; i < candidates_.size() && spare(v) > 0; ++i)
      take(candidates_[i], edges);
  }

  bool try_take(edge_id e, vertex_id u, vertex_id v) {
    if (u == v || spare(u) == 0 || spare(v) == 0 ||
        (state_.vertices[u].held > 0 && state_.chosen[e] != 0))
      return false;
    state_.toggle(e, u, v);
    for (const vertex_id end : {u, v})
      excess_[end] += excess_[end] > 1 ? 1U : 0U;  // to be lost when the other fills
    withdraw_if_full(u);
    withdraw_if_full(v);
    return true;
  }

  void withdraw_if_full(vertex_id v) {
    if (spare(v) > 0) return;
    excess_[v] = full;
    std::size_t count = forced_count_;
    for (const vertex_id w : neighbours_[v]) {
      const std::uint32_t before = excess_[w];
      excess_[w] = before - (before > 1 ? 1 : 0);
      forced_[count] = w;
      count += before == 2 ? 1 : 0;
    }
    forced_count_ = count;
  }

  const G& g_;
  const neighbour_lists& neighbours_;
  incidence<G> incident_;
  matching_state state_;
  // Remaining edges less spare room, plus 1; it stays at 1 once there. Past max_count when full.
  std::vector<std::uint32_t> excess_;
  std::vector<vertex_id> forced_;  // a stack, which keeps the work local
  std::size_t forced_count_ = 0;

  std::vector<std::uint64_t> candidates_;  // the neighbour's excess, then its position
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
