// The checker rejects what is wrong, and never confirms a false bound.
#include <functional>
#include <string>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

TEST_CASE("each kind of corruption is rejected, with its place", "[certificate]") {
  const auto g = from_edges(5, {{0, 1}, {1, 2}, {2, 0}, {3, 4}});
  const capacity one(1);
  const result halves{.edges = {0, 3},
                      .value = 2,
                      .upper_bound = 2,
                      .certificate = {.owner = {none, none, none, 3},
                                      .priced_sets = {{0, 1, 2}, {1, 1, 2}, {2, 1, 2}},
                                      .members = {0, 2, 0, 1, 1, 2},
                                      .denominator = 2}};
  REQUIRE(verify(g, one, halves).optimal());
  const auto rejects = [&](const std::function<void(result&, certificate&)>& corrupt,
                           std::string_view reason) {
    result claimed = halves;
    corrupt(claimed, claimed.certificate);
    const report checked = verify(g, one, claimed);
    CAPTURE(checked.error, std::string(reason));
    CHECK(checked.error.find(reason) != std::string::npos);
  };
  rejects([](result& r, certificate&) { r.edges = {0, 1}; }, "vertex 1 rejects");
  rejects([](result& r, certificate&) { r.edges = {0, 0}; }, "edge 0 is chosen twice");
  rejects([](result& r, certificate&) { r.edges = {0, 9}; }, "edge 9 is chosen");
  rejects([](result& r, certificate&) { r.edges = {3, 0}; }, "do not ascend");
  rejects([](result& r, certificate&) { r.value = 3; }, "the value is 2, not 3");
  rejects([](result& r, certificate&) { r.upper_bound = 1; }, "proves 2, not 1");
  rejects([](result&, certificate& c) { c.owner.pop_back(); }, "places 3 of 4");
  rejects([](result&, certificate& c) { c.owner[3] = 0; }, "edge 3 is in the part of vertex 0");
  rejects([](result&, certificate& c) { c.layer = {0}; }, "layers to 1 of 4");
  rejects([](result&, certificate& c) { c.layer = {0, 0, 0, 4}; }, "edge 3 is in layer 4");
  rejects([](result&, certificate& c) { c.group.resize(5); }, "more than one way");
  rejects([](result&, certificate& c) { c = {.owner = c.owner, .group = {0, 0}}; },
          "groups 2 of 5");
  rejects([](result&, certificate& c) { c = {.owner = c.owner, .group = {0, 0, 0, 0, 7}}; },
          "vertex 4 is in group 7");
  rejects([](result&, certificate& c) { c = {.owner = c.owner, .charge_order = {0, 1, 2, 3, 3}}; },
          "vertex 3 twice");
  rejects([](result&, certificate& c) { c.denominator = 0; }, "denominator is 0");
  rejects([](result&, certificate& c) { c.priced_sets[0].price = -1; }, "negative price");
  rejects(
      [](result&, certificate& c) {
        c.priced_sets[0].price = 0;
        c.priced_sets[1].price = 4;
      },
      "proves 4");
  rejects([](result&, certificate& c) { c.priced_sets[0].price = detail::max_weight; },
          "overflows");
  rejects([](result&, certificate& c) { c.priced_sets[2].size = 3; }, "lacks its edges");
  rejects([](result&, certificate& c) { c.priced_sets[2].vertex = 5; }, "vertex 5");
  rejects([](result&, certificate& c) { c.members[1] = 0; }, "holds edge 0 twice");
  rejects([](result&, certificate& c) { c.members[1] = 1; }, "vertex 0 holds edge 1");
  rejects([](result&, certificate& c) { c.members.push_back(0); }, "belong to no priced set");
}

TEST_CASE("prices alone must cover the edges of the parts too", "[certificate]") {
  const auto g = from_edges(4, {{0, 1}, {2, 3}});
  result claimed{.upper_bound = 2,
                 .certificate = {.owner = {0, 2},
                                 .charge_order = {0, 1, 2, 3},
                                 .priced_sets = {{0, 1, 1}},
                                 .members = {0},
                                 .prices_alone = true}};
  CHECK(verify(g, capacity(1), claimed).upper_bound == 2);
  claimed.certificate.prices_alone = false;
  CHECK(verify(g, capacity(1), claimed).error.ends_with("more than one way"));
}

TEST_CASE("a chosen edge of negative weight, and a value above the bound, are rejected",
          "[certificate]") {
  const auto g = from_edges(3, {{0, 1}, {0, 2}});
  const result both{
      .edges = {0, 1}, .value = 2, .upper_bound = 2, .certificate = {.owner = {0, 0}}};
  CHECK(verify(g, capacity(2), std::vector<weight>{2, -1}, both)
            .error.ends_with("negative weight -1"));
  const auto first_only = [](vertex_id, edge_span offered, edges& answer) {
    answer = {offered.front()};
  };
  CHECK(verify(g, erased(with_oracle(erased(capacity(2)), first_only, 1)), both)
            .error.ends_with("heaviest set is false"));
}

TEST_CASE("reports and exceptions give the ids that they name", "[certificate]") {
  using enum mention::kind;
  const auto g = from_edges(13, {{0, 12}, {12, 2}});
  const report checked = verify(g, capacity(1), result{.edges = {0, 1}});
  CHECK(checked.error == "vertex 12 rejects its 2 chosen edges, among them edge 1");
  CHECK(checked.mentions == std::vector<mention>{{vertex, 12, 9}, {edge, 1, checked.error.size()}});

  std::vector<mention> named;
  try {
    std::ignore = solve(g, capacity(1), {.start = {1, 1}});
  } catch (const invalid_input& fault) {
    named.assign(fault.mentions().begin(), fault.mentions().end());
  }
  CHECK(named == std::vector<mention>{
                     {edge, 1, std::string_view("in the starting solution, edge 1").size()}});
}

TEST_CASE("a bound is rounded down to a multiple of the weights' divisor", "[certificate]") {
  const result one{{0}, 2, 2, {}, {.owner = {none, none, none}, .vertex_prices = {1, 1, 1}}};
  CHECK(verify(from_edges(3, {{0, 1}, {1, 2}, {2, 0}}), capacity(1), std::vector<weight>(3, 2), one)
            .optimal());
}

TEST_CASE("odd groups prove nothing about weights", "[certificate]") {
  const auto g = from_edges(3, {{0, 1}, {1, 2}, {2, 0}});
  CHECK(verify(g, capacity(1), std::vector<int>{1, 5, 1}, solve(g, capacity(1)))
            .error.starts_with("odd groups"));
}

TEST_CASE("the report says when it trusts a declaration", "[certificate]") {
  const auto g = from_edges(2, {{0, 1}});
  const auto bare = [](vertex_id, edge_span) { return true; };
  const result found = solve(g, capacity(1));
  CHECK(!verify(g, capacity(1), found).trusts_declarations);
  CHECK(!verify(g, bare, found).trusts_declarations);
  CHECK(verify(g, erased(as_matroid(bare)), found).trusts_declarations);
}

template <hypergraph G>
certificate random_certificate(random_bits& random, const G& g, bool weighted) {
  certificate proof;
  const std::uint32_t way = random.below(weighted ? 2 : 3);
  const bool layered = random.below(3) == 0;
  for (edge_id e = 0; e < g.edge_count(); ++e) {
    proof.owner.push_back(random.below(3) == 0 ? g.vertices(e)[random.below(g.vertices(e).size())]
                                               : none);
    if (layered) proof.layer.push_back(random.below(g.edge_count()) / 4);
  }
  if (way == 0) proof.charge_order = detail::identity(g.vertex_count());
  random.shuffle(proof.charge_order);
  proof.denominator = 1 + random.below(3);
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    if (way == 2)
      proof.group.push_back(random.below(5) == 0 ? none : random.below(g.vertex_count()) / 3);
    const edges set = subset(g.edges(v), random.below(1024) | random.below(1024));
    if (way != 1 || set.empty()) continue;
    proof.priced_sets.push_back({v, random.below(3), static_cast<std::uint32_t>(set.size())});
    proof.members.insert(proof.members.end(), set.begin(), set.end());
  }
  return proof;
}

template <hypergraph G>
void check_random_certificates(random_bits& random, const G& g) {
  const any_rules rules =
      random.below(4) == 0 ? hidden(random_rules(random, g)) : random_rules(random, g);
  const std::vector<weight> weights = random.below(2) == 0 ? random_weights(random, g.edge_count())
                                                           : std::vector<weight>(g.edge_count(), 1);
  const weight best = optimum(g, rules, weights);
  result claimed = maximal_set(g, rules);
  std::erase_if(claimed.edges, [&](edge_id e) { return weights[e] < 0 || random.below(3) == 0; });
  claimed.value = 0;
  for (const edge_id e : claimed.edges) claimed.value += weights[e];
  claimed.upper_bound = detail::max_weight;
  for (int i = 0; i < 10; ++i) {
    const bool weighted = std::ranges::count(weights, 1) != std::ssize(weights);
    claimed.certificate = random_certificate(random, g, weighted);
    const report checked = verify(g, rules, weights, claimed);
    CAPTURE(checked.error);
    REQUIRE(checked);
    REQUIRE(checked.upper_bound >= best);
  }
}

TEST_CASE("any well-formed certificate gives a true bound", "[certificate]") {
  for_seeds(1000, [](std::uint64_t seed) {
    random_bits random(seed);
    check_random_certificates(random, random_graph(random, shape::any));
    check_random_certificates(random, random_hypergraph(random));
  });
}

}  // namespace
