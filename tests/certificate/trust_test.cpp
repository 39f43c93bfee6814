// What the checker does about rules that break their law, and about proofs that cost too much.
#include "support/priorities.hpp"

namespace trust_test {

using namespace lodis;
using namespace support;

compact_graph star(vertex_id leaves) {
  return from_edges(leaves + 1, detail::mapped(detail::identity(leaves),
                                               [](vertex_id v) { return std::pair(0U, v + 1); }));
}

TEST_CASE("a rule that is not closed under subsets is caught by default", "[certificate]") {
  const std::array<std::function<bool(edge_span)>, 3> needs{
      [](edge_span set) { return set.size() != 1 && set.size() <= 3; },
      [](edge_span set) { return set.size() % 2 == 0; },
      [](edge_span set) { return std::ranges::count(set, 0U) <= std::ranges::count(set, 1U); }};
  for (const auto& need : needs) {
    for (const vertex_id leaves : {4U, 30U}) {
      const compact_graph g = star(leaves);
      const any_rules lambda =
          erased([&](vertex_id v, edge_span set) { return v != 0 || need(set); });
      const original_rules rules(lambda);
      const result nothing{.certificate = {.owner = std::vector<vertex_id>(leaves, 0)}};
      check_throws<invalid_oracle>([&] { std::ignore = solve(g, rules); },
                                   "the rule of vertex 0 accepts {edge ");
      check_throws<invalid_oracle>([&] { std::ignore = solve(g, rules, goal{}); },
                                   "but rejects its subset {edge ");
      check_throws<invalid_oracle>([&] { std::ignore = verify(g, rules, nothing); },
                                   "belongs in a `lodis::goal`");
    }
  }
}

TEST_CASE("the trial takes edges out of a large answer", "[certificate]") {
  const compact_graph g = star(900);
  const any_rules lambda = erased([](vertex_id, edge_span set) { return set.size() != 899; });
  const result all{
      detail::identity(900), 900, 900, {}, {.owner = std::vector<vertex_id>(900, none)}};
  check_throws<invalid_oracle>([&] { std::ignore = verify(g, original_rules(lambda), all); },
                               "and 891 more}");
}

TEST_CASE("`checked` finds a rarer breach of the law", "[certificate]") {
  const compact_graph g = star(16);
  const any_rules lambda = erased([](vertex_id, edge_span set) {
    return set.size() != 8 || std::ranges::any_of(set, [](edge_id e) { return e % 2 == 0; });
  });
  const result all{detail::identity(16), 16, 16, {}, {.owner = std::vector<vertex_id>(16, none)}};
  CHECK(verify(g, original_rules(lambda), all));
  check_throws<invalid_oracle>(
      [&] { std::ignore = verify(g, original_rules(lambda), all, {.checked = true}); },
      "rejects its subset");
}

TEST_CASE("what a rule throws reaches the caller of verify", "[certificate]") {
  const compact_graph g = star(3);
  const any_rules failing = erased([](vertex_id, edge_span set) {
    if (set.size() > 1) throw std::overflow_error("the user's own");
    return true;
  });
  const result two{{0, 1}, 2, 3, {}, {.owner = {none, none, none}}};
  check_throws<std::overflow_error>([&] { std::ignore = verify(g, original_rules(failing), two); },
                                    "the user's own");
}

TEST_CASE("the report names each declaration that the bound rests on", "[certificate]") {
  const compact_graph g = star(3);
  const auto at_most_two = [](vertex_id, edge_span set) { return set.size() <= 2; };
  const result two{{0, 1}, 2, 2, {}, {.owner = {0, 0, 0}}};
  const report declared = verify(g, original_rules(erased(as_matroid(at_most_two))), two);
  CHECK((declared.trusted == std::vector<declaration>{{0, "alpha or k"}}));
  for (const any_rules& rules : {erased(at_most_two), erased(capacity(2))}) {
    const report checked = verify(g, original_rules(rules), two);
    CHECK((checked.optimal() && checked.trusted.empty()));
  }
}

TEST_CASE("a repetitive certificate costs few questions, or is refused", "[certificate]") {
  constexpr edge_id m = 30'000;
  const compact_graph g = star(m);
  std::size_t asked = 0;
  const any_rules one = erased([&](vertex_id, edge_span set) { return ++asked, set.size() <= 1; });
  result claimed{{0}, 1, 1, {}, {.owner = std::vector<vertex_id>(m, none)}};
  certificate& proof = claimed.certificate;
  proof.inequalities = {{.why = inequality::reason::clique, .size = m, .limit = 1, .price = 1}};
  for (edge_id e = 0; e < m; ++e) proof.terms.push_back({e});
  const report refused = verify(g, original_rules(one), claimed);
  CHECK(refused.needs_more_effort);
  CHECK(asked < std::size_t{10} * m);

  // Work that grew with the terms times the repeats would pass even this limit.
  const verify_options little{.effort = 0.02};
  const any_rules stated = erased(capacity(1));
  CHECK(verify(g, original_rules(stated), claimed, little).optimal());
  proof.inequalities.push_back(
      {.why = inequality::reason::rounding, .limit = m, .premise_count = m});
  proof.premises.assign(m, {0});
  CHECK(verify(g, original_rules(stated), claimed, little).optimal());
  proof.inequalities.back().premise_count = 1;
  proof.inequalities.resize(m + 1, proof.inequalities.back());
  CHECK(verify(g, original_rules(stated), claimed, little).needs_more_effort);
}

TEST_CASE("the checker's own knapsack bound is the optimum", "[certificate]") {
  for_seeds(500, [](std::uint64_t seed) {
    random_bits random(seed);
    const weight budget = random.below(120);
    std::vector<weight> best(static_cast<std::size_t>(budget) + 1);
    detail::knapsack_bound packing;
    for (std::uint32_t count = random.below(30); count > 0; --count) {
      const std::uint32_t size = random.below(30);
      const weight value = 1 + random.below(10) + (seed % 2 == 0 ? size : 0);
      packing.add(value, size);
      for (std::size_t room = best.size(); room-- > size;)
        best[room] = std::max(best[room], best[room - size] + value);
    }
    detail::audit accounts;
    const weight bound = std::move(packing).run(budget, 0, accounts);
    REQUIRE(bound == best.back());
  });
}

}  // namespace trust_test
