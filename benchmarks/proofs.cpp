// The time to a proved optimum: beside CBC, beside its own check, and on two threads.
#include <algorithm>
#include <array>
#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "cbc.hpp"
#include "classics.hpp"
#include "measure.hpp"

namespace bench {
namespace {

using lodis::weight;

constexpr double most_seconds = 10;

/// Left out, since neither solver proves them in the time. The last is too small to time.
bool is_out_of_reach(std::string_view name) {
  constexpr std::array starts{"random",       "mknap_10", "mknap_30", "mknap_5.500", "C500",
                              "brock",        "pb_500",   "pb_1000",  "pb_2000",     "ibm14",
                              "ibm01, b = 3", "DAWN",     "lesmis"};
  return std::ranges::any_of(starts,
                             [&](std::string_view start) { return name.starts_with(start); });
}

void race(ratio_table& table, const std::string& name, const lodis::compact_hypergraph& h,
          const lodis::detail::erased_rules& rules, const std::vector<weight>& weights) {
  lodis::result found;
  const work solve = [&] {
    found = lodis::solve(h, rules, weights,
                         {.time_limit = std::chrono::duration<double>(most_seconds), .threads = 1});
    return found.value;
  };
  const double ours = fastest({solve}, 1)[0].seconds;
  const timing check =
      fastest({[&] { return verify(h, rules, weights, found).upper_bound; }}, 1)[0];
  require(check.value == found.upper_bound, "refuted");
  const double theirs = std::min(
      run_cbc(model_of(h, rules, {weights, h.edge_count()}), most_seconds).back().elapsed.count(),
      most_seconds);
  table.add(name,
            fmt::format("lodis {}{}, CBC {:.3g} s", milliseconds(ours),
                        found.optimal() ? "" : " with no proof", theirs),
            {theirs / ours, ours / check.seconds});
}

template <class Problem>
void race_all(ratio_table& table, const std::vector<input<Problem>>& inputs) {
  for (const auto& in : inputs) {
    if (is_out_of_reach(in.name)) continue;
    const Problem problem = in.make();
    race(table, in.name, problem.graph, lodis::detail::erased_rules(problem.rules()),
         problem.weights);
  }
}

}  // namespace

void proofs() {
  ratio_table table("Time to a proved optimum, counted up to 10 s, against CBC",
                    {"times faster", "solving over verifying"});
  race_all(table, budget_problems());
  race_all(table, conflict_problems());
  race_all(table, set_packing_problems());
  for (const auto& in : hypergraphs()) {
    const std::string name = fmt::format("{}, b = {}", in.name, in.capacity);
    if (is_out_of_reach(name)) continue;
    const lodis::compact_hypergraph h = in.make();
    race(table, name, h, lodis::detail::erased_rules(lodis::capacity(in.capacity)),
         std::vector<weight>(h.edge_count(), 1));
  }
  for (const auto& in : contact_networks()) {
    if (is_out_of_reach(in.name)) continue;
    const lodis::timed_graph timed = in.make();
    std::vector<std::array<vertex_id, 2>> pairs(timed.graph().edge_count());
    for (edge_id e = 0; e < pairs.size(); ++e) pairs[e] = timed.graph().vertices(e);
    race(table, in.name, {timed.graph().vertex_count(), pairs},
         lodis::detail::erased_rules(timed.rules()), std::vector<weight>(pairs.size(), 1));
  }
  table.add_means();
}

void proofs_on_threads() {
  ratio_table table("A proof on two threads against one", {"times faster"});
  const auto compare = [&](std::string_view name, const auto& problem) {
    const auto on = [&](unsigned threads) -> work {
      return [&, threads] {
        const lodis::result found = lodis::solve(problem.graph, problem.rules(), problem.weights,
                                                 {.time_limit = std::chrono::seconds(30),
                                                  .threads = threads,
                                                  .proof_memory = std::size_t{1} << 32U});
        return found.optimal() ? found.value : -1;
      };
    };
    const std::vector<timing> runs = fastest({on(1), on(2)}, 1);
    require(runs[0].value == runs[1].value && runs[0].value > 0, "no proof");
    table.add(name, milliseconds(runs[0].seconds) + " on one", {runs[0].seconds / runs[1].seconds});
  };
  compare("random conflicts", random_conflicts(180, 12));
  compare("10 random knapsacks", random_knapsacks(10, 100));
  compare("5 random knapsacks", random_knapsacks(5, 250));
  table.add_means();
}

}  // namespace bench
