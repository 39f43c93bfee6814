// Options of the paper's algorithms. Each ignores those that it has no use for.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <vector>

#include <lodis/base/types.hpp>
#include <lodis/graph/bipartition.hpp>
#include <lodis/graph/order.hpp>

namespace lodis {

struct approx_options {
  /// Every vertex once, lowest first. Default: the degeneracy order.
  std::vector<vertex_id> order{};
  /// For bipartite_approx, each vertex's side. Default: the sides with the best ratio.
  std::vector<side> sides{};
  /// As `solve_options::checked`.
  bool checked = false;
};

namespace detail {

template <hypergraph G>
std::vector<vertex_id> order_or_default(const G& g, const approx_options& options) {
  return options.order.empty() ? peel(g) : options.order;
}

}  // namespace detail
}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
