// Random integer programs, for tests of the engine below the graphs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <lodis/certificate/priorities.hpp>
#include <lodis/model/submodel.hpp>
#include <lodis/proof/pricing.hpp>

#include "support/random_instances.hpp"

namespace support {

using lodis::detail::int128;
using lodis::detail::model;
using lodis::detail::solution;

struct program_shape {
  std::uint32_t columns;
  std::uint32_t rows;
  std::uint32_t one_in = 3;  ///< of the columns is in each row
  std::uint32_t largest_coefficient = 1;
  bool is_signed = false;
  std::uint32_t largest_value = 1;  ///< of some columns
  std::uint32_t objectives = 1;
  weight unit = 1;  ///< of the gains
};

inline void add_random_row(model& made, random_bits& random, const program_shape& shape,
                           const solution& planted) {
  weight activity = 0;
  for (std::uint32_t j = 0, sure = random.below(shape.columns); j < shape.columns; ++j) {
    if (j != sure && random.below(shape.one_in) != 0) continue;
    const weight size = 1 + weight{random.below(shape.largest_coefficient)};
    const weight a = shape.is_signed && random.below(3) == 0 ? -size : size;
    made.rows.push_term(j, a);
    activity += a * planted[j];
  }
  const std::uint32_t sides = random.below(8);
  made.rows.close(sides < 3 ? lodis::detail::no_least : activity - random.below(2),
                  sides > 4 ? lodis::detail::no_most : activity + random.below(2));
}

/// Upper limits, lower ones, ranges and equations, all of which the returned solution satisfies.
inline std::pair<model, solution> random_program(random_bits& random, const program_shape& shape) {
  model made;
  solution planted;
  for (std::uint32_t j = 0; j < shape.columns; ++j) {
    const std::uint32_t most = random.below(4) == 0 ? shape.largest_value : 1;
    made.add_column(0, most);
    planted.push_back(random.below(2) == 0 ? 0 : random.below(most + 1));
  }
  while (made.rows.size() < shape.rows) add_random_row(made, random, shape, planted);
  for (std::uint32_t k = 0; k < shape.objectives; ++k) {
    const std::uint32_t steps = k + 1 == shape.objectives ? 41 : 3;  // few steps leave ties
    std::vector<weight>& gain = made.objectives.emplace_back().gain;
    for (std::uint32_t j = 0; j < shape.columns; ++j)
      gain.push_back((weight{random.below(steps)} - steps / 2) * shape.unit +
                     (shape.unit > 1 ? random.below(2) : 0));
  }
  return {std::move(made), std::move(planted)};
}

inline std::vector<int128> values_in(const model& problem, const solution& values) {
  return lodis::detail::mapped(problem.objectives,
                               [&](const auto& aim) { return aim.value_of(values); });
}

inline void for_each_solution(const model& problem,
                              const std::function<void(const solution&)>& visit) {
  for (solution values = problem.lower;;) {
    if (problem.is_satisfied_by(values)) visit(values);
    std::size_t j = 0;
    for (; j < values.size() && values[j] == problem.upper[j]; ++j) values[j] = problem.lower[j];
    if (j == values.size()) return;
    ++values[j];
  }
}

/// What the checker finds that the proofs prove, beside an answer with these values.
inline std::vector<int128> checked_bounds(const model& problem, const std::vector<int128>& values,
                                          const std::vector<lodis::certificate>& proofs) {
  const lodis::unconstrained no_rules;
  lodis::detail::audit accounts(lodis::verify_options{});
  return lodis::detail::check_priorities(
      lodis::compact_graph(), {lodis::detail::factor_source(no_rules), accounts}, problem, values,
      lodis::detail::mapped(proofs, [](const lodis::certificate& proof) { return &proof; }));
}

inline lodis::detail::shared_model indexed(model problem) {
  const lodis::detail::price_units units = lodis::detail::price_units_of(problem);
  return std::make_shared<lodis::detail::indexed_model>(std::move(problem), units);
}

}  // namespace support
