#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>

#include <lemon/cost_scaling.h>
#include <lemon/matching.h>
#include <lemon/min_cost_arborescence.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include "peers.hpp"

namespace bench {
namespace {

using number = std::int64_t;
using graph = lemon::SmartGraph;
using digraph = lemon::SmartDigraph;

struct weighted_graph {
  graph edges;
  graph::EdgeMap<number> weights{edges};

  weighted_graph(const plain_graph& g, number sign) {
    edges.reserveEdge(static_cast<int>(g.edges.size()));
    for (int v = 0; v < g.vertex_count; ++v) edges.addNode();
    for (std::size_t e = 0; e < g.edges.size(); ++e) {
      const auto [u, v] = g.edges[e];
      weights.set(edges.addEdge(graph::nodeFromId(u), graph::nodeFromId(v)), sign * g.weights[e]);
    }
  }
};

struct network {
  digraph arcs;
  digraph::ArcMap<number> costs{arcs};
  digraph::ArcMap<int> limits{arcs};

  explicit network(int node_count) {
    for (int v = 0; v < node_count; ++v) arcs.addNode();
  }
  void add(int from, int to, int limit, number cost) {
    const digraph::Arc arc = arcs.addArc(digraph::nodeFromId(from), digraph::nodeFromId(to));
    costs.set(arc, cost);
    limits.set(arc, limit);
  }
};

/// A circulation through one more node.
template <class Method>
work by_flow(const plain_graph& g) {
  const auto built = std::make_shared<network>(g.vertex_count + 1);
  std::vector<int> side(g.capacities.size());
  for (std::size_t e = 0; e < g.edges.size(); ++e) {
    built->add(g.edges[e].first, g.edges[e].second, 1, -g.weights[e]);
    side[static_cast<std::size_t>(g.edges[e].second)] = 1;
  }
  for (std::size_t i = 0; i < side.size(); ++i) {
    const int v = static_cast<int>(i);
    built->add(side[i] == 0 ? g.vertex_count : v, side[i] == 0 ? v : g.vertex_count,
               g.capacities[i], 0);
  }
  return [built] {
    Method method(built->arcs);
    method.upperMap(built->limits).costMap(built->costs).run();
    return -method.template totalCost<number>();
  };
}

}  // namespace

work lemon_weighted_matching(const plain_graph& g) {
  return [built = std::make_shared<weighted_graph>(g, 1)] {
    lemon::MaxWeightedMatching<graph, graph::EdgeMap<number>> matching(built->edges,
                                                                       built->weights);
    matching.run();
    return matching.matchingWeight();
  };
}

work lemon_least_perfect_matching(const plain_graph& g) {
  return [built = std::make_shared<weighted_graph>(g, -1)] {
    lemon::MaxWeightedPerfectMatching<graph, graph::EdgeMap<number>> matching(built->edges,
                                                                              built->weights);
    return matching.run() ? -matching.matchingWeight() : -1;
  };
}

work lemon_weighted_b_matching(const plain_graph& g) {
  std::vector<int> first_copy(g.capacities.size() + 1);
  std::partial_sum(g.capacities.begin(), g.capacities.end(), first_copy.begin() + 1);
  plain_graph split{first_copy.back()};
  for (std::size_t e = 0; e < g.edges.size(); ++e) {
    split.edges.emplace_back(split.vertex_count, split.vertex_count + 1);
    for (const int end : {g.edges[e].first, g.edges[e].second}) {
      const auto v = static_cast<std::size_t>(end);
      for (int copy = first_copy[v]; copy < first_copy[v + 1]; ++copy)
        split.edges.emplace_back(copy, split.vertex_count);
      ++split.vertex_count;
    }
    split.weights.resize(split.edges.size(), g.weights[e]);
  }
  return [matching = lemon_weighted_matching(split),
          all = std::reduce(g.weights.begin(), g.weights.end())] { return matching() - all; };
}

work lemon_network_simplex(const plain_graph& g) {
  return by_flow<lemon::NetworkSimplex<digraph, int, number>>(g);
}

work lemon_cost_scaling(const plain_graph& g) {
  return by_flow<lemon::CostScaling<digraph, int, number>>(g);
}

work lemon_least_arborescence(const plain_graph& g) {
  const auto built = std::make_shared<network>(g.vertex_count);
  for (std::size_t e = 0; e < g.edges.size(); ++e)
    built->add(g.edges[e].first, g.edges[e].second, 1, g.weights[e]);
  return [built] {
    lemon::MinCostArborescence<digraph, digraph::ArcMap<number>> method(built->arcs, built->costs);
    method.run(digraph::nodeFromId(0));
    return method.arborescenceCost();
  };
}

}  // namespace bench
