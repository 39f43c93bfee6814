// Where branch and cut spends its work, and what it has proved when it ends early.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <vector>

#include "support/catch.hpp"
#include "support/random_instances.hpp"

namespace {
using namespace lodis;
using namespace support;

compact_hypergraph one_vertex(edge_id m) {
  return from_hyperedges(1, std::vector(m, std::array{0}));
}

/// Among one in so many of the pairs.
original_rules random_conflicts(edge_id m, std::uint32_t one_in) {
  random_bits random(4);
  std::vector<pairwise_conflicts::conflict> conflicts;
  for (edge_id e = 0; e < m; ++e) {
    for (edge_id f = 0; f < e; ++f) {
      if (random.below(one_in) == 0) conflicts.push_back({0, e, f});
    }
  }
  return original_rules(erased(pairwise_conflicts(conflicts)));
}

std::vector<weight> weights_up_to_100(edge_id m) {
  return detail::mapped(detail::identity(m),
                        [](edge_id e) -> weight { return 1 + dice{3, 100}(0, e); });
}

void check_bound_is_below_the_roots(const compact_hypergraph& h, const original_rules& rules,
                                    const std::vector<weight>& weights,
                                    solve_options options = {}) {
  const result found = solve(h, rules, weights, options);
  REQUIRE(!found.optimal());
  CHECK(verify(h, rules, weights, found).upper_bound == found.upper_bound);
  CHECK(std::ranges::count(found.certificate.tree.steps, proof_tree::kind::branch,
                           &proof_tree::step::what) > 0);
  options.proof_memory = 0;
  CHECK(found.upper_bound < solve(h, rules, weights, options).upper_bound);
}

TEST_CASE("branching lowers the bound though its tree is unfinished", "[long]") {
  const auto size = [](vertex_id v, edge_id e) -> weight { return 1 + dice{1, 100}(v, e); };
  SECTION("by the LP") {
    const auto h = from_hyperedges(15, std::vector(100, detail::identity(15)));
    std::vector<weight> weights = weights_up_to_100(100);
    for (edge_id e = 0; e < weights.size(); ++e) {
      for (const vertex_id v : h.vertices(e)) weights[e] += size(v, e);
    }
    check_bound_is_below_the_roots(
        h, original_rules(erased(knapsack(size, [](vertex_id) { return 1250; }))), weights);
  }
  SECTION("by disjoint budgets") {
    constexpr vertex_id agents = 10;
    constexpr vertex_id jobs = 50;
    std::vector<std::array<vertex_id, 2>> ends;
    std::vector<weight> weights = weights_up_to_100(agents * jobs);
    for (edge_id e = 0; e < weights.size(); ++e) {
      ends.push_back({e % agents, agents + e / agents});
      weights[e] += 5 * size(e % agents, e);
    }
    std::vector<any_rules> each(agents, erased(knapsack(size, [](vertex_id) { return 200; })));
    each.resize(agents + jobs, erased(capacity(1)));
    check_bound_is_below_the_roots(from_hyperedges(agents + jobs, ends),
                                   original_rules(by_vertex(each)), weights);
  }
  SECTION("by covers") {
    check_bound_is_below_the_roots(one_vertex(250), random_conflicts(250, 8),
                                   weights_up_to_100(250), {.work_limit = 2'000'000'000});
  }
}

TEST_CASE("with equal weights, annealing is warm enough to find a hidden stable set", "[long]") {
  constexpr edge_id groups = 30;
  constexpr edge_id each = 15;
  random_bits random(1);
  std::vector<pairwise_conflicts::conflict> conflicts;
  for (edge_id e = 0; e < groups * each; ++e) {
    for (edge_id f = 0; f < e; ++f) {
      const bool are_hidden = e % each == e / each % each && f % each == f / each % each;
      if (e / each == f / each || (!are_hidden && random.below(6) == 0))
        conflicts.push_back({0, e, f});
    }
  }
  const original_rules rules(erased(pairwise_conflicts(conflicts)));
  CHECK(solve(one_vertex(groups * each), rules).value == groups);
}

TEST_CASE("a budget behind a lambda gets an answer from its first coarse guesses", "[long]") {
  constexpr vertex_id machines = 4;
  constexpr vertex_id jobs = 3000;
  std::vector<std::array<vertex_id, 2>> ends(std::size_t{machines} * jobs);
  for (edge_id e = 0; e < ends.size(); ++e) ends[e] = {e / jobs, machines + e % jobs};
  const compact_hypergraph h = from_hyperedges(machines + jobs, ends);
  const std::vector<weight> weights = weights_up_to_100(machines * jobs);
  const auto size = [&](vertex_id, edge_id e) { return 10 + weights[e] / 2 + dice{2, 50}(0, e); };
  const any_rules shown =
      erased(mixed([](vertex_id v) { return v >= machines; },
                   knapsack(size, [](vertex_id) { return 25 * jobs / machines; }), capacity(1)));
  const weight best = solve(h, original_rules(shown), weights, {.gap = 0.01}).value;
  const result early =
      solve(h, original_rules(hidden(shown)), weights, {.work_limit = 150'000'000});
  CHECK(100 * early.value >= 93 * best);
}

TEST_CASE("dense conflicts are proved by covers with cliques", "[proofs]") {
  CHECK(solve(one_vertex(180), random_conflicts(180, 3), weights_up_to_100(180)).optimal());
}

TEST_CASE(
    "the gap and the proof's memory end a proof early, and the weights' divisor lowers a bound",
    "[proofs]") {
  const auto h = one_vertex(70);
  const original_rules rules = random_conflicts(70, 6);
  const std::vector<weight> sevens(70, 7);
  const result whole = solve(h, rules, sevens);
  CHECK(verify(h, rules, sevens, whole).optimal());
  const result short_of_memory = solve(h, rules, sevens, {.proof_memory = 0});
  CHECK(verify(h, rules, sevens, short_of_memory).upper_bound == short_of_memory.upper_bound);
  CHECK(short_of_memory.value == whole.value);
  CHECK(short_of_memory.upper_bound % 7 == 0);
  const result close = solve(h, rules, sevens, {.time_limit = std::chrono::hours(1), .gap = 0.5});
  CHECK((!close.optimal() && 2 * close.value >= close.upper_bound &&
         close.stopped == stop_reason::finished));
  const goal costly{.weights = sevens, .least = {1}};
  const goal_result aimed =
      solve(h, rules, costly, {.time_limit = std::chrono::hours(1), .gap = 0.5});
  CHECK((!aimed.optimal() && 2 * aimed.value >= aimed.bound &&
         aimed.stopped == stop_reason::finished));
}

}  // namespace
