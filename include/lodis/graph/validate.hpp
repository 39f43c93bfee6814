// Checks that a user's graph keeps the promises of the `hypergraph` concept.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/base/error.hpp>
#include <lodis/base/jagged.hpp>
#include <lodis/graph/access.hpp>

namespace lodis::detail {

template <std::integral Count>
std::uint32_t checked_count(Count count, std::string_view what) {
  if (static_cast<std::uint64_t>(count) > max_count) {
    fail(count, " ", what, ": the count must be from 0 to ", max_count);
  }
  return static_cast<std::uint32_t>(count);
}

template <std::integral Id>
vertex_id checked_vertex(Id v, std::size_t vertex_count, std::size_t e) {
  if (static_cast<std::uint64_t>(v) >= vertex_count) {
    fail(the_edge(static_cast<edge_id>(e)), " names vertex ", v, ", but there are ", vertex_count,
         " vertices");
  }
  return static_cast<vertex_id>(v);
}

/// Each vertex's edges in ascending order, worked out from `vertices(e)` alone.
template <hypergraph G>
jagged edges_by_vertex(const G& g) {
  return bucketed(vertex_count(g), [&](auto sink) {
    for (edge_id e = 0; e < edge_count(g); ++e) {
      for_each_vertex(g, e, [&](vertex_id v) { sink(v, e); });
    }
  });
}

/// Marks the copy of a valid graph. It keeps the order of each vertex's edges, on which an oracle's
/// answers may depend.
struct in_same_order {
  explicit in_same_order() = default;
};

template <hypergraph G>
jagged copy_of_incidence(const G& g) {
  jagged lists;
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    check_deadline();
    lists.push_back(incident(v));
  }
  return lists;
}

/// Throws where `edges` and `vertices` disagree. Requires ids in range.
template <hypergraph G>
void compare_incidence(const G& g) {
  const jagged expected = edges_by_vertex(g);
  std::vector<vertex_id> awaited_at(edge_count(g), none);
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    check_deadline();
    for (const edge_id e : expected[v]) {
      if (std::exchange(awaited_at[e], v) == v)
        fail(the_edge(e), " names ", the_vertex(v), " twice");
    }
    for (const edge_id e : incident(v)) {
      if (std::exchange(awaited_at[e], none) != v) {
        fail(the_vertex(v), " lists ", the_edge(e), " twice, or is not one of its vertices");
      }
    }
    for (const edge_id e : expected[v]) {
      if (awaited_at[e] == v) fail(the_vertex(v), " does not list its ", the_edge(e));
    }
  }
}

template <class G>
concept declared_valid = requires { requires G::is_valid; };

/// Throws invalid_input for a count or id out of range, an empty edge, or lists that disagree. The
/// lists of a graph are compared by checksum first, which needs no memory and no random access.
template <hypergraph G>
void validate(const G& g) {
  if constexpr (!declared_valid<G>) {
    const vertex_id n = checked_count(g.vertex_count(), "vertices");
    const edge_id m = checked_count(g.edge_count(), "edges");
    const auto scrambled = [](std::uint64_t id) {
      id = (id + 1) * 0x9E3779B97F4A7C15U;
      return id ^ (id >> 32U);
    };
    std::uint64_t checksum = 0;
    for (edge_id e = 0; e < m; ++e) {
      if (std::ranges::distance(g.vertices(e)) == 0) fail(the_edge(e), " has no vertices");
      for (const auto v : g.vertices(e)) checked_vertex(v, n, e);
      for_each_vertex(g, e, [&](vertex_id v) { checksum += scrambled(e) * scrambled(v); });
    }
    for (vertex_id v = 0; v < n; ++v) {
      for (const auto e : g.edges(v)) {
        const auto id = static_cast<std::uint64_t>(e);
        if (id >= m) fail(the_vertex(v), " lists edge ", e, ", but there are ", m, " edges");
        checksum -= scrambled(id) * scrambled(v);
      }
    }
    if (checksum != 0 || !graph<G>) compare_incidence(g);
  }
}

}  // namespace lodis::detail
