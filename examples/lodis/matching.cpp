// The problem of `lodis match`.
#include <memory>
#include <utility>
#include <variant>

#include <lodis/systems/capacity.hpp>

#include "bind.hpp"

program::problem program::matching_problem(lodis::io::network network,
                                           const std::vector<std::int64_t>& limits) {
  const auto shared = std::make_shared<lodis::io::network>(std::move(network));
  const auto rules = std::make_shared<const lodis::capacities>(limits);
  return std::visit([&](const auto& g) { return bind_problem(shared, g, rules); }, shared->graph);
}
