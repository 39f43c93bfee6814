// Each relaxation reaches its optimum, as a feasible point and exact prices of one value show.
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include <lodis/cuts/cut_loop.hpp>
#include <lodis/lp/proximal.hpp>
#include <lodis/lp/simplex.hpp>

#include "support/catch.hpp"
#include "support/programs.hpp"

namespace relaxations_test {
namespace {
using namespace support;
namespace detail = lodis::detail;
using status = detail::relaxation::status;

double proved_by(detail::relaxation& relaxed, const detail::domain& bounds,
                 detail::row_pool& pool) {
  detail::pricer exact;
  exact.bound(bounds, pool, relaxed.prove(bounds, pool, detail::minus_infinity).prices);
  return exact.estimate();
}

/// By weak duality, a point within the rows whose value the prices prove is optimal. Otherwise the
/// prices must refute the rows.
bool is_solved_to_optimality(detail::simplex_lp& lp, const detail::domain& bounds,
                             detail::row_pool& pool, double relative_error = 0) {
  if (lp.solve({}) == status::infeasible) {
    REQUIRE((detail::pricer().scaled_bound(bounds, pool, lp.prove(bounds, pool, 0).prices, 0) < 0));
    return false;
  }
  for (const detail::priced_row& at : lp.rows()) {
    const double activity = pool[at.id].activity(lp.point());
    const double error = 1e-7 * static_cast<double>(pool[at.id].largest_coefficient());
    REQUIRE((activity <= static_cast<double>(pool[at.id].most) + error &&
             activity >= static_cast<double>(pool[at.id].least) - error));
  }
  const std::vector<double> gain = detail::as_reals(pool.problem().gain());
  REQUIRE(std::abs(proved_by(lp, bounds, pool) -
                   std::inner_product(gain.begin(), gain.end(), lp.point().begin(), 0.0)) <
          0.05 + relative_error * std::abs(lp.estimate()));
  return true;
}

TEST_CASE("the simplex method is optimal from scratch, and again after bounds change", "[engine]") {
  std::size_t infeasible = 0;
  for_seeds(120, [&](std::uint64_t seed) {
    random_bits random(seed);
    const bool is_wide = seed % 8 == 0;  // enough to be sifted
    const detail::shared_model problem =
        indexed(random_program(random, {.columns = is_wide ? 3000U : 60U,
                                        .rows = 40,
                                        .one_in = 8,
                                        .largest_coefficient = seed % 3 == 0 ? 1U : 500U,
                                        .is_signed = seed % 2 == 1,
                                        .largest_value = 5})
                    .first);
    detail::row_pool pool(problem);
    detail::domain bounds(*problem);
    detail::simplex_lp lp(*problem, {});
    REQUIRE(is_solved_to_optimality(lp, bounds, pool));
    for (int round = 0; round < 6; ++round) {
      if (round == 3) bounds.undo_to(0);
      for (int i = 0; i < 6; ++i) {
        const detail::column_id j = random.below(problem->column_count());
        if (bounds.is_open(j)) bounds.fix(j, random.below(2));
      }
      lp.set_bounds(bounds);
      infeasible += is_solved_to_optimality(lp, bounds, pool) ? 0U : 1U;
    }
  });
  CHECK(infeasible > 50);
}

/// Each column lies in a few random rows. A dear one for each row alone makes it feasible.
model random_partition(random_bits& random, std::uint32_t rows, std::uint32_t columns,
                       std::uint32_t costs) {
  constexpr std::uint32_t rank = 4;
  model made{{.objectives = {{}}}};
  std::vector<std::set<detail::column_id>> members(rows);
  for (std::uint32_t j = 0; j < rows + columns; ++j) {
    made.add_column(0, 1);
    made.objectives[0].gain.push_back(j < rows ? -2000 : -1 - weight{random.below(costs)});
    for (std::uint32_t i = 0; i < (j < rows ? 1 : rank); ++i)
      members[j < rows ? j : random.below(rows)].insert(j);
  }
  for (const auto& own : members) made.rows.push_back({edges(own.begin(), own.end()), {}, 1, 1});
  return made;
}

TEST_CASE("the simplex method solves wide and degenerate partitions, and refutes them",
          "[engine]") {
  for_seeds(8, [](std::uint64_t seed) {
    random_bits random(seed);
    const detail::shared_model problem =
        indexed(random_partition(random, 60, 20'000, seed % 2 == 0 ? 1 : 1000));
    detail::row_pool pool(problem);
    detail::domain bounds(*problem);
    detail::simplex_lp lp(*problem, {});
    REQUIRE(is_solved_to_optimality(lp, bounds, pool));
    // Only columns that were not in use can now cover row 0, and then none can.
    for (const bool all : {false, true}) {
      const std::vector<double> point = lp.point();
      for (const detail::column_id j : problem->rows[0].columns) {
        if (bounds.is_open(j) && (all || point[j] > 0 || j % 50 != 1)) bounds.fix(j, 0);
      }
      lp.set_bounds(bounds);
      REQUIRE(is_solved_to_optimality(lp, bounds, pool) != all);
    }
  });
}

/// A ring of overlapping windows, each of which takes two columns. Its solves are sparse.
model windows(random_bits& random, std::uint32_t count) {
  model made{{.objectives = {{}}}};
  for (std::uint32_t j = 0; j < 2 * count; ++j) {
    made.add_column(0, 1);
    made.objectives[0].gain.push_back(1 + weight{random.below(100)});
  }
  for (std::uint32_t r = 0; r < count; ++r) {
    for (std::uint32_t i = 0; i < 5; ++i)
      made.rows.push_term((2 * r + i) % (2 * count), 2 + weight{random.below(2)});
    made.rows.close(detail::no_least, 5);
  }
  return made;
}

TEST_CASE("a saved basis is optimal at once, in a copy that has moved on", "[engine]") {
  for_seeds(5, [](std::uint64_t seed) {
    random_bits random(seed);
    const detail::shared_model problem = indexed(windows(random, 1500));
    detail::row_pool pool(problem);
    detail::domain bounds(*problem);
    detail::simplex_lp lp(*problem, {});
    REQUIRE(is_solved_to_optimality(lp, bounds, pool));
    const double optimum = lp.estimate();
    const auto saved = lp.save_basis();
    detail::simplex_lp copy = lp;
    for (detail::column_id j = 0; j < problem->column_count(); j += 3) bounds.fix(j, 0);
    copy.set_bounds(bounds);
    REQUIRE(is_solved_to_optimality(copy, bounds, pool));
    copy.remove_rows(std::vector<std::uint8_t>(copy.rows().size(), 1));
    REQUIRE(copy.rows().size() < lp.rows().size());

    bounds.undo_to(0);
    copy.restore_basis(*saved, pool);
    copy.set_bounds(bounds);
    detail::task_context::counters counted;
    const detail::task_scope counting({nullptr, &counted});
    REQUIRE(is_solved_to_optimality(copy, bounds, pool));
    CHECK(std::abs(copy.estimate() - optimum) < 0.01);
    CHECK(counted.lp_iterations < 10);
  });
}

TEST_CASE("idle rows leave the LP, and come back when the point breaks them", "[engine]") {
  random_bits random(1);
  const detail::shared_model problem = indexed(windows(random, 600));
  detail::row_pool pool(problem);
  detail::domain bounds(*problem);
  detail::simplex_lp lp(*problem, {});
  detail::lazy_rows missing(pool, lp);
  lp.solve({});
  const double optimum = lp.estimate();
  for (detail::column_id j = 0; j < 1000; ++j) bounds.fix(j, 0);
  lp.set_bounds(bounds);
  lp.solve({});
  missing.drop_idle(1);
  CHECK(lp.rows().size() < 110);
  bounds.undo_to(0);
  lp.set_bounds(bounds);
  do {
    REQUIRE(is_solved_to_optimality(lp, bounds, pool));
  } while (missing.restore() > 0);
  CHECK(std::abs(lp.estimate() - optimum) < 0.05);
}

TEST_CASE("the simplex method solves rows and gains of very different scales", "[engine]") {
  for_seeds(60, [](std::uint64_t seed) {
    random_bits random(seed);
    model made =
        random_program(
            random,
            {.columns = 50, .rows = 25, .one_in = 5, .largest_coefficient = 30, .is_signed = true})
            .first;
    const detail::row_list rows = std::exchange(made.rows, {});
    for (std::uint32_t r = 0; r < rows.size(); ++r) {
      const weight scale = std::llround(std::pow(10.0, random.below(7)));
      for (std::size_t i = 0; i < rows[r].size(); ++i)
        made.rows.push_term(rows[r].columns[i], rows[r].coefficients[i] * scale);
      made.rows.close(rows[r].has_least() ? rows[r].least * scale : detail::no_least,
                      rows[r].has_most() ? rows[r].most * scale : detail::no_most);
    }
    for (weight& gain : made.objectives[0].gain)
      gain *= std::llround(std::pow(10.0, random.below(4)));
    const detail::shared_model problem = indexed(std::move(made));
    detail::row_pool pool(problem);
    detail::simplex_lp lp(*problem, {});
    REQUIRE(is_solved_to_optimality(lp, detail::domain(*problem), pool, 1e-5));
  });
}

TEST_CASE("the first-order method tends to the simplex method's optimum", "[engine]") {
  for_seeds(30, [](std::uint64_t seed) {
    random_bits random(seed);
    const detail::shared_model problem =
        indexed(random_program(random, {.columns = 80,
                                        .rows = 30,
                                        .one_in = 8,
                                        .largest_coefficient = seed % 2 == 0 ? 1U : 9U,
                                        .is_signed = seed % 3 == 0,
                                        .largest_value = 3})
                    .first);
    detail::row_pool pool(problem);
    const detail::domain bounds(*problem);
    detail::simplex_lp exact(*problem, {});
    detail::proximal_lp iterative(problem, {});
    exact.solve({});
    iterative.solve({.passes = 3000});
    REQUIRE(std::abs(proved_by(iterative, bounds, pool) - proved_by(exact, bounds, pool)) < 0.5);
  });
}

TEST_CASE("cuts lower the bound, and exclude no solution", "[engine]") {
  std::size_t lowered = 0;
  for_seeds(150, [&](std::uint64_t seed) {
    random_bits random(seed);
    const detail::shared_model problem =
        indexed(random_program(random, {.columns = 12,
                                        .rows = 7,
                                        .largest_coefficient = seed % 2 == 0 ? 1U : 15U,
                                        .is_signed = seed % 3 == 0,
                                        .largest_value = seed % 5 == 0 ? 3U : 1U})
                    .first);
    detail::row_pool pool(problem);
    const detail::domain bounds(*problem);
    detail::simplex_lp lp(*problem, {});
    detail::cut_loop cuts(pool, lp, seed);
    lp.solve({});
    const double before = lp.estimate();
    for (int round = 0; round < 5 && cuts.add_cuts(detail::unlimited_work) > 0; ++round)
      REQUIRE(is_solved_to_optimality(lp, bounds, pool));
    lowered += lp.estimate() < before - 0.1 ? 1U : 0U;
    for_each_solution(*problem, [&](const solution& values) {
      for (std::uint32_t r = pool.first_cut(); r < pool.size(); ++r)
        REQUIRE(pool[r].activity(values) <= pool[r].most);
    });
  });
  CHECK(lowered > 50);
}

TEST_CASE("integers of 128 bits are exact, and say when they cannot be", "[engine]") {
  const weight most = detail::max_weight;
  for_seeds(2000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto draw = [&] { return static_cast<weight>(random()) >> (1 + random.below(62)); };
    const weight a = draw();
    const weight b = std::abs(draw()) + 1;
    const weight rest = std::abs(draw()) % b;
    REQUIRE((floor_quotient(int128::product(a, b) + rest, b) == a));
    REQUIRE((int128::product(a, b) * -3 ==
             int128::product(-a, b) + int128::product(a, -b) - int128::product(b, a)));
  });
  check_throws<std::overflow_error>([&] { std::ignore = int128::product(most, most) * 3; },
                                    "128 bits");
  check_throws<std::overflow_error>([&] { std::ignore = (int128(most) + 1).narrowed(); },
                                    "64 bits");
}

}  // namespace
}  // namespace relaxations_test
