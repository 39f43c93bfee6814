// The search: beside CBC, on two threads, and with its rule hidden.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdio>
#include <memory>
#include <regex>
#include <string>
#include <vector>

#include <fmt/os.h>
#include <fmt/ranges.h>

#include <lodis/lodis.hpp>

#include "inputs.hpp"
#include "measure.hpp"

namespace bench {
namespace {

constexpr double cbc_seconds = 30;

using history = std::vector<lodis::progress>;

/// The constraints that lodis itself starts from, so CBC too is spared the implied ones.
void write_lp(lodis::detail::model program, const std::string& path) {
  drop_implied_constraints(program);
  auto out = fmt::output_file(path);
  out.print("Minimize\n");
  for (edge_id e = 0; e < program.edge_count(); ++e) out.print(" - {} x{}\n", program.gain[e], e);
  out.print("Subject To\n");
  for (std::uint32_t r = 0; r < program.constraints.size(); ++r) {
    const lodis::detail::constraint row = program.constraints[r];
    for (std::size_t i = 0; i < row.members.size(); ++i)
      out.print(" + {} x{}\n", row.coefficient(i), row.members[i]);
    out.print(" <= {}\n", row.limit);
  }
  out.print("Binary\n x{}\nEnd\n",
            fmt::join(lodis::detail::identity(program.edge_count()), "\n x"));
}

/// Each line of CBC's log is stamped as it arrives, counting from the end of its reading.
history run_cbc(const std::string& path) {
  const std::string command =
      fmt::format("timeout -s KILL {} stdbuf -oL cbc '{}' -ratio 0.002 -sec {} -solve",
                  cbc_seconds + 5, path, cbc_seconds);
  const std::unique_ptr<FILE, int (*)(FILE*)> log(popen(command.c_str(), "r"), pclose);
  const std::regex value(
      R"((?:[Ss]olution (?:found )?of|improved solution from \S+ to|Rounding solution of|Objective value:) +-([0-9.]+))");
  const std::regex bound(
      R"((?:Continuous objective value is|best possible|changed objective from \S+ to) -([0-9.]+))");
  auto start = std::chrono::steady_clock::now();
  history seen;
  lodis::progress now{.upper_bound = lodis::detail::max_weight};
  for (std::array<char, 1000> buffer{};
       std::fgets(buffer.data(), buffer.size(), log.get()) != nullptr;) {
    const std::string line = buffer.data();
    if (line.starts_with("ratioGap was changed")) start = std::chrono::steady_clock::now();
    now.elapsed = std::chrono::steady_clock::now() - start;
    if (std::smatch m; std::regex_search(line, m, value))
      now.value = std::max(now.value, std::stol(m[1]));
    if (std::smatch m; std::regex_search(line, m, bound))
      now.upper_bound = std::min(now.upper_bound, std::stol(m[1]));
    seen.push_back(now);
  }
  require(!seen.empty(), "cbc did not run");
  return seen;
}

double seconds_to_reach(const history& seen, lodis::weight best) {
  const auto found = std::ranges::find_if(
      seen, [&](const lodis::progress& p) { return 1000 * p.value >= 995 * best; });
  return found == seen.end() ? cbc_seconds : std::min(found->elapsed.count(), cbc_seconds);
}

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
  write_lp(model_of(g, lodis::detail::erased_rules(rules), {}), scratch("model.lp"));
  const history theirs = run_cbc(scratch("model.lp"));
  const lodis::weight best = std::max(ours.back().value, theirs.back().value);
  const double our_seconds = seconds_to_reach(ours, best);
  const double their_seconds = seconds_to_reach(theirs, best);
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
