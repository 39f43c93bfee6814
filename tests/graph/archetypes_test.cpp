// Everything runs on types that offer the least that the concepts promise.
#include <array>
#include <cstddef>
#include <forward_list>
#include <vector>

#include "support/random_instances.hpp"

namespace {

using namespace lodis;
using namespace support;

/// Not copyable, with narrow ids and ranges that know no size.
template <class Vertices>
class least_graph {
 public:
  least_graph(std::vector<Vertices> members, std::vector<std::forward_list<short>> incident)
      : members_(std::move(members)), incident_(std::move(incident)) {}
  least_graph(const least_graph&) = delete;
  least_graph(least_graph&&) = delete;
  least_graph& operator=(const least_graph&) = delete;
  least_graph& operator=(least_graph&&) = delete;
  ~least_graph() = default;

  [[nodiscard]] long vertex_count() const { return std::ssize(incident_); }
  [[nodiscard]] std::size_t edge_count() const { return members_.size(); }
  [[nodiscard]] Vertices vertices(edge_id e) const { return members_[e]; }
  [[nodiscard]] std::forward_list<short> edges(vertex_id v) const { return incident_[v]; }

 private:
  std::vector<Vertices> members_;
  std::vector<std::forward_list<short>> incident_;
};

using least_pairs = least_graph<std::array<short, 2>>;
using least_lists = least_graph<std::forward_list<short>>;

struct least_rule {
  bool operator()(vertex_id /*v*/, edge_span set) const { return set.size() <= 1; }
};

static_assert(graph<least_pairs> && hypergraph<least_lists> && !graph<least_lists>);
static_assert(!hypergraph<std::vector<edges>> && !local_system<int>);
static_assert(local_system<least_rule> && !local_oracle<least_rule> && !k_system<least_rule>);
static_assert(matroid<as_matroid<least_rule>> && !matroid<as_k_system<least_rule>>);
static_assert(thread_safe_system<capacity> && !thread_safe_system<as_matroid<least_rule>>);

template <hypergraph G>
void check_on_a_path_of_three_edges(const G& g) {
  const least_rule rule;
  for (const result& found : {fixed_order(g, rule), greedy(g, rule), ordered_approx(g, rule),
                              decom_approx(g, rule), maximal_set(g, rule)}) {
    CHECK(verify(g, rule, found).value >= 1);
    CHECK(found.upper_bound >= 2);
    CHECK(!found.ratio);
  }
  CHECK(verify(g, rule, solve(g, rule)).value == 2);
  CHECK(solve(g, rule, std::vector<weight>{1, 5, 1}).edges == edges{1});
}

TEST_CASE("every algorithm runs on the least graph with a bare predicate", "[graph]") {
  const least_pairs g({{0, 1}, {1, 2}, {2, 3}}, {{0}, {1, 0}, {1, 2}, {2}});
  check_on_a_path_of_three_edges(g);
  CHECK(bipartite_approx(g, least_rule()).value == 2);
  CHECK(solve(g, capacity(1)).optimal());
}

TEST_CASE("every algorithm runs on the least hypergraph with a bare predicate", "[graph]") {
  check_on_a_path_of_three_edges(
      least_lists({{0, 1, 4}, {1, 2}, {2, 3}}, {{0}, {1, 0}, {1, 2}, {2}, {0}}));
}

TEST_CASE("a user's graph whose lists disagree is refused", "[graph]") {
  check_throws([] { degeneracy_order(least_pairs({{0, 1}}, {{0}, {}})); },
               "vertex 1 does not list its edge 0");
  check_throws([] { degeneracy_order(least_pairs({{0, 1}}, {{0, 0}, {0}})); },
               "vertex 0 lists edge 0 twice");
  check_throws([] { degeneracy_order(least_pairs({{0, 1}}, {{0}, {7}})); },
               "vertex 1 lists edge 7");
  check_throws([] { degeneracy_order(least_pairs({{0, -1}}, {{0}, {0}})); }, "names vertex -1");
  check_throws([] { degeneracy_order(least_lists({{}}, {{}})); }, "edge 0 has no vertices");
}

}  // namespace
