// Your own graph type, rule and oracle. Radio masts stand in a ring, and each can link to the two
// on either side. A mast has power for 5 units, and a link takes the square of its length.
#include <algorithm>
#include <array>
#include <iostream>
#include <vector>

#include <lodis/solve.hpp>
#include <lodis/systems/declared.hpp>

namespace {

using lodis::edge_id;
using lodis::edge_span;
using lodis::vertex_id;

/// Stores nothing: edge 2v leads from v to the next mast, and edge 2v + 1 to the one after.
struct ring {
  vertex_id masts;

  [[nodiscard]] vertex_id vertex_count() const { return masts; }
  [[nodiscard]] edge_id edge_count() const { return 2 * masts; }
  [[nodiscard]] std::array<vertex_id, 2> vertices(edge_id e) const {
    return {e / 2, (e / 2 + length(e)) % masts};
  }
  [[nodiscard]] std::array<edge_id, 4> edges(vertex_id v) const {
    return {2 * v, 2 * v + 1, 2 * ((v + masts - 1) % masts), 2 * ((v + masts - 2) % masts) + 1};
  }
  static unsigned length(edge_id e) { return 1 + e % 2; }
};

bool has_power_for(vertex_id /*mast*/, edge_span links) {
  unsigned power = 0;
  for (const edge_id e : links) power += ring::length(e) * ring::length(e);
  return power <= 5;
}

/// Shortest first is exact, so α = 1.
void shortest_first(vertex_id mast, edge_span offered, std::vector<edge_id>& answer) {
  answer.assign(offered.begin(), offered.end());
  std::ranges::sort(answer, {}, ring::length);
  while (!has_power_for(mast, answer)) answer.pop_back();
}

}  // namespace

int main() {
  const ring g{12};
  const lodis::with_oracle rules(has_power_for, shortest_first, 1);
  const lodis::report proof = lodis::verify(g, rules, lodis::solve(g, rules));
  std::cout << proof.value << " links of at most " << proof.upper_bound
            << (proof.trusts_declarations ? ", if the oracle is as good as declared\n" : "\n");
}
