// A weighted b-matching problem, as the methods of this folder take it.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include <lodis/base/function_ref.hpp>
#include <lodis/exact/weighted/residual_graph.hpp>

namespace lodis::detail {

using edge_batch_sink = function_ref<void(std::span<const weighted_edge>)>;

/// The edges come from a function, so that a dense graph is never copied.
struct matching_problem {
  std::span<const std::uint32_t> places;  ///< of each vertex
  edge_id id_count;
  function_ref<void(edge_batch_sink)> send_edges;  ///< by ascending id
  price_floors floors{};
  /// A guess at the most that filling a place costs, from 1 to half the floors' depth. Only the
  /// speed depends on it.
  weight filling_cost = 0;

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(places.size()); }

  template <std::invocable<const weighted_edge&> Visit>
  void for_each_edge(Visit visit) const {
    send_edges([&](std::span<const weighted_edge> batch) {
      check_deadline();
      for (const weighted_edge& e : batch) visit(e);
    });
  }
};

/// Passes on `edge_at(e)` for the ids below `count`, where it is wanted.
template <std::invocable<edge_id> EdgeAt, std::predicate<const weighted_edge&> Wanted>
void send_in_batches(edge_id count, EdgeAt edge_at, Wanted is_wanted, edge_batch_sink sink) {
  std::array<weighted_edge, 256> batch{};
  for (edge_id e = 0; e < count;) {
    std::size_t size = 0;
    for (; size < batch.size() && e < count; ++e) {
      batch[size] = edge_at(e);
      size += is_wanted(batch[size]) ? 1U : 0U;
    }
    sink(std::span(batch).first(size));
  }
}

/// Where it has a gain or is directed.
template <std::invocable<edge_id> EdgeAt>
void send_in_batches(edge_id count, EdgeAt edge_at, edge_batch_sink sink) {
  send_in_batches(
      count, edge_at, [](const weighted_edge& e) { return e.gain > 0 || e.is_directed; }, sink);
}

}  // namespace lodis::detail
