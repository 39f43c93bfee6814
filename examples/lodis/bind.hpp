// Binds the library's templates to one graph and its rules.
#pragma once

#include <memory>
#include <utility>

#include <lodis/problems/run.hpp>

#include "problem.hpp"

namespace program {

/// `g` must lie within `network`.
template <lodis::hypergraph G, lodis::local_system S>
problem bind_problem(const std::shared_ptr<const lodis::io::network>& network, const G& g,
                     const std::shared_ptr<const S>& rules) {
  const std::vector<lodis::weight>& weights = network->weights.values;
  return {
      .network = network,
      .solve = [&g, &weights, rules](lodis::algorithm which,
                                     const lodis::solve_options& options) -> solution {
        return {weights.empty() ? lodis::run(which, g, *rules, options)
                                : lodis::solve(g, *rules, weights, options)};
      },
      .verify =
          [&g, &weights, rules](const lodis::result& claimed) {
            return weights.empty() ? lodis::verify(g, *rules, claimed)
                                   : lodis::verify(g, *rules, weights, claimed);
          },
  };
}

}  // namespace program
