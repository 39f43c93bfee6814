// A stop is heeded at any point. The tests count calls of the user's code, and time nothing.
#include <algorithm>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

/// Requests a stop at a given call of the user's code, and counts the calls after it.
struct fuse {
  std::int64_t calls_left = -1;
  lodis::stop_source stop{};
  std::int64_t calls = 0;
  std::int64_t calls_after = 0;

  void burn() {
    ++calls;
    calls_after += stop.stop_requested() ? 1 : 0;
    if (--calls_left == 0) stop.request_stop();
  }
};

/// Rules whose every function burns the fuse.
std::vector<any_rules> burning_rules(fuse& lit) {
  const auto number = [&lit](std::uint32_t count) {
    return [&lit, roll = dice{count, count}](vertex_id v, edge_id e) {
      return lit.burn(), roll(v, e);
    };
  };
  const auto two = [&lit](vertex_id, edge_span set) { return lit.burn(), set.size() <= 2; };
  const auto heaviest = [&lit](vertex_id v, edge_span offered, weight_span weights, edges& answer) {
    return lit.burn(), capacity(2).heaviest(v, offered, weights, answer);
  };
  const knapsack budget(number(9), [&lit](vertex_id) { return lit.burn(), 12; });
  const auto pair = [first = number(7), second = number(5)](vertex_id v, edge_id e) {
    return std::array{first(v, e), 7 + second(v, e)};
  };
  return {erased(two),
          erased(as_matroid(two)),
          erased(with_weighted_oracle(two, heaviest)),
          erased(with_exact_oracle(two)),
          erased(budget),
          erased(all_of(budget, two)),
          erased(graphic_matroid(pair)),
          erased(linear_matroid(5, pair)),
          erased(disjoint_intervals(pair)),
          erased(disjoint_labels(pair)),
          erased(one_polarity(number(2))),
          erased(partition_matroid(number(3), number(2)))};
}

TEST_CASE("after a stop, no rule is asked again, and the result holds", "[options]") {
  fuse lit;
  const std::vector<any_rules> kinds = burning_rules(lit);
  int stopped = 0;
  for_seeds(6 * kinds.size(), [&](std::uint64_t seed) {
    random_bits random(seed);
    const original_rules rules(kinds[seed % kinds.size()]);
    const auto form =
        std::array{shape::any, shape::bipartite, shape::forest}.at(seed / kinds.size() % 3);
    const auto g = random_graph(random, form, form == shape::forest ? 80 : 14, 160);
    const std::vector<weight> weights = seed / kinds.size() % 2 == 0
                                            ? random_weights(random, g.edge_count())
                                            : std::vector<weight>(g.edge_count(), 1);
    lit = {};
    const result whole = solve(g, rules, weights, {.stop = lit.stop.get_token(), .threads = 1});
    const std::int64_t all_calls = lit.calls;
    weight earlier_value = 0;
    for (std::int64_t at = 1; at < all_calls; at += 1 + at * 2) {
      lit = {.calls_left = at};
      const result found = solve(g, rules, weights, {.stop = lit.stop.get_token(), .threads = 1});
      CAPTURE(at);
      REQUIRE(lit.calls_after <= 1);  // one function of two numbers burns twice
      REQUIRE(verify(g, rules, weights, found));
      REQUIRE(found.upper_bound >= whole.value);
      REQUIRE(found.value >= std::exchange(earlier_value, found.value));
      REQUIRE(found.value <= whole.value);
      REQUIRE((found.optimal() || found.stopped == stop_reason::stop_requested));
      stopped += found.optimal() ? 0 : 1;
    }
  });
  CHECK(stopped > 100);
}

TEST_CASE("a run that is stopped early has the part of a greedy pass that it had time for",
          "[options]") {
  pairs ends;
  for (vertex_id v = 0; v < 2000; v += 2) ends.emplace_back(v, v + 1);
  fuse lit{.calls_left = 101};
  const result found = solve(from_edges(2000, ends), original_rules(burning_rules(lit).front()),
                             {.stop = lit.stop.get_token()});
  CHECK(found.value == 50);
  CHECK(found.upper_bound == 1000);
}

/// A hub whose leaves form a ring. The spokes come first.
compact_graph wheel(vertex_id spokes) {
  pairs ends;
  for (vertex_id v = 1; v <= spokes; ++v) ends.emplace_back(0, v);
  for (vertex_id v = 1; v <= spokes; ++v) ends.emplace_back(v, v % spokes + 1);
  return from_edges(spokes + 1, ends);
}

TEST_CASE("four times a hub's degree costs far from sixteen times the calls", "[long]") {
  const auto calls_at = [](vertex_id degree, std::size_t kind) {
    std::int64_t calls = 0;
    const auto number = [&](std::uint64_t seed, std::uint32_t count) {
      return [&calls, roll = dice{seed, count}](vertex_id v, edge_id e) {
        return ++calls, roll(v, e);
      };
    };
    const auto link = [a = number(1, degree / 4), b = number(2, degree / 4)](
                          vertex_id v, edge_id e) { return std::array{a(v, e), b(v, e)}; };
    const auto time = [a = number(1, degree), b = number(2, degree / 3)](vertex_id v, edge_id e) {
      return std::pair(a(v, e), a(v, e) + 1 + b(v, e));
    };
    const std::array hubs{erased(graphic_matroid(link)),
                          erased(disjoint_labels(link)),
                          erased(disjoint_intervals(time)),
                          erased(knapsack(number(1, 50), [=](vertex_id) { return 4 * degree; })),
                          erased(one_polarity(number(1, 2))),
                          erased([&calls, degree](vertex_id, edge_span set) {
                            return ++calls, set.size() <= degree / 4;
                          })};
    const auto rules =
        mixed([](vertex_id v) { return v > 0; }, original_rules(hubs.at(kind)), capacity(1));
    std::ignore = solve(wheel(degree), original_rules(erased(rules)), {.threads = 1, .gap = 0.05});
    return calls;
  };
  for (std::size_t kind = 0; kind < 6; ++kind) {
    CAPTURE(kind);
    CHECK(calls_at(4000, kind) < 10 * calls_at(1000, kind));
  }
}

TEST_CASE("one person's contacts may all overlap, and come and go", "[options]") {
  constexpr vertex_id partners = 20'000;  // listing the moments of each would take 2 * 10^8
  std::vector<contact> contacts;
  for (vertex_id v = 1; v <= partners; ++v) contacts.push_back({0, v, v, v + partners / 2 - 1});
  contacts.push_back({0, 1, -5});
  const timed_graph instance(partners + 1, contacts);
  const report checked =
      verify(instance.graph(), instance.rules(), solve(instance.graph(), instance.rules()));
  CHECK(checked.value == 2);
  CHECK(checked.upper_bound <= 3);
}

}  // namespace
