// Vertex orders. An order lists every vertex once, lowest first. An edge is upward at each of its
// vertices but the highest, and the width of an order is the most upward edges of one vertex.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/graph/validate.hpp>

namespace lodis {
namespace detail {

/// The inverse of `order`. Throws invalid_input unless it is a permutation of the vertices.
inline std::vector<std::uint32_t> positions(std::span<const vertex_id> order, vertex_id count) {
  if (order.size() != count) fail("the order lists ", order.size(), " of ", count, " vertices");
  std::vector<std::uint32_t> position(count, none);
  for (std::uint32_t i = 0; i < count; ++i) {
    const vertex_id v = order[i];
    if (v >= count) fail("the order names vertex ", v, ", but there are ", count, " vertices");
    if (std::exchange(position[v], i) != none) fail("the order names vertex ", v, " twice");
  }
  return position;
}

/// The highest vertex of each edge.
template <hypergraph G>
std::vector<vertex_id> tops(const G& g, std::span<const vertex_id> order) {
  const std::vector<std::uint32_t> position = positions(order, vertex_count(g));
  std::vector<vertex_id> top(edge_count(g));
  for (edge_id e = 0; e < top.size(); ++e) {
    top[e] = least_vertex(g, e, [&](vertex_id v) { return ~position[v]; });
  }
  return top;
}

template <hypergraph G>
std::uint32_t width_from_tops(const G& g, std::span<const vertex_id> top) {
  std::vector<std::uint32_t> downward(vertex_count(g));
  for (const vertex_id v : top) ++downward[v];
  std::uint32_t most = 0;
  for (vertex_id v = 0; v < downward.size(); ++v) most = std::max(most, degree(g, v) - downward[v]);
  return most;
}

/// Peels level by level: at level k, every vertex with at most k edges that still join it to
/// another remaining vertex. A vertex waits at most as many levels as it has edges.
template <hypergraph G>
std::vector<vertex_id> peel(const G& g) {
  const vertex_id n = vertex_count(g);
  std::vector<std::uint32_t> joining(n);
  for (vertex_id v = 0; v < n; ++v) joining[v] = degree(g, v);
  // Of a hyperedge: how many vertices remain, and their xor, which names the last one.
  std::vector<std::pair<std::uint32_t, vertex_id>> left(graph<G> ? 0 : edge_count(g));
  for (edge_id e = 0; e < edge_count(g); ++e) {
    if (edge_size(g, e) == 1) for_each_vertex(g, e, [&](vertex_id v) { --joining[v]; });
    if constexpr (!graph<G>) {
      for_each_vertex(g, e,
                      [&](vertex_id v) { left[e] = {left[e].first + 1, left[e].second ^ v}; });
    }
  }

  std::vector<vertex_id> order(std::size_t{n} + 1);
  std::vector<vertex_id> waiting = identity(n);
  std::size_t queued = 0;
  std::size_t peeled = 0;
  incidence incident(g);
  for (std::uint32_t level = 0; peeled < n; ++level) {
    std::erase_if(waiting, [&](vertex_id v) {
      if (joining[v] == level) order[queued++] = v;
      return joining[v] <= level;
    });
    const auto release = [&](vertex_id w) {
      const std::uint32_t count = joining[w];
      joining[w] = count - (count > level ? 1 : 0);
      order[queued] = w;
      queued += count == level + 1 ? 1 : 0;
    };
    for (; peeled < queued; ++peeled) {
      const vertex_id v = order[peeled];
      for (const edge_id e : incident(v)) {
        if constexpr (graph<G>) {
          release(other_end(g, e, v));
        } else {
          left[e] = {left[e].first - 1, left[e].second ^ v};
          if (left[e].first == 1) release(left[e].second);
        }
      }
    }
  }
  order.pop_back();
  return order;
}

}  // namespace detail

/// An order of the least width, which is the degeneracy. Linear time.
template <hypergraph G>
std::vector<vertex_id> degeneracy_order(const G& g) {
  detail::validate(g);
  return detail::peel(g);
}

/// The width of `order`. Linear time; throws invalid_input unless it is a permutation.
template <hypergraph G>
std::size_t width(const G& g, std::span<const vertex_id> order) {
  detail::validate(g);
  return detail::width_from_tops(g, detail::tops(g, order));
}

}  // namespace lodis
