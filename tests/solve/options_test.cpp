// Time limits and starting solutions.
#include <chrono>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

using namespace std::chrono_literals;

TEST_CASE("a run with no time keeps its start, and has a true bound", "[options]") {
  int stopped = 0;
  for_seeds(400, [&](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, seed % 2 == 0 ? shape::any : shape::bipartite, 40, 150);
    const any_rules rules = random_rules(random, g, 2 + random.below(all_kinds - 1));
    const std::vector<weight> weights = seed % 3 == 0 ? random_weights(random, g.edge_count())
                                                      : std::vector<weight>(g.edge_count(), 1);
    const result first = seed % 5 == 0 ? solve(g, rules, weights) : result{};
    const result found = solve(g, rules, weights, {.time_limit = 0s, .start = first.edges});
    REQUIRE(verify(g, rules, weights, found));
    REQUIRE(found.value >= first.value);
    REQUIRE(found.stopped == (found.optimal() ? stop_reason::finished : stop_reason::time_limit));
    stopped += found.optimal() ? 0 : 1;
  });
  CHECK(stopped > 0);
}

TEST_CASE("bad options are refused", "[options]") {
  const auto g = from_edges(3, {{0, 1}, {1, 2}});
  check_throws([&] { std::ignore = solve(g, capacity(1), {.time_limit = -1s}); }, "time limit");
  check_throws([&] { std::ignore = solve(g, capacity(1), {.start = {0, 1}}); },
               "starting solution, vertex 1 rejects");
  check_throws([&] { std::ignore = solve(g, capacity(1), {.start = {2}}); }, "edge 2");
}

}  // namespace
