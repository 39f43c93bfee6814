#include <lodis/engine/search.hpp>

#include "support/priorities.hpp"
#include "support/programs.hpp"

namespace debug_solution_test {

using namespace lodis;
using namespace support;

TEST_CASE("no step of the engine excludes an optimum", "[engine]") {
  for_seeds(60, [](std::uint64_t seed) {
    random_bits random(seed);
    const compact_hypergraph h = random_hypergraph(random, 14, 45);
    const any_rules rules = random_rules(random, h);
    const original_rules systems(rules);
    const std::vector<weight> weights = random_weights(random, h.edge_count());
    const result known = solve(h, systems, weights);
    REQUIRE(solve(h, systems, weights, {.seed = 1, .debug_solution = known.edges}).upper_bound >=
            known.value);

    goal aim = stacked_goal(random, h.vertex_count(), h.edge_count(), 30);
    aim.required.clear();
    const goal_result best = solve(h, systems, aim);
    REQUIRE(solve(h, systems, aim, {.seed = 1, .debug_solution = best.edges}).least_shortfall <=
            best.shortfall);
  });
}

TEST_CASE("each kind of step notices that it loses the debug solution", "[engine]") {
  // a + b <= 1, where the debug solution is falsely said to have both.
  model made{{.lower = solution(2), .upper = {1, 1}, .objectives = {{{3, 1}}}}};
  made.rows.push_back({std::array{0U, 1U}, {}, detail::no_least, 1});
  made.debug_solution = {1, 1};
  const detail::shared_model problem = indexed(made);
  check_throws<std::logic_error>([&] { detail::check_debug_cut(*problem, problem->rows[0]); },
                                 "by a cut");
  check_throws<std::logic_error>(
      [&] {
        detail::domain bounds(*problem);
        bounds.fix(0, 1);
        bounds.propagate();
      },
      "by propagation");
  check_throws<std::logic_error>(
      [&] {
        detail::row_pool pool(problem);
        detail::simplex_lp lp(*problem, {});
        detail::incumbent best;
        detail::tree nodes(pool, lp, nullptr, detail::brancher(pool.problem(), true));
        nodes.plant_root();
        nodes.advance(detail::unlimited_work, 1 << 20, 3, best);
      },
      "by a bound by prices");
  check_throws<std::logic_error>(
      [&] {
        detail::domain bounds(*problem);
        detail::pricer prices;
        prices.scaled_bound(bounds, detail::row_pool(problem), std::array{multiple{0, 3}}, 1);
        prices.fix(prices.fixable(bounds, 2), bounds);
      },
      "by fixing by reduced cost");
}

TEST_CASE("a debug solution shows a rule's false declaration, and must itself hold", "[engine]") {
  const compact_hypergraph h = from_hyperedges(4, {{0, 1}, {0, 2}, {0, 3}});
  any_rules rules = erased([](vertex_id, edge_span set) { return set.size() <= 2; });
  rules.rows = [](vertex_id, edge_span offered, const any_rules::emitter& sink) {
    return sink(1, offered), true;
  };
  const any_rules declared = erased(rules);
  const std::vector<weight> weights{3, 2, 1};
  check_throws<std::logic_error>(
      [&] {
        std::ignore = solve(h, original_rules(declared), weights, {.debug_solution = {0, 1}});
      },
      "the debug solution is excluded by");
  check_throws(
      [&] {
        std::ignore = solve(h, original_rules(declared), weights, {.debug_solution = {0, 1, 2}});
      },
      "in the debug solution, vertex 0 rejects");
}

}  // namespace debug_solution_test
