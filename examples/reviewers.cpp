// Reviewers and papers. Each paper gets up to two reviewers. Each reviewer takes up to three
// papers, and no more than two on one topic. The assignment with the keenest bids is exact.
#include <cstdint>
#include <iostream>
#include <string>
#include <tuple>
#include <vector>

#include <lodis/lodis.hpp>

int main() {
  enum topic : std::uint8_t { graphs, logic, any_topic };
  using bid = std::tuple<std::string, std::string, topic, lodis::weight>;
  const std::vector<bid> bids{
      {"reviewer A", "Blossoms", graphs, 3}, {"reviewer A", "Flows", graphs, 3},
      {"reviewer A", "Trees", graphs, 2},    {"reviewer A", "Clauses", logic, 1},
      {"reviewer B", "Blossoms", graphs, 2}, {"reviewer B", "Clauses", logic, 3},
      {"reviewer B", "Proofs", logic, 3},    {"reviewer B", "Trees", graphs, 1},
      {"reviewer C", "Blossoms", graphs, 3}, {"reviewer C", "Proofs", logic, 2},
      {"reviewer C", "Flows", graphs, 1}};
  const auto g = lodis::from_keyed_edges(bids);
  std::vector<lodis::weight> keenness;
  keenness.reserve(bids.size());
  for (const auto& [reviewer, paper, subject, score] : bids) keenness.push_back(score);

  const lodis::laminar_matroid workload(
      [&](lodis::vertex_id, lodis::edge_id e) -> std::uint32_t { return std::get<topic>(bids[e]); },
      [](lodis::vertex_id, std::uint32_t set) {
        return set == any_topic ? lodis::none : std::uint32_t{any_topic};
      },
      [](lodis::vertex_id, std::uint32_t set) { return set == any_topic ? 3 : 2; });
  const auto is_reviewer = [&](lodis::vertex_id v) { return g.vertex(v).starts_with("reviewer"); };
  const lodis::mixed rules(is_reviewer, lodis::capacity(2), workload);

  const lodis::result best = lodis::solve(g, rules, keenness);
  for (const auto& [reviewer, paper, subject, score] : g.chosen(best))
    std::cout << reviewer << " reads " << paper << '\n';
  const lodis::report proof = lodis::verify(g, rules, keenness, best);
  std::cout << "keenness " << proof.value << " of at most " << proof.upper_bound << '\n';
}
