// One call from costs to an assignment, or to a perfect matching.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <ranges>
#include <utility>
#include <vector>

#include <lodis/goal/solve.hpp>

namespace lodis {
namespace detail {

template <class M>
concept cost_matrix =
    std::ranges::forward_range<const M> && (weight_range<std::ranges::range_value_t<const M>> ||
                                            real_range<std::ranges::range_value_t<const M>>);

}  // namespace detail

/// A result, with the two vertices of each chosen edge.
struct pairing : goal_result {
  std::vector<std::array<vertex_id, 2>> chosen{};
};

/// Pairs as many rows with columns as it can, each at most once, at the least cost. `costs` is a
/// range of rows of one length; an infinite cost is no pair. `chosen` has a row and a column each,
/// by row, and an edge's id is its cell's position. Throws invalid_input for a short row or a NaN.
template <detail::cost_matrix Costs = std::initializer_list<std::initializer_list<weight>>>
[[nodiscard]] pairing assignment(const Costs& costs, const solve_options& options = {}) {
  const vertex_id rows = detail::checked_count(std::ranges::distance(costs), "rows");
  const vertex_id columns =
      rows == 0
          ? 0
          : detail::checked_count(std::ranges::distance(*std::ranges::begin(costs)), "columns");
  std::vector<std::ranges::range_value_t<std::ranges::range_value_t<const Costs>>> cells;
  std::vector<std::array<vertex_id, 2>> ends;
  ends.reserve(detail::checked_count(std::size_t{rows} * columns, "cells"));
  cells.reserve(ends.capacity());
  for (vertex_id row = 0; const auto& own : costs) {
    if (std::ranges::distance(own) != columns)
      detail::fail("row ", row, " has ", std::ranges::distance(own), " costs, and row 0 has ",
                   columns);
    for (const auto cost : own) cells.push_back(cost);
    for (vertex_id column = 0; column < columns; ++column) ends.push_back({row, rows + column});
    ++row;
  }
  pairing found{solve(compact_graph(std::size_t{rows} + columns, std::move(ends)), capacity(1),
                      goal{.weights = cells, .minimize = true, .most_edges = true}, options)};
  for (const edge_id e : found.edges) found.chosen.push_back({e / columns, e % columns});
  return found;
}

/// A matching that covers every vertex, at the least cost. If there is none, it covers as many as
/// it can, and the result is `impossible()` and lists the `unfilled`. A loop covers its vertex.
template <
    detail::integer_pairs Edges = std::initializer_list<std::pair<std::int64_t, std::int64_t>>>
[[nodiscard]] pairing perfect_matching(std::size_t vertex_count, const Edges& edges,
                                       edge_weights costs = {}, const solve_options& options = {}) {
  const compact_graph g = from_edges(vertex_count, edges);
  const goal aim{.weights = std::move(costs),
                 .minimize = true,
                 .least = std::vector<std::size_t>(vertex_count, 1)};
  pairing found{solve(g, capacity(1), aim, options)};
  for (const edge_id e : found.edges) found.chosen.push_back(g.vertices(e));
  return found;
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
