// Containers, orders and bipartition.
#include <algorithm>
#include <cstddef>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

TEST_CASE("a graph keeps parallel edges, and lists a loop once", "[graph]") {
  const auto g = from_edges(4, {{0, 1}, {1, 0}, {1, 1}});
  CHECK(g.edge_count() == 3);
  CHECK(std::ranges::equal(g.edges(1), edges{0, 1, 2}));
  CHECK(g.edges(3).empty());
}

TEST_CASE("a hyperedge counts a repeated vertex once", "[graph]") {
  CHECK(std::ranges::equal(from_hyperedges(3, {{2, 0, 2}}).vertices(0), edges{2, 0}));
}

TEST_CASE("a bad graph is refused by name", "[graph]") {
  check_throws([] { from_edges(2, {{0, 1}, {0, 2}}); }, "edge 1 names vertex 2");
  check_throws([] { from_edges(2, {{0, -1}}); }, "edge 0 names vertex -1");
  check_throws([] { from_edges(2, {{0, 4294967296}}); }, "vertex 4294967296");
  check_throws([] { from_edges(std::size_t{1} << 40U, pairs{}); }, "1099511627776 vertices");
  check_throws([] { from_hyperedges(2, {{0}, {}}); }, "edge 1 has no vertices");
}

TEST_CASE("an order must be a permutation", "[graph]") {
  const auto g = from_edges(3, {{0, 1}});
  check_throws([&] { width(g, edges{0, 1}); }, "lists 2 of 3");
  check_throws([&] { width(g, edges{0, 1, 1}); }, "vertex 1 twice");
  check_throws([&] { width(g, edges{0, 1, 3}); }, "names vertex 3");
}

template <hypergraph G>
void check_least_width(const G& g) {
  std::vector<vertex_id> order = detail::identity(g.vertex_count());
  std::size_t least = width(g, order);
  while (std::ranges::next_permutation(order).found) least = std::min(least, width(g, order));
  REQUIRE(width(g, degeneracy_order(g)) == least);
}

TEST_CASE("the degeneracy order has the least width of all", "[graph]") {
  for_seeds(200, [](std::uint64_t seed) {
    random_bits random(seed);
    check_least_width(random_graph(random, shape::any, 6));
    check_least_width(random_hypergraph(random, 6));
  });
}

TEST_CASE("a bipartition splits every edge, or names a true odd cycle", "[graph]") {
  for_seeds(1000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, seed % 2 == 0 ? shape::any : shape::bipartite, 12);
    try {
      const std::vector<side> sides = bipartition(g);
      for (edge_id e = 0; e < g.edge_count(); ++e)
        REQUIRE(sides[g.vertices(e)[0]] != sides[g.vertices(e)[1]]);
    } catch (const not_bipartite& fault) {
      const auto cycle = fault.cycle();
      REQUIRE(cycle.size() % 2 == 1);
      for (std::size_t i = 0; i < cycle.size(); ++i) {
        const auto leads_on = [&](edge_id e) {
          return detail::other_end(g, e, cycle[i]) == cycle[(i + 1) % cycle.size()];
        };
        REQUIRE(std::ranges::any_of(g.edges(cycle[i]), leads_on));
      }
    }
  });
}

}  // namespace
