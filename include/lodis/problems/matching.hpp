// One call from a list of edges to the chosen ones: b-matching and matchoids.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <ranges>
#include <utility>
#include <vector>

#include <lodis/graph/compact_graph.hpp>
#include <lodis/graph/compact_hypergraph.hpp>
#include <lodis/problems/run.hpp>

namespace lodis {

/// A result, with copies of the chosen edges as the user wrote them.
template <std::copyable Edge>
struct selection : result {
  std::vector<Edge> chosen{};
};

namespace detail {

template <class R>
concept edge_list = integer_pairs<R> || integer_lists<R>;

using listed_pairs = std::initializer_list<std::pair<std::int64_t, std::int64_t>>;

template <edge_list Edges>
auto graph_of(std::size_t vertex_count, const Edges& edges) {
  if constexpr (integer_pairs<Edges>) {
    return from_edges(vertex_count, edges);
  } else {
    return from_hyperedges(vertex_count, edges);
  }
}

}  // namespace detail

/// The most edges such that each vertex holds an independent set of its matroid. `edges` is a
/// range of pairs of integers, or of lists of them for a hypergraph; the matroids know an edge by
/// its position there.
template <detail::edge_list Edges = detail::listed_pairs, matroid Matroids>
[[nodiscard]] selection<std::ranges::range_value_t<Edges>> matchoid(
    std::size_t vertex_count, const Edges& edges, const Matroids& matroids,
    const solve_options& options = {}, algorithm which = algorithm::automatic) {
  selection<std::ranges::range_value_t<Edges>> answer{
      run(which, detail::graph_of(vertex_count, edges), matroids, options)};
  auto next = std::ranges::begin(edges);
  edge_id position = 0;
  for (const edge_id e : answer.edges) {
    std::ranges::advance(next, e - std::exchange(position, e));
    answer.chosen.push_back(*next);
  }
  return answer;
}

/// The most edges such that each vertex holds at most its `capacity` or `capacities`.
template <detail::edge_list Edges = detail::listed_pairs, capacity_system Limits>
[[nodiscard]] selection<std::ranges::range_value_t<Edges>> b_matching(
    std::size_t vertex_count, const Edges& edges, const Limits& limits,
    const solve_options& options = {}, algorithm which = algorithm::automatic) {
  return matchoid(vertex_count, edges, limits, options, which);
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
