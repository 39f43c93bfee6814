// The front ends answer in the user's terms.
#include <algorithm>
#include <cstdlib>
#include <limits>
#include <set>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

TEST_CASE("b_matching and matchoid return the user's own edges", "[problems]") {
  const pairs path{{0, 1}, {1, 2}, {2, 3}};
  CHECK(b_matching(4, path, capacity(1)).chosen == pairs{{0, 1}, {2, 3}});
  CHECK(b_matching(4, {{0, 1}, {1, 2}}, capacity(2), {}, algorithm::greedy).method ==
        std::string_view("greedy"));
  CHECK(matchoid(4, path, capacity(0)).chosen.empty());
  const std::vector<edges> lists{{0, 1, 2}, {2, 3, 4}, {4, 5}};
  CHECK(b_matching(6, lists, capacity(1)).chosen == std::vector<edges>{{0, 1, 2}, {4, 5}});
}

using clause_list = std::vector<std::vector<int>>;

weight satisfied(const clause_list& clauses, const std::vector<weight>& weights,
                 const std::vector<int>& assignment) {
  weight total = 0;
  for (std::size_t c = 0; c < clauses.size(); ++c) {
    if (std::ranges::find_first_of(clauses[c], assignment) != clauses[c].end()) total += weights[c];
  }
  return total;
}

weight most_satisfied(const clause_list& clauses, const std::vector<weight>& weights,
                      int variables) {
  weight best = 0;
  for (unsigned mask = 0; mask < 1U << static_cast<unsigned>(variables); ++mask) {
    std::vector<int> assignment;
    for (unsigned rest = mask; std::ssize(assignment) < variables; rest /= 2) {
      assignment.push_back(static_cast<int>(assignment.size() + 1) * (rest % 2 == 0 ? 1 : -1));
    }
    best = std::max(best, satisfied(clauses, weights, assignment));
  }
  return best;
}

TEST_CASE("max_sat reports what its assignment satisfies, and finds the optimum", "[problems]") {
  for_seeds(400, [](std::uint64_t seed) {
    random_bits random(seed);
    clause_list clauses(random.below(25));
    std::vector<weight> weights;
    for (auto& clause : clauses) {
      clause.resize(random.below(4));
      for (int& literal : clause)
        literal = static_cast<int>(1 + random.below(6)) * (random.below(2) == 0 ? 1 : -1);
      weights.push_back(seed % 2 == 0 ? 1 : random.below(20));
    }
    const formula f(6, clauses, weights);
    const weight best = most_satisfied(clauses, weights, 6);
    const auto which = static_cast<algorithm>(seed % 2 == 0 ? seed / 2 % 6 : 0);
    const sat_result found = max_sat(f, {}, which);
    REQUIRE(found.assignment.size() == 6);
    REQUIRE(found.value == satisfied(clauses, weights, found.assignment));
    REQUIRE(verify(f.graph(), f.rules(), f.weights(), found).upper_bound >= best);
    if (found.ratio) REQUIRE(*found.ratio * found.value >= best);
    if (which == algorithm::automatic) REQUIRE(found.value == best);
  });
}

TEST_CASE("a tautology is satisfied, an empty clause is not, and a repeat counts once",
          "[problems]") {
  const formula f(2, {{1, -1}, {}, {2, 2}, {-2}});
  CHECK(f.graph().edge_count() == 3);
  const sat_result found = max_sat(f);
  CHECK(found.value == 2);
  CHECK(found.optimal());
  check_throws([] { formula(2, {{1}, {3}}); }, "clause 1 has the literal 3");
  check_throws([] { formula(2, {{1}}, {-1}); }, "clause 0 has the negative weight");
  check_throws([] { std::ignore = max_sat(formula(1, {{1}}, {2}), {}, algorithm::greedy); },
               "has weights");
}

TEST_CASE("timed matching agrees with the labels written out", "[problems]") {
  for_seeds(400, [](std::uint64_t seed) {
    random_bits random(seed);
    std::vector<contact> contacts(random.below(16));
    for (contact& c : contacts) {
      c = {.u = random.below(5), .first = weight{random.below(9)} - 3};
      c.v = (c.u + 1 + random.below(4)) % 5;
      c.last += random.below(2) == 0 ? 0 : random.below(4);
    }
    const timed_graph instance(5, contacts);
    const compact_graph& g = instance.graph();
    const any_rules written_out = erased(disjoint_labels([&](vertex_id, edge_id e) {
      std::set<std::int64_t> labels;
      for (const contact& c : contacts) {
        for (std::int64_t t = c.first;
             t <= c.last && std::ranges::is_permutation(g.vertices(e), std::array{c.u, c.v}); ++t)
          labels.insert(t);
      }
      return labels;
    }));
    const auto found = timed_matching(5, contacts);
    REQUIRE(is_independent(g, written_out, found.edges));
    REQUIRE(found.value == optimum(g, written_out));
    REQUIRE(found.upper_bound >= found.value);
    REQUIRE(found.chosen.size() == found.edges.size());
  });
}

TEST_CASE("an interval may span all time, but may not end before it starts", "[problems]") {
  using limits = std::numeric_limits<std::int64_t>;
  const std::vector<contact> contacts{
      {0, 1, limits::min(), limits::max()}, {1, 2, 5}, {2, 1, 9}, {0, 3, limits::max()}};
  CHECK(timed_matching(4, contacts).chosen == pairs{{1, 2}, {0, 3}});
  check_throws([] { timed_graph(2, std::vector<contact>{{0, 1, 3, 2}}); }, "contact 0 ends before");
  check_throws([] { timed_graph(2, std::vector<contact>{{1, 1, 3}}); }, "to itself");
}

}  // namespace
