// The exact methods, beside the specialists.
#include <algorithm>
#include <vector>

#include <lodis/lodis.hpp>

#include "measure.hpp"
#include "weighted_inputs.hpp"

namespace bench {
namespace {

void compare(std::string_view title, const std::vector<input<compact_graph>>& inputs,
             bool with_capacity, const std::function<work(const plain_graph&, int)>& peer) {
  ratio_table table(title, {"times faster"});
  for (const auto& in : inputs) {
    const compact_graph g = in.make();
    const int b = with_capacity ? in.capacity : 1;
    const work ours = [&] {
      const lodis::result found = lodis::solve(g, lodis::capacity(b), {.threads = 1});
      return found.optimal() ? found.value : -1;
    };
    const std::vector<timing> runs = fastest({ours, peer(weighted(g, 1, 1), b)});
    require(runs[0].value == runs[1].value, "the values differ on " + in.name);
    table.add(in.name,
              fmt::format("{} edges, b = {}, {}", g.edge_count(), b, milliseconds(runs[0].seconds)),
              {runs[1].seconds / runs[0].seconds});
  }
  table.add_means();
}

}  // namespace

void matching() {
  std::vector<input<compact_graph>> inputs = general_graphs(1'000'000);
  inputs.push_back({"small, with hubs", [] { return hubs_and_spokes(30'000); }});
  compare("Matching, against LEMON's MaxMatching", inputs, false,
          [](const plain_graph& g, int) { return lemon_matching(g); });
}

void boost_comparison() {
  std::vector<input<compact_graph>> inputs = general_graphs(100'000);
  std::erase_if(inputs, [](const auto& in) {
    return in.make().edge_count() > 200'000;
  });  // its time is quadratic
  compare("Matching, against Boost.Graph", inputs, false,
          [](const plain_graph& g, int) { return boost_matching(g); });
}

void b_matching() {
  compare("b-matching, against LEMON on the edge-splitting reduction", general_graphs(200'000),
          true, lemon_b_matching);
}

void bipartite() {
  compare("Bipartite matching, against btf_maxtrans", bipartite_graphs(1'000'000), false,
          [](const plain_graph& g, int) { return btf_matching(g); });
  compare("Bipartite b-matching, against LEMON's Preflow", bipartite_graphs(1'000'000), true,
          lemon_preflow);
}

void quotas() {
  ratio_table table("Nested quotas on a bipartite graph, weights 1 to 1000",
                    {"seconds", "weighted: seconds"});
  const lodis::laminar_matroid rules(
      [](vertex_id v, edge_id e) { return 1 + (v + e) % 3; },
      [](vertex_id, std::uint32_t set) { return set == 0 ? lodis::none : 0; },
      [](vertex_id, std::uint32_t set) { return set == 0 ? 4 : 2; });
  for (const std::size_t edges : {100'000U, 1'000'000U}) {
    const compact_graph g = power_law_bipartite(edges);
    const std::vector<lodis::weight> weights = weighted(g, 1, 1000).weights;
    const std::vector<timing> runs =
        fastest({[&] { return lodis::solve(g, rules).optimal(); },
                 [&] { return lodis::solve(g, rules, weights).optimal(); }});
    require(runs[0].value + runs[1].value == 2, "not optimal");
    table.add("power-law", fmt::format("{} edges", g.edge_count()),
              {runs[0].seconds, runs[1].seconds});
  }
}

}  // namespace bench
