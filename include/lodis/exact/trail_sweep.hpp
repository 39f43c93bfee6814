// One depth-first sweep for augmenting trails, after Pothen and Fan.
//
// It knows no blossoms, so it proves nothing. But it may pass through a vertex any number of
// times in linear time, where the forest passes once in a phase: that matters at large capacities.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/run_clock.hpp>
#include <lodis/exact/matching_state.hpp>
#include <lodis/graph/validate.hpp>

namespace lodis::detail {

template <graph G>
class trail_sweep {
 public:
  trail_sweep(const G& g, matching_state& state)
      : g_(g), state_(state), incident_(edges_by_vertex(g)), looked_(vertex_count(g)) {}

  /// Returns how many edges the matching gained.
  std::size_t run(const run_clock& clock) && {
    std::size_t gained = 0;
    for (vertex_id root = 0; root < looked_.size(); ++root) {
      while (state_.vertices[root].spare > 0 && augment_from(root, clock)) ++gained;
    }
    return gained;
  }

 private:
  static constexpr std::uint8_t on_trail = 2;

  bool augment_from(vertex_id root, const run_clock& clock) {
    for (vertex_id at = root;;) {
      const edge_id e = clock.expired() ? none : next_edge(at);
      if (e == none && trail_.empty()) return false;
      const edge_id crossed = e == none ? trail_.back() : e;
      state_.chosen[crossed] ^= on_trail;
      at = other_end(g_, crossed, at);
      if (e == none) {
        trail_.pop_back();
        continue;
      }
      trail_.push_back(e);
      if (trail_.size() % 2 == 1 && state_.vertices[at].spare > (at == root ? 1U : 0U)) break;
    }
    for (const edge_id e : std::exchange(trail_, {})) {
      state_.chosen[e] ^= on_trail;
      state_.toggle(e, ends(g_, e)[0], ends(g_, e)[1]);
    }
    return true;
  }

  edge_id next_edge(vertex_id v) {
    const std::size_t wanted = trail_.size() % 2;
    for (std::uint32_t& i = looked_[v][wanted]; i < incident_[v].size();) {
      const edge_id e = incident_[v][i++];
      if (state_.chosen[e] == wanted && other_end(g_, e, v) != v) return e;
    }
    return none;
  }

  const G& g_;
  matching_state& state_;
  jagged incident_;
  // How far each vertex has looked through its edges for an unchosen one, and for a chosen one.
  std::vector<std::array<std::uint32_t, 2>> looked_;
  std::vector<edge_id> trail_;
};

}  // namespace lodis::detail
