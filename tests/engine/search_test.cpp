// The engine on integer programs with signed coefficients, equations and integer columns.
#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include <lodis/engine/priorities.hpp>

#include "support/catch.hpp"
#include "support/programs.hpp"

namespace engine_search_test {
namespace {
using namespace support;
namespace detail = lodis::detail;

program_shape small_shape(std::uint64_t seed) {
  return {.columns = seed % 2 == 0 ? 13U : 10U,
          .rows = 3 + static_cast<std::uint32_t>(seed % 5),
          .largest_coefficient = seed % 3 == 0 ? 1U : 9U,
          .is_signed = seed % 7 < 3,
          .largest_value = seed % 2 == 0 ? 1U : 4U,
          .objectives = 3 + static_cast<std::uint32_t>(seed % 2),
          .unit = seed % 11 < 3 ? weight{1} << 52U : 1};
}

TEST_CASE("every priority of a program gets its best value, with a proof of that", "[engine]") {
  for_seeds(400, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto [problem, planted] = random_program(random, small_shape(seed));
    std::vector<int128> best = values_in(problem, planted);
    for_each_solution(problem, [&](const solution& values) {
      best = std::max(best, values_in(problem, values));
    });
    const lodis::solve_options options{.seed = seed};
    const detail::run_clock clock(options);
    detail::standings found(problem, planted, clock, [](int128, int128) {});
    detail::search_in_turn(problem, found, clock, [] {});
    REQUIRE(problem.is_satisfied_by(found.best()));
    REQUIRE((values_in(problem, found.best()) == best));
    REQUIRE(found.is_done());
    const std::vector<int128> bounds = checked_bounds(problem, best, std::move(found).proofs());
    REQUIRE((bounds == best));
  });
}

TEST_CASE("after every batch, the solution holds and the checker finds the bound", "[engine]") {
  std::size_t with_gaps = 0;
  for_seeds(30, [&](std::uint64_t seed) {
    random_bits random(seed);
    const model problem = random_program(random, {.columns = 90,
                                                  .rows = 45,
                                                  .one_in = seed % 2 == 0 ? 9U : 40U,
                                                  .largest_coefficient = seed % 3 == 0 ? 1U : 20U,
                                                  .is_signed = seed % 5 < 2,
                                                  .largest_value = seed % 4 == 0 ? 3U : 1U})
                              .first;
    const lodis::solve_options options{.seed = seed};
    const detail::run_clock clock(options);
    detail::search method(problem, clock);
    for (int128 bound = method.bound(); method.work() < 20'000'000 && method.advance(false);
         bound = method.bound()) {
      REQUIRE((method.bound() <= bound));
      const int128 checked = checked_bounds(problem, {method.value()}, {method.proof()}).front();
      REQUIRE((checked <= method.bound()));
      if (method.value() == detail::minus_infinity) continue;
      REQUIRE(problem.is_satisfied_by(method.best()));
      REQUIRE((problem.value_of(method.best()) == method.value()));
      with_gaps += method.value() < checked ? 1U : 0U;
    }
  });
  CHECK(with_gaps > 100);
}

TEST_CASE("a program with no solution is proved to have none", "[engine]") {
  model odd_ring;
  for (std::uint32_t j = 0; j < 9; ++j) {
    odd_ring.add_column(0, 1);
    odd_ring.rows.push_back({std::array{j, (j + 1) % 9}, {}, 1, 1});
  }
  odd_ring.objectives = {{std::vector<weight>(9, 1)}};
  const lodis::solve_options options;
  const detail::run_clock clock(options);
  detail::search method(odd_ring, clock);
  while (method.advance(true)) {
  }
  CHECK((method.bound() == detail::minus_infinity));
  CHECK((checked_bounds(odd_ring, {detail::minus_infinity}, {method.proof()}).front() ==
         detail::minus_infinity));
}

/// Changes one number of a proof.
void mutate(lodis::certificate& proof, random_bits& random) {
  using lodis::inequality;
  const auto change = [&](auto& items, auto member) {
    if (items.empty()) return;
    auto& number = std::invoke(member, items[random.below(items.size())]);
    number = random.below(3) == 0 ? number / 2 : random.below(2) == 0 ? number + 1 : number - 1;
  };
  const std::array<std::function<void()>, 9> changes{
      [&] { change(proof.tree.edges, std::identity()); },
      [&] { change(proof.tree.prices, &lodis::multiple::times); },
      [&] { change(proof.tree.prices, &lodis::multiple::of); },
      [&] { change(proof.tree.steps, &lodis::proof_tree::step::target); },
      [&] { change(proof.inequalities, &inequality::limit); },
      [&] { change(proof.inequalities, &inequality::index); },
      [&] { change(proof.terms, &inequality::term::coefficient); },
      [&] { change(proof.premises, &lodis::multiple::times); },
      [&] {
        proof.tree.steps[random.below(proof.tree.steps.size())].what =
            static_cast<detail::step_kind>(random.below(10));
      }};
  changes.at(random.below(changes.size()))();
}

TEST_CASE("no changed proof of a priority proves a false bound", "[engine]") {
  std::size_t accepted = 0;
  std::size_t rejected = 0;
  for_seeds(80, [&](std::uint64_t seed) {
    random_bits random(seed);
    const auto [problem, planted] =
        random_program(random, {.columns = 24,
                                .rows = 10,
                                .largest_coefficient = seed % 2 == 0 ? 1U : 12U,
                                .is_signed = seed % 3 == 0,
                                .largest_value = seed % 4 == 0 ? 3U : 1U,
                                .objectives = 2});
    const lodis::solve_options options;
    const detail::run_clock clock(options);
    detail::standings found(problem, planted, clock, [](int128, int128) {});
    detail::search_in_turn(problem, found, clock, [] {});
    const std::vector<int128> best = values_in(problem, found.best());
    const std::vector<lodis::certificate> right = std::move(found).proofs();
    for (int i = 0; i < 100 && !right.back().tree.steps.empty(); ++i) {
      std::vector<lodis::certificate> wrong = right;
      mutate(wrong.back(), random);
      try {
        const int128 bound =
            checked_bounds(problem, {best.front(), detail::minus_infinity}, wrong).back();
        ++accepted;
        REQUIRE((bound >= best.back()));
      } catch (const detail::refuted&) {
        ++rejected;
      }
    }
  });
  CHECK((accepted > 500 && rejected > 500));
}

TEST_CASE("crossover keeps the better side of each independent region", "[engine]") {
  model problem{
      {.lower = solution(6), .upper = solution(6, 1), .objectives = {{{5, 2, 3, 4, -1, -7}}}}};
  problem.rows.push_back({std::array{0U, 1U}, {}, detail::no_least, 1});
  problem.rows.push_back({std::array{2U, 3U}, {}, detail::no_least, 1});
  problem.rows.push_back({std::array{4U, 5U}, {}, 1, detail::no_most});
  detail::incumbent best;
  for (const solution& values : {solution{1, 0, 1, 0, 0, 1}, solution{0, 1, 0, 1, 1, 0}})
    detail::cross(*indexed(problem), best, values);
  CHECK(best.values == solution{1, 0, 0, 1, 1, 0});
  CHECK(best.value.narrowed() == 8);
}

TEST_CASE("presolve merges the two limits of an equation, and drops what cannot matter",
          "[engine]") {
  model problem{
      {.lower = {0, 0, 0, 0, 1}, .upper = solution(5, 1), .objectives = {{{3, 2, 1, -4, 9}}}}};
  problem.rows.push_back({std::array{0U, 1U, 2U}, {}, 1, detail::no_most});
  problem.rows.push_back({std::array{0U, 1U, 2U, 3U, 4U}, {}, detail::no_least, 2});
  problem.rows.push_back({std::array{0U, 1U}, {}, detail::no_least, 1});
  const detail::shared_model whole = indexed(problem);
  detail::domain bounds(*whole);
  REQUIRE(bounds.propagate());
  const detail::restriction smaller = detail::presolve(bounds, detail::row_pool(whole));
  CHECK(smaller.origin == edges{0, 1, 2});
  CHECK(smaller.offset.narrowed() == 9);
  REQUIRE(smaller.problem->rows.size() == 1);
  CHECK(std::pair(smaller.problem->rows[0].least, smaller.problem->rows[0].most) ==
        std::pair<weight, weight>(1, 1));
  CHECK(smaller.sides == edges{detail::upper_side(1), detail::lower_side(0)});
}

}  // namespace
}  // namespace engine_search_test
