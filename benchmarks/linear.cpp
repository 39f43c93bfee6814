// The paper's algorithms beside a plain sweep, and the cost of a user's own graph type.
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <lodis/lodis.hpp>

#include "inputs.hpp"
#include "measure.hpp"

namespace bench {
namespace {

constexpr int limit = 3;

/// The layout of compact_graph, as a user would write it.
class own_graph {
 public:
  explicit own_graph(const compact_graph& g) {
    for (edge_id e = 0; e < g.edge_count(); ++e) ends_.push_back(g.vertices(e));
    for (vertex_id v = 0; v < g.vertex_count(); ++v) {
      incident_.insert(incident_.end(), g.edges(v).begin(), g.edges(v).end());
      offsets_.push_back(incident_.size());
    }
  }

  [[nodiscard]] std::size_t vertex_count() const { return offsets_.size() - 1; }
  [[nodiscard]] std::size_t edge_count() const { return ends_.size(); }
  [[nodiscard]] std::array<vertex_id, 2> vertices(edge_id e) const { return ends_[e]; }
  [[nodiscard]] std::span<const edge_id> edges(vertex_id v) const {
    return {incident_.data() + offsets_[v], offsets_[v + 1] - offsets_[v]};
  }

 private:
  std::vector<std::array<vertex_id, 2>> ends_;
  std::vector<std::size_t> offsets_{0};
  std::vector<edge_id> incident_;
};

struct trusted_graph : own_graph {
  using own_graph::own_graph;
  static constexpr bool is_valid = true;
};

/// Visits each vertex's edges, and reads a number kept at each one's other end.
work sweep(const compact_graph& g) {
  return [&g, kept = std::vector<std::uint32_t>(g.vertex_count(), 1)] {
    std::int64_t sum = 0;
    for (vertex_id v = 0; v < g.vertex_count(); ++v) {
      for (const edge_id e : g.edges(v)) sum += kept[g.vertices(e)[0] ^ g.vertices(e)[1] ^ v];
    }
    return sum;
  };
}

/// The sweep's time, and then each algorithm's as a multiple of it.
std::vector<double> in_sweeps(const compact_graph& g, bool bipartite) {
  const lodis::capacity rule(limit);
  const lodis::approx_options by_id{.order = lodis::detail::identity(g.vertex_count())};
  std::vector<work> works{sweep(g),
                          [&] { return lodis::fixed_order(g, rule, by_id).value; },
                          [&] { return lodis::fixed_order(g, rule).value; },
                          [&] { return lodis::greedy(g, rule).value; },
                          [&] { return lodis::ordered_approx(g, rule).value; },
                          [&] { return lodis::decom_approx(g, rule).value; }};
  if (bipartite) works.emplace_back([&] { return lodis::bipartite_approx(g, rule).value; });
  const std::vector<timing> runs = fastest(works);
  std::vector<double> ratios(7);
  for (std::size_t i = 0; i < runs.size(); ++i)
    ratios[i] = runs[i].seconds / (i == 0 ? 1 : runs[0].seconds);
  return ratios;
}

std::vector<std::string_view> algorithm_names() {
  return {"fixed_order, order given", "fixed_order",  "greedy",
          "ordered_approx",           "decom_approx", "bipartite_approx"};
}

template <lodis::graph G>
work solve_and_approximate(const G& g) {
  return [&g] {
    return lodis::solve(g, lodis::capacity(limit)).value +
           lodis::ordered_approx(g, lodis::capacity(limit)).value;
  };
}

}  // namespace

void sweeps() {
  ratio_table table("The paper's algorithms with capacity 3, in sweeps", algorithm_names());
  for (const bool bipartite : {false, true}) {
    for (const auto& in : bipartite ? bipartite_graphs(1'000'000) : general_graphs(1'000'000)) {
      const std::vector<double> ratios = in_sweeps(in.make(), bipartite);
      table.add(in.name, (bipartite ? "bipartite, sweep " : "sweep ") + milliseconds(ratios[0]),
                {ratios.begin() + 1, ratios.end()});
    }
  }
  table.add_means();
}

void scaling() {
  ratio_table table("From 1M to 10M edges: growth in time, over the sweep's growth",
                    algorithm_names());
  for (std::size_t family = 0; family < 4; ++family) {
    const auto member = [&](std::size_t edges) {
      return family < 3 ? general_graphs(edges)[family] : bipartite_graphs(edges)[0];
    };
    const std::vector<double> small = in_sweeps(member(1'000'000).make(), family == 3);
    std::vector<double> growth = in_sweeps(member(10'000'000).make(), family == 3);
    for (std::size_t i = 0; i < growth.size(); ++i)
      growth[i] = small[i] > 0 ? growth[i] / small[i] : 0;
    table.add(member(0).name, fmt::format("the sweep grows {:.1f} times", growth[0]),
              {growth.begin() + 1, growth.end()});
  }
  table.add_means();
}

void own_graph_type() {
  ratio_table table("solve and ordered_approx on a user's type, over their time on compact_graph",
                    {"checked", "declared valid"});
  for (const auto& in : general_graphs(1'000'000)) {
    const compact_graph g = in.make();
    const own_graph own(g);
    const trusted_graph trusted(g);
    const std::vector<timing> runs = fastest(
        {solve_and_approximate(g), solve_and_approximate(own), solve_and_approximate(trusted)});
    require(runs[0].value == runs[1].value && runs[0].value == runs[2].value,
            "the values differ on " + in.name);
    table.add(in.name, milliseconds(runs[0].seconds),
              {runs[1].seconds / runs[0].seconds, runs[2].seconds / runs[0].seconds});
  }
  table.add_means();
}

}  // namespace bench
