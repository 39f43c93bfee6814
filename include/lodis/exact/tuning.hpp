// The constants of the exact matching methods. None can make a result wrong, and most may move by a
// factor of two with little effect.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <lodis/base/types.hpp>

namespace lodis::detail::tuning {

// Weighted matching. Chosen on random, geometric, power-law, dense and transport problems.

/// A lone tree is given up after so many ports at first. Those left get more, and then grow
/// together.
inline constexpr std::uint64_t first_tree_budget = 200;
inline constexpr std::uint64_t tree_budget_growth = 8;
inline constexpr int lone_tree_passes = 3;
/// Lone trees leave their need at a vertex with so many places, rather than pass through it.
inline constexpr std::uint32_t least_sink_places = 32;
/// A depth-first sweep that finds fewer trails is not repeated.
inline constexpr std::size_t worthwhile_sweep = 4;
/// Each sweep of coordinate descent leaves fewer roots.
inline constexpr int price_sweeps = 2;
/// A vertex asks for so many edges in the core, and so many more for each place.
inline constexpr std::uint64_t least_core_degree = 8;
inline constexpr std::uint64_t core_degree_per_place = 2;
/// A core is used if it is this many times smaller than the graph,
inline constexpr std::uint64_t least_core_saving = 4;
/// or if a typical edge is at a vertex of so many places.
inline constexpr double least_hub_places = 200;
/// Each round reveals so many more bits of the weights. More means fewer and harder rounds.
inline constexpr unsigned bits_per_scale = 3;
/// A first core that leaves this many times as many edges out of balance says that scaling is
/// needed.
inline constexpr std::size_t most_violations = 4;

// Priorities.

/// A Lagrange multiplier, and the worth of a place that must be filled, is first guessed at so many
/// times the largest gain. Less means more tries, and more means longer ones.
inline constexpr weight first_multiplier = 8;
/// A guess that proves too small grows by this factor.
inline constexpr weight multiplier_growth = 16;

// Unweighted matching.

/// A lone search is put off after so many edges at first, and later after more.
inline constexpr std::uint64_t first_search_budget = 400;
inline constexpr std::uint64_t search_budget_growth = 16;
/// The first searches, and the later ones, may each waste one edge for so many of the graph's.
inline constexpr std::uint64_t edges_per_wasted_edge = 8;

}  // namespace lodis::detail::tuning

#include <lodis/base/pop_macros.hpp>
