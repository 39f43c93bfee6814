// Options of `solve` and the front ends.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <lodis/base/statistics.hpp>
#include <lodis/base/stop_token.hpp>
#include <lodis/base/types.hpp>

namespace lodis {

struct progress {
  std::chrono::duration<double> elapsed{};
  weight value = 0;
  weight upper_bound = 0;
  search_counts counts{};
  std::string_view answer_by{};  ///< as in `search_statistics`
};

struct solve_options {
  /// With a limit, the search improves until then, or until value and bound meet. Without, it ends
  /// after work in proportion to the input, or about a second's worth on a proof, and its result
  /// does not depend on `threads`.
  std::optional<std::chrono::duration<double>> time_limit{};
  /// Ends the run early, with the best answer so far and a true bound.
  stop_token stop{};
  std::uint64_t seed = 0;
  /// The most threads to use; 0 means one for each core.
  unsigned threads = 0;
  /// Called now and then on the calling thread, and last with the final figures.
  std::function<void(const progress&)> on_progress{};
  /// A solution to begin from. The answer is worth at least as much.
  std::vector<edge_id> start{};
  /// Test the oracles' answers with the predicate, and try much harder to find a rule that rejects
  /// a subset of a set that it accepts. Either fault throws invalid_oracle.
  bool checked = false;
  /// Edges to begin from, such as yesterday's answer. They need not be a solution: each in turn is
  /// kept if it fits. Unless something better is found, those are the answer.
  std::vector<edge_id> hint{};
  /// Ends the search once (bound - value) / bound is at most this.
  double gap = 0;
  /// The most bytes for a branch-and-bound proof. At the limit, only the answer goes on improving.
  std::size_t proof_memory = std::size_t{1} << 28U;
  /// To find a fault in lodis or in a rule's declarations: the edges of a known solution, at best
  /// an optimal one. The run throws std::logic_error at the first cut, fixing, pruning or bound
  /// that excludes it.
  std::vector<edge_id> debug_solution{};
  /// As `time_limit`, for the search alone, in counted work: a unit is about a nanosecond on one
  /// thread. The result then depends on neither the machine's speed nor `threads`.
  std::optional<std::uint64_t> work_limit{};
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
