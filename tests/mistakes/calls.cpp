// Calls that must not compile. Each ends with a part of what the compiler must say.
#include <chrono>
#include <utility>
#include <vector>

#include <lodis/problems/formula.hpp>
#include <lodis/problems/timed_graph.hpp>
#include <lodis/solve.hpp>

using namespace lodis;

void mistakes(const compact_graph& g, const capacity& two, const std::vector<weight>& weights,
              const result& found) {
  const auto no_vertex = [](edge_span set) { return set.size() <= 2; };
  const auto by_vector = [](vertex_id, const std::vector<edge_id>& set) { return set.empty(); };
  const auto no_return = [](vertex_id, edge_span) {};
  const auto counting = [calls = 0](vertex_id, edge_span) mutable { return ++calls > 0; };
  const std::vector<std::pair<int, int>> pairs;

  solve(g, no_vertex);                     // says: write a rule as
  solve(g, by_vector);                     // says: not as a vector
  solve(g, no_return, weights);            // says: must return bool
  solve(g, counting, {.seed = 1});         // says: remove `mutable`
  solve(two, g);                           // says: the graph comes first
  solve(pairs, two);                       // says: make a graph of the list first
  solve(&g, two);                          // says: a graph needs the const members
  solve(g, weights, two);                  // says: the rules come second
  solve(g, two, std::chrono::seconds(1));  // says: or options such as
  solve(g, two, {.seed = 1}, weights);     // says: the options come last
  solve(g, two, std::vector<double>());    // says: for floating-point weights
  verify(g, two, found.edges);             // says: takes the whole result
  verify(g, two, found, weights);          // says: the result comes last
  formula(1, {{1}}).rules();               // says: keep the formula in a variable
  timed_graph(2, {}).rules();              // says: keep the timed_graph in a variable
}
