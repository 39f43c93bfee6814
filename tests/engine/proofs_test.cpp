// Branch and cut proves small problems optimal, and the checker rejects every altered proof that
// lies.
#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_instances.hpp"

namespace {
using namespace lodis;
using namespace support;
using step_kind = proof_tree::kind;

/// Depth first, with the weight that still fits as the only bound. It shares nothing with `solve`.
weight exact_search(const compact_hypergraph& h, const any_rules& rules,
                    const std::vector<weight>& weights) {
  std::vector<edges> held(h.vertex_count());
  const auto fits = [&](edge_id e) {
    return std::ranges::all_of(h.vertices(e), [&](vertex_id v) {
      edges set = held[v];
      set.push_back(e);
      return rules(v, set);
    });
  };
  weight best = 0;
  const std::function<void(edges, weight)> extend = [&](edges open, weight value) {
    best = std::max(best, value);
    std::erase_if(open, [&](edge_id e) { return weights[e] <= 0 || !fits(e); });
    weight rest = 0;
    for (const edge_id e : open) rest += weights[e];
    while (value + rest > best) {
      const edge_id e = open.back();
      open.pop_back();
      rest -= weights[e];
      for (const vertex_id v : h.vertices(e)) held[v].push_back(e);
      extend(open, value + weights[e]);
      for (const vertex_id v : h.vertices(e)) held[v].pop_back();
    }
  };
  edges all = detail::identity(weights.size());
  std::ranges::sort(all, {}, [&](edge_id e) { return std::pair(weights[e], e); });
  extend(all, 0);
  return best;
}

struct small_problem {
  compact_hypergraph h;
  any_rules rules;
  std::vector<weight> weights;

  small_problem(std::uint64_t seed, edge_id m) : weights(m) {
    random_bits random(seed);
    const vertex_id n = 4 + random.below(m / 4);
    std::vector<std::array<vertex_id, 3>> triples(m);
    for (auto& triple : triples) triple = {random.below(n), random.below(n), random.below(n)};
    h = from_hyperedges(n, triples);
    rules = random_rule(random, static_cast<kind>(1 + seed % (all_kinds - 1)), n, m);
    if (seed % 5 == 1) rules = both(rules, random_rule(random, kind::knapsack, n, m));
    if (seed % 13 == 2) rules = random_table(random);
    if (seed % 3 == 0) rules = hidden(rules);
    const std::uint32_t spread = std::array{1U, 5U, 1000U}.at(random.below(3));
    for (weight& w : weights) w = 3 * weight{spread + random.below(spread)};
  }
};

TEST_CASE("with default options, any rule on up to 40 edges is proved optimal", "[long]") {
  std::size_t with_branches = 0;
  for_seeds(330, [&](std::uint64_t seed) {
    const small_problem given(seed, seed % 2 == 0 ? 40 : 25);
    const original_rules rules(given.rules);
    const result found = solve(given.h, rules, given.weights);
    check_sound(given.h, rules, found, exact_search(given.h, given.rules, given.weights),
                given.weights);
    REQUIRE(found.optimal());
    with_branches += std::ranges::count(found.certificate.tree.steps, step_kind::branch,
                                        &proof_tree::step::what) > 0
                         ? 1U
                         : 0U;
  });
  CHECK(with_branches > 20);
}

TEST_CASE("jobs under disjoint budgets are proved by the budgets' heaviest sets", "[proofs]") {
  std::size_t with_branches = 0;
  for_seeds(60, [&](std::uint64_t seed) {
    const vertex_id agents = 3;
    const vertex_id jobs = seed % 4 == 0 ? 60 : 9;
    std::vector<std::array<vertex_id, 2>> ends;
    std::vector<weight> weights;
    const auto size = [seed](vertex_id, edge_id e) { return 5 + dice{seed, 40}(0, e); };
    for (edge_id e = 0; e < agents * jobs; ++e) {
      ends.push_back({e % agents, agents + e / agents});
      weights.push_back(size(0, e) + dice{seed, 8}(1, e));
    }
    const auto h = from_hyperedges(agents + jobs, ends);
    std::vector<any_rules> each(agents,
                                erased(knapsack(size, [&](vertex_id v) { return 5 * jobs + v; })));
    each.resize(agents + jobs, erased(capacity(1)));
    const any_rules all = by_vertex(each);
    const result found = solve(h, original_rules(all), weights);
    check_sound(h, original_rules(all), found,
                jobs < 10 ? exact_search(h, all, weights) : found.value, weights);
    REQUIRE(found.optimal());
    with_branches += found.certificate.tree.steps.size() > 4 ? 1U : 0U;
  });
  CHECK(with_branches > 3);
}

TEST_CASE("any goal on up to 40 edges is proved optimal too", "[proofs]") {
  for_seeds(66, [&](std::uint64_t seed) {
    const small_problem given(seed, seed % 2 == 0 ? 40 : 25);
    const original_rules rules(given.rules);
    goal aim{.weights = given.weights, .minimize = seed % 4 < 2, .most_edges = seed % 7 < 3};
    for (vertex_id v = 0; v < given.h.vertex_count(); ++v) aim.least.push_back(dice{seed, 3}(v, 0));
    REQUIRE(verify(given.h, rules, aim, solve(given.h, rules, aim)).optimal());
  });
}

/// Five edges of one vertex, each in conflict with the next around a ring. Two fit.
struct pentagon {
  compact_hypergraph h = from_hyperedges(1, {{0}, {0}, {0}, {0}, {0}});
  pairwise_conflicts rule{{{0, 0, 1}, {0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 0}}};
  result claim{.edges = {0, 2},
               .value = 2,
               .upper_bound = 2,
               .certificate = {.owner = edges(5, none), .denominator = 2}};

  pentagon() {
    for (edge_id e = 0; e < 5; ++e) {
      claim.certificate.inequalities.push_back(
          {.why = inequality::reason::clique, .size = 2, .limit = 1});
      claim.certificate.terms.insert(claim.certificate.terms.end(), {{e}, {(e + 1) % 5}});
    }
  }

  pentagon& step(step_kind what, const edges& named = {}, const std::vector<multiple>& prices = {},
                 weight target = 0) {
    proof_tree& tree = claim.certificate.tree;
    tree.steps.push_back({what, static_cast<std::uint32_t>(named.size()),
                          static_cast<std::uint32_t>(prices.size()), target});
    tree.edges.insert(tree.edges.end(), named.begin(), named.end());
    tree.prices.insert(tree.prices.end(), prices.begin(), prices.end());
    return *this;
  }

  /// All five edges, as inequality 5.
  pentagon& derive(inequality::reason why, weight limit, const std::vector<multiple>& premises,
                   weight divisor = 1) {
    certificate& proof = claim.certificate;
    proof.inequalities.push_back(
        {why, none, 5, limit, 0, static_cast<std::uint32_t>(premises.size()), divisor});
    for (edge_id e = 0; e < 5; ++e) proof.terms.push_back({e});
    proof.premises = premises;
    return step(step_kind::prices, {}, {{5, 2}});
  }

  pentagon& first_branch() {
    return step(step_kind::branch, {0})
        .step(step_kind::drop, {1, 4})
        .step(step_kind::cover, {2, 3}, {{2, 2}});
  }

  void holds() const { CHECK(verify(h, rule, claim).error.empty()); }
  void fails(const std::string& reason) const {
    const std::string error = verify(h, rule, claim).error;
    CAPTURE(reason, error);
    CHECK(error.find(reason) != std::string::npos);
  }
};

TEST_CASE("each kind of step is checked", "[proofs]") {
  using enum proof_tree::kind;
  pentagon().first_branch().step(prices, {}, {{1, 2}, {3, 2}}).holds();
  pentagon().first_branch().fails("before each branch and region has its leaf");
  pentagon().first_branch().step(prices, {}, {{1, 2}}).fails("proves 3");
  pentagon()
      .first_branch()
      .step(prices, {}, {{1, 2}, {3, 2}})
      .step(prices)
      .fails("after the last leaf");
  pentagon().first_branch().step(prices, {}, {{1, -2}}).fails("negative price");
  pentagon().first_branch().step(prices, {}, {{5, 2}}).fails("out of range");
  pentagon()
      .first_branch()
      .step(prices, {}, {{1, detail::max_weight}, {3, 2}})
      .fails("proves 4611686018427387904");
  pentagon()
      .first_branch()
      .step(cover, {1, 3, 2, 4}, {{2, 2}, {2, 2}})
      .fails("edge 1 and edge 3 fit together");
  pentagon().first_branch().step(cover, {1, 1}, {{2, 2}}).fails("no clique");
  pentagon().first_branch().step(cover, {0, 1}, {{2, 2}}).fails("edge 0, which is not open");
  pentagon().first_branch().step(cover, {1}, {{2, 2}}).fails("lacks the edges");
  pentagon().first_branch().step(drop, {1}).step(prices).fails("drops edge 1, which fits");
  pentagon().step(branch, {0}).step(drop, {2}).fails("drops edge 2, which fits");
  pentagon().step(branch, {0, 1}).fails("branches on 2 edges");
  pentagon().step(branch, {7}).fails("not open");

  // Regions that share a constraint each pay for it in full.
  pentagon()
      .step(split, {0, 1})
      .step(prices, {}, {{0, 2}})
      .step(prices, {}, {{2, 1}, {3, 1}, {4, 1}, {1, 1}})
      .fails("proves 3");
  pentagon().step(split, {0, 1}).step(branch, {2}).fails("edge 2, which is not open");
  pentagon().step(split, {0, 0}).fails("not open");

  // At these prices the bound is 3, and edge 4 is unpaid: without it, 2.
  const std::vector<multiple> two_pairs{{0, 2}, {2, 2}};
  pentagon().step(fix, {4}, two_pairs, 2).step(drop, {0, 3}).step(prices, {}, {{1, 2}}).holds();
  pentagon().step(fix, {4}, two_pairs, 1).fails("reduced cost is too small");
  pentagon().step(fix, {0}, two_pairs, 2).fails("reduced cost is too small");
  pentagon()
      .step(fix, {4}, two_pairs, 3)
      .step(drop, {0, 3})
      .step(prices, {}, {{1, 2}})
      .fails("proves 3");
}

TEST_CASE("roundings and cores are checked", "[proofs]") {
  using enum inequality::reason;
  const std::vector<multiple> all{{0}, {1}, {2}, {3}, {4}};
  pentagon().derive(rounding, 2, all, 2).holds();
  pentagon().derive(rounding, 1, all, 2).fails("does not follow from its premises");
  pentagon().derive(rounding, 2, all, 3).fails("does not follow");
  pentagon().derive(rounding, 2, all, 0).fails("does not follow");
  pentagon().derive(rounding, 2, {{0}, {1}, {2}, {3}}, 2).fails("does not follow");
  pentagon().derive(rounding, 2, {{5}}, 1).fails("later or a negative premise");
  pentagon().derive(rounding, 2, {{0, -1}}, 1).fails("later or a negative premise");
  pentagon().derive(rounding, 2, {{0, detail::max_weight}, {1}}, 2).fails("does not follow");
  pentagon().derive(core, 2, {{0}, {2}, {4}}).fails("does not follow");

  const formula f(3, {{1, 2}, {-1, 3}, {-1, -3}, {-2, 3}, {-2, -3}});
  // As a file of version 2 has it: each clause allows one edge, and trying x1 and then x2 refutes
  // them all.
  result found{.edges = {0, 3, 6, 8},
               .value = 4,
               .upper_bound = 4,
               .certificate = {.owner = edges(10, none)}};
  for (edge_id e = 0; e < 10; ++e) found.certificate.terms.push_back({e});
  for (edge_id e = 0; e < 10; ++e) found.certificate.terms.push_back({e});
  for (vertex_id v = 4; v < 9; ++v) found.certificate.inequalities.push_back({local, v, 2, 1});
  found.certificate.inequalities.push_back({core, none, 10, 4, 1, 6});
  found.certificate.premises = {{0}, {1}, {2}, {0}, {3}, {4}};
  CHECK(verify(f, found).optimal());
  const auto is_rejected = [&](const std::function<void(certificate&)>& change) {
    result wrong = found;
    change(wrong.certificate);
    return verify(f, wrong).error.find("does not follow") != std::string::npos;
  };
  CHECK(is_rejected([](certificate& proof) { --proof.inequalities.back().limit; }));
  CHECK(is_rejected([](certificate& proof) { ++proof.terms.back().coefficient; }));
  CHECK(is_rejected([](certificate& proof) { proof.premises.back() = proof.premises.front(); }));
}

/// Changes one number, or leaves out one step.
void mutate(certificate& proof, random_bits& random) {
  const auto change = [&](auto& items, auto member) {
    if (items.empty()) return;
    auto& number = std::invoke(member, items[random.below(items.size())]);
    number = random.below(3) == 0 ? number / 2 : random.below(2) == 0 ? number + 1 : number - 1;
  };
  proof_tree& tree = proof.tree;
  switch (random.below(11)) {
    case 0:
      return change(tree.edges, std::identity());
    case 1:
      return change(tree.prices, &multiple::times);
    case 2:
      return change(tree.prices, &multiple::of);
    case 3:
      return change(tree.steps, &proof_tree::step::target);
    case 4:
      return change(proof.inequalities, &inequality::limit);
    case 5:
      return change(proof.inequalities, &inequality::divisor);
    case 6:
      return change(proof.terms, &inequality::term::coefficient);
    case 7:
      return change(proof.terms, &inequality::term::edge);
    case 8:
      return change(proof.premises, &multiple::times);
    case 9:
      tree.steps[random.below(tree.steps.size())].what = static_cast<step_kind>(random.below(6));
      return;
    default:
      tree.steps.erase(tree.steps.begin() + random.below(tree.steps.size()));
  }
}

TEST_CASE("no mutated certificate proves a bound below the optimum", "[proofs]") {
  std::size_t accepted = 0;
  std::size_t rejected = 0;
  for_seeds(60, [&](std::uint64_t seed) {
    const small_problem given(seed, 22);
    const original_rules rules(given.rules);
    const result right = solve(given.h, rules, given.weights);
    if (right.certificate.tree.steps.size() < 4) return;
    random_bits random(seed);
    for (int i = 0; i < 150; ++i) {
      result wrong{.upper_bound = detail::max_weight, .certificate = right.certificate};
      for (int changes = 0; changes <= i % 3; ++changes) mutate(wrong.certificate, random);
      const report checked = verify(given.h, rules, given.weights, wrong);
      ++(checked ? accepted : rejected);
      if (checked) REQUIRE(checked.upper_bound >= right.value);
    }
  });
  CHECK((accepted > 200 && rejected > 200));
}

TEST_CASE("a proof may be deeper than any stack", "[proofs]") {
  constexpr edge_id depth = 200'000;
  const auto h = from_hyperedges(1, std::vector(depth, std::array{0}));
  result claim{.upper_bound = depth, .certificate = {.owner = edges(depth, none)}};
  proof_tree& tree = claim.certificate.tree;
  tree.edges = detail::identity(depth);
  tree.steps.assign(depth, {step_kind::branch, 1});
  tree.steps.resize(2 * std::size_t{depth} + 1);
  CHECK(verify(h, unconstrained(), claim).upper_bound == depth);
}

TEST_CASE("MAX-SAT is proved on small formulas, and has a real bound on large ones", "[proofs]") {
  const auto random_formula = [](std::uint64_t seed, int variables, std::size_t count) {
    random_bits random(seed);
    std::vector<std::vector<int>> clauses(count);
    std::vector<weight> weights;
    for (std::vector<int>& clause : clauses) {
      clause.resize(1 + (1 + random.below(5)) / 2);
      for (int& literal : clause)
        literal = (1 + static_cast<int>(random.below(static_cast<std::size_t>(variables)))) *
                  (random.below(2) == 0 ? 1 : -1);
      weights.push_back(1 + random.below(1 + seed % 2 * 9));
    }
    return formula(static_cast<std::size_t>(variables), clauses, weights);
  };
  for_seeds(40, [&](std::uint64_t seed) {
    const formula f = random_formula(seed, 6, 30);
    REQUIRE(verify(f, max_sat(f)).optimal());
  });
  const formula large = random_formula(2, 300, 1500);
  const goal_report checked = verify(large, max_sat(large));
  REQUIRE(checked);
  CHECK(2 * (1500 - checked.bound) > 1500 - checked.value);
}

}  // namespace
