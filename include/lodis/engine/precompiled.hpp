// The lighter templates that src/lodis.cpp compiles too. To a program they are `extern`.
#pragma once

#include <optional>
#include <vector>

#include <lodis/approx/greedy_pass.hpp>
#include <lodis/certificate/verify.hpp>
#include <lodis/engine/engine.hpp>
#include <lodis/exact/capacities.hpp>
#include <lodis/systems/capacity.hpp>

#ifndef LODIS_INSTANTIATE
#define LODIS_INSTANTIATE extern template
#endif

namespace lodis::detail {

LODIS_INSTANTIATE void solve_b_matching(const compact_graph&, const capacity&, outcome&,
                                        const run_clock&);
LODIS_INSTANTIATE void solve_b_matching(const compact_graph&, const capacities&, outcome&,
                                        const run_clock&);
LODIS_INSTANTIATE void solve_weighted_b_matching(const compact_graph&, const capacity&, weighting,
                                                 outcome&, const run_clock&);
LODIS_INSTANTIATE void solve_weighted_b_matching(const compact_graph&, const capacities&, weighting,
                                                 outcome&, const run_clock&);

LODIS_INSTANTIATE void greedy_pass(const compact_graph&, const erased_rules&, weighting, outcome&,
                                   const run_clock&, edge_span);
LODIS_INSTANTIATE void greedy_pass(const compact_hypergraph&, const erased_rules&, weighting,
                                   outcome&, const run_clock&, edge_span);
LODIS_INSTANTIATE std::vector<edge_id> repaired(const compact_graph&, const erased_rules&,
                                                edge_span, const run_clock&);
LODIS_INSTANTIATE std::vector<edge_id> repaired(const compact_hypergraph&, const erased_rules&,
                                                edge_span, const run_clock&);

LODIS_INSTANTIATE std::optional<weight> check_proof(const compact_graph&, const audited_rules&,
                                                    weighting, const certificate&);
LODIS_INSTANTIATE std::optional<weight> check_proof(const compact_hypergraph&, const audited_rules&,
                                                    weighting, const certificate&);
LODIS_INSTANTIATE report check_result(const compact_graph&, factor_source, weighting, const result&,
                                      const verify_options&);
LODIS_INSTANTIATE report check_result(const compact_hypergraph&, factor_source, weighting,
                                      const result&, const verify_options&);

}  // namespace lodis::detail
