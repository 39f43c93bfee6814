// Each separator finds the textbook's cut, and no cut of any excludes a solution.
#include <lodis/cuts/cut_loop.hpp>
#include <lodis/lp/simplex.hpp>
#include <lodis/model/rules.hpp>

#include "support/programs.hpp"

namespace separators_test {

using namespace support;
namespace detail = lodis::detail;

bool is_cut(const detail::cut& found, const edges& columns, const std::vector<weight>& coefficients,
            weight most) {
  return found.columns == columns && found.coefficients == coefficients && found.most == most;
}

/// The model refers to the rules.
detail::shared_model model_for(const lodis::compact_hypergraph& h, const original_rules& rules) {
  return indexed(detail::model_of(h, detail::erased_rules(rules), {}));
}

TEST_CASE("an odd cycle gives a zero-half cut, and a triangle a clique", "[engine]") {
  const any_rules one = erased(lodis::capacity(1));
  const original_rules rules(one);
  random_bits random(1);
  const detail::shared_model ring =
      model_for(lodis::from_hyperedges(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}), rules);
  const detail::row_pool pool(ring);
  detail::simplex_lp lp(*ring, {});
  lp.solve({});
  const auto sums = detail::zero_half_separator(pool, lp, 0.1).run(random, detail::unlimited_work);
  REQUIRE(sums.size() == 1);
  const auto premises =
      detail::mapped(sums[0], [](detail::side_id s) { return lodis::multiple{s}; });
  CHECK(is_cut(detail::rounder(pool, lp.point()).round(premises, 2).value_or(detail::cut{}),
               {0, 1, 2, 3, 4}, {1, 1, 1, 1, 1}, 2));

  // The point does not use edge 3, which lifting adds. Edge 4 fits beside edge 1.
  const detail::shared_model triangle =
      model_for(lodis::from_hyperedges(3, {{0, 1}, {1, 2}, {2, 0}, {0, 1, 2}, {0}}), rules);
  std::vector<detail::cut> found;
  detail::conflict_sets sets(*triangle);
  detail::clique_separator(*triangle, {0.5, 0.5, 0.5, 0, 0}, sets, random)
      .run(0.1, detail::unlimited_work, found);
  REQUIRE(found.size() == 1);
  CHECK(is_cut(found[0], {0, 1, 2, 3}, {1, 1, 1, 1}, 1));
}

TEST_CASE("a cover of a budget is lifted", "[engine]") {
  model made{{.lower = solution(4), .upper = solution(4, 1), .objectives = {{{1, 1, 1, 1}}}}};
  made.rows.push_back(
      {std::array{0U, 1U, 2U, 3U}, std::array<weight, 4>{5, 5, 5, 10}, detail::no_least, 14});
  random_bits random(1);
  detail::work_units work = 0;
  const std::vector point{0.9, 0.9, 0.9, 0.0};
  CHECK(is_cut(detail::cover_lifter(made, 0, point).run(random, work).value_or(detail::cut{}),
               {0, 1, 2, 3}, {1, 1, 1, 2}, 2));
}

TEST_CASE("probing finds an implied bound", "[engine]") {
  model made{{.lower = solution(3), .upper = solution(3, 1), .objectives = {{{1, 1, 1}}}}};
  made.rows.push_back(
      {std::array{0U, 1U, 2U}, std::array<weight, 3>{10, 1, 1}, detail::no_least, 10});
  random_bits random(1);
  std::vector<detail::cut> found;
  detail::implication_separator(*indexed(made), {0.9, 1, 0}, 0.05)
      .run(random, detail::unlimited_work, found);
  REQUIRE(found.size() == 1);
  CHECK(is_cut(found[0], {0, 1}, {1, 1}, 1));
}

TEST_CASE("no clique or rank cut excludes a set that the rules accept", "[engine]") {
  std::array<std::size_t, 2> counts{};
  for_seeds(400, [&](std::uint64_t seed) {
    random_bits random(seed);
    const lodis::compact_hypergraph h = random_hypergraph(random, 8, 11);
    const any_rules chosen = seed % 2 == 0 ? erased(lodis::capacity(1)) : random_table(random);
    const original_rules rules(chosen);
    const detail::shared_model problem = model_for(h, rules);
    const std::vector<double> point = detail::mapped(problem->upper, [&](weight most) {
      return 0.3 * static_cast<double>(most * random.below(3));
    });
    std::vector<detail::cut> found;
    // A model with many columns has no bit sets.
    model padded = *problem;
    while (seed % 8 == 0 && detail::conflict_sets::suits(padded)) padded.add_column(0, 0);
    const detail::indexed_model wide(padded, {});
    std::vector<double> wide_point = point;
    wide_point.resize(wide.column_count());
    detail::conflict_sets sets(wide);
    detail::clique_separator(wide, wide_point, sets, random)
        .run(0.1, detail::unlimited_work, found);
    for (std::uint32_t s = 0; s < problem->rules.size(); ++s)
      detail::rank_separator(*problem, s, point).run(random, found);
    counts.at(seed % 2) += found.size();
    for_each_solution(*problem, [&](const solution& values) {
      for (const detail::cut& own : found) REQUIRE(own.view().activity(values) <= own.most);
    });
  });
  CHECK(std::ranges::min(counts) > 50);
}

}  // namespace separators_test
