// Budgets and conflicts: beside CBC, and hidden behind a lambda.
#include <algorithm>
#include <chrono>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "cbc.hpp"
#include "classics.hpp"
#include "measure.hpp"

namespace bench {
namespace {

using lodis::weight;

constexpr double seconds_each = 5;

lodis::solve_options one_thread() {
  return {.time_limit = std::chrono::duration<double>(seconds_each), .threads = 1};
}

double over(weight a, weight b) {
  return b == 0 ? 0 : static_cast<double>(a) / static_cast<double>(b);
}

template <class Problem>
void race(ratio_table& table, const std::vector<input<Problem>>& inputs) {
  for (const auto& in : inputs) {
    const Problem problem = in.make();
    const auto& rules = problem.rules();
    history ours;
    lodis::solve_options options = one_thread();
    options.on_progress = [&](const lodis::progress& now) { ours.push_back(now); };
    const lodis::result found = lodis::solve(problem.graph, rules, problem.weights, options);
    require(static_cast<bool>(verify(problem.graph, rules, problem.weights, found)), "refuted");
    const history theirs = run_cbc(model_of(problem.graph, lodis::detail::erased_rules(rules),
                                            {problem.weights, problem.graph.edge_count()}),
                                   seconds_each);
    const lodis::progress last = theirs.back();
    const weight best = std::max(found.value, last.value);
    const bool has_bound = last.upper_bound != lodis::detail::max_weight;
    table.add(
        in.name,
        fmt::format("lodis {} to {}, CBC {} to {}", found.value, found.upper_bound, last.value,
                    has_bound ? std::to_string(last.upper_bound) : "no bound"),
        {seconds_to_reach(theirs, best, seconds_each) / seconds_to_reach(ours, best, seconds_each),
         over(found.value, last.value), has_bound ? over(found.upper_bound, last.upper_bound) : 0});
  }
}

ratio_table race_table(std::string_view title) {
  return {title, {"times sooner at 99.5%", "value over CBC's", "bound over CBC's"}};
}

weight greedy_by_weight_per_size(const budget_problem& problem) {
  std::vector<edge_id> order = lodis::detail::identity(problem.weights.size());
  const auto agent = [&](edge_id e) { return problem.graph.vertices(e)[0]; };
  std::ranges::sort(
      order, {}, [&](edge_id e) { return -over(problem.weights[e], problem.size(agent(e), e)); });
  std::vector<weight> room = problem.budgets;
  std::vector<bool> is_placed(problem.graph.vertex_count());
  weight value = 0;
  for (const edge_id e : order) {
    const vertex_id job = problem.graph.vertices(e)[1];
    if (is_placed[job] || problem.size(agent(e), e) > room[agent(e)]) continue;
    is_placed[job] = true;
    room[agent(e)] -= problem.size(agent(e), e);
    value += problem.weights[e];
  }
  return value;
}

auto as_lambda(const budget_problem& problem, auto size) {
  return [&problem, size](vertex_id v, lodis::edge_span set) {
    if (v >= problem.budgets.size()) return set.size() <= 1;
    weight used = 0;
    for (const edge_id e : set) used += size(v, e);
    return used <= problem.budgets[v];
  };
}

auto as_lambda(const budget_problem& problem) {
  return as_lambda(problem, [&problem](vertex_id v, edge_id e) { return problem.size(v, e); });
}

}  // namespace

void budgets() {
  ratio_table table = race_table("Budgets against CBC, with 5 s each");
  race(table, budget_problems());
  table.add_means();
}

void conflicts() {
  ratio_table table = race_table("Conflicts and set packing against CBC, with 5 s each");
  race(table, conflict_problems());
  race(table, set_packing_problems());
  table.add_means();
}

void budgets_behind_a_lambda() {
  ratio_table table(
      "Budgets behind a lambda, with 5 s each",
      {"value over that with the rules shown", "with a weighted oracle: bound over it"});
  for (const auto& in : budget_problems()) {
    const budget_problem problem = in.make();
    const auto rules = problem.rules();
    const auto solved = [&](const auto& given) {
      return lodis::solve(problem.graph, given, problem.weights, one_thread());
    };
    const auto heaviest = [&](vertex_id v, lodis::edge_span offered, lodis::weight_span weights,
                              std::vector<edge_id>& answer) {
      return rules.heaviest(v, offered, weights, answer);
    };
    const weight shown = solved(rules).value;
    const weight hidden = solved(as_lambda(problem)).value;
    const weight bound =
        solved(lodis::with_weighted_oracle(as_lambda(problem), heaviest)).upper_bound;
    table.add(in.name, fmt::format("{} shown, {} hidden, bound {}", shown, hidden, bound),
              {over(hidden, shown), over(bound, shown)});
  }
  ratio_table large("The same for 20 budgets and 20,000 jobs",
                    {"value over greedy by weight per size"});
  const budget_problem problem = random_assignment(20, 20'000);
  const weight greedy = greedy_by_weight_per_size(problem);
  const auto add_row = [&](const std::string& name, const auto& rule) {
    const weight hidden = lodis::solve(problem.graph, rule, problem.weights, one_thread()).value;
    large.add(name, std::to_string(hidden), {over(hidden, greedy)});
  };
  // The lambda's own time decides how soon probing ends.
  std::vector<weight> sizes;
  for (const auto& of_agent : problem.sizes)
    sizes.insert(sizes.end(), of_agent.begin(), of_agent.end());
  add_row("a size is read from an array",
          as_lambda(problem, [&](vertex_id, edge_id e) { return sizes[e]; }));
  add_row("a size costs a division", as_lambda(problem));
}

}  // namespace bench
