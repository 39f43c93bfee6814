// A b-matching while it grows, and its greedy start.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/concepts/system.hpp>
#include <lodis/graph/access.hpp>

namespace lodis::detail {

struct matching_state {
  std::vector<std::uint8_t> chosen;  ///< 0 or 1 for each edge
  std::vector<std::uint32_t> spare;  ///< how many more edges each vertex accepts
  /// Vertices with no room for an edge to another vertex, even when they hold none.
  std::vector<vertex_id> shut;
};

/// Karp and Sipser's start. A vertex with room for all its remaining edges takes them, which some
/// optimum does too. Failing that, the next vertex takes its least contested neighbours.
template <graph G>
class greedy_start {
 public:
  /// Loops go first, for a loop is never worse than another edge, and they never leave again.
  template <capacity_system S>
  greedy_start(const G& g, const S& systems) : g_(g), incident_(g), excess_(vertex_count(g)) {
    state_.chosen.resize(edge_count(g));
    state_.spare.resize(vertex_count(g));
    for (vertex_id v = 0; v < excess_.size(); ++v) {
      const std::uint32_t edges = degree(g, v);
      state_.spare[v] = static_cast<std::uint32_t>(std::min<std::size_t>(systems.limit(v), edges));
      excess_[v] = static_cast<std::int32_t>(edges - state_.spare[v]);
    }
    for (edge_id e = 0; e < state_.chosen.size(); ++e) {
      if (const auto [u, v] = ends(g, e); u == v && state_.spare[v] > 0) {
        state_.chosen[e] = 1;
        --state_.spare[v];
      }
    }
    forced_.resize(excess_.size() + 1);
    for (vertex_id v = 0; v < excess_.size(); ++v) {
      if (state_.spare[v] == 0) state_.shut.push_back(v);
      forced_[forced_count_] = v;
      forced_count_ += excess_[v] == 0 ? 1U : 0U;
    }
    for (const vertex_id v : state_.shut) withdraw(v);
  }

  matching_state run(edge_span start) && {
    for (const edge_id e : start) {
      const auto [u, v] = ends(g_, e);
      if (u != v && state_.spare[u] > 0 && state_.spare[v] > 0) take(e, u, v);
    }
    for (vertex_id v = 0; v < excess_.size(); ++v) {
      while (forced_done_ < forced_count_) fill(forced_[forced_done_++]);
      fill(v);
    }
    return std::move(state_);
  }

 private:
  void fill(vertex_id v) {
    if (state_.spare[v] == 0) return;
    const edge_span edges = incident_(v);
    if (candidates_.size() < edges.size()) candidates_.resize(edges.size());
    std::size_t count = 0;
    for (const edge_id e : edges) {
      const vertex_id w = other_end(g_, e, v);
      candidates_[count] =
          std::uint64_t{static_cast<std::uint32_t>(std::max(excess_[w], 0))} << 32U | e;
      count += static_cast<std::size_t>(state_.spare[w] > 0) & (state_.chosen[e] ^ 1U);
    }
    const std::span<std::uint64_t> open(candidates_.data(), count);
    if (state_.spare[v] == 1 && count > 1) {
      open.front() = std::ranges::min(open);
    } else if (state_.spare[v] < count) {
      std::ranges::nth_element(open, open.begin() + state_.spare[v]);
    }
    for (std::size_t i = 0; i < count && state_.spare[v] > 0; ++i) {
      const auto e = static_cast<edge_id>(open[i]);
      if (const vertex_id w = other_end(g_, e, v); state_.spare[w] > 0) take(e, v, w);
    }
  }

  void take(edge_id e, vertex_id u, vertex_id v) {
    state_.chosen[e] = 1;
    if (--state_.spare[u] == 0) withdraw(u);
    if (--state_.spare[v] == 0) withdraw(v);
  }

  /// v is full, so its neighbours lose their unchosen edges to it.
  void withdraw(vertex_id v) {
    std::size_t count = forced_count_;
    for (const edge_id e : incident_(v)) {
      const vertex_id w = other_end(g_, e, v);
      const std::int32_t lost = state_.chosen[e] ^ 1;
      excess_[w] -= lost;
      forced_[count] = w;
      count += static_cast<std::size_t>(static_cast<int>(excess_[w] == 0) & lost);
    }
    forced_count_ = count;
  }

  const G& g_;
  incidence<G> incident_;
  matching_state state_;
  std::vector<std::int32_t> excess_;  // remaining edges less spare room
  std::vector<vertex_id> forced_;
  std::size_t forced_count_ = 0;
  std::size_t forced_done_ = 0;
  std::vector<std::uint64_t> candidates_;  // the neighbour's excess, then the edge
};

}  // namespace lodis::detail
