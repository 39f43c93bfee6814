// How the time to a gap of 1% grows with the input.
#include <array>
#include <chrono>
#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/lodis.hpp>

#include "classics.hpp"
#include "measure.hpp"

namespace bench {
namespace {

using lodis::weight;
using lodis::detail::random_bits;

lodis::solve_options to_one_percent() {
  return {.time_limit = std::chrono::seconds(30), .threads = 1, .gap = 0.01};
}

template <class Result>
std::int64_t has_finished(const Result& found) {
  return found.stopped == lodis::stop_reason::finished ? 1 : 0;
}

std::vector<weight> drawn_weights(std::size_t count) {
  random_bits random(2);
  std::vector<weight> weights(count);
  for (weight& own : weights) own = 1 + random.below(100);
  return weights;
}

/// Each has two to four vertices, of the next 200 after some vertex.
lodis::compact_hypergraph nearby_sets(std::size_t count, std::size_t vertices) {
  random_bits random(1);
  std::vector<std::vector<std::size_t>> sets(count);
  for (std::size_t i = 0; i < count; ++i) {
    sets[i] = {i % vertices};
    for (std::uint32_t more = 1 + random.below(3); more > 0; --more)
      sets[i].push_back((i + 1 + random.below(200)) % vertices);
  }
  return {vertices, sets};
}

work set_packing(std::size_t size) {
  return [h = nearby_sets(size, size / 2), weights = drawn_weights(size)] {
    return has_finished(lodis::solve(h, lodis::capacity(1), weights, to_one_percent()));
  };
}

work set_cover(std::size_t size) {
  const lodis::goal aim{.weights = drawn_weights(size),
                        .minimize = true,
                        .least = std::vector<std::size_t>(size / 3, 1)};
  return [h = nearby_sets(size, size / 3), aim, size] {
    return has_finished(lodis::solve(h, lodis::capacity(size), aim, to_one_percent()));
  };
}

work assignment_with_budgets(std::size_t size) {
  return [problem = random_assignment(10, size / 10)] {
    return has_finished(
        lodis::solve(problem.graph, problem.rules(), problem.weights, to_one_percent()));
  };
}

/// Weighted, with so many variables for each 100 clauses.
work random_formula(std::size_t size, std::size_t width, std::size_t variables_percent) {
  random_bits random(3);
  const std::size_t variables = size * variables_percent / 100;
  std::vector<std::vector<std::int64_t>> clauses(size, std::vector<std::int64_t>(width));
  for (std::vector<std::int64_t>& clause : clauses) {
    for (std::int64_t& literal : clause)
      literal = (1 + std::int64_t{random.below(variables)}) * (random.below(2) == 0 ? 1 : -1);
  }
  return [f = lodis::formula(variables, clauses, drawn_weights(size))] {
    return has_finished(lodis::max_sat(f, to_one_percent()));
  };
}

}  // namespace

void growth() {
  constexpr std::size_t smallest = 10'000;
  ratio_table table("The time to a gap of 1% on ten times the edges or clauses",
                    {"from 10,000", "from 100,000"});
  const auto add = [&](std::string_view name, const std::function<work(std::size_t)>& of_size) {
    const std::vector<timing> runs =
        fastest({of_size(smallest), of_size(10 * smallest), of_size(100 * smallest)}, 5);
    const auto ratio = [&](std::size_t i) {
      return runs[i + 1].value == 1 ? runs[i + 1].seconds / runs[i].seconds : 0;
    };
    table.add(name, milliseconds(runs[1].seconds) + " at 100,000", {ratio(0), ratio(1)});
  };
  add("set packing", set_packing);
  add("set cover", set_cover);
  add("assignment with budgets", assignment_with_budgets);
  add("MAX-2-SAT", [](std::size_t size) { return random_formula(size, 2, 60); });
  add("MAX-3-SAT", [](std::size_t size) { return random_formula(size, 3, 20); });
  table.add_means();
}

}  // namespace bench
