// Lower limits, costs, and required and forbidden edges, against brute force.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "support/catch.hpp"
#include "support/random_instances.hpp"

namespace {
using namespace lodis;
using namespace support;

struct merit {
  weight shortfall = 0;
  weight count = 0;
  weight value = 0;
};

/// Of every solution that has the required edges and no forbidden one.
template <hypergraph G>
std::vector<merit> all_merits(const G& g, const any_rules& rules, const goal& aim) {
  std::vector<merit> merits;
  for (std::uint32_t mask = 0; mask < 1U << g.edge_count(); ++mask) {
    const auto has = [mask](edge_id e) { return (mask >> e & 1U) != 0; };
    const edges set = subset(detail::identity(g.edge_count()), mask);
    if (!std::ranges::all_of(aim.required, has) || std::ranges::any_of(aim.forbidden, has) ||
        !is_independent(g, rules, set))
      continue;
    merit& own = merits.emplace_back(merit{.count = aim.most_edges ? std::ssize(set) : 0});
    for (const edge_id e : set)
      own.value += aim.weights.whole().empty() ? 1 : aim.weights.whole()[e];
    for (vertex_id v = 0; v < aim.least.size(); ++v)
      own.shortfall += std::max<weight>(
          static_cast<weight>(aim.least[v]) - std::ranges::count_if(g.edges(v), has), 0);
  }
  return merits;
}

goal random_goal(random_bits& random, vertex_id n, edge_id m) {
  goal aim{.minimize = random.below(2) == 0, .most_edges = random.below(3) == 0};
  std::vector<weight> weights(random.below(6) == 0 ? 0 : m);
  for (weight& w : weights) w = weight{random.below(40)} - 10;
  aim.weights = weights;
  aim.least.resize(random.below(4) == 0 ? 0 : n);
  for (std::size_t& least : aim.least) least = random.below(5) / 2;
  for (edge_id e = 0; e < m; ++e) {
    if (random.below(10) == 0) (random.below(2) == 0 ? aim.required : aim.forbidden).push_back(e);
  }
  return aim;
}

/// Nothing if the required edges do not fit, which must be refused.
template <hypergraph G, local_system S>
std::optional<goal_result> checked_against_brute_force(const G& g, const S& systems,
                                                       const any_rules& rules, const goal& aim) {
  const std::vector<merit> merits = all_merits(g, rules, aim);
  if (merits.empty()) {
    check_throws([&] { std::ignore = solve(g, systems, aim); },
                 "rejects what is required of it: edge");
    return std::nullopt;
  }
  goal_result found = solve(g, systems, aim);
  const goal_report checked = verify(g, systems, aim, found);
  CAPTURE(checked.error, std::string(found.method));
  REQUIRE(checked);
  REQUIRE(checked.optimal() == found.optimal());
  const weight sign = aim.minimize ? -1 : 1;
  const weight count = aim.most_edges ? std::ssize(found.edges) : 0;
  for (const merit& other : merits) {
    REQUIRE(other.shortfall >= checked.least_shortfall);
    if (other.shortfall > found.shortfall) continue;
    REQUIRE(other.count <= count + checked.missing_edges);
    if (other.count >= count) REQUIRE(sign * other.value <= sign * checked.bound);
  }
  weight unfilled = 0;
  weight explained = 0;
  for (const vacancy& open : found.unfilled) unfilled += open.places;
  for (const bottleneck& group : found.bottlenecks) explained += group.needed - group.available;
  REQUIRE(unfilled == found.shortfall);
  REQUIRE(explained <= std::ranges::min(merits, {}, &merit::shortfall).shortfall);
  return found;
}

TEST_CASE("any goal is exact for capacities on any graph", "[goal]") {
  for_seeds(1500, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, static_cast<shape>(seed % 3), 7, 11);
    const goal aim = random_goal(random, g.vertex_count(), g.edge_count());
    std::vector<std::size_t> limits(g.vertex_count());
    for (vertex_id v = 0; v < limits.size(); ++v)
      limits[v] = (aim.least.empty() ? 1 : aim.least[v]) + random.below(3);
    const any_rules rules = erased(capacities(limits));
    const auto found = seed % 2 == 0
                           ? checked_against_brute_force(g, capacities(limits), rules, aim)
                           : checked_against_brute_force(g, original_rules(rules), rules, aim);
    if (found) REQUIRE((found->optimal() && !found->method.starts_with("search")));
  });
}

TEST_CASE("any goal is exact for quotas on a bipartite graph", "[goal]") {
  for_seeds(800, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, shape::bipartite, 6, 20);
    if (g.edge_count() > 12) return;
    const any_rules rules = random_rules(random, g, quota_kinds);
    const auto found = checked_against_brute_force(
        g, original_rules(rules), rules, random_goal(random, g.vertex_count(), g.edge_count()));
    if (found) REQUIRE((found->optimal() && !found->method.starts_with("search")));
  });
}

TEST_CASE("for every rule and goal, shortfall, value and bound are true", "[goal]") {
  std::size_t impossible = 0;
  for_seeds(600, [&](std::uint64_t seed) {
    random_bits random(seed);
    const auto h = random_hypergraph(random);
    const any_rules rules = seed % 5 == 0 ? random_table(random) : random_rules(random, h);
    const auto found = checked_against_brute_force(
        h, original_rules(rules), rules, random_goal(random, h.vertex_count(), h.edge_count()));
    impossible += found && found->impossible() ? 1U : 0U;
  });
  CHECK(impossible > 100);
}

/// Papers 0 to 2 need two reviews each, and only reviewers 3 and 4, who give two each, have bid.
/// Paper 5 has bidders enough.
struct committee {
  compact_graph bids =
      from_edges(8, {{0, 3}, {0, 4}, {1, 3}, {1, 4}, {2, 3}, {2, 4}, {5, 4}, {5, 6}, {5, 7}});
  goal aim{.weights = {5, 1, 4, 2, 3, 3, 9, 1, 1}, .least = {2, 2, 2, 0, 0, 2, 0, 0}};
};

TEST_CASE("a shortfall comes with the group that causes it", "[goal]") {
  const committee given;
  const goal_result found = solve(given.bids, capacity(2), given.aim);
  CHECK((found.optimal() && found.impossible()));
  CHECK(found.shortfall == 2);
  CHECK(found.value == 16);
  REQUIRE(found.bottlenecks.size() == 1);
  CHECK(found.bottlenecks[0].vertices == edges{0, 1, 2});
  CHECK(found.bottlenecks[0].neighbours == edges{3, 4});
  CHECK(found.bottlenecks[0].needed == 6);
  CHECK(found.bottlenecks[0].available == 4);
}

TEST_CASE("false claims about a goal are rejected", "[goal]") {
  const committee given;
  const goal_result right = solve(given.bids, capacity(2), given.aim);
  const auto rejects = [&](const std::string& reason,
                           const std::function<void(goal_result&, goal&)>& change) {
    goal_result wrong = right;
    goal aim = given.aim;
    change(wrong, aim);
    const std::string error = verify(given.bids, capacity(2), aim, wrong).error;
    CAPTURE(reason, error);
    CHECK(error.find(reason) != std::string::npos);
  };
  rejects("the shortfall is 2, not 1", [](goal_result& r, goal&) { r.shortfall = 1; });
  rejects("a shortfall of 2, not 3", [](goal_result& r, goal&) { r.least_shortfall = 3; });
  rejects("a shortfall of 0, not 2",
          [](goal_result& r, goal&) { r.certificate.priorities = {{}}; });
  rejects("3 proofs for 2 priorities",
          [](goal_result& r, goal&) { r.certificate.priorities.emplace_back(); });
  rejects("proves 16, not 15", [](goal_result& r, goal&) { r.bound = 15; });
  rejects("the value is 16", [](goal_result& r, goal&) { r.value = 17; });
  rejects("0 of 1 objectives", [](goal_result& r, goal& aim) {
    aim.objectives.emplace_back();
    r.certificate.priorities.pop_back();
  });
  rejects("more edges", [](goal_result& r, goal& aim) {
    aim.most_edges = true;
    r.certificate.priorities.pop_back();
  });
  rejects("the required edge 6", [](goal_result&, goal& aim) { aim.required = {6}; });
  rejects("the forbidden edge 7", [](goal_result&, goal& aim) { aim.forbidden = {7}; });
}

TEST_CASE("a goal's mistakes are refused by name", "[goal]") {
  const auto g = from_edges(3, {{0, 1}, {1, 2}});
  const auto refuses = [&](const goal& aim, std::string_view reason) {
    check_throws([&] { std::ignore = solve(g, capacity(1), aim); }, reason);
  };
  refuses({.least = {0, 2, 0}}, "vertex 1 has the lower limit 2, above its capacity of 1");
  refuses({.least = {1}}, "1 lower limits were given for 3");
  refuses({.weights = {1}}, "1 weights were given for 2");
  refuses({.required = {1}, .forbidden = {1}}, "edge 1 is both required and forbidden");
  refuses({.required = {0, 1}}, "vertex 1 rejects what is required of it: edge 0, edge 1");
  refuses({.forbidden = {2}}, "names edge 2");
  refuses({.weights = std::array{1.0, std::nan("")}}, "edge 1 is not a number");
  refuses({.weights = std::array{std::numeric_limits<double>::infinity(), 1.0}},
          "edge 0 is infinitely good");
}

TEST_CASE("a lower limit outranks any weight, also at the end of a long path", "[goal]") {
  pairs ends;
  std::vector<weight> weights;
  for (vertex_id v = 0; v < 999; ++v) {
    ends.emplace_back(v, v + 1);
    weights.push_back(v % 2 == 0 ? 1'000'000 : 1);
  }
  const pairing found = perfect_matching(1000, ends, weights);
  CHECK((found.optimal() && found.shortfall == 0));
  CHECK(found.value == 500'000'000);
  const pairing odd = perfect_matching(3, {{0, 1}, {1, 2}, {2, 0}}, {3, 2, 4});
  CHECK((odd.optimal() && odd.impossible() && odd.value == 2));
}

TEST_CASE("floating-point weights are scaled exactly, or the result says by how much not",
          "[goal]") {
  const auto g = from_edges(4, {{0, 1}, {1, 2}, {2, 3}});
  const std::vector exact{0.75, 1.625, 1.0};
  const goal_result found = solve(g, capacity(1), exact);
  CHECK(std::tuple(found.real_value(), found.unit, found.rounding) == std::tuple(1.75, 0.125, 0.0));
  CHECK(verify(g, capacity(1), exact, found).optimal());
  const goal_result rounded = solve(g, capacity(1), std::vector{1e30, 0.5, 0.25});
  CHECK(rounded.real_value() == 1e30);
  CHECK(rounded.rounding == 0.75);
}

TEST_CASE("an assignment pairs all that it can at the least cost, in any shape", "[goal]") {
  using pair = std::array<vertex_id, 2>;
  const pairing wide = assignment({{4, 1, 3}, {2, 0, 5}});
  CHECK((wide.optimal() && wide.value == 3));
  constexpr double no = std::numeric_limits<double>::infinity();
  const pairing tall =
      assignment(std::vector<std::vector<double>>{{no, -1.5}, {no, -2.5}, {90, -9}});
  CHECK(tall.chosen == std::vector{pair{1, 1}, pair{2, 0}});
  CHECK(tall.real_value() == 87.5);
  check_throws([] { std::ignore = assignment({{1, 2}, {3}}); }, "row 1 has 1 costs");
}

TEST_CASE("a hint is kept as far as it fits, and wins a tie", "[goal]") {
  const auto ring = from_edges(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}});
  for (const edges& half : {edges{0, 2}, edges{1, 3}}) {
    const edges hint{half[0], (half[0] + 1) % 4, half[1]};
    CHECK(solve(ring, capacity(1), {.hint = hint}).edges == half);
    CHECK(solve(ring, capacity(1), goal{.least = {1, 1, 1, 1}}, {.hint = hint}).edges == half);
  }
  check_throws([&] { std::ignore = solve(ring, capacity(1), {.hint = {4}}); },
               "the hint names edge 4");
}

TEST_CASE("a stopped run has the required edges, and does not say impossible", "[goal]") {
  const committee given;
  goal aim = given.aim;
  aim.required = {6};
  lodis::stop_source stop;
  stop.request_stop();
  const goal_result found = solve(given.bids, capacity(2), aim, {.stop = stop.get_token()});
  CHECK(found.edges == edges{6});
  CHECK((found.stopped == stop_reason::stop_requested && !found.impossible()));
  CHECK(verify(given.bids, capacity(2), aim, found));
}

/// Minus the least shortfall, and the best value with that.
std::pair<weight, weight> best_of_seven_variables(const std::vector<std::vector<int>>& clauses,
                                                  const std::vector<weight>& weights) {
  std::pair<weight, weight> best{-1000, 0};
  for (std::uint32_t values = 0; values < 128; ++values) {
    const auto is_true = [&](int l) {
      return ((values >> (std::abs(l) - 1) & 1U) != 0) == (l > 0);
    };
    std::pair<weight, weight> own;
    for (std::size_t c = 0; c < clauses.size(); ++c) {
      const bool holds = std::ranges::any_of(clauses[c], is_true);
      own.first -= weights[c] == formula::hard && !holds ? 1 : 0;
      own.second += weights[c] != formula::hard && holds ? weights[c] : 0;
    }
    best = std::max(best, own);
  }
  return best;
}

TEST_CASE("hard clauses hold wherever they can, and unsatisfiable is said only if they cannot",
          "[goal]") {
  std::size_t proved_unsatisfiable = 0;
  for_seeds(300, [&](std::uint64_t seed) {
    random_bits random(seed);
    std::vector<std::vector<int>> clauses(5 + random.below(25));
    std::vector<weight> weights;
    for (std::vector<int>& clause : clauses) {
      clause.resize(1 + random.below(3));
      for (int& literal : clause)
        literal = static_cast<int>(1 + random.below(7)) * (random.below(2) == 0 ? 1 : -1);
      weights.push_back(random.below(2) == 0 ? formula::hard : 1 + random.below(9));
    }
    const std::pair<weight, weight> best = best_of_seven_variables(clauses, weights);
    const formula f(7, clauses, weights);
    const sat_result found = max_sat(f);
    const goal_report checked = verify(f, found);
    REQUIRE(checked);
    REQUIRE(std::pair(-found.shortfall, found.value) == best);
    REQUIRE(std::tuple(checked.shortfall, checked.least_shortfall, checked.value, checked.bound) ==
            std::tuple(found.shortfall, found.least_shortfall, found.value, found.upper_bound));
    REQUIRE(found.least_shortfall <= -best.first);
    proved_unsatisfiable += found.unsatisfiable() ? 1U : 0U;
  });
  CHECK(proved_unsatisfiable > 10);
}

}  // namespace
