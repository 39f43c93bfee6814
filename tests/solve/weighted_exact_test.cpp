// The exact methods for weights reach the optimum, and their duals prove it.
#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_instances.hpp"

namespace {
using namespace lodis;
using namespace support;

/// Few values, many, many above a large constant, or as large as the limit allows.
std::vector<weight> weights_of_any_range(random_bits& random, edge_id count) {
  const auto most = static_cast<std::uint64_t>(detail::max_total_weight) / std::max(count, 1U);
  const std::array<std::pair<std::uint64_t, std::uint64_t>, 5> ranges{
      {{0, 4}, {0, 30}, {0, 1'000'000}, {1'000'000'000, 50}, {0, most}}};
  const auto [least, spread] = ranges.at(random.below(ranges.size()));
  std::vector<weight> weights(count);
  for (weight& w : weights) w = static_cast<weight>(least + random() % spread);
  return weights;
}

capacities limits_up_to(random_bits& random, vertex_id n, std::uint32_t most) {
  std::vector<std::uint32_t> limits(n);
  for (std::uint32_t& limit : limits) limit = random.below(16) == 0 ? 0 : 1 + random.below(most);
  return capacities(limits);
}

compact_hypergraph as_hypergraph(const compact_graph& g) {
  std::vector<std::array<vertex_id, 2>> lists(g.edge_count());
  for (edge_id e = 0; e < lists.size(); ++e) lists[e] = g.vertices(e);
  return from_hyperedges(g.vertex_count(), lists);
}

template <hypergraph G, local_system S>
result proved(const G& g, const S& rules, const std::vector<weight>& weights,
              const std::string& method) {
  result found = solve(g, rules, weights);
  const report checked = verify(g, rules, weights, found);
  CAPTURE(checked.error, std::string(found.method), found.value, checked.upper_bound);
  REQUIRE(checked.optimal());
  REQUIRE(found.optimal());
  REQUIRE(method.find(found.method.substr(found.method.rfind(' ') + 1)) != std::string::npos);
  return found;
}

TEST_CASE("a flow's prices on nested quotas prove it", "[exact]") {
  const compact_graph g = from_edges(7, {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {5, 1}, {5, 6}});
  // Vertex 0 accepts two edges, and one of the first two.
  const any_rules nested = erased(
      laminar_matroid([](vertex_id, edge_id e) { return e < 2 ? 1 : 0; },
                      [](vertex_id, std::uint32_t set) { return set == 0 ? none : 0; },
                      [](vertex_id v, std::uint32_t set) { return v == 0 && set == 0 ? 2 : 1; }));
  CHECK(proved(g, original_rules(nested), {9, 8, 5, 4, 3, 1}, "flow").value == 16);
}

TEST_CASE("weighted capacities on any graph agree with brute force, in any type", "[exact]") {
  for_seeds(3000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, static_cast<shape>(seed % 2), 9, 16);
    const capacities limits = limits_up_to(random, g.vertex_count(), 1 + random.below(3));
    const std::vector<weight> weights = seed % 5 == 0
                                            ? random_weights(random, g.edge_count())
                                            : weights_of_any_range(random, g.edge_count());
    const weight best = optimum(g, erased(limits), weights);
    REQUIRE(proved(g, limits, weights, "b-matching").value == best);
    REQUIRE(proved(as_hypergraph(g), original_rules(erased(limits)), weights, "b-matching").value ==
            best);
  });
}

TEST_CASE("larger graphs need nested odd sets, with teeth, and prove the optimum", "[exact]") {
  std::size_t nested = 0;
  std::size_t with_spare_base = 0;
  for_seeds(600, [&](std::uint64_t seed) {
    random_bits random(seed);
    const vertex_id n = 20 + random.below(300);
    pairs ends;
    for (edge_id e = 0, m = n * (1 + random.below(6)); e < m; ++e) {
      const vertex_id u = random.below(n);
      ends.emplace_back(u, (u + random.below(8) + (e % 50 == 0 ? 0 : 1)) % n);
    }
    const auto g = from_edges(n, ends);
    const capacities limits = limits_up_to(random, n, 1 + random.below(5));
    const result found =
        proved(g, limits, weights_of_any_range(random, g.edge_count()), "b-matching");
    for (const odd_set& set : found.certificate.odd_sets) {
      nested += set.parent != none ? 1 : 0;
      with_spare_base += set.base == none ? 1 : 0;
    }
  });
  CHECK(nested > 1000);
  CHECK(with_spare_base > 100);
}

TEST_CASE("dense graphs and hubs are solved on cores, to the same proof", "[exact]") {
  for_seeds(40, [](std::uint64_t seed) {
    random_bits random(seed);
    const bool has_hubs = seed % 2 == 0;
    const vertex_id n = has_hubs ? 1500 : 121 + random.below(60);
    pairs ends;
    std::vector<std::uint32_t> limits(n, 1 + random.below(2));
    for (vertex_id u = 0; u < (has_hubs ? 3 : n); ++u) {
      for (vertex_id v = u + 1; v < n; ++v) ends.emplace_back(u, v);
      if (has_hubs) limits[u] = 400 + random.below(300);
    }
    for (vertex_id v = 1; v < n && seed % 4 == 0; ++v) ends.emplace_back(v - 1, v);
    const auto g = from_edges(n, ends);
    std::vector<weight> weights = weights_of_any_range(random, g.edge_count());
    for (edge_id e = 0; e < weights.size() && seed % 3 == 0; ++e)
      weights[e] = weight{ends[e].first % 97 + 1} * (ends[e].second % 89 + 1) + random.below(9);
    proved(g, capacities(limits), weights, "b-matching");
  });
}

TEST_CASE("a wrong dual is rejected", "[exact]") {
  // A triangle whose corners take one edge each, within a larger odd set.
  const auto g = from_edges(6, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 0}, {4, 5}});
  const std::vector<weight> weights{20, 20, 20, 15, 14, 15, 1};
  const result right = proved(g, capacity(1), weights, "b-matching");
  REQUIRE(right.certificate.odd_sets.size() == 2);
  const auto error_after = [&](const std::function<void(certificate&)>& change) {
    result wrong = right;
    change(wrong.certificate);
    return verify(g, capacity(1), weights, wrong).error;
  };
  const auto rejects = [&](const std::string& reason,
                           const std::function<void(certificate&)>& change) {
    CAPTURE(reason, error_after(change));
    CHECK(error_after(change).find(reason) != std::string::npos);
  };
  rejects("proves", [](certificate& proof) { proof.odd_sets[1].price -= 2; });
  rejects("proves", [](certificate& proof) { proof.odd_sets[1].parent = none; });
  rejects("proves", [](certificate& proof) { proof.innermost[3] = none; });
  rejects("proves", [](certificate& proof) { proof.vertex_prices.assign(6, 0); });
  rejects("proves", [](certificate& proof) { proof.teeth = {3, 5, 6}; });
  rejects("does not leave", [](certificate& proof) { proof.odd_sets[1].base = 0; });
  rejects("is no edge", [](certificate& proof) { proof.odd_sets[1].base = 7; });
  rejects("negative price", [](certificate& proof) { proof.odd_sets[0].price = -1; });
  rejects("negative price", [](certificate& proof) { proof.vertex_prices[5] = -1; });
  rejects("after its parent", [](certificate& proof) { proof.odd_sets[0].parent = 1; });
  rejects("out of range", [](certificate& proof) { proof.innermost[0] = 2; });
  rejects("of 6 vertices", [](certificate& proof) { proof.innermost.pop_back(); });
  rejects("of 6 vertices", [](certificate& proof) { proof.vertex_prices.pop_back(); });
  rejects("ascending", [](certificate& proof) { proof.teeth = {3, 3}; });
  rejects("overflows", [](certificate& proof) { proof.odd_sets[0].price = detail::max_weight; });
}

TEST_CASE("any odd sets at any prices prove a true bound", "[exact]") {
  for_seeds(4000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, shape::any, 5, 8);
    const capacities limits = limits_up_to(random, g.vertex_count(), 2);
    const std::vector<weight> weights(g.edge_count(), 2);
    result claimed{.upper_bound = detail::max_weight,
                   .certificate = {.owner = edges(g.edge_count(), none)}};
    certificate& proof = claimed.certificate;
    for (std::uint32_t i = 0, count = 1 + random.below(3); i < count; ++i)
      proof.odd_sets.push_back(
          {random.below(i + 1) - 1, random.below(g.edge_count() + 1) - 1, random.below(3)});
    for (vertex_id v = 0; v < g.vertex_count(); ++v)
      proof.innermost.push_back(random.below(proof.odd_sets.size() + 1) - 1);
    proof.teeth = subset(detail::identity(g.edge_count()), random.below(256));
    if (const report checked = verify(g, limits, weights, claimed))
      REQUIRE(checked.upper_bound >= optimum(g, erased(limits), weights));
  });
}

TEST_CASE("weighted matroids on a bipartite graph are exact, also behind a predicate", "[exact]") {
  for_seeds(2400, [](std::uint64_t seed) {
    random_bits random(seed);
    const bool is_small = seed % 12 != 0;
    const auto g = random_graph(random, shape::bipartite, is_small ? 7 : 12, is_small ? 24 : 1200);
    any_rules rules = random_rules(random, g, matroid_kinds);
    if (seed % 5 == 1) rules = erased(as_matroid(rules.accepts));
    const std::vector<weight> weights = weights_of_any_range(random, g.edge_count());
    const result found = proved(as_hypergraph(g), original_rules(rules), weights,
                                "b-matching flow forest intersection ordered-approx");
    if (is_small) REQUIRE(found.value == optimum(g, rules, weights));
  });
}

TEST_CASE("two large matroids on the same edges, with loops at both", "[exact]") {
  for_seeds(30, [](std::uint64_t seed) {
    random_bits random(seed);
    pairs ends(300, {0, 1});
    for (vertex_id i = 0; i < 20; ++i) ends.emplace_back(i % 2, i % 2);
    const auto link = [a = dice{seed, 120}, b = dice{~seed, 120}](vertex_id v, edge_id e) {
      return std::pair(a(v, e), b(v, e));
    };
    const auto vector = [link](vertex_id v, edge_id e) {
      std::array<int, 30> sparse{};
      sparse.at(link(v, e).first / 4) = 1;
      sparse.at(link(v, e).second / 4) = 2;
      return sparse;
    };
    const any_rules rules =
        seed % 3 == 0 ? erased(linear_matroid(5, vector)) : erased(graphic_matroid(link));
    const std::vector<weight> weights =
        seed % 2 == 0 ? weights_of_any_range(random, 320) : std::vector<weight>(320, 1);
    proved(from_edges(2, ends), original_rules(rules), weights, "intersection");
  });
}

TEST_CASE("any rule on a weighted forest is exact", "[exact]") {
  for_seeds(1500, [](std::uint64_t seed) {
    random_bits random(seed);
    const vertex_id n = 2 + random.below(12);
    std::vector<std::vector<vertex_id>> lists;
    for (vertex_id v = 1; v < n; ++v) {
      lists.push_back({random.below(v), v});
      if (v + 1 < n && random.below(4) == 0) lists.back().push_back(++v);
      if (random.below(6) == 0) lists.push_back({v});
    }
    const auto h = from_hyperedges(n, lists);
    any_rules rules = seed % 3 == 0 ? random_table(random) : random_rules(random, h);
    if (seed % 3 == 1) rules = both(rules, random_rules(random, h));
    const std::vector<weight> weights = weights_of_any_range(random, h.edge_count());
    REQUIRE(
        proved(h, original_rules(rules), weights, "b-matching flow forest ordered-approx").value ==
        optimum(h, rules, weights));
  });
}

TEST_CASE("a weighted matching that is stopped has a good answer and a close bound", "[exact]") {
  random_bits random(3);
  pairs ends(20'000);
  for (auto& [u, v] : ends) std::tie(u, v) = std::pair(random.below(4000), random.below(4000));
  const auto g = from_edges(4000, ends);
  std::vector<weight> weights(ends.size());
  for (weight& w : weights) w = 1 + random.below(1000);
  const weight best = solve(g, capacity(2), weights).value;
  lodis::stop_source stop;
  const auto stop_at_a_bound = [&](const progress& now) {
    if (now.upper_bound < 2 * now.value) stop.request_stop();
  };
  const result found =
      solve(g, capacity(2), weights, {.stop = stop.get_token(), .on_progress = stop_at_a_bound});
  CHECK(found.stopped == stop_reason::stop_requested);
  CHECK(verify(g, capacity(2), weights, found).upper_bound == found.upper_bound);
  CHECK(found.value > best - best / 8);
  CHECK(found.upper_bound >= best);
  CHECK(found.upper_bound < best + best / 16);
}

}  // namespace
