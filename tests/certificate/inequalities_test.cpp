// An inequality is accepted just if its reason holds.
#include <algorithm>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

using term_list = std::vector<inequality::term>;

template <hypergraph G>
std::string fault_of(const G& g, const any_rules& rules, inequality row, const term_list& terms) {
  row.size = static_cast<std::uint32_t>(terms.size());
  const result claimed{
      .upper_bound = detail::max_weight,
      .certificate = {.owner = edges(g.edge_count(), none), .inequalities = {row}, .terms = terms}};
  return verify(g, original_rules(rules), claimed).error;
}

TEST_CASE("a wrong coefficient, share or clique is rejected", "[certificate]") {
  // Vertex 0 has the edges 0, 1 and 2, of sizes 3, 4 and 5 under a budget of 8.
  const auto g = from_edges(4, {{0, 1}, {0, 2}, {0, 3}, {2, 3}});
  const any_rules rules = erased(
      mixed([](vertex_id v) { return v > 0; },
            knapsack([](vertex_id, edge_id e) { return 3 + e; }, [](vertex_id) { return 8; }),
            capacity(1)));
  const auto local = [&](weight limit, const term_list& terms, vertex_id v = 0) {
    return fault_of(g, rules, {.vertex = v, .limit = limit, .price = 1}, terms);
  };
  const auto clique = [&](const term_list& terms) {
    return fault_of(g, rules, {.why = inequality::reason::clique, .limit = 1, .price = 1}, terms);
  };
  constexpr std::string_view unfounded = "inequality 0 does not follow from the rule of vertex 0";
  CHECK(local(8, {{0, 3}, {1, 4}, {2, 5}}).empty());
  CHECK(local(8, {{0, 3}, {1, 4}, {2, 6}}) == unfounded);
  CHECK(local(7, {{0, 3}, {1, 4}, {2, 5}}) == unfounded);
  CHECK(local(30, {{0, 10}, {1, 20}, {2, 19}}).empty());
  CHECK(local(30, {{0, 10}, {1, 20}, {2, 21}}) == unfounded);
  CHECK(local(1, {{1, 1}, {2, 1}}).empty());
  CHECK(local(1, {{0, detail::max_weight}, {1, detail::max_weight}}) == unfounded);

  CHECK(clique({{1, 1}, {2, 1}, {3, 1}}).empty());
  CHECK(clique({{0, 1}, {1, 1}}).ends_with("edge 0 and edge 1 fit together"));
  CHECK(clique({{0, 1}, {3, 1}}).ends_with("edge 0 and edge 3 fit together"));
  CHECK(clique({{1, 2}, {2, 1}}).ends_with("a coefficient above its limit"));

  CHECK(local(1, {{3, 1}}).ends_with("edge 3, which vertex 0 does not have"));
  CHECK(local(9, {{0, 1}, {0, 1}}).ends_with("twice, or there is no such edge"));
  CHECK(local(9, {{4, 1}}).ends_with("twice, or there is no such edge"));
  CHECK(local(9, {{0, -1}}).ends_with("the coefficient -1"));
  CHECK(local(-1, {}).ends_with("the limit -1"));
  CHECK(local(9, {{0, 1}}, 4).ends_with("out of range"));
  CHECK(fault_of(g, rules, {.vertex = 0, .limit = 1, .price = -1}, {})
            .ends_with("negative price -1"));
  CHECK(fault_of(g, rules, {.vertex = 0, .limit = 9, .price = detail::max_weight}, {})
            .ends_with("overflows 64 bits"));
}

TEST_CASE("a core needs premises of one edge each, and must refute every choice", "[certificate]") {
  // Claims x0 + x1 + x2 <= 1, from x0 + x1 <= limit and x2 <= 1, where these pairs conflict.
  const auto follows = [](const std::vector<pairwise_conflicts::conflict>& conflicts,
                          weight limit) {
    const result claimed{.upper_bound = 3,
                         .certificate = {.owner = edges(3, none),
                                         .inequalities = {{.vertex = 0, .size = 2, .limit = limit},
                                                          {.vertex = 0, .size = 1, .limit = 1},
                                                          {.why = inequality::reason::core,
                                                           .size = 3,
                                                           .limit = 1,
                                                           .premise_count = 4}},
                                         .terms = {{0}, {1}, {2}, {0}, {1}, {2}},
                                         .premises = {{0}, {1}, {0}, {1}}}};
    const auto h = from_hyperedges(1, std::vector(3, std::array{0}));
    return verify(h, original_rules(erased(pairwise_conflicts(conflicts))), claimed).error.empty();
  };
  CHECK(follows({{0, 0, 1}, {0, 0, 2}, {0, 1, 2}}, 1));
  CHECK(!follows({{0, 0, 1}, {0, 0, 2}}, 1));
  CHECK(!follows({{0, 0, 2}, {0, 1, 2}}, 2));
}

TEST_CASE("terms and inequalities must match up", "[certificate]") {
  const auto g = from_edges(2, {{0, 1}});
  result claimed{.upper_bound = 1, .certificate = {.owner = {none}, .terms = {{0, 1}}}};
  CHECK(verify(g, capacity(1), claimed).error == "1 terms belong to no inequality");
  claimed.certificate.inequalities = {{.vertex = 0, .size = 2, .limit = 1}};
  CHECK(verify(g, capacity(1), claimed).error == "inequality 0 lacks its terms");
  claimed.certificate.charge_order = {0, 1};
  CHECK(verify(g, capacity(1), claimed).error.ends_with("more than one way"));
}

TEST_CASE("a random inequality is accepted only if every solution keeps to it", "[certificate]") {
  int accepted = 0;
  for_seeds(3000, [&](std::uint64_t seed) {
    random_bits random(seed);
    const auto h = random_hypergraph(random, 4, 8);
    const any_rules rules = seed % 3 == 0 ? both(random_rules(random, h), random_table(random))
                                          : random_rules(random, h);
    const bool is_clique = seed % 4 == 0;
    term_list terms;
    std::vector<weight> coefficients(h.edge_count());
    for (const edge_id e :
         subset(is_clique ? edge_span(detail::identity(h.edge_count())) : h.edges(0),
                random.below(256)))
      terms.push_back({e, coefficients[e] = is_clique ? 1 : 1 + random.below(5)});
    const weight most = optimum(h, rules, coefficients);
    const inequality row{.why = is_clique ? inequality::reason::clique : inequality::reason::local,
                         .vertex = 0,
                         .limit = is_clique ? 1 : std::max<weight>(most + random.below(4) - 2, 0)};
    if (!fault_of(h, rules, row, terms).empty()) return;
    REQUIRE(most <= row.limit);
    accepted += terms.size() > 1 ? 1 : 0;
  });
  CHECK(accepted > 200);
}

}  // namespace
