// The exact methods under a goal's priorities.
#pragma once

#include <lodis/engine/standings.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

/// Settles the priorities in turn, as far as an exact method applies.
template <hypergraph G>
void solve_exactly(const G& /*g*/, const erased_rules& /*rules*/, const model& /*program*/,
                   standings& /*best*/, const run_clock& /*clock*/) {}

}  // namespace lodis::detail
