// Each rule's heaviest set, constraints and state agree with its predicate.
#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

constexpr edge_id hub_degree = 9;

/// A built-in rule, two of them together, or a table.
void for_weighted_rules(const std::function<void(random_bits&, const any_rules&)>& property) {
  for_seeds(std::uint64_t{60} * (all_kinds + 2), [&](std::uint64_t seed) {
    random_bits random(seed);
    const auto any_kind = [&] {
      return random_rule(random, static_cast<kind>(random.below(all_kinds)), 1, hub_degree);
    };
    const std::uint64_t which = seed % (all_kinds + 2);
    if (which == all_kinds) return property(random, random_table(random));
    if (which > all_kinds) return property(random, both(any_kind(), any_kind()));
    property(random, random_rule(random, static_cast<kind>(which), 1, hub_degree));
  });
}

weight weight_of(edge_span set, weight_span by_edge) {
  return std::transform_reduce(set.begin(), set.end(), weight{0}, std::plus(),
                               [&](edge_id e) { return by_edge[e]; });
}

TEST_CASE("on a few edges every rule finds its heaviest set, and proves it", "[systems]") {
  for_weighted_rules([](random_bits& random, const any_rules& rule) {
    edges offered = subset(detail::identity(hub_degree), random.below(512) | random.below(512));
    random.shuffle(offered);
    std::vector<weight> by_edge = random_weights(random, hub_degree);
    for (weight& w : by_edge) w = std::abs(w) + 1;
    std::vector<weight> weights;
    for (const edge_id e : offered) weights.push_back(by_edge[e]);
    weight best = 0;
    for (const edges& set : accepted_subsets(rule, 0, offered))
      best = std::max(best, weight_of(set, by_edge));

    for (const any_rules& asked : {rule, hidden(rule), erased(rule)}) {
      edges answer;
      REQUIRE(original_rules(asked).heaviest(0, offered, weights, answer) == best);
      REQUIRE(rule(0, answer));
      REQUIRE(weight_of(answer, by_edge) == best);
    }
  });
}

TEST_CASE("a search that runs out of questions still gives a true bound", "[systems]") {
  int inexact = 0;
  for_seeds(std::uint64_t{10} * all_kinds, [&](std::uint64_t seed) {
    random_bits random(seed);
    const edges offered = detail::identity(seed % all_kinds == 0 ? 12 : 18);
    const any_rules rule = random_rule(random, static_cast<kind>(seed % all_kinds), 1, 18);
    std::vector<weight> weights(offered.size());
    for (weight& w : weights) w = 20 + random.below(10);
    const weight best =
        optimum(from_hyperedges(1, std::vector(offered.size(), edges{0})), rule, weights);
    for (const any_rules& asked : {rule, hidden(rule), erased(rule)}) {
      edges answer;
      const weight bound = original_rules(asked).heaviest(0, offered, weights, answer);
      REQUIRE(rule(0, answer));
      REQUIRE(bound >= best);
      inexact += bound > best ? 1 : 0;
    }
  });
  CHECK(inexact > 0);
}

TEST_CASE("the knapsack oracle equals a table by size, at any scale of sizes", "[systems]") {
  for_seeds(300, [](std::uint64_t seed) {
    random_bits random(seed);
    const edges offered = detail::identity(1 + random.below(60));
    std::vector<std::size_t> sizes(offered.size());
    std::vector<weight> weights;
    for (std::size_t& size : sizes) {
      size = random.below(40);
      weights.push_back(1 + random.below(30) +
                        (seed % 2 == 0 ? 100 * static_cast<weight>(size) : 0));
    }
    std::vector<weight> best(1 + random.below(500));
    for (const edge_id e : offered) {
      for (std::size_t room = best.size(); room-- > sizes[e];)
        best[room] = std::max(best[room], best[room - sizes[e]] + weights[e]);
    }
    const std::uint64_t unit =
        std::array<std::uint64_t, 3>{1, 1'000'000'000'000'037, std::uint64_t{1} << 55U}.at(seed %
                                                                                           3);
    const knapsack rule([&](vertex_id, edge_id e) { return unit * sizes[e]; },
                        [&](vertex_id) { return unit * (best.size() - 1); });
    edges answer;
    REQUIRE(rule.heaviest(0, offered, weights, answer) == best.back());
    REQUIRE(rule(0, answer));
    if (seed % 3 != 2) REQUIRE(weight_of(answer, weights) == best.back());
  });
}

TEST_CASE("a knapsack too hard for the work allowed keeps a true bound", "[systems]") {
  // Subset sum with even sizes and an odd budget: no bound ever closes a state.
  random_bits random(1);
  std::vector<weight> sizes(200);
  for (weight& size : sizes) size = 2 * static_cast<weight>(random() >> 24U);
  const weight planted = std::reduce(sizes.begin(), sizes.begin() + 100);
  const knapsack rule([&](vertex_id, edge_id e) { return sizes[e]; },
                      [&](vertex_id) { return planted + 1; });
  const edges offered = detail::identity(sizes.size());
  edges answer;
  CHECK(rule.heaviest(0, offered, sizes, answer) == planted + 1);
  CHECK(rule(0, answer));
  CHECK(weight_of(answer, sizes) > planted - planted / 1000);
}

TEST_CASE("constraints hold for accepted sets, and complete ones for no others", "[systems]") {
  for_weighted_rules([](random_bits& random, const any_rules& rule) {
    const edges all = detail::identity(hub_degree);
    for (int i = 0; i < 20; ++i) {
      const edges set = subset(all, random.below(512) & random.below(512));
      bool within = true;
      const bool complete = original_rules(rule).constraints(
          0, all, [&](weight limit, edge_span members, weight_span coefficients) {
            for (std::size_t j = 0; j < members.size(); ++j)
              limit -= std::ranges::count(set, members[j]) * coefficients[j];
            within = within && limit >= 0;
          });
      if (complete || rule(0, set)) REQUIRE(within == rule(0, set));
    }
  });
}

TEST_CASE("a state answers as its predicate does, through additions and removals", "[systems]") {
  for_weighted_rules([](random_bits& random, const any_rules& rule) {
    const original_rules rules(rule);
    auto state = rules.state(0);
    edges held;
    for (int i = 0; i < 100; ++i) {
      const edge_id e = random.below(hub_degree);
      if (std::erase(held, e) > 0) {
        state.remove(e);
        continue;
      }
      held.push_back(e);
      REQUIRE(state.fits(e) == rule(0, held));
      rule(0, held) ? state.add(e) : held.pop_back();
    }
  });
}

TEST_CASE("a graphic state names the cycle that an edge would close", "[systems]") {
  for_seeds(30, [](std::uint64_t seed) {
    random_bits random(seed);
    const graphic_matroid rule([ends = dice{seed, 40}](vertex_id, edge_id e) {
      return std::pair(ends(0, e), ends(1, e));
    });
    auto state = rule.state(0);
    edges held;
    edges cycle;
    for (int i = 0; i < 400; ++i) {
      const edge_id e = random.below(90);
      if (std::erase(held, e) > 0) {
        state.remove(e);
      } else if (state.fits(e)) {
        state.add(held.emplace_back(e));
      } else {
        state.circuit(e, cycle);
        for (edge_id& f : held) {
          const edge_id left = std::exchange(f, e);
          REQUIRE(rule(0, held) == (std::ranges::count(cycle, left) == 1));
          f = left;
        }
      }
    }
    CHECK(rule(0, held));
  });
}

TEST_CASE("all_of accepts what each rule does, and adds their k", "[systems]") {
  const knapsack pages([](vertex_id, edge_id e) { return 10 * (e + 1); },
                       [](vertex_id) { return 60; });
  const all_of rules(pages, capacity(2));
  CHECK(rules(0, edges{1, 3}));
  CHECK(!rules(0, edges{2, 3}));
  CHECK(!rules(0, edges{0, 1, 2}));
  CHECK(rules.k(0, edges{0, 1, 2}) == fraction(3 + 1));
  CHECK(!all_of(pages, [](vertex_id, edge_span) { return true; }).alpha(0, edges{0}));
  STATIC_REQUIRE(thread_safe_system<all_of<capacity, listed_family>>);
  STATIC_REQUIRE(!thread_safe_system<decltype(rules)>);
}

TEST_CASE("products of 64-bit numbers are exact, with a 128-bit type or without", "[systems]") {
  for_seeds(2000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto number = [&] { return static_cast<weight>(random() >> (1 + random.below(63))); };
    const weight a = number();
    const weight b = number();
    const weight divisor = std::max<weight>(number(), 1);
    REQUIRE(detail::wide_product(a, b) == detail::product_by_halves(static_cast<std::uint64_t>(a),
                                                                    static_cast<std::uint64_t>(b)));
    const weight quotient = detail::product_over(a, b, divisor);
    REQUIRE(detail::wide_product(quotient, divisor) <= detail::wide_product(a, b));
    if (quotient < detail::max_weight)
      REQUIRE(detail::wide_product(quotient + 1, divisor) > detail::wide_product(a, b));
  });
}

}  // namespace
