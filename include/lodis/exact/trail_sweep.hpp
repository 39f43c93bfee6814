// One depth-first sweep for augmenting trails, after Pothen and Fan.
//
// It knows no blossoms, so it proves nothing. But it may pass through a vertex any number of
// times in linear time, where the forest passes once in a phase: that matters at large capacities.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/base/watch.hpp>
#include <lodis/exact/matching_state.hpp>
#include <lodis/graph/validate.hpp>

namespace lodis::detail {

/// Returns how many edges the matching gained.
template <graph G>
std::size_t sweep_trails(const G& g, matching_state& state, const watch& clock) {
  constexpr std::uint8_t on_trail = 2;
  const jagged incident = edges_by_vertex(g);
  // How far each vertex has looked through its edges for an unchosen one, and for a chosen one.
  std::vector<std::array<std::uint32_t, 2>> looked(vertex_count(g));
  std::vector<edge_id> trail;
  std::size_t gained = 0;
  std::uint64_t steps = 0;
  const auto next_edge = [&](vertex_id v) {
    const std::size_t wanted = trail.size() % 2;
    for (std::uint32_t& i = looked[v][wanted]; i < incident[v].size();) {
      const edge_id e = incident[v][i++];
      if (state.chosen[e] == wanted && other_end(g, e, v) != v) return e;
    }
    return none;
  };

  for (vertex_id root = 0; root < looked.size(); ++root) {
    vertex_id at = root;
    while (state.vertices[root].spare > 0) {
      const edge_id e = clock.expired_at(++steps) || clock.has_expired() ? none : next_edge(at);
      if (e == none && trail.empty()) break;
      if (e == none) {
        state.chosen[trail.back()] ^= on_trail;
        at = other_end(g, trail.back(), at);
        trail.pop_back();
        continue;
      }
      state.chosen[e] ^= on_trail;
      trail.push_back(e);
      at = other_end(g, e, at);
      if (trail.size() % 2 == 0 || state.vertices[at].spare <= (at == root ? 1U : 0U)) continue;
      for (const edge_id f : trail) {
        state.chosen[f] ^= on_trail;
        state.toggle(f, ends(g, f)[0], ends(g, f)[1]);
      }
      trail.clear();

      ++gained;
      at = root;
    }
  }
  return gained;
}

}  // namespace lodis::detail
