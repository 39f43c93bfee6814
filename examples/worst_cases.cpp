// The paper's worst cases. Every edge could be chosen, yet FixedOrder and Greedy fall short by
// exactly their ratios.
#include <iostream>
#include <numeric>
#include <utility>
#include <vector>

#include <lodis/approx/fixed_order.hpp>
#include <lodis/approx/greedy.hpp>
#include <lodis/approx/maximal_set.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/systems/capacity.hpp>

namespace {

void show(const lodis::compact_graph& g, const lodis::result& found) {
  std::cout << found.method << ": " << found.value << " of " << g.edge_count() << " edges, ratio "
            << static_cast<double>(found.ratio.value_or(0)) << "; extended, "
            << lodis::maximal_set(g, lodis::unconstrained(), found).value << '\n';
}

}  // namespace

int main() {
  constexpr int n = 10;
  std::vector<std::pair<int, int>> pairs;
  pairs.reserve(n * (n - 1) / 2);

  // Theorem 3: a leaf goes first, takes its edge to the hub, and the hub's other edges are lost.
  for (int v = 0; v < n - 1; ++v) pairs.emplace_back(v, n - 1);
  const auto star = lodis::from_edges(n, pairs);
  std::vector<lodis::vertex_id> hub_last(n);
  std::iota(hub_last.begin(), hub_last.end(), 0);
  show(star, lodis::fixed_order(star, lodis::unconstrained(), {.order = hub_last}));

  // Theorem 5: in a complete graph, the first vertex's edges reach all others.
  for (int v = 0; v < n - 1; ++v) {
    for (int u = 0; u < v; ++u) pairs.emplace_back(u, v);
  }
  const auto complete = lodis::from_edges(n, pairs);
  show(complete, lodis::greedy(complete, lodis::unconstrained()));
}
