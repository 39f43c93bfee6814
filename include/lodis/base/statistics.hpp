// What a search has done.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstdint>
#include <string_view>
#include <vector>

namespace lodis {

struct search_counts {
  std::uint64_t nodes = 0;          ///< of branch and bound
  std::uint64_t lp_iterations = 0;  ///< of the simplex method
  std::uint64_t cuts = 0;
};

/// One method of the search, over all the priorities.
struct worker_statistics {
  std::string_view name{};    ///< refers to a string literal
  double seconds = 0;         ///< in its turns, which may overlap others'
  std::uint64_t work = 0;     ///< in the units of `solve_options::work_limit`
  std::uint64_t answers = 0;  ///< how often it has improved the best answer
  double value_gain = 0;      ///< by how much in all, leaving out a priority's first answer
  double bound_gain = 0;      ///< by how much it has lowered the bound
  search_counts counts{};
};

/// It is empty if no search was needed.
struct search_statistics {
  std::vector<worker_statistics> workers{};  ///< those that have had a turn
  search_counts counts{};                    ///< of them all
  /// The workers that last improved the answer and the bound; empty if none has.
  std::string_view answer_by{};
  std::string_view bound_by{};
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
