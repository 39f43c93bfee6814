// Graphs from standard containers, and the formatters.
#include <string>
#include <tuple>
#include <vector>

#include <lodis/format.hpp>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

TEST_CASE("edges with arbitrary keys come back as they were written", "[adapters]") {
  using bid = std::tuple<std::string, std::string, double>;
  const auto g = from_keyed_edges(std::vector<bid>{{"a", "b", 0.5}, {"b", "c", 1}, {"c", "d", 2}});
  CHECK(g.chosen(solve(g, capacity(1))) == std::vector<bid>{{"a", "b", 0.5}, {"c", "d", 2}});
  CHECK(g.vertex(g.id("c")) == "c");
  CHECK(g.id("z") == none);

  using cell = std::pair<int, int>;
  CHECK(from_keyed_edges(std::vector<std::pair<cell, cell>>{{{0, 0}, {0, 1}}, {{0, 1}, {1, 1}}})
            .vertex_count() == 3);
}

TEST_CASE("adjacency lists may name an edge at one end or both", "[adapters]") {
  CHECK(from_adjacency(std::vector<edges>{{1, 2}, {0}, {0}}).edge_count() == 2);
  CHECK(from_adjacency(std::vector<edges>{{}, {0}, {0, 2}}).edge_count() == 3);
  CHECK(from_adjacency(std::vector<edges>{{1}, {0, 0}}).edge_count() == 2);
  check_throws([] { from_adjacency(std::vector<edges>{{1}}); }, "vertex 0 lists vertex 1");
}

TEST_CASE("results and reports format themselves", "[adapters]") {
  const result found{.value = 2,
                     .upper_bound = 3,
                     .ratio = fraction(6, 4),
                     .method = "greedy",
                     .stopped = stop_reason::time_limit};
  CHECK(fmt::format("{}", found) == "greedy: value 2, upper bound 3, ratio 3/2 (time limit)");
  CHECK(fmt::format("{}", report{.value = 2, .upper_bound = 2}) == "verified: value 2, optimal");
  CHECK(fmt::format("{}", report{.error = "edge 1"}) == "refuted: edge 1");
  CHECK(fmt::format("{:>4}", fraction(4, 2)) == "   2");
}

}  // namespace
