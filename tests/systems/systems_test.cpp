// The built-in rules mean what they say, and their promises are true.
#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

void for_random_rules(
    const std::function<void(const any_rules&, const edges&, const edges&)>& property) {
  for_seeds(std::uint64_t{100} * all_kinds, [&](std::uint64_t seed) {
    random_bits random(seed);
    edges all = detail::identity(7);
    random.shuffle(all);
    property(random_rule(random, static_cast<kind>(seed % all_kinds), 1, 7), all,
             subset(all, random.below(128) | random.below(128)));
  });
}

TEST_CASE("each rule is closed downward, and agrees with its incremental form", "[systems]") {
  for_random_rules([](const any_rules& rule, const edges& all, const edges&) {
    for (std::uint32_t mask = 0; mask < 128; ++mask) {
      edges set = subset(all, mask);
      const bool accepted = rule(0, set);
      if (set.empty()) REQUIRE(accepted);
      for (std::size_t i = 0; i < set.size(); ++i) {
        std::swap(set[i], set.back());
        const bool rest_accepted = rule(0, edge_span(set).first(set.size() - 1));
        if (rest_accepted ? rule.accepts_last(0, set) != accepted : accepted) FAIL("mask " << mask);
      }
    }
  });
}

TEST_CASE("each oracle keeps to its declared alpha", "[systems]") {
  for_random_rules([](const any_rules& rule, const edges& all, const edges& offered) {
    edges answer;
    rule.choose(0, offered, answer);
    REQUIRE(rule(0, answer));
    REQUIRE(std::ranges::all_of(answer, [&](edge_id e) {
      return std::ranges::count(offered, e) == std::ranges::count(answer, e);
    }));
    for (const edges& among : {all, offered})
      REQUIRE(rule.alpha(0, among).value_or(0) * answer.size() >= local_optimum(rule, 0, offered));
  });
}

TEST_CASE("each rule keeps to its declared k", "[systems]") {
  for_random_rules([](const any_rules& rule, const edges& all, const edges& offered) {
    const fraction k = std::min(rule.k(0, all), rule.k(0, offered)).value_or(0);
    const std::size_t largest = local_optimum(rule, 0, offered);
    for (const edges& set : accepted_subsets(rule, 0, offered)) {
      const auto extends = [&](edge_id e) {
        edges larger = set;
        larger.push_back(e);
        return std::ranges::count(set, e) == 0 && rule(0, larger);
      };
      if (std::ranges::none_of(offered, extends)) REQUIRE(k * set.size() >= largest);
    }
  });
}

TEST_CASE("rows that claim to be complete accept the same sets as their rule", "[systems]") {
  for_random_rules([](const any_rules& rule, const edges& all, const edges& set) {
    bool within_rows = true;
    const bool complete = rule.rows(0, all, [&](std::size_t limit, edge_span members) {
      const auto held =
          std::ranges::count_if(members, [&](edge_id e) { return std::ranges::count(set, e) > 0; });
      within_rows = within_rows && std::cmp_less_equal(held, limit);
    });
    if (complete || rule(0, set)) REQUIRE(within_rows == rule(0, set));
  });
}

TEST_CASE("the exact oracle finds a largest set of any predicate", "[systems]") {
  for_random_rules([](const any_rules& rule, const edges&, const edges& offered) {
    edges answer;
    with_exact_oracle(rule.accepts).choose(0, offered, answer);
    REQUIRE(answer.size() == local_optimum(rule, 0, offered));
  });
}

TEST_CASE("each rule accepts and rejects what its description says", "[systems]") {
  const auto divides = [](const any_rules& rule, const edges& accepted, const edges& rejected) {
    return rule(0, accepted) && !rule(0, rejected);
  };
  const auto halved = [](vertex_id, edge_id e) { return e / 2; };
  const auto one = [](vertex_id, std::uint32_t) { return 1; };
  CHECK(divides(erased(capacities{2, 0}), {4, 5}, {4, 5, 6}));
  CHECK(divides(erased(partition_matroid(halved, one)), {1, 2}, {2, 3}));
  CHECK(divides(erased(laminar_matroid(
                    halved, [](vertex_id, std::uint32_t set) { return set < 2 ? 2 : none; }, one)),
                {0, 6}, {0, 2}));
  CHECK(divides(
      erased(graphic_matroid([](vertex_id, edge_id e) { return std::pair(e % 3, (e + 1) % 3); })),
      {0, 1}, {0, 1, 2}));
  CHECK(divides(erased(linear_matroid(
                    5, [](vertex_id, edge_id e) { return std::array{1, -static_cast<int>(e)}; })),
                {1, 2}, {1, 6}));
  CHECK(divides(erased(one_polarity([](vertex_id, edge_id e) { return e < 2; })), {2, 3}, {1, 2}));
  CHECK(
      divides(erased(disjoint_intervals([](vertex_id, edge_id e) { return std::pair(e, e + 2); })),
              {0, 2}, {0, 1}));
  CHECK(divides(erased(disjoint_labels([](vertex_id, edge_id e) { return std::array{e, e + 2}; })),
                {0, 1}, {0, 2}));
  CHECK(divides(erased(pairwise_conflicts({{0, 1, 2}, {1, 0, 1}})), {0, 1}, {2, 1}));
  CHECK(
      divides(erased(knapsack([](vertex_id, edge_id e) { return e; }, [](vertex_id) { return 5; })),
              {2, 3}, {2, 4}));
  CHECK(divides(erased(listed_family({{0, {1, 2, 3}}, {0, {4}}})), {1, 3}, {1, 4}));
}

TEST_CASE("a mixture keeps each vertex's own rule and promises", "[systems]") {
  const mixed rules([](vertex_id v) { return v; }, capacity(1),
                    [](vertex_id, edge_span set) { return set.size() < 3; });
  CHECK(!rules(0, edges{0, 1}));
  CHECK(rules(1, edges{0, 1}));
  CHECK(rules.alpha(0, {}) == fraction(1));
  CHECK(!rules.alpha(1, {}));
  check_throws([&] { rules(2, {}); }, "vertex 2 is of kind 2");
}

TEST_CASE("a rule that makes no sense is refused by name", "[systems]") {
  const auto same = [](vertex_id, edge_id e) { return e; };
  check_throws([] { capacity(-1)(0, {}); }, "capacity -1");
  check_throws([] { capacities{1, -2}(0, {}); }, "vertex 1");
  check_throws([] { capacities{1}(1, {}); }, "vertex 1 has no capacity");
  check_throws([] { as_k_system(capacity(1), {1, 2})(0, {}); }, "k = 1/2");
  check_throws([] { with_oracle(capacity(1), [](vertex_id, edge_span, edges&) {}, 0)(0, {}); },
               "alpha = 0/1");
  check_throws([] { linear_matroid(6, [](vertex_id, edge_id) { return edges{}; })(0, {}); },
               "6 is not a prime");
  check_throws(
      [] { disjoint_intervals([](vertex_id, edge_id) { return std::pair(2, 2); })(0, edges{3}); },
      "edge 3");
  check_throws([&] { laminar_matroid(same, same, same)(0, edges{3}); }, "its own ancestor");
}

}  // namespace
