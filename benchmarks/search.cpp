// The search: beside CBC, on two threads, and with its rule hidden.
#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

#include <fmt/os.h>

#include <lodis/lodis.hpp>

#include "cbc.hpp"
#include "inputs.hpp"
#include "measure.hpp"

namespace bench {
namespace {

constexpr double cbc_seconds = 30;

template <lodis::hypergraph G, lodis::local_system S>
void race(ratio_table& table, fmt::ostream& curves, const std::string& name, const G& g,
          const S& rules) {
  history ours;
  const auto record = [&](const lodis::progress& now) { ours.push_back(now); };
  const std::chrono::seconds time(g.edge_count() > 50'000 ? 10 : 2);
  require(static_cast<bool>(verify(
              g, rules,
              lodis::solve(g, rules, {.time_limit = time, .threads = 1, .on_progress = record}))),
          "refuted");
  const history theirs =
      run_cbc(model_of(g, lodis::detail::erased_rules(rules), {}), cbc_seconds, "-ratio 0.002");
  const lodis::weight best = std::max(ours.back().value, theirs.back().value);
  const double our_seconds = seconds_to_reach(ours, best, cbc_seconds);
  const double their_seconds = seconds_to_reach(theirs, best, cbc_seconds);
  table.add(name,
            fmt::format("lodis {} ({}), CBC {}{:.3g} s ({})", milliseconds(our_seconds),
                        ours.back().value, their_seconds == cbc_seconds ? "over " : "",
                        their_seconds, theirs.back().value),
            {their_seconds / our_seconds});
  for (const auto& p : ours)
    curves.print("{};lodis;{};{};{}\n", name, p.elapsed.count(), p.value, p.upper_bound);
  for (const auto& p : theirs)
    curves.print("{};CBC;{};{};{}\n", name, p.elapsed.count(), p.value, p.upper_bound);
}

}  // namespace

void against_cbc() {
  ratio_table table("Time to 99.5% of the best value that either finds, against CBC",
                    {"times faster"});
  auto curves = fmt::output_file(scratch("curves.csv"));
  for (const auto& in : hypergraphs())
    race(table, curves, fmt::format("{}, b = {}", in.name, in.capacity), in.make(),
         lodis::capacity(in.capacity));
  for (const auto& in : contact_networks()) {
    const lodis::timed_graph instance = in.make();
    race(table, curves, in.name, instance.graph(), instance.rules());
  }
  table.add_means();
}

void threads() {
  ratio_table table("Two threads against one, with no time limit", {"times faster"});
  for (const auto& in : hypergraphs()) {
    const lodis::compact_hypergraph h = in.make();
    if (h.edge_count() < 100'000) continue;
    const auto on = [&](unsigned count) -> work {
      return [&, count] {
        return lodis::solve(h, lodis::capacity(in.capacity), {.threads = count}).value;
      };
    };
    std::vector<timing> runs = fastest({on(1), on(2), on(1), on(2), on(1), on(2)});
    require(runs[0].value == runs[1].value, "the values differ on " + in.name);
    const double one = std::min({runs[0].seconds, runs[2].seconds, runs[4].seconds});
    table.add(in.name, fmt::format("{} edges, {} on one", h.edge_count(), milliseconds(one)),
              {one / std::min({runs[1].seconds, runs[3].seconds, runs[5].seconds})});
  }
  table.add_means();
}

void capacity_behind_a_lambda() {
  ratio_table table("A capacity behind a lambda, with default options",
                    {"value, % of the optimum", "with an exact oracle: bound, % of its value"});
  for (const auto& in : smaller_graphs()) {
    const compact_graph g = in.make();
    const lodis::capacity shown(in.capacity);
    const auto predicate = [&](vertex_id v, lodis::edge_span set) { return shown(v, set); };
    const auto choose = [&](vertex_id v, lodis::edge_span offered, std::vector<edge_id>& answer) {
      shown.choose(v, offered, answer);
    };
    const timing bare = fastest({[&] { return lodis::solve(g, predicate).value; }})[0];
    const lodis::result helped = lodis::solve(g, lodis::with_oracle(predicate, choose, 1));
    const auto percent = [](lodis::weight part, lodis::weight whole) {
      return 100 * static_cast<double>(part) / static_cast<double>(whole);
    };
    table.add(in.name,
              fmt::format("{} edges, b = {}, {}", g.edge_count(), in.capacity,
                          milliseconds(bare.seconds)),
              {percent(bare.value, lodis::solve(g, shown).value),
               percent(helped.upper_bound, helped.value)});
  }
}

}  // namespace bench
