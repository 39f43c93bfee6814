// The paper's algorithms against brute force, and against their pseudocode.
#include <algorithm>
#include <array>
#include <vector>

#include "support/random_instances.hpp"
#include "support/transcription.hpp"

namespace {

using namespace lodis;
using namespace support;

constexpr std::array<fraction, 4> alphas{1, {3, 2}, 2, 3};

template <hypergraph G>
approx_options random_order(random_bits& random, const G& g) {
  approx_options options{.order = detail::identity(g.vertex_count()), .checked = true};
  random.shuffle(options.order);
  return options;
}

template <hypergraph G>
void check_paper_algorithms(random_bits& random, const G& g, bool bipartite, bool simple) {
  any_rules rules = random_rules(random, g);
  const bool promises = random.below(5) != 0;
  if (!promises) rules = hidden(rules);
  if (promises && random.below(2) == 0)
    rules = adversarial(rules, alphas.at(random.below(4)), random());
  const approx_options options = random.below(2) == 0 ? random_order(random, g) : approx_options{};
  const weight best = optimum(g, rules);
  std::vector<result> all{fixed_order(g, rules, options), greedy(g, rules, options),
                          ordered_approx(g, rules, options), decom_approx(g, rules, options),
                          maximal_set(g, rules)};
  if constexpr (graph<G>) {
    if (bipartite) all.push_back(bipartite_approx(g, rules, options));
  }
  for (const result& found : all) {
    check_sound(g, rules, found, best);
    if (simple && promises) REQUIRE(found.ratio);
    if (found.ratio && found.method != all[4].method)
      REQUIRE(found.upper_bound <= (*found.ratio * found.value).floor());
    const result larger = maximal_set(g, rules, found);
    check_sound(g, rules, larger, best);
    REQUIRE(std::ranges::includes(larger.edges, found.edges));
    REQUIRE(larger.upper_bound <= found.upper_bound);
  }
}

TEST_CASE("on graphs each algorithm is independent, within its ratio, and truly bounded",
          "[approx]") {
  for_seeds(3000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto form = static_cast<shape>(seed % 5);
    check_paper_algorithms(random, random_graph(random, form, 7, 10), form >= shape::bipartite,
                           form != shape::any && form != shape::bipartite);
  });
}

TEST_CASE("on hypergraphs each algorithm is independent, within its ratio, and truly bounded",
          "[approx]") {
  for_seeds(1500, [](std::uint64_t seed) {
    random_bits random(seed);
    check_paper_algorithms(random, random_hypergraph(random, 8, 8), false, false);
  });
}

void check_same(const result& found, const transcription::output& expected) {
  CAPTURE(std::string(found.method));
  REQUIRE(found.edges == edges(expected.chosen.begin(), expected.chosen.end()));
  for (vertex_id v = 0; v < expected.parts.size(); ++v) {
    REQUIRE(found.certificate.part(v) == edges(expected.parts[v].begin(), expected.parts[v].end()));
  }
}

TEST_CASE("on simple graphs each algorithm equals its pseudocode", "[approx]") {
  for_seeds(2000, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g =
        random_graph(random, seed % 2 == 0 ? shape::simple : shape::simple_bipartite, 7, 20);
    const auto or_single = [inner = random_rules(random, g)](vertex_id v, edge_span set) {
      return set.size() < 2 || inner(v, set);
    };
    const any_rules rules = adversarial(erased(or_single), alphas.at(random.below(4)), seed);
    approx_options options = random_order(random, g);
    const transcription paper(g, rules, options.order);
    check_same(fixed_order(g, rules, options), paper.fixed_order());
    check_same(ordered_approx(g, rules, options), paper.ordered_approx(paper.all()));
    check_same(decom_approx(g, rules, options), {paper.decom_approx(), {}});

    // Greedy breaks ties freely, so the pseudocode replays its turns.
    const result greedy_run = greedy(g, rules);
    check_same(greedy_run,
               transcription(g, rules, greedy_run.certificate.charge_order).fixed_order(true));
    if (seed % 2 == 0) return;
    options.sides = bipartition(g);
    check_same(bipartite_approx(g, rules, options), paper.bipartite_approx(options.sides));
  });
}

TEST_CASE("the default sides have the best ratio of all", "[approx]") {
  for_seeds(300, [](std::uint64_t seed) {
    random_bits random(seed);
    const auto g = random_graph(random, shape::simple_bipartite, 7, 14);
    const any_rules rules = random_rules(random, g);
    fraction best = 1000;
    for (std::uint32_t mask = 0; mask < 1U << g.vertex_count(); ++mask) {
      approx_options options;
      for (vertex_id v = 0; v < g.vertex_count(); ++v)
        options.sides.push_back(static_cast<side>(mask >> v & 1U));
      const auto is_split = [&](edge_id e) {
        return options.sides[g.vertices(e)[0]] != options.sides[g.vertices(e)[1]];
      };
      if (std::ranges::all_of(detail::identity(g.edge_count()), is_split))
        best = std::min(best, bipartite_approx(g, rules, options).ratio.value_or(best));
    }
    REQUIRE(bipartite_approx(g, rules).ratio == best);
  });
}

}  // namespace
