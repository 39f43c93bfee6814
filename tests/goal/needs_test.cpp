// Lower limits and priorities where no exact method applies, and formulas with hard clauses.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include <lodis/lodis.hpp>

#include "support/catch.hpp"
#include "support/priorities.hpp"

namespace needs_test {
namespace {
using namespace lodis;
using namespace support;
using namespace std::chrono_literals;

TEST_CASE("under any rules, every priority's value and bound are those of brute force", "[goal]") {
  std::size_t searched = 0;
  for_seeds(700, [&](std::uint64_t seed) {
    random_bits random(seed);
    const auto h = random_hypergraph(random, 7, 13);
    any_rules rules = seed % 5 == 0 ? random_table(random) : random_rules(random, h);
    if (seed % 5 == 1) rules = both(rules, erased(capacity(2)));  // an equation, where 2 are needed
    const goal aim = stacked_goal(random, h.vertex_count(), h.edge_count(),
                                  largest_weight(seed, h.edge_count(), 62));
    const scores best = best_scores(h, rules, aim);
    if (best.empty()) return;
    const goal_result found = solve(h, original_rules(rules), aim);
    const goal_report checked = verify(h, original_rules(rules), aim, found);
    CAPTURE(checked.error, std::string(found.method));
    REQUIRE(scores_of(h, aim, found.edges) == best);
    for (const bool are_bounds : {false, true}) {
      REQUIRE(in_order(aim, found, std::ssize(found.edges), are_bounds) == best);
      REQUIRE(in_order(aim, checked, std::ssize(found.edges), are_bounds) == best);
    }
    searched += found.method.starts_with("search") ? 1U : 0U;
  });
  CHECK(searched > 200);
}

/// Random sets, among which some cheap ones hold each element once.
struct planted_sets {
  compact_hypergraph h;
  goal aim;
  weight planted_cost = 0;

  planted_sets(vertex_id elements, edge_id count, std::uint32_t size) {
    random_bits random(count);
    std::vector<edges> sets(count);
    std::vector<weight> costs(count);
    const edge_id planted = elements / size;
    for (edge_id e = 0; e < count; ++e) {
      const bool is_planted = e % (count / planted) == 0 && e / (count / planted) < planted;
      for (std::uint32_t i = 0; i < size; ++i)
        sets[e].push_back(is_planted ? e / (count / planted) * size + i : random.below(elements));
      costs[e] = 50 + random.below(is_planted ? 10 : 100);
      planted_cost += is_planted ? costs[e] : 0;
    }
    h = from_hyperedges(elements, sets);
    aim = {.weights = costs, .minimize = true, .least = std::vector<std::size_t>(elements, 1)};
  }
};

TEST_CASE("covers and partitions are solved at the user's own costs", "[goal]") {
  const planted_sets given(36, 1200, 4);
  for (const std::size_t most : {1U, 3000U}) {
    const goal_report checked =
        verify(given.h, capacity(most), given.aim, solve(given.h, capacity(most), given.aim));
    CHECK((checked.optimal() && checked.shortfall == 0));
    CHECK(checked.value <= given.planted_cost);
  }
}

TEST_CASE("a cover of equal costs is found where the LP says nothing", "[goal]") {
  // The lines of the affine space of 27 points. A set that meets them all has 18 points or more.
  std::vector<edges> lines_at(27);
  vertex_id lines = 0;
  for (vertex_id a = 0; a < 27; ++a) {
    for (vertex_id b = 0; b < a; ++b) {
      vertex_id c = 0;
      for (const vertex_id digit : {1U, 3U, 9U})
        c += digit * ((6 - a / digit % 3 - b / digit % 3) % 3);
      if (c > b) continue;
      for (const vertex_id point : {a, b, c}) lines_at[point].push_back(lines);
      ++lines;
    }
  }
  const goal aim{.minimize = true, .least = std::vector<std::size_t>(lines, 1)};
  CHECK(solve(from_hyperedges(lines, lines_at), unconstrained(), aim, {.proof_memory = 0}).value ==
        18);
}

TEST_CASE("a few large hyperedges leave the least shortfall", "[goal]") {
  random_bits random(1);
  std::vector<edges> sets(14);
  for (edges& set : sets) {
    set.resize(200);
    for (vertex_id& v : set) v = random.below(9000);
  }
  const auto h = from_hyperedges(9000, sets);
  const goal aim{.weights = std::vector<weight>(14, 1), .least = std::vector<std::size_t>(9000, 1)};
  const goal_result found = solve(h, capacity(2), aim);
  CHECK(verify(h, capacity(2), aim, found));
  weight most_covered = 0;
  std::vector<std::uint8_t> load(9000);
  weight covered = 0;
  weight overloaded = 0;
  for (std::uint32_t i = 1, chosen = 0; i < 1U << 14U; ++i) {  // in the order of the Gray code
    const auto e = static_cast<edge_id>(std::countr_zero(i));
    const bool adds = ((chosen ^= 1U << e) >> e & 1U) != 0;
    for (const vertex_id v : h.vertices(e)) {
      const int lower = adds ? load[v]++ : --load[v];
      covered += lower == 0 ? (adds ? 1 : -1) : 0;
      overloaded += lower == 2 ? (adds ? 1 : -1) : 0;
    }
    if (overloaded == 0) most_covered = std::max(most_covered, covered);
  }
  CHECK(found.shortfall == 9000 - most_covered);
}

TEST_CASE("a lower limit counts in full, also with no edge or beyond 32 bits", "[goal]") {
  const auto g = from_edges(3, {{0, 1}});
  const goal aim{.least = {5'000'000'000, 0, 2}};
  const goal_result found = solve(g, unconstrained(), aim);
  CHECK((found.shortfall == 5'000'000'001 && verify(g, unconstrained(), aim, found).optimal()));
  check_throws<std::overflow_error>(
      [&] {
        std::ignore = solve(g, unconstrained(), goal{.least = {1, std::size_t{1} << 62U, 0}});
      },
      "lower limits up to vertex 1");
}

TEST_CASE("a goal that is stopped while it is set up asks its rule no more", "[goal]") {
  const planted_sets given(120, 3000, 6);
  for (std::int64_t at = 1; at < 200'000; at *= 3) {
    lodis::stop_source stop;
    std::int64_t calls = 0;
    const any_rules rules = erased([&](vertex_id, edge_span set) {
      if (++calls == at) stop.request_stop();
      return set.size() <= 2;
    });
    const goal_result found =
        solve(given.h, original_rules(rules), given.aim, {.stop = stop.get_token()});
    CAPTURE(at);
    REQUIRE(calls == at);
    REQUIRE(found.stopped == stop_reason::stop_requested);
    REQUIRE(verify(given.h, original_rules(rules), given.aim, found));
  }
}

TEST_CASE("a run says that it has finished only if every priority is settled", "[goal]") {
  const planted_sets given(60, 400, 6);
  goal aim = given.aim;
  aim.least.assign(60, 2);
  for (const auto limit : {0ms, 1ms, 10ms, 100ms}) {
    const any_rules rules = erased(capacity(1));
    const goal_result found = solve(given.h, original_rules(rules), aim, {.time_limit = limit});
    CHECK(found.stopped == (found.optimal() ? stop_reason::finished : stop_reason::time_limit));
    CHECK(verify(given.h, original_rules(rules), aim, found));
  }
}

TEST_CASE("a hard clause outranks soft ones of any weight that the Evaluation allows", "[goal]") {
  const formula heavy(2, {{1}, {-1}, {2}}, {formula::hard, 1'000'000'000'000'000'000, 3});
  const sat_result found = max_sat(heavy);
  CHECK((found.assignment == std::vector{1, 2} && found.value == 3 &&
         verify(heavy, found).optimal()));

  constexpr weight huge = formula::hard - 3;
  const formula widest(2, {{1, 2}, {-1}, {-2, -1}, {-2}, {1, -2}},
                       {formula::hard, huge, 2, huge - 1, 1});
  const sat_result best = max_sat(widest);
  CHECK((best.assignment == std::vector{-1, 2} || best.assignment == std::vector{1, -2}));
  CHECK(static_cast<std::uint64_t>(best.value) + widest.value_offset() == std::uint64_t{huge} + 2);
  CHECK(verify(widest, best).optimal());
  check_throws<std::overflow_error>([] { formula(1, {{1}, {-1}, {1}}, {huge, huge, 7}); },
                                    "up to clause 2");
}

/// Many hard clauses that the assignment of all true satisfies, and a soft wish for each variable
/// to be false.
formula wishes_against_needs(int variables) {
  random_bits random(3);
  const auto any = [&] {
    return 1 + static_cast<int>(random.below(static_cast<std::size_t>(variables)));
  };
  std::vector<std::vector<int>> clauses;
  std::vector<weight> weights;
  for (int x = 1; x <= variables; ++x) {
    clauses.insert(clauses.end(),
                   {{-x}, {any(), any()}, {any(), any(), -any()}, {any(), -any(), any()}});
    weights.insert(weights.end(),
                   {1 + weight{random.below(9)}, formula::hard, formula::hard, formula::hard});
  }
  return {static_cast<std::size_t>(variables), clauses, weights};
}

TEST_CASE("a formula's gap is in the soft clauses' units", "[goal]") {
  const formula f = wishes_against_needs(80);
  const sat_result found = max_sat(f, {.time_limit = 1h, .gap = 0.02});
  const goal_report checked = verify(f, found);
  CHECK((checked.shortfall == 0 && found.stopped == stop_reason::finished));
  CHECK(100 * checked.value >= 98 * checked.bound);
}

TEST_CASE("a formula's search that is stopped keeps the best assignment that it has reported",
          "[goal]") {
  const formula f = wishes_against_needs(2000);
  lodis::stop_source stop;
  weight reported = 0;
  const auto stop_at_a_value = [&](const progress& now) {
    if (now.value > 0 && !stop.stop_requested()) reported = now.value;
    if (reported > 0) stop.request_stop();
  };
  const sat_result found =
      max_sat(f, {.time_limit = 1h, .stop = stop.get_token(), .on_progress = stop_at_a_value});
  CHECK((found.stopped == stop_reason::stop_requested && found.shortfall == 0));
  CHECK(found.value >= reported);
  CHECK(verify(f, found));
}

}  // namespace
}  // namespace needs_test
