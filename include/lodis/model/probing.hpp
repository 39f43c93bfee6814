// Probing: learns constraints from the opaque rules by asking them. The most edges that a rule
// accepts, and the pairs that it rejects, are true constraints. A guessed budget is kept apart.
// See Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems".
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <lodis/exact/tuning.hpp>
#include <lodis/model/model.hpp>
#include <lodis/model/size_estimate.hpp>

namespace lodis::detail {

class prober {
 public:
  prober(model& problem, std::uint64_t seed)
      : problem_(problem), random_(seed), opaque_size_(problem.subproblem_edges.items.size() + 1) {}

  /// Adds the true constraints to the model, and returns the guessed ones.
  constraint_list run() && {
    for (std::uint32_t s = 0; s < problem_.subproblems.size(); ++s) {
      if (problem_.subproblems[s].is_opaque) probe(s);
    }
    return std::move(guesses_);
  }

 private:
  void probe(std::uint32_t s) {
    subproblem& asked = problem_.subproblems[s];
    const edge_span edges = problem_.subproblem_edges[s];
    const bool is_built_in = asked.rule.members().is_built_in;
    if (!is_built_in && find_conflicts(asked.rule, edges)) {
      const bool is_clique = conflicts_.size() == edges.size() * (edges.size() - 1) / 2;
      if (is_clique) return describe(asked, {.members = edges});
      for (const auto& pair : conflicts_)
        problem_.constraints.push_back({.members = pair, .subproblem = s});
    }
    const weight rank = rank_bound(asked.rule, asked.vertex, edges);
    const constraint count{edges, {}, std::max<weight>(rank, 1), asked.vertex, s};
    if (rank <= 1) return describe(asked, count);
    if (count.can_bind()) problem_.constraints.push_back(count);
    if (is_built_in) return;

    // Errors average out where an edge lies in many rules, so each of those needs fewer questions.
    const size_estimator::effort effort{
        std::max(tuning::probing_reads_per_edge, tuning::least_probing_reads / opaque_size_),
        tuning::bisection_reads_per_edge *
            std::min(5 * std::size_t{problem_.edge_count()}, opaque_size_) / opaque_size_};
    const std::optional<size_estimate> guess =
        size_estimator(asked.rule, edges, effort, random_).run();
    if (!guess) return;
    asked.seems_to_count = guess->sizes.empty() && guess->budget == rank;
    if (!asked.seems_to_count)
      guesses_.push_back({edges, guess->sizes, guess->budget, asked.vertex, s});
  }

  /// The rule accepts just the single edges, so it need not be asked again.
  void describe(subproblem& asked, constraint clique) {
    clique.subproblem = none;
    problem_.constraints.push_back(clique);
    asked.is_opaque = false;
    asked.seems_to_count = true;
  }

  /// False if there are too many pairs to ask about, or too many that conflict to keep.
  bool find_conflicts(const local_rule& rule, edge_span edges) {
    const std::size_t affordable =
        std::max(tuning::probed_pairs_per_edge, tuning::least_probed_pairs / opaque_size_);
    if (edges.size() > 2 * affordable) return false;
    conflicts_.clear();
    for (std::size_t i = 0; i < edges.size(); ++i) {
      for (const edge_id f : edges.first(i)) {
        if (const std::array pair{f, edges[i]}; !rule.accepts(pair)) conflicts_.push_back(pair);
      }
    }
    return true;
  }

  model& problem_;
  random_bits random_;
  std::size_t opaque_size_;
  constraint_list guesses_;
  std::vector<std::array<edge_id, 2>> conflicts_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
