// The search against brute force.
#include <algorithm>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

/// Returns whether the optimum was found.
template <hypergraph G>
bool check_search(random_bits& random, const G& g) {
  any_rules rules = random_rules(random, g);
  if (random.below(4) == 0) rules = hidden(rules);
  if (random.below(3) == 0) {
    const std::vector<weight> weights = random_weights(random, g.edge_count());
    const result found = solve(g, rules, weights, {.seed = random()});
    const weight best = optimum(g, rules, weights);
    check_sound(g, rules, found, best, weights);
    return found.value == best;
  }
  const result found = solve(g, rules, {.seed = random(), .checked = true});
  const weight best = optimum(g, rules);
  check_sound(g, rules, found, best);
  REQUIRE(maximal_set(g, rules, found).edges == found.edges);
  for (const result& paper : {fixed_order(g, rules), greedy(g, rules), ordered_approx(g, rules),
                              decom_approx(g, rules)}) {
    if (paper.ratio) REQUIRE(found.ratio.value_or(1000) <= *paper.ratio);
    if (paper.ratio && paper.ratio == found.ratio) REQUIRE(found.value >= paper.value);
  }
  return found.value == best;
}

TEST_CASE("the search is sound on every kind of rule, and nearly always optimal", "[search]") {
  int tried = 0;
  int optimal = 0;
  for_seeds(1500, [&](std::uint64_t seed) {
    random_bits random(seed);
    optimal += check_search(random, random_graph(random, shape::any, 7, 14)) ? 1 : 0;
    optimal += check_search(random, random_hypergraph(random, 8, 14)) ? 1 : 0;
    tried += 2;
  });
  CAPTURE(tried, optimal);
  CHECK(optimal >= tried - tried / 100);
}

TEST_CASE("prices prove what whole parts cannot", "[search]") {
  const auto fano = from_hyperedges(
      7, {{0, 1, 2}, {0, 3, 4}, {0, 5, 6}, {1, 3, 5}, {1, 4, 6}, {2, 3, 6}, {2, 4, 5}});
  const result found = solve(fano, erased(capacity(1)));
  CHECK(found.value == 1);
  CHECK(found.upper_bound == 2);  // the LP's 7/3
}

TEST_CASE("a capacity behind a lambda loses little, and its oracle gives a close bound",
          "[search]") {
  random_bits random(7);
  pairs ends(3000);
  for (auto& [u, v] : ends) std::tie(u, v) = std::pair(random.below(1000), random.below(1000));
  const auto g = from_edges(1000, ends);
  const weight best = solve(g, capacity(2)).value;
  any_rules rules = hidden(erased(capacity(2)));
  CHECK(1000 * solve(g, rules).value >= 995 * best);
  rules = erased(with_oracle(rules, erased(capacity(2)).choose, 1));
  CHECK(100 * solve(g, rules).upper_bound <= 101 * best);
}

TEST_CASE("rows are learnt from a matroid that shows none", "[search]") {
  random_bits random(3);
  pairs ends(1500);
  for (auto& [u, v] : ends) std::tie(u, v) = std::pair(random.below(150), random.below(150));
  const auto g = from_edges(150, ends);
  const std::vector<weight> weights = random_weights(random, g.edge_count());
  const any_rules shown =
      erased(partition_matroid(dice{1, 4}, [](vertex_id, std::uint32_t) { return 1; }));
  CHECK(static_cast<double>(solve(g, erased(as_matroid(shown.accepts)), weights).upper_bound) <=
        1.01 * static_cast<double>(solve(g, shown, weights).upper_bound));
}

TEST_CASE("rows that claim too much are caught", "[search]") {
  const auto g = from_edges(3, {{0, 1}, {1, 2}, {2, 0}});
  any_rules rules = erased(capacity(1));
  rules.rows = [](vertex_id, edge_span, const any_rules::emitter&) { return true; };
  check_throws<invalid_oracle>([&] { std::ignore = solve(g, rules); }, "contradicts itself");
  rules.rows = [](vertex_id, edge_span, const any_rules::emitter& emit) {
    emit(1, edges{0, 9});
    return true;
  };
  check_throws<invalid_oracle>([&] { std::ignore = solve(g, rules); }, "holds edge 9");
}

}  // namespace
