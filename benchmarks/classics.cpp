#include "classics.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <sstream>
#include <string>
#include <utility>

#include <lodis/base/random.hpp>

#include "measure.hpp"

namespace bench {
namespace {

using lodis::weight;
using numbers = std::vector<weight>;
using lists = std::vector<std::vector<vertex_id>>;
using conflict_list = std::vector<lodis::pairwise_conflicts::conflict>;

numbers take(std::istream& in, std::size_t count) {
  numbers taken(count);
  for (weight& x : taken) require(static_cast<bool>(in >> x), "a classic file ends early");
  return taken;
}

std::uint32_t take_count(std::istream& in) { return static_cast<std::uint32_t>(take(in, 1)[0]); }

std::vector<numbers> take_rows(std::istream& in, std::size_t rows, std::size_t columns) {
  std::vector<numbers> table(rows);
  for (numbers& row : table) row = take(in, columns);
  return table;
}

numbers random_numbers(lodis::detail::random_bits& random, std::size_t count, std::size_t most) {
  numbers drawn(count);
  for (weight& x : drawn) x = 1 + random.below(most);
  return drawn;
}

budget_problem assignment(numbers profits, numbers budgets, std::vector<numbers> sizes) {
  const std::size_t jobs = sizes.front().size();
  lists pairs;
  for (std::size_t e = 0; e < profits.size(); ++e)
    pairs.push_back(
        {static_cast<vertex_id>(e / jobs), static_cast<vertex_id>(budgets.size() + e % jobs)});
  return {{budgets.size() + jobs, pairs}, std::move(profits), std::move(budgets), std::move(sizes)};
}

budget_problem knapsacks(numbers profits, numbers budgets, std::vector<numbers> sizes) {
  return {{budgets.size(), lists(profits.size(), lodis::detail::identity(budgets.size()))},
          std::move(profits),
          std::move(budgets),
          std::move(sizes)};
}

conflict_problem stable_set(numbers weights, const conflict_list& conflicts) {
  return {
      {1, lists(weights.size(), {0})}, std::move(weights), lodis::pairwise_conflicts(conflicts)};
}

budget_problem read_assignment(std::istream& in) {
  const std::size_t agents = take_count(in);
  const std::size_t jobs = take_count(in);
  numbers profits = take(in, agents * jobs);
  std::vector<numbers> sizes = take_rows(in, agents, jobs);
  return assignment(std::move(profits), take(in, agents), std::move(sizes));
}

budget_problem read_knapsacks(std::istream& in) {
  const numbers head = take(in, 4);
  const auto items = static_cast<std::size_t>(head[1]);
  const auto count = static_cast<std::size_t>(head[2]);
  numbers profits = take(in, items);
  std::vector<numbers> sizes = take_rows(in, count, items);
  return knapsacks(std::move(profits), take(in, count), std::move(sizes));
}

budget_problem read_set_packing(std::istream& in) {
  const vertex_id elements = take_count(in);
  numbers weights = take(in, take_count(in));
  lists sets(weights.size());
  for (edge_id e = 0; e < sets.size(); ++e) sets[e].push_back(elements + e);
  for (vertex_id v = 0; v < elements; ++v) {
    for (const weight e : take(in, take_count(in)))
      sets.at(static_cast<std::size_t>(e - 1)).push_back(v);
  }
  return {{elements + sets.size(), sets}, std::move(weights), {}, {}};
}

/// A DIMACS graph, or an auction in WCNF: a soft unit clause for a bid, and a hard one for a clash.
conflict_problem read_conflicts(std::istream& in) {
  numbers weights;
  conflict_list conflicts;
  for (std::string line; std::getline(in, line);) {
    std::istringstream fields(line);
    std::string first;
    if (!(fields >> first) || first == "c") continue;
    if (first == "p") {
      fields >> first;
      weights.assign(take_count(fields), first == "wcnf" ? 0 : 1);
      continue;
    }
    const numbers pair = take(fields, 2);
    const auto edge = [&](std::size_t i) { return static_cast<edge_id>(std::abs(pair[i]) - 1); };
    if (pair[1] != 0) {
      conflicts.push_back({0, edge(0), edge(1)});
      continue;
    }
    weights.resize(std::max<std::size_t>(weights.size(), edge(0) + 1));
    weights[edge(0)] = std::stol(first);
  }
  return stable_set(std::move(weights), conflicts);
}

template <class Problem>
void add_real(std::vector<input<Problem>>& inputs, Problem (*read)(std::istream&),
              const std::vector<std::string>& names) {
  const char* const folder = std::getenv("LODIS_DATA_DIR");
  if (folder == nullptr) return;
  for (const std::string& name : names) {
    inputs.push_back({name, [read, path = std::filesystem::path(folder) / "classics" / name] {
                        std::ifstream in(path);
                        require(in.is_open(), "cannot open " + path.string());
                        return read(in);
                      }});
  }
}

}  // namespace

budget_problem random_knapsacks(std::size_t count, std::size_t items) {
  lodis::detail::random_bits random(8);
  numbers profits = random_numbers(random, items, 500);
  numbers budgets;
  std::vector<numbers> sizes;
  while (sizes.size() < count) {
    const numbers& row = sizes.emplace_back(random_numbers(random, items, 1000));
    budgets.push_back(std::reduce(row.begin(), row.end()) / 4);
    for (std::size_t e = 0; e < items; ++e) profits[e] += row[e] / static_cast<weight>(count);
  }
  return knapsacks(std::move(profits), std::move(budgets), std::move(sizes));
}

conflict_problem random_conflicts(edge_id count, std::uint32_t percent) {
  lodis::detail::random_bits random(9);
  conflict_list conflicts;
  for (edge_id e = 0; e < count; ++e) {
    for (edge_id f = 0; f < e; ++f) {
      if (random.below(100) < percent) conflicts.push_back({0, e, f});
    }
  }
  return stable_set(random_numbers(random, count, 100), conflicts);
}

budget_problem random_assignment(std::size_t agents, std::size_t jobs) {
  lodis::detail::random_bits random(7);
  numbers profits = random_numbers(random, agents * jobs, 100);
  std::vector<numbers> sizes(agents, numbers(jobs));
  for (std::size_t e = 0; e < profits.size(); ++e)
    sizes[e / jobs][e % jobs] = 10 + profits[e] / 2 + random.below(50);
  return assignment(std::move(profits), numbers(agents, static_cast<weight>(25 * jobs / agents)),
                    std::move(sizes));
}

std::vector<input<budget_problem>> budget_problems() {
  std::vector<input<budget_problem>> inputs{
      {"random assignment", [] { return random_assignment(20, 400); }},
      {"random knapsacks", [] { return random_knapsacks(10, 500); }}};
  add_real(inputs, read_assignment, {"gap8-0.gap", "gap12-0.gap"});
  add_real(
      inputs, read_knapsacks,
      {"mknap_5.100-00.mkp", "mknap_10.250-00.mkp", "mknap_5.500-00.mkp", "mknap_30.100-00.mkp"});
  return inputs;
}

std::vector<input<budget_problem>> set_packing_problems() {
  std::vector<input<budget_problem>> inputs;
  add_real(inputs, read_set_packing,
           {"pb_100rnd0100.spp", "pb_500rnd0100.spp", "pb_500rnd1500.spp", "pb_1000rnd0700.spp",
            "pb_2000rnd0700.spp"});
  return inputs;
}

std::vector<input<conflict_problem>> conflict_problems() {
  std::vector<input<conflict_problem>> inputs{
      {"random conflicts", [] { return random_conflicts(400, 5); }}};
  add_real(inputs, read_conflicts,
           {"C125-9.gph", "keller4.gph", "sloane_1zc_128.gph", "C500-9.gph", "brock400-1.gph",
            "cat_paths_60_170_0005.bids", "cat_sched_60_200_0004.bids"});
  return inputs;
}

}  // namespace bench
