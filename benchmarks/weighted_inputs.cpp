#include "weighted_inputs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <utility>

#include <lodis/base/random.hpp>

namespace bench {
namespace {

using lodis::detail::random_bits;
using point = std::array<double, 2>;

constexpr std::int64_t large_constant = 1'000'000'000;

std::vector<point> random_points(std::size_t count) {
  random_bits random(11);
  std::vector<point> points(count);
  for (point& p : points) p = {random.unit(), random.unit()};
  return points;
}

std::int64_t distance(point a, point b) {
  return std::llround(1e6 * std::hypot(a[0] - b[0], a[1] - b[1]));
}

plain_graph with_capacity(plain_graph g, int capacity) {
  g.capacities.assign(static_cast<std::size_t>(g.vertex_count), capacity);
  return g;
}

plain_graph random_bipartite(std::size_t edges, int rows, int columns, std::int64_t least,
                             std::uint32_t spread) {
  random_bits random(12);
  plain_graph g{rows + columns};
  while (g.edges.size() < edges) {
    g.edges.emplace_back(random.below(static_cast<std::size_t>(rows)),
                         rows + static_cast<int>(random.below(static_cast<std::size_t>(columns))));
    g.weights.push_back(least + random.below(spread));
  }
  return g;
}

/// The rows have room for 95% of the columns.
plain_graph as_transport(plain_graph g, int rows) {
  g = with_capacity(std::move(g), 1);
  std::fill_n(g.capacities.begin(), rows, (g.vertex_count - rows) * 19 / 20 / rows);
  return g;
}

void add_real(std::vector<input<plain_graph>>& inputs, const std::string& name, int capacity,
              bool is_bipartite) {
  const char* const folder = std::getenv("LODIS_DATA_DIR");
  if (folder == nullptr) return;
  inputs.push_back({name.substr(0, name.find('.')),
                    [=, path = std::filesystem::path(folder) / "weighted" / name] {
                      return with_capacity(read_weighted(path, is_bipartite), capacity);
                    },
                    capacity});
}

}  // namespace

plain_graph weighted(const compact_graph& g, std::int64_t least, std::uint32_t spread) {
  random_bits random(10);
  plain_graph copy{static_cast<int>(g.vertex_count())};
  for (edge_id e = 0; e < g.edge_count(); ++e) {
    copy.edges.emplace_back(g.vertices(e)[0], g.vertices(e)[1]);
    copy.weights.push_back(least + random.below(spread));
  }
  return copy;
}

plain_graph nearest_neighbours(std::size_t edges, std::int64_t constant) {
  std::vector<point> points = random_points(edges / 5);
  std::ranges::sort(points);
  const double radius = std::sqrt(10 / 3.14 / static_cast<double>(points.size()));
  const auto reach = static_cast<std::int64_t>(1e6 * radius);
  plain_graph g{static_cast<int>(points.size())};
  for (std::size_t u = 0; u < points.size(); ++u) {
    for (std::size_t v = u + 1; v < points.size() && points[v][0] < points[u][0] + radius; ++v) {
      if (std::abs(points[u][1] - points[v][1]) > radius || distance(points[u], points[v]) >= reach)
        continue;
      g.edges.emplace_back(u, v);
      g.weights.push_back(std::max(constant, reach) - distance(points[u], points[v]));
    }
  }
  return g;
}

plain_graph complete_bipartite(int rows, int columns, std::uint32_t spread) {
  random_bits random(13);
  plain_graph g{rows + columns};
  const std::vector<point> points = random_points(static_cast<std::size_t>(g.vertex_count));
  for (int u = 0; u < rows; ++u) {
    for (int v = rows; v < g.vertex_count; ++v) {
      g.edges.emplace_back(u, v);
      g.weights.push_back(spread > 0 ? 1 + random.below(spread)
                                     : 2'000'000 - distance(points[static_cast<std::size_t>(u)],
                                                            points[static_cast<std::size_t>(v)]));
    }
  }
  return g;
}

std::vector<input<plain_graph>> weighted_graphs(std::size_t generated_edges) {
  const std::size_t m = generated_edges;
  std::vector<input<plain_graph>> inputs{
      {"regular, 10 weights", [=] { return weighted(random_regular(m, 9), 1, 10); }, 2},
      {"regular, wide weights", [=] { return weighted(random_regular(m, 9), 1, 1'000'000); }, 3},
      {"regular, plus a constant",
       [=] { return weighted(random_regular(m, 9), large_constant, 10'000); }, 2},
      {"R-MAT, 3 weights", [=] { return weighted(rmat(m), 1, 3); }, 3},
      {"R-MAT, plus a constant", [=] { return weighted(rmat(m), large_constant, 1000); }, 2},
      {"mesh, 100 weights", [=] { return weighted(mesh(m), 1, 100); }, 3},
      {"geometric", [=] { return nearest_neighbours(m, 0); }, 2},
      {"geometric, plus a constant", [=] { return nearest_neighbours(m, large_constant); }, 3}};
  for (const char* name : {"JCR07s", "PairsFSG", "EATnew", "pcb3038-near10", "d18512-near10",
                           "pla85900-near10", "random_n4000_m10000", "sparse_delta_n5004"})
    add_real(inputs, name + std::string(".txt.gz"), 2, false);
  add_real(inputs, "email-Eu-message-counts.txt", 3, false);
  return inputs;
}

std::vector<input<plain_graph>> weighted_bipartite_graphs(std::size_t generated_edges) {
  const std::size_t m = generated_edges;
  const int n = static_cast<int>(m / 10);
  std::vector<input<plain_graph>> inputs{
      {"random, 10 weights", [=] { return with_capacity(random_bipartite(m, n, n, 1, 10), 3); }},
      {"random, wide weights",
       [=] { return with_capacity(random_bipartite(m, n, n, 1, 1'000'000), 1); }},
      {"random, plus a constant",
       [=] { return with_capacity(random_bipartite(m, n, n, 10'000'000, 10'000), 2); }},
      {"power-law", [=] { return with_capacity(weighted(power_law_bipartite(m), 1, 1000), 3); }},
      {"transport, 500 sources",
       [=] { return as_transport(random_bipartite(m, 500, n, 1, 10'000), 500); }},
      {"transport, 20 sources", [=] { return as_transport(complete_bipartite(20, n / 2, 0), 20); }},
      {"dense geometric", [] { return with_capacity(complete_bipartite(600, 600, 0), 5); }}};
  add_real(inputs, "aamas2021-bids.csv", 3, true);
  add_real(inputs, "midl-2018.csv", 3, true);
  add_real(inputs, "EATnew.txt.gz", 2, true);
  return inputs;
}

compact_graph compact(const plain_graph& g) {
  return lodis::from_edges(static_cast<std::size_t>(g.vertex_count), g.edges);
}

}  // namespace bench
