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
};

using work = std::function<std::int64_t()>;

work lemon_matching(const plain_graph& g);
work boost_matching(const plain_graph& g);
/// Matching on the edge-splitting reduction: b copies of each vertex, and two vertices an edge.
work lemon_b_matching(const plain_graph& g, int b);

// For these, each edge must have its first side first.
work btf_matching(const plain_graph& g);
work lemon_preflow(const plain_graph& g, int b);

}  // namespace bench
