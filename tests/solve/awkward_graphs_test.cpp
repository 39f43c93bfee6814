// The graphs on which matching codes overflow the stack, take exponential time or never end.
#include <cstddef>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

weight proven_value(vertex_id n, const pairs& ends, const capacities& limits,
                    const edges& start = {}) {
  const auto g = from_edges(n, ends);
  const report checked = verify(g, limits, solve(g, limits, {.start = start}));
  REQUIRE(checked.optimal());
  return checked.value;
}

capacities all_of_them(vertex_id n, int limit) { return capacities(std::vector<int>(n, limit)); }

TEST_CASE("one augmenting path may pass through 400,000 vertices", "[awkward]") {
  constexpr vertex_id n = 400'000;
  pairs ends;
  edges start;
  for (vertex_id v = 0; v + 1 < n; ++v) {
    ends.emplace_back(v, v + 1);
    if (v % 2 == 1) start.push_back(v);
  }
  CHECK(proven_value(n, ends, all_of_them(n, 1), start) == n / 2);
  ends.emplace_back(1, 3);
  CHECK(proven_value(n, ends, all_of_them(n, 1), start) == n / 2);
}

TEST_CASE("blossoms may nest 100,000 deep", "[awkward]") {
  // Each matched pair closes an odd cycle with the blossom so far. The only way out is at the end.
  constexpr vertex_id depth = 100'000;
  pairs ends;
  edges start;
  for (vertex_id a = 1; a < 2 * depth; a += 2) {
    start.push_back(static_cast<edge_id>(ends.size()));
    ends.insert(ends.end(), {{a, a + 1}, {a, a - 1}, {a + 1, a < 2 ? 0 : a - 2}});
  }
  CHECK(proven_value(2 * depth + 1, ends, all_of_them(2 * depth + 1, 1), start) == depth);
  ends.emplace_back(2 * depth - 1, 2 * depth + 1);
  CHECK(proven_value(2 * depth + 2, ends, all_of_them(2 * depth + 2, 1), start) == depth + 1);
}

TEST_CASE("layers of dead ends are searched once", "[awkward]") {
  constexpr vertex_id layers = 2000;
  constexpr vertex_id breadth = 4;
  pairs ends;
  edges start;
  for (vertex_id v = 0; v < 2 * layers * breadth; ++v) {
    const vertex_id next_layer = (v / breadth + 1) * breadth;
    if (v / breadth % 2 == 1) {
      start.push_back(static_cast<edge_id>(ends.size()));
      ends.emplace_back(v, v + breadth);
    }
    for (vertex_id i = 0; v / breadth % 2 == 0 && i < breadth; ++i)
      ends.emplace_back(v, next_layer + i);
  }
  constexpr vertex_id n = (2 * layers + 1) * breadth;
  CHECK(proven_value(n, ends, all_of_them(n, 1), start) == weight{layers} * breadth);
}

TEST_CASE("hubs of degree 100,000 take any capacity", "[awkward]") {
  // Spokes v reach both hubs, and pair up. The start gives hub 0 what hub 1 needs.
  constexpr vertex_id spokes = 100'000;
  pairs ends;
  for (vertex_id v = 2; v < spokes + 2; ++v) ends.emplace_back(0, v);
  for (vertex_id v = 2; v < spokes / 2 + 2; ++v) ends.emplace_back(1, v);
  std::vector<vertex_id> limits(spokes + 2, 1);
  limits[0] = limits[1] = spokes / 2;
  CHECK(proven_value(spokes + 2, ends, capacities(limits), detail::identity(spokes / 2)) == spokes);
  ends.emplace_back(2, 3);
  CHECK(proven_value(spokes + 2, ends, capacities(limits), detail::identity(spokes / 2)) == spokes);
  CHECK(proven_value(spokes + 2, ends, all_of_them(spokes + 2, 1'000'000'000)) == std::ssize(ends));

  const auto g = from_edges(spokes + 2, ends);
  const any_rules rules = erased(capacities(limits));
  CHECK(solve(g, hidden(rules)).value == spokes);
  std::vector<weight> weights(ends.size(), 2);
  weights.back() = 3;
  CHECK(solve(g, rules, weights).value == weight{2} * spokes);
}

TEST_CASE("the order of the edges does not change the optimum of many odd components",
          "[awkward]") {
  pairs ends;
  for (vertex_id base = 0; base < 500; base += 5) {
    for (vertex_id i = 0; i < 25; ++i) {
      if (i / 5 < i % 5) ends.emplace_back(base + i / 5, base + i % 5);
    }
  }
  for_seeds(30, [&](std::uint64_t seed) {
    random_bits random(seed);
    for (auto& pair : ends) std::swap(pair, ends[random.below(ends.size())]);
    REQUIRE(proven_value(510, ends, all_of_them(510, 1)) == 200);
    REQUIRE(proven_value(510, ends, all_of_them(510, 3)) == 700);
  });
}

}  // namespace
