// The libraries to compare with. Each call builds the peer's own graph, and returns the work to
// time, which gives the size of the answer. Compiled as C++17, which LEMON needs.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace bench {

struct plain_graph {
  int vertex_count = 0;
  std::vector<std::pair<int, int>> edges{};
  std::vector<std::int64_t> weights{};
  std::vector<int> capacities{};
};

using work = std::function<std::int64_t()>;

work lemon_matching(const plain_graph& g);
work boost_matching(const plain_graph& g);
/// Matching on the edge-splitting reduction: b copies of each vertex, and two vertices an edge.
work lemon_b_matching(const plain_graph& g, int b);

// For these, each edge must have its first side first.
work btf_matching(const plain_graph& g);
work lemon_preflow(const plain_graph& g, int b);

// These take weights, and give the weight of the answer.
work lemon_weighted_matching(const plain_graph& g);
work lemon_least_perfect_matching(const plain_graph& g);
/// On the edge-splitting reduction.
work lemon_weighted_b_matching(const plain_graph& g);
/// Each edge must have its first side first.
work lemon_network_simplex(const plain_graph& g);
work lemon_cost_scaling(const plain_graph& g);
/// The edges are arcs, and vertex 0 must reach all others.
work lemon_least_arborescence(const plain_graph& g);

}  // namespace bench
