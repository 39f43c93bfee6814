// One vertex of great degree, for each kind of rule. Its leaves form a ring, and take one edge
// each.
#include <array>
#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/lodis.hpp>

#include "inputs.hpp"
#include "measure.hpp"

namespace bench {
namespace {

using lodis::detail::erased_rules;
using hub_visitor = std::function<void(std::string_view, const erased_rules&)>;

compact_graph wheel(vertex_id spokes) {
  std::vector<std::array<vertex_id, 2>> ends;
  for (vertex_id v = 1; v <= spokes; ++v) ends.push_back({0, v});
  for (vertex_id v = 1; v <= spokes; ++v) ends.push_back({v, v % spokes + 1});
  return {spokes + 1, std::move(ends)};
}

/// A fixed random number below `count` for each edge.
auto drawn(std::uint64_t seed, std::uint32_t count) {
  return [=](vertex_id, edge_id e) {
    return lodis::detail::random_bits(seed << 32U | e).below(count);
  };
}

/// Most of the rules accept about a quarter of the spokes.
void for_each_hub(vertex_id degree, const hub_visitor& visit) {
  const auto at_hub = [&](std::string_view name, const auto& rule) {
    visit(name,
          erased_rules(lodis::mixed([](vertex_id v) { return v > 0; }, rule, lodis::capacity(1))));
  };
  const auto link = [a = drawn(1, degree / 4), b = drawn(2, degree / 4)](vertex_id v, edge_id e) {
    return std::array{a(v, e), b(v, e)};
  };
  const auto interval = [start = drawn(1, degree), length = drawn(2, 8)](vertex_id v, edge_id e) {
    return std::pair(start(v, e), start(v, e) + 1 + length(v, e));
  };
  const auto vector = [digit = drawn(1, 3)](vertex_id v, edge_id e) {
    std::array<std::uint32_t, 20> digits{};
    for (edge_id i = 0; i < digits.size(); ++i) digits.at(i) = digit(v, 20 * e + i);
    return digits;
  };
  const lodis::knapsack budget(drawn(1, 50), [=](vertex_id) { return 4 * degree; });
  const auto count = [=](vertex_id, lodis::edge_span set) { return set.size() <= degree / 4; };
  std::vector<lodis::pairwise_conflicts::conflict> conflicts;
  std::vector<lodis::listed_family::member> family(5);
  for (edge_id e = 0; e < degree; ++e) {
    if (const edge_id f = drawn(3, degree)(0, e); f != e) conflicts.push_back({0, e, f});
    family[drawn(4, 5)(0, e)].edges.push_back(e);
  }
  at_hub("capacity", lodis::capacity(degree / 4));
  at_hub("partition", lodis::partition_matroid(drawn(1, degree / 8), [](auto...) { return 2; }));
  at_hub("laminar",
         lodis::laminar_matroid(
             drawn(1, 64),
             [](vertex_id, std::uint32_t set) { return set == 0 ? lodis::none : set / 2; },
             [=](vertex_id, std::uint32_t set) { return degree / (4 + set); }));
  at_hub("graphic", lodis::graphic_matroid(link));
  at_hub("linear", lodis::linear_matroid(3, vector));
  at_hub("polarity", lodis::one_polarity(drawn(1, 2)));
  at_hub("intervals", lodis::disjoint_intervals(interval));
  at_hub("labels", lodis::disjoint_labels(link));
  at_hub("conflicts", lodis::pairwise_conflicts(conflicts));
  at_hub("knapsack", budget);
  at_hub("family", lodis::listed_family(family));
  at_hub("all_of", lodis::all_of(budget, lodis::capacity(degree / 5)));
  at_hub("as_matroid", lodis::as_matroid(count));
  at_hub("lambda", count);
}

}  // namespace

void hubs() {
  for (const std::uint32_t heaviest : {1U, 100U}) {
    ratio_table table(
        fmt::format("A hub of degree 20,000, weights up to {}, default options", heaviest),
        {"seconds", "bound over value", "time over that at degree 2,000"});
    std::vector<double> small_seconds;
    for (const vertex_id degree : {2'000U, 20'000U}) {
      const compact_graph g = wheel(degree);
      std::vector<lodis::weight> weights(g.edge_count());
      for (edge_id e = 0; e < weights.size(); ++e) weights[e] = 1 + drawn(5, heaviest)(0, e);
      std::size_t kind = 0;
      for_each_hub(degree, [&](std::string_view name, const erased_rules& rules) {
        lodis::result found;
        const double seconds = fastest({[&] {
                                         found = lodis::solve(g, rules, weights, {.threads = 1});
                                         return found.value;
                                       }},
                                       1)[0]
                                   .seconds;
        if (degree == 2'000) return small_seconds.push_back(seconds);
        table.add(
            name, "",
            {seconds, static_cast<double>(found.upper_bound) / static_cast<double>(found.value),
             seconds / small_seconds[kind++]});
      });
    }
  }
}

}  // namespace bench
