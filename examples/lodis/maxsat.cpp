// The problem of `lodis maxsat`.
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include <fmt/format.h>

#include <lodis/io/cnf.hpp>
#include <lodis/io/vipr.hpp>
#include <lodis/problems/max_sat.hpp>

#include "problem.hpp"

program::problem program::maxsat_problem(lodis::io::source& file, const settings& given) {
  const lodis::io::cnf cnf = lodis::io::read_cnf(file, given.reading);
  const auto formula =
      std::make_shared<const lodis::formula>(cnf.variable_count, cnf.clauses, cnf.weights);
  lodis::io::network network{.graph = formula->graph()};
  network.names.add("true");
  for (std::size_t x = 1; x <= cnf.variable_count; ++x) network.names.add(fmt::format("x{}", x));
  for (std::size_t c = 1; c <= cnf.clauses.size(); ++c)
    network.names.add(fmt::format("clause {}", c));
  if (formula->is_weighted()) network.weights.values = formula->weights();
  network.weights.decimals = cnf.decimals;
  std::uint64_t soft_total = cnf.weights.empty() ? cnf.clauses.size() : 0;
  for (const lodis::weight w : cnf.weights)
    soft_total += w == lodis::formula::hard ? 0 : static_cast<std::uint64_t>(w);
  const std::string hard =
      formula->hard_count() > 0 ? fmt::format(", {} of them hard", formula->hard_count()) : "";
  return {
      .network = std::make_shared<lodis::io::network>(std::move(network)),
      .solve = [formula](const problem&, lodis::algorithm which,
                         const lodis::solve_options& options) -> solution {
        const lodis::sat_result found = lodis::max_sat(*formula, options, which);
        const lodis::result& edges = found;
        return {{edges}, found.assignment};
      },
      .verify = [formula](const problem&, const lodis::io::saved_result& claimed,
                          const lodis::verify_options& options) -> lodis::goal_report {
        if (claimed.with_goal) return {{}, "it was made for a problem that is no formula"};
        return lodis::verify(*formula, claimed.answer, options);
      },
      .to_vipr =
          [formula](const problem&, const lodis::io::saved_result& held) {
            return lodis::io::to_vipr(*formula, held.answer);
          },
      .description =
          fmt::format("{} variables, {} clauses{}", cnf.variable_count, cnf.clauses.size(), hard),
      .clause_total = soft_total,
      .value_offset = formula->value_offset(),
  };
}
