// The reported ratios against the theorems' formulas.
#include <algorithm>
#include <array>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

/// Theorem 5, for α = p / q.
fraction rho(weight p, weight q, weight n) {
  if ((p - q) * (n - 1) < p) return {n, 2};
  if ((p - q) * (n - 1) * q < p * (p + q)) return {p * (p + q) + (n - 1) * p * q, q * (p + q)};
  return {(2 * p - q) * (p + (n - 1) * q), 2 * p * q};
}

TEST_CASE("on simple graphs each ratio equals its theorem's formula", "[approx]") {
  for_seeds(600, [](std::uint64_t seed) {
    random_bits random(seed);
    const bool bipartite = seed % 2 == 0;
    const auto g = random_graph(random, bipartite ? shape::simple_bipartite : shape::simple, 8, 14);
    if (g.edge_count() == 0) return;
    const weight q = 1 + random.below(4);
    const weight p = q + random.below(8);
    const fraction alpha(p, q);
    const fraction k(2 + random.below(4), 2);
    any_rules rules = adversarial(erased(capacity(2)), alpha, seed);
    rules.k = [k](vertex_id, edge_span) { return k; };
    approx_options options{.order = detail::identity(g.vertex_count())};
    random.shuffle(options.order);
    const weight n = g.vertex_count();
    const auto gamma = static_cast<weight>(width(g, options.order));

    REQUIRE(fixed_order(g, rules, options).ratio == alpha + (n - 2));
    REQUIRE(greedy(g, rules).ratio == rho(p, q, n));
    REQUIRE(ordered_approx(g, rules, options).ratio == alpha + (2 * gamma - 2));
    REQUIRE(decom_approx(g, rules, options).ratio == alpha * gamma);
    REQUIRE(maximal_set(g, rules).ratio == k * 2);
    if (bipartite) REQUIRE(bipartite_approx(g, rules).ratio == alpha + k);
  });
}

TEST_CASE("on hypergraphs each ratio equals its theorem's formula", "[approx]") {
  for_seeds(600, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_hypergraph(random, 12, 6);
    if (g.edge_count() == 0) return;
    const fraction alpha(2 + random.below(4), 2);
    const any_rules rules = adversarial(erased(capacity(2)), alpha, seed);
    weight delta = 0;
    for (edge_id e = 0; e < g.edge_count(); ++e)
      delta = std::max<weight>(delta, std::ssize(g.vertices(e)));
    const weight gamma = std::max<weight>(static_cast<weight>(width(g, degeneracy_order(g))), 1);

    REQUIRE(decom_approx(g, rules).ratio == alpha + alpha * ((delta - 1) * (gamma - 1)));
    if (const auto ratio = ordered_approx(g, rules).ratio)
      REQUIRE(ratio == alpha + delta * (gamma - 1));
  });
}

TEST_CASE("for capacities the bound summed during a run is the one that verify finds", "[approx]") {
  for_seeds(1000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto form = static_cast<shape>(seed % 5);
    const auto g = random_graph(random, form, 9, 30);
    std::vector<std::size_t> limits(g.vertex_count());
    for (std::size_t& limit : limits) limit = random.below(4);
    const capacities rules(limits);
    std::vector<result> all{fixed_order(g, rules), greedy(g, rules), ordered_approx(g, rules),
                            decom_approx(g, rules)};
    if (form >= shape::bipartite) all.push_back(bipartite_approx(g, rules));
    for (const result& found : all)
      REQUIRE(verify(g, rules, found).upper_bound == found.upper_bound);
  });
}

/// Vertex 0 accepts two edges, and the others all. Its oracle finds both only in a list that
/// ascends from edge 0, as the checker's does.
any_rules sensitive_to_order() {
  const auto accepts = [](vertex_id v, edge_span set) { return v != 0 || set.size() <= 2; };
  const auto choose = [](vertex_id v, edge_span offered, edges& answer) {
    answer.assign(offered.begin(), offered.end());
    if (v == 0 && offered.size() > 1) answer.resize(offered.front() == 0 ? 2 : 1);
  };
  return erased(with_oracle(accepts, choose, 2));
}

struct listed_backwards : compact_graph {
  [[nodiscard]] auto edges(vertex_id v) const {
    const edge_span all = compact_graph::edges(v);
    return std::vector(all.rbegin(), all.rend());
  }
};

TEST_CASE("the bound keeps to the ratio when an oracle depends on the order offered", "[approx]") {
  const any_rules rules = sensitive_to_order();
  const auto check = [&](const auto& g, const result& found, weight bound) {
    CHECK(found.ratio == fraction(bound));
    CHECK(found.value == 1);
    CHECK(found.upper_bound == bound);
    CHECK(verify(g, rules, found).upper_bound == bound);
  };
  pairs ends;
  for (vertex_id leaf = 40; leaf > 0; --leaf) ends.emplace_back(0, leaf);
  const auto star = from_edges(41, ends);
  approx_options options{.order = detail::identity(41)};
  std::rotate(options.order.begin(), options.order.begin() + 1, options.order.end() - 1);
  check(star, ordered_approx(star, rules, options), 2);
  check(star, decom_approx(star, rules, options), 2);

  for (vertex_id leaf = 2; leaf <= 40; ++leaf) ends.emplace_back(1, leaf);
  const listed_backwards two_stars{from_edges(41, ends)};
  check(two_stars, fixed_order(two_stars, rules, {.order = detail::identity(41)}), 41);
}

TEST_CASE("timed matching's k is the most edges that one edge overlaps", "[approx]") {
  // Pair 0 has five moments and spans the others, but meets only two of them.
  const timed_graph star(
      5,
      std::vector<contact>{
          {0, 1, 0}, {0, 1, 2}, {0, 1, 4}, {0, 1, 6}, {0, 1, 8}, {0, 2, 0}, {0, 3, 8}, {0, 4, 5}});
  CHECK(star.rules().k(0, edges{0, 1, 2, 3}) == fraction(2));
  CHECK(star.rules().k(0, edges{0, 1, 3}) == fraction(1));
}

}  // namespace
