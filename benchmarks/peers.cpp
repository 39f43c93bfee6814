#include "peers.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>

#include <lemon/matching.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>
#include <suitesparse/btf.h>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/max_cardinality_matching.hpp>

namespace bench {
namespace {

std::size_t at(int index) { return static_cast<std::size_t>(index); }

}  // namespace

work lemon_matching(const plain_graph& g) {
  using graph = lemon::SmartGraph;
  const auto built = std::make_shared<graph>();
  for (int v = 0; v < g.vertex_count; ++v) built->addNode();
  for (const auto& [u, v] : g.edges) built->addEdge(graph::nodeFromId(u), graph::nodeFromId(v));
  return [built] {
    lemon::MaxMatching<graph> matching(*built);
    matching.run();
    return matching.matchingSize();
  };
}

work boost_matching(const plain_graph& g) {
  using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  const auto built = std::make_shared<graph>(g.edges.begin(), g.edges.end(), at(g.vertex_count));
  return [built] {
    std::vector<std::size_t> mate(num_vertices(*built));
    boost::edmonds_maximum_cardinality_matching(*built, mate.data());
    return static_cast<std::int64_t>(boost::matching_size(*built, mate.data()));
  };
}

work lemon_b_matching(const plain_graph& g, int b) {
  plain_graph split{g.vertex_count * b};
  for (const auto& [u, v] : g.edges) {
    const int near_u = split.vertex_count++;
    const int near_v = split.vertex_count++;
    split.edges.emplace_back(near_u, near_v);
    for (int copy = 0; copy < b; ++copy) {
      split.edges.emplace_back(u * b + copy, near_u);
      split.edges.emplace_back(v * b + copy, near_v);
    }
  }
  return [matching = lemon_matching(split), m = static_cast<std::int64_t>(g.edges.size())] {
    return matching() - m;
  };
}

work btf_matching(const plain_graph& g) {
  std::vector<int> index(at(g.vertex_count), -1);  // within the vertex's own side
  std::vector<std::vector<int>> columns;
  int row_count = 0;
  for (const auto& [u, v] : g.edges) {
    if (index[at(u)] < 0) index[at(u)] = row_count++;
    if (index[at(v)] < 0) index[at(v)] = static_cast<int>(columns.size());
    columns.resize(std::max(columns.size(), at(index[at(v)] + 1)));
    columns[at(index[at(v)])].push_back(index[at(u)]);
  }
  std::vector<int> starts{0};
  std::vector<int> rows;
  for (const std::vector<int>& column : columns) {
    rows.insert(rows.end(), column.begin(), column.end());
    starts.push_back(static_cast<int>(rows.size()));
  }
  return [starts, rows, row_count]() mutable {
    std::vector<int> match(at(row_count));
    std::vector<int> scratch(5 * starts.size());
    double spent = 0;
    return btf_maxtrans(row_count, static_cast<int>(starts.size()) - 1, starts.data(), rows.data(),
                        0, &spent, match.data(), scratch.data());
  };
}

work lemon_preflow(const plain_graph& g, int b) {
  using graph = lemon::SmartDigraph;
  struct network {
    graph arcs;
    graph::ArcMap<int> capacity{arcs};
  };
  const auto built = std::make_shared<network>();
  const auto add = [&](int from, int to, int limit) {
    built->capacity.set(built->arcs.addArc(graph::nodeFromId(from), graph::nodeFromId(to)), limit);
  };
  const int source = g.vertex_count;
  std::vector<bool> linked(at(source));
  for (int v = 0; v < source + 2; ++v) built->arcs.addNode();
  for (const auto& [u, v] : g.edges) {
    add(u, v, 1);
    if (!linked[at(u)]) add(source, u, b);
    if (!linked[at(v)]) add(v, source + 1, b);
    linked[at(u)] = linked[at(v)] = true;
  }
  return [built, source] {
    lemon::Preflow<graph> flow(built->arcs, built->capacity, graph::nodeFromId(source),
                               graph::nodeFromId(source + 1));
    flow.runMinCut();  // the value alone: its second phase, for the flow itself, can take far
                       // longer
    return flow.flowValue();
  };
}

}  // namespace bench
