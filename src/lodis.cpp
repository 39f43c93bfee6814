// The solvers, compiled once. A program that links this and defines LODIS_COMPILED leaves them out
// of its own translation units. The CMake target lodis::compiled does both.
#define LODIS_INSTANTIATE template

#include <lodis/engine/dispatch.hpp>
#include <lodis/engine/precompiled.hpp>
#include <lodis/problems/formula_solver.hpp>

namespace lodis::detail {

template void run_engine<false>(const compact_graph&, const engine_call&);
template void run_engine<true>(const compact_graph&, const engine_call&);
template void run_engine<false>(const compact_hypergraph&, const engine_call&);
template void run_engine<true>(const compact_hypergraph&, const engine_call&);
template void run_priorities(const compact_graph&, const erased_rules&, const integer_program&,
                             standings&, const run_clock&);
template void run_priorities(const compact_hypergraph&, const erased_rules&, const integer_program&,
                             standings&, const run_clock&);
template sat_result solve_formula(const formula&, const solve_options&, algorithm);

}  // namespace lodis::detail
