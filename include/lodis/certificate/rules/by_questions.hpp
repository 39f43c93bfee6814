// What follows from a rule's answers alone.
#pragma once

#include <cstddef>
#include <ranges>
#include <utility>
#include <vector>

#include <lodis/certificate/rules/audited_rules.hpp>
#include <lodis/certificate/rules/claim.hpp>

namespace lodis::detail {

/// An accepted set misses an edge of each run that is rejected, so at least its lightest. `ranked`
/// are the claim's edges that are accepted alone.
template <local_system S>
bool follows_from_rejected_runs(const claim& claimed, const S& systems, vertex_id v,
                                edge_span ranked) {
  weight bound = 0;
  for (const edge_id e : ranked) bound += claimed.coefficient_of.get(e);
  for_each_rejected_run(systems, v, ranked, [&](std::size_t last) {
    bound -= claimed.coefficient_of.get(ranked[last]);
  });
  return bound <= claimed.limit;
}

/// A depth-first search for an accepted set above the limit. It gives up after as many questions as
/// any rule needs on 17 edges.
inline bool follows_from_a_search(const claim& claimed, const audited_rules& rules, vertex_id v,
                                  edge_span ranked) {
  struct node {
    weight value = 0;
    std::vector<edge_id> candidates{};  // that fit beside the held edges, the heaviest last
    weight open = 0;                    // their weight
  };
  std::vector<node> path(1);
  for (const edge_id e : ranked | std::views::reverse)
    path[0].open += claimed.coefficient_of.get(path[0].candidates.emplace_back(e));
  std::vector<edge_id> held;
  for (std::size_t questions = std::size_t{1} << 17U; !path.empty();) {
    node& at = path.back();
    if (at.value + at.open <= claimed.limit) {
      path.pop_back();
      continue;
    }
    if (at.value > claimed.limit || at.candidates.size() > questions) return false;
    held.resize(path.size() - 1);
    const weight gain = claimed.coefficient_of.get(held.emplace_back(at.candidates.back()));
    at.candidates.pop_back();
    at.open -= gain;
    questions -= at.candidates.size();

    node child{.value = at.value + gain};
    held.emplace_back();
    for (const edge_id e : at.candidates) {
      held.back() = e;
      if (rules(v, held))
        child.open += claimed.coefficient_of.get(child.candidates.emplace_back(e));
    }
    path.push_back(std::move(child));
  }
  return true;
}

}  // namespace lodis::detail
