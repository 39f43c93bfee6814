// Vertex orders. An order lists every vertex once, lowest first. An edge is upward at each of its
// vertices but the highest, and the width of an order is the most upward edges of one vertex.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/graph/neighbours.hpp>
#include <lodis/graph/validate.hpp>

namespace lodis {
namespace detail {

/// The inverse of `order`. Throws invalid_input unless it is a permutation of the vertices.
inline std::vector<std::uint32_t> positions(std::span<const vertex_id> order, vertex_id count) {
  if (order.size() != count) fail("the order lists ", order.size(), " of ", count, " vertices");
  std::vector<std::uint32_t> position(count, none);
  for (std::uint32_t i = 0; i < count; ++i) {
    const vertex_id v = order[i];
    if (v >= count) fail("the order names ", the_vertex(v), ", but there are ", count, " vertices");
    if (std::exchange(position[v], i) != none) fail("the order names ", the_vertex(v), " twice");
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

/// Peels level by level: at level k, every vertex with at most k edges still `joining` it to
/// another remaining vertex. A vertex waits at most as many levels as it has edges. Each level is
/// a scan by id, so the order keeps the input's locality. `leave(v, release)` must call
/// `release(w)` for each such edge that w loses with v.
template <class Leave>
std::vector<vertex_id> peel_by_levels(std::vector<std::uint32_t> joining, Leave leave) {
  constexpr std::uint32_t peeled = none;  // no number of releases brings it below max_count
  const auto n = static_cast<vertex_id>(joining.size());
  std::vector<vertex_id> order;
  order.reserve(n);
  std::vector<vertex_id> waiting = identity(n);
  std::vector<vertex_id> passed(std::size_t{n} + 1);  // a stack of those ready behind the scan
  for (std::uint32_t level = 0; order.size() < n; ++level) {
    for (const vertex_id scanned : waiting) {
      passed[0] = scanned;
      std::size_t ready = joining[scanned] <= level ? 1 : 0;
      const auto release = [&](vertex_id w) {
        passed[ready] = w;
        ready += static_cast<std::size_t>(joining[w]-- == level + 1) &
                 static_cast<std::size_t>(w < scanned);
      };
      while (ready > 0) {
        check_deadline();
        const vertex_id v = order.emplace_back(passed[--ready]);
        joining[v] = peeled;
        leave(v, release);
      }
    }
    std::erase_if(waiting, [&](vertex_id v) { return joining[v] > max_count; });
  }
  return order;
}

template <graph G>
std::vector<vertex_id> peel(const G& g) {
  const neighbour_lists neighbours(g);
  std::vector<std::uint32_t> joining(vertex_count(g));
  for (vertex_id v = 0; v < joining.size(); ++v) joining[v] = degree(g, v);
  for (edge_id e = 0; e < edge_count(g); ++e) {
    if (const auto [u, v] = ends(g, e); u == v) --joining[v];
  }
  return peel_by_levels(std::move(joining), [&](vertex_id v, auto release) {
    for (const vertex_id w : neighbours[v]) release(w);
  });
}

template <hypergraph G>
std::vector<vertex_id> peel(const G& g) {
  std::vector<std::uint32_t> joining(vertex_count(g));
  // Of each edge: how many vertices remain, and their xor, which names the last one.
  std::vector<std::pair<std::uint32_t, vertex_id>> left(edge_count(g));
  for (edge_id e = 0; e < left.size(); ++e) {
    for_each_vertex(g, e, [&](vertex_id v) { left[e] = {left[e].first + 1, left[e].second ^ v}; });
    if (left[e].first > 1) for_each_vertex(g, e, [&](vertex_id v) { ++joining[v]; });
  }
  incidence incident(g);
  return peel_by_levels(std::move(joining), [&](vertex_id v, auto release) {
    for (const edge_id e : incident(v)) {
      left[e] = {left[e].first - 1, left[e].second ^ v};
      if (left[e].first == 1) release(left[e].second);
    }
  });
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

#include <lodis/base/pop_macros.hpp>
