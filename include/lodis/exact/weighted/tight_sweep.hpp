// One depth-first sweep for augmenting trails of tight edges, which cost nothing.
//
// It avoids blossoms and moves no dual. But it may pass through a vertex any number of times in
// linear time, where a tree is dissolved after each pass: that matters at large capacities.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/exact/weighted/blossoms.hpp>

namespace lodis::detail {

class tight_sweep {
 public:
  /// Requires that no tree is live.
  tight_sweep(const residual_graph& g, blossom_family& nodes)
      : g_(g), nodes_(nodes), looked_(g.vertex_count()), is_on_trail_(looked_.size() + 1) {}

  /// True if it found a trail that lessens the root's need.
  bool augment_from(vertex_id root) {
    if (nodes_.top(root) != root) return false;
    const bool has_excess = nodes_[root].spare < 0;
    is_on_trail_[root] = 1;
    for (vertex_id at = root;
         trail_.empty() || !may_end_at(at, g_.twin_holds(trail_.back().half));) {
      check_deadline();
      const port out =
          next_port(at, trail_.empty() ? has_excess : !g_.twin_holds(trail_.back().half));
      if (out.is_edge()) {
        at = g_[trail_.emplace_back(out).half].to;
        is_on_trail_[at] = 1;
        continue;
      }
      is_on_trail_[at] = 0;
      if (trail_.empty()) return false;
      at = trail_.back().vertex;
      trail_.pop_back();
    }
    for (; !trail_.empty(); trail_.pop_back()) {
      is_on_trail_[trail_.back().vertex] = is_on_trail_[g_[trail_.back().half].to] = 0;
      nodes_.toggle(trail_.back());
    }
    return true;
  }

 private:
  [[nodiscard]] bool may_end_at(vertex_id v, bool holds) const {
    if (v == g_.boundary()) return true;
    return holds ? nodes_[v].spare < 0 || nodes_.above_floor(v) == 0 : nodes_[v].spare > 0;
  }

  port next_port(vertex_id v, bool holds) {
    const auto halves = g_.halves_of(v);
    const weight own = holds ? nodes_.dual(v) : -nodes_.dual(v);
    for (std::uint32_t& i = looked_[v][holds ? 1 : 0]; i < halves.size();) {
      const std::uint32_t h = halves[i++];
      if (g_.holds(h) != holds) continue;
      const vertex_id to = g_[h].to;
      const weight slack =
          g_[h].cost + own + (g_.twin_holds(h) ? nodes_.dual(to) : -nodes_.dual(to));
      if (slack == 0 && nodes_.top(to) == to && is_on_trail_[to] == 0) return {v, h};
    }
    return {};
  }

  const residual_graph& g_;
  blossom_family& nodes_;
  // How far each vertex has looked for a free port, and for a holding one.
  std::vector<std::array<std::uint32_t, 2>> looked_;
  std::vector<std::uint8_t> is_on_trail_;
  std::vector<port> trail_;
};

}  // namespace lodis::detail
