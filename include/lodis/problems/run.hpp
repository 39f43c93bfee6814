// `solve` or one of the paper's algorithms, chosen at run time.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <lodis/approx/algorithm.hpp>
#include <lodis/solve.hpp>

namespace lodis {

/// The paper's algorithms heed only `options.checked`.
template <hypergraph G, local_system S>
[[nodiscard]] result run(algorithm which, const G& g, const S& systems,
                         const solve_options& options = {}) {
  if (which == algorithm::automatic) return solve(g, systems, options);
  return detail::approximate(which, g, systems, {.checked = options.checked});
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
