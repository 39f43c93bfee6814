// The exact methods for weights, beside LEMON and scipy.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/lodis.hpp>

#include "measure.hpp"
#include "weighted_inputs.hpp"

namespace bench {
namespace {

using lodis::weight;
using peer = work (*)(const plain_graph&);

template <lodis::local_system S>
weight proved_value(const compact_graph& g, const S& rules, const std::vector<weight>& weights) {
  const lodis::result found = lodis::solve(g, rules, weights, {.threads = 1});
  require(found.optimal(), "not optimal");
  return found.value;
}

work ours(const plain_graph& given) {
  return [g = compact(given), limits = lodis::capacities(given.capacities), &given] {
    return proved_value(g, limits, given.weights);
  };
}

/// Against the fastest of the peers.
void compare(ratio_table& table, const std::string& name, const plain_graph& g,
             const std::vector<peer>& peers) {
  std::vector<work> works{ours(g)};
  for (const peer other : peers) works.push_back(other(g));
  const std::vector<timing> runs = fastest(works, 3);
  require(std::ranges::count(runs, runs[0].value, &timing::value) == std::ssize(runs),
          "the values differ on " + name);
  const double theirs = std::ranges::min(std::span(runs).subspan(1), {}, &timing::seconds).seconds;
  table.add(name, fmt::format("{} edges, {}", g.edges.size(), milliseconds(runs[0].seconds)),
            {theirs / runs[0].seconds});
}

/// The time of scipy's `linear_sum_assignment`, and its value.
timing scipy_assignment(const plain_graph& g) {
  const std::string matrix = scratch("matrix.bin");
  const std::string answer = scratch("scipy.txt");
  std::ofstream(matrix, std::ios::binary)
      .write(reinterpret_cast<const char*>(g.weights.data()),
             static_cast<std::streamsize>(sizeof(weight) * g.weights.size()));
  shell(fmt::format("'{}' '{}/benchmarks/assignment.py' '{}' > '{}'", LODIS_PYTHON,
                    LODIS_SOURCE_DIR, matrix, answer))();
  timing measured;
  std::ifstream(answer) >> measured.seconds >> measured.value;
  return measured;
}

/// Vertex 0 sees each arc as a link of a forest, and each head takes one arc.
timing as_matroid_intersection(const plain_graph& arcs) {
  std::vector<std::pair<int, int>> ends = arcs.edges;
  for (auto& [from, to] : ends) from = 0;
  const compact_graph g = lodis::from_edges(static_cast<std::size_t>(arcs.vertex_count), ends);
  const lodis::mixed rules(
      [](vertex_id v) { return v > 0; },
      lodis::graphic_matroid([&](vertex_id, edge_id e) { return arcs.edges[e]; }),
      lodis::capacity(1));
  const weight bonus = std::reduce(arcs.weights.begin(), arcs.weights.end());
  std::vector<weight> gains = arcs.weights;
  for (weight& gain : gains) gain = bonus - gain;
  return fastest(
      {[&] { return bonus * (arcs.vertex_count - 1) - proved_value(g, rules, gains); }})[0];
}

/// A path from vertex 0 through all, at a high cost, keeps every vertex in reach.
plain_graph rooted(const plain_graph& g, bool both_ways) {
  plain_graph arcs{g.vertex_count};
  const weight most = std::ranges::max(g.weights);
  lodis::detail::random_bits random(14);
  const auto add = [&](int from, int to, weight cost) {
    if (to == 0) return;
    arcs.edges.emplace_back(from, to);
    arcs.weights.push_back(cost);
  };
  for (std::size_t e = 0; e < g.edges.size(); ++e) {
    const auto [u, v] = g.edges[e];
    const bool forwards = random.below(2) == 0;
    if (forwards || both_ways) add(u, v, most - g.weights[e]);
    if (!forwards || both_ways) add(v, u, most - g.weights[e] + random.below(100));
  }
  for (int v = 1; v < g.vertex_count; ++v) add(v - 1, v, 2 * most);
  return arcs;
}

}  // namespace

void weighted_matching() {
  ratio_table table("Weighted matching, against LEMON's MaxWeightedMatching", {"times faster"});
  for (const auto& in : weighted_graphs(300'000)) {
    plain_graph g = in.make();
    g.capacities.assign(static_cast<std::size_t>(g.vertex_count), 1);
    compare(table, in.name, g, {lemon_weighted_matching});
  }
  table.add_means();
}

void perfect_matching() {
  ratio_table table("Perfect matching at least cost, against LEMON's MaxWeightedPerfectMatching",
                    {"times faster"});
  for (const auto& in : weighted_graphs(300'000)) {
    if (in.name.ends_with("constant")) continue;  // it would change nothing
    plain_graph g = in.make();
    const weight most = std::ranges::max(g.weights);
    for (weight& w : g.weights) w = most + 1 - w;
    g.vertex_count += g.vertex_count % 2;
    for (int v = 0; v < g.vertex_count; v += 2) {  // so that there is one
      g.edges.emplace_back(v, v + 1);
      g.weights.push_back(4 * most);
    }
    const compact_graph built = compact(g);
    const lodis::goal aim{.weights = g.weights,
                          .minimize = true,
                          .least = std::vector<std::size_t>(built.vertex_count(), 1)};
    const work own = [&] {
      const lodis::goal_result found = lodis::solve(built, lodis::capacity(1), aim);
      return found.optimal() && found.shortfall == 0 ? found.value : -2;
    };
    const std::vector<timing> runs = fastest({own, lemon_least_perfect_matching(g)}, 3);
    require(runs[0].value == runs[1].value, "the values differ on " + in.name);
    table.add(in.name, fmt::format("{} edges, {}", g.edges.size(), milliseconds(runs[0].seconds)),
              {runs[1].seconds / runs[0].seconds});
  }
  table.add_means();
}

void weighted_b_matching() {
  ratio_table table("Weighted b-matching, against LEMON on the edge-splitting reduction",
                    {"times faster"});
  for (const auto& in : weighted_graphs(50'000)) {
    plain_graph g = in.make();
    if (g.edges.size() > 130'000) continue;  // LEMON would take minutes
    g.capacities.assign(static_cast<std::size_t>(g.vertex_count), in.capacity);
    compare(table, fmt::format("{}, b = {}", in.name, in.capacity), g, {lemon_weighted_b_matching});
  }
  table.add_means();
}

void weighted_bipartite() {
  ratio_table table(
      "Weighted bipartite b-matching, against the faster of NetworkSimplex and CostScaling",
      {"times faster"});
  for (const auto& in : weighted_bipartite_graphs(200'000))
    compare(table, in.name, in.make(), {lemon_network_simplex, lemon_cost_scaling});
  table.add_means();
}

void assignment() {
  ratio_table table("A dense assignment of 2,000 by 2,000, against scipy", {"times faster"});
  for (const std::uint32_t spread : {1'000'000U, 10'000U, 100U, 0U}) {
    plain_graph g = complete_bipartite(2000, 2000, spread);
    g.capacities.assign(4000, 1);
    const timing theirs = scipy_assignment(g);
    const timing own = fastest({ours(g)})[0];
    require(own.value == theirs.value, "the values differ");
    table.add(spread == 0 ? "geometric" : fmt::format("{} weights", spread),
              milliseconds(own.seconds), {theirs.seconds / own.seconds});
  }
  table.add_means();
}

void arborescence() {
  ratio_table table("An arborescence as matroid intersection, against LEMON's MinCostArborescence",
                    {"times faster"});
  const std::vector<std::pair<std::string, plain_graph>> inputs{
      {"random", rooted(weighted(random_regular(100'000, 20), 1, 1'000'000), false)},
      {"random, 10 weights", rooted(weighted(random_regular(100'000, 20), 1, 10), false)},
      {"R-MAT", rooted(weighted(rmat(50'000), 1, 1000), false)},
      {"geometric, both ways", rooted(nearest_neighbours(10'000, 0), true)}};
  for (const auto& [name, arcs] : inputs) {
    const timing own = as_matroid_intersection(arcs);
    const timing theirs = fastest({lemon_least_arborescence(arcs)})[0];
    require(own.value == theirs.value, "the values differ on " + name);
    table.add(name, fmt::format("{} arcs, {}", arcs.edges.size(), milliseconds(own.seconds)),
              {theirs.seconds / own.seconds});
  }
  table.add_means();
}

void matroid_hubs() {
  ratio_table table("4,000 edges of a graphic matroid at one vertex",
                    {"seconds", "weighted: seconds"});
  const plain_graph links = weighted(random_regular(8000, 8), 1, 1000);
  const lodis::graphic_matroid forest(
      [&](vertex_id v, edge_id e) { return links.edges[e + 3900 * v]; });
  const std::vector<weight> weights(links.weights.begin(), links.weights.begin() + 4000);
  for (const vertex_id others : {2000U, 1U}) {
    std::vector<std::array<vertex_id, 2>> ends(weights.size());
    for (edge_id e = 0; e < ends.size(); ++e) ends[e] = {0, 1 + e % others};
    const compact_graph g(others + 1, ends);
    const lodis::mixed rules([=](vertex_id v) { return v > 0 && others > 1; }, forest,
                             lodis::capacity(1));
    const std::vector<timing> runs =
        fastest({[&] { return proved_value(g, rules, std::vector<weight>(weights.size(), 1)); },
                 [&] { return proved_value(g, rules, weights); }});
    table.add(others > 1 ? "against colours" : "against another", "",
              {runs[0].seconds, runs[1].seconds});
  }
}

void weighted_memory() {
  ratio_table table("Weighted matching on 10M edges: peak memory with the graph",
                    {"LEMON's over lodis's"});
  const plain_graph g = [] {
    plain_graph made = weighted(random_regular(10'000'000, 20), 1, 1'000'000);
    made.capacities.assign(static_cast<std::size_t>(made.vertex_count), 1);
    return made;
  }();
  const double weights =
      sizeof(weight) * static_cast<double>(g.weights.size());  // LEMON copies them
  const double own = peak_bytes([&] { return ours(g)(); }) + weights;
  const double theirs = peak_bytes([&] { return lemon_weighted_matching(g)(); });
  table.add("random regular",
            fmt::format("{:.0f} bytes an edge", own / static_cast<double>(g.edges.size())),
            {theirs / own});
}

}  // namespace bench
