// Boost.Graph and LEMON.
#include <vector>

#include <lemon/list_graph.h>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/filtered_graph.hpp>

#include <lodis/adapters/boost.hpp>
#include <lodis/adapters/lemon.hpp>
#include <lodis/solve.hpp>

#include "support/catch.hpp"

namespace {

using namespace lodis;
using namespace support;

TEST_CASE("a Boost graph, filtered or not, answers in its own descriptors", "[adapters]") {
  using boost_graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  boost_graph path(4);
  const auto first = add_edge(0, 1, path).first;
  const auto middle = add_edge(1, 2, path).first;
  const auto last = add_edge(2, 3, path).first;
  const auto whole = from_boost(path);
  CHECK(whole.chosen(solve(whole, capacity(1))) == std::vector{first, last});

  const std::function<bool(std::size_t)> inner = [](std::size_t v) { return v == 1 || v == 2; };
  const auto part = from_boost(boost::make_filtered_graph(path, boost::keep_all(), inner));
  CHECK(part.vertex_count() == 2);
  CHECK(part.chosen(solve(part, capacity(1))) == std::vector{middle});
}

TEST_CASE("a LEMON graph or digraph answers in its own handles", "[adapters]") {
  lemon::ListGraph path;
  const std::vector nodes{path.addNode(), path.addNode(), path.addNode(), path.addNode()};
  const auto erased_edge = path.addEdge(nodes[0], nodes[1]);
  const auto kept = path.addEdge(nodes[2], nodes[3]);
  path.erase(erased_edge);
  const auto g = from_lemon(path);
  CHECK((g.chosen(solve(g, capacity(1))) == std::vector{kept}));

  lemon::ListDigraph directed;
  const auto arc = directed.addArc(directed.addNode(), directed.addNode());
  const auto d = from_lemon(directed);
  CHECK((d.chosen(solve(d, capacity(1))) == std::vector{arc}));
}

}  // namespace
