// The exact methods reach the optimum and prove it.
#include <cstddef>
#include <string>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

capacities random_capacities(random_bits& random, vertex_id n, std::uint32_t most) {
  std::vector<std::uint32_t> limits(n);
  for (std::uint32_t& limit : limits) limit = random.below(8) == 0 ? 0 : 1 + random.below(most);
  return capacities(limits);
}

template <hypergraph G>
void check_exact(const G& g, const any_rules& rules, const result& found,
                 const std::vector<weight>& weights = {}) {
  check_sound(g, rules, found, optimum(g, rules, weights), weights);
  REQUIRE(found.optimal());
  REQUIRE(!found.method.starts_with("search"));
}

TEST_CASE("capacities on any graph are exact", "[exact]") {
  for_seeds(4000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, static_cast<shape>(seed % 3), 9, 14);
    const capacities limits = random_capacities(random, g.vertex_count(), 1 + random.below(3));
    check_exact(g, erased(limits), seed % 4 == 0 ? solve(g, erased(limits)) : solve(g, limits));
  });
}

TEST_CASE("capacities on a hypergraph of pairs and single vertices are exact", "[exact]") {
  const auto h = from_hyperedges(4, {{0, 1}, {1, 2}, {2, 0}, {3}, {3, 0}});
  check_exact(h, erased(capacity(1)), solve(h, erased(capacity(1))));
}

TEST_CASE("matroids on a bipartite graph are exact, also behind a predicate", "[exact]") {
  for_seeds(3000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, shape::bipartite, 7, 24);
    any_rules rules = random_rules(random, g, seed % 3 == 0 ? quota_kinds : matroid_kinds);
    if (seed % 3 == 1) rules = erased(as_matroid(rules.accepts));
    check_exact(g, rules, solve(g, rules));
  });
}

TEST_CASE("weighted quotas on a bipartite graph are exact", "[exact]") {
  for_seeds(2000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, shape::bipartite, 8, 24);
    const any_rules rules = random_rules(random, g, quota_kinds);
    const std::vector<weight> weights = random_weights(random, g.edge_count());
    const result found = solve(g, rules, weights);
    check_exact(g, rules, found, weights);
    for (const edge_id e : found.edges) REQUIRE(weights[e] > 0);
  });
}

TEST_CASE("exact oracles on forests and hypergraphs of width 1 are exact", "[exact]") {
  for_seeds(1000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, shape::forest, 11);
    const any_rules rules = adversarial(random_rules(random, g), 1, seed);
    check_exact(g, rules, solve(g, rules));
    const auto h = random_hypergraph(random, 14, 6);
    const any_rules on_h = adversarial(random_rules(random, h), 1, seed);
    if (width(h, degeneracy_order(h)) <= 1) check_exact(h, on_h, solve(h, on_h));
  });
}

TEST_CASE("larger random graphs verify as optimal", "[exact]") {
  for_seeds(200, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, seed % 2 == 0 ? shape::any : shape::bipartite, 400, 1500);
    const capacities limits = random_capacities(random, g.vertex_count(), 1 + random.below(6));
    REQUIRE(verify(g, limits, solve(g, limits)).optimal());
    if (seed % 8 != 1) return;
    const any_rules matroids = random_rules(random, g, matroid_kinds);
    REQUIRE(verify(g, matroids, solve(g, matroids)).optimal());
    const any_rules quotas = random_rules(random, g, quota_kinds);
    const std::vector<weight> weights = random_weights(random, g.edge_count());
    REQUIRE(verify(g, quotas, weights, solve(g, quotas, weights)).optimal());
  });
}

TEST_CASE("matchings verify as optimal where searches are long, and some find nothing", "[exact]") {
  for_seeds(600, [](std::uint64_t seed) {
    random_bits random(seed);
    const vertex_id n = 10 + random.below(seed % 10 == 0 ? 4000 : 200);
    pairs ends(n * (2 + random.below(8)) / 2);
    for (auto& [u, v] : ends) {
      u = random.below(n);
      v = seed % 2 == 0 ? random.below(1 + random.below(n)) : (u + 1 + random.below(9)) % n;
      if (seed % 3 == 0) v += n;
    }
    const auto g = from_edges(std::size_t{2} * n, ends);
    REQUIRE(verify(g, capacity(1), solve(g, capacity(1))).optimal());
  });
}

TEST_CASE("weights past 64 bits are an error", "[exact]") {
  const auto g = from_edges(3, {{0, 1}, {1, 2}});
  const any_rules one = erased(capacity(1));
  constexpr weight half = weight{1} << 60U;
  CHECK(solve(g, one, std::vector{half - 1, half}).upper_bound == half);
  check_throws<std::overflow_error>(
      [&] { std::ignore = solve(g, one, std::vector{half + 1, half}); }, "up to edge 1");
  check_throws([&] { std::ignore = solve(g, one, std::vector{half}); },
               "1 weights were given for 2 edges");
}

}  // namespace
