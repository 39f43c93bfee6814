// The constants that trade one good against another in the bounds and the search. None can make a
// result wrong. They were chosen by sweeps over public knapsack, assignment, independent set, set
// packing and hypergraph matching instances, and generated hubs; most may move by a factor of two
// with little effect.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <lodis/base/types.hpp>

namespace lodis::detail::tuning {

// Effort. A pass is one look at every nonzero of the model.

/// Counts as the size of a smaller model, so that it gets enough work too.
inline constexpr std::size_t least_size = 1000;
/// The longest round, in nonzeros looked at, that a run with no time limit may earn.
inline constexpr std::uint64_t longest_default_work = 16'000'000;
/// A round that closes less of the gap than this leaves most of the bound's time to the search.
inline constexpr double least_bound_progress = 0.01;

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

// Unweighted matching.

/// A lone search is put off after so many edges at first, and later after more.
inline constexpr std::uint64_t first_search_budget = 400;
inline constexpr std::uint64_t search_budget_growth = 16;
/// Those later searches may waste one edge for so many of the graph's.
inline constexpr std::uint64_t edges_per_wasted_edge = 8;

// Goals.

/// The price of a priority over the largest weight of the next, at first. A low one may need a
/// second solve, and a high one blunts the search.
inline constexpr weight first_price_factor = 8;
inline constexpr weight price_factor_growth = 32;
/// Of the time left, for each run but the last.
inline constexpr double early_time_share = 0.125;

// Probing of opaque rules: time before the first prices, against how well those lead.

inline constexpr std::size_t probed_pairs_per_edge = 16;
inline constexpr std::size_t least_probed_pairs = 2'000'000;
/// Edges held by the questions that measure sizes, for each edge, and at least in all.
inline constexpr std::size_t probing_reads_per_edge = 500;
inline constexpr std::size_t least_probing_reads = 200'000'000;
/// The same for placing a hub's edges among a measured sample.
inline constexpr std::size_t bisection_reads_per_edge = 8000;

// The conflict graph: quick rejections, against memory and slower accepted moves.

/// A clique joins it if its edges lie in this many cliques on average.
inline constexpr std::size_t dense_cliques = 6;
inline constexpr std::size_t most_conflict_pairs = 4'000'000;

// The LP. Long proximal steps need few moves, but many sweeps for each.

/// The fractions move once a sweep gains less than this times their last move. Above 2, it stalls.
inline constexpr double inner_accuracy = 1;
inline constexpr std::uint64_t most_inner_sweeps = 16;
/// The step grows after fewer sweeps than this, and shrinks after more.
inline constexpr double aimed_inner_sweeps = 1.8;
inline constexpr double step_growth = 1.2;
/// Over the edge's weight. It must be large where weights differ only in their last digits.
inline constexpr double longest_proximal_step = 1e4;
/// The relative duality gap at which the LP counts as solved.
inline constexpr double lp_tolerance = 1e-6;

// Clique cuts: a lower bound, against longer passes and a slower check.

inline constexpr double least_cut_violation = 0.03;
inline constexpr std::uint64_t passes_between_cuts = 8;
inline constexpr std::size_t cuts_per_nonzero = 4;
inline constexpr std::size_t least_cut_nonzeros = 100'000;
/// `verify` asks about every two edges of a clique.
inline constexpr std::size_t largest_clique = 256;
/// The longest budget or opaque row in which conflicts are looked for.
inline constexpr std::size_t largest_asked_row = 32;
/// More finds more different cliques, each less violated.
inline constexpr double clique_noise = 0.5;

// The volume algorithm. Short steps and long averages are precise, but late.

/// Iterations for each pass that the LP gets.
inline constexpr std::uint64_t volume_passes = 4;
/// Steps are these multiples of Polyak's. Below the shortest, the bound counts as found.
inline constexpr double first_volume_step = 0.05;
inline constexpr double restarted_volume_step = 0.02;
inline constexpr double shortest_volume_step = 1e-4;
inline constexpr double volume_step_growth = 1.2;
/// The step shrinks after this many failures, or after one this many times worse than it hoped.
inline constexpr std::uint32_t volume_patience = 10;
inline constexpr double volume_overshoot = 3;
/// The most that one subgradient counts in the average.
inline constexpr double largest_volume_share = 0.3;
/// How far shares move beside prices, over the edge's weight.
inline constexpr double share_step = 0.5;

// Other cuts: a smaller tree, against slower nodes and a longer proof.

inline constexpr std::size_t most_halved_rows = 40;
inline constexpr weight largest_share = 1 << 18;
inline constexpr weight largest_cover_limit = 500;
inline constexpr std::size_t largest_lifted_budget = 5000;
/// Of an opaque rule that is asked for a rejected set.
inline constexpr std::size_t largest_asked_support = 200;
/// Up to these sizes, an opaque rule's rank is searched for thoroughly, and a circuit is extended.
inline constexpr std::size_t largest_searched_rule = 48;
inline constexpr std::size_t largest_extended_circuit = 12;
/// Random orders in which covers and circuits are sought.
inline constexpr int tries_per_rule = 4;
/// A round keeps no cut that is this many times shallower than its deepest, or longer than this,
/// and few on the same edges.
inline constexpr double cut_depth_range = 20;
inline constexpr std::size_t longest_cut = 1000;
inline constexpr std::uint32_t cuts_per_edge = 3;
/// Rows of the basis to round, if their inequalities' limits are small.
inline constexpr std::size_t gomory_rows = 50;
inline constexpr weight largest_gomory_limit = 100;
/// A round stalls if it closes less than one of so many parts of the gap.
inline constexpr double stalled_gap_parts = 100;
inline constexpr int most_stalled_rounds = 3;
/// The same for the first-order LP, which needs some passes to answer each round.
inline constexpr int most_stalled_large_rounds = 12;
inline constexpr std::uint64_t passes_between_large_rounds = 24;
/// A problem that is too large for the simplex method gets cuts only if its gap is below this.
inline constexpr double widest_cut_gap = 0.025;
/// Until it is below this too, cuts get no more than so many times the search's work.
inline constexpr double promising_cut_gap = 0.005;
inline constexpr double early_cut_share = 0.2;

// Branch and bound. Its work is counted in units of about a nanosecond.

/// Rows or edges, whichever are fewer. The simplex method needs their square in memory.
inline constexpr std::uint32_t largest_simplex = 700;
inline constexpr std::uint32_t largest_cover_region = 2000;
inline constexpr std::uint64_t most_node_work = 100'000'000;
inline constexpr double least_cover_density = 0.03;
/// What a slack's row of the inverse is taken to measure, squared, when the leaving variable is
/// chosen.
inline constexpr double slack_length = 3;
/// A node's fixings enter the proof only if there is one for so many of its prices.
inline constexpr std::size_t prices_per_fixing = 8;
/// Strong branching: better branches, against two more LPs for each probe.
inline constexpr int reliable_probes = 2;
inline constexpr int most_probes_per_node = 8;
/// Lagrangian nodes: a better bound, against more nodes in the time. Chosen on generalized
/// assignment problems of the types C, D and E.
inline constexpr int root_subgradient_steps = 120;
inline constexpr int node_subgradient_steps = 24;
inline constexpr int most_step_halvings = 6;
inline constexpr double subgradient_momentum = 0.5;
/// Steps aim below the cutoff, by this share of the node's gap.
inline constexpr double subgradient_overshoot = 0.3;
/// In the mean that gives the fractions.
inline constexpr double newest_point_share = 0.08;
/// A node is priced again if one in so many of its edges was fixed.
inline constexpr std::size_t edges_per_repricing = 8;
/// The largest room in a budget for which a table finds the edges to fix.
inline constexpr weight largest_lifted_room = 4000;
/// A young tree starts again once the gap has shrunk to this share.
inline constexpr double restart_gap = 0.7;
/// The pieces that a tree grows in, whatever the threads, so that one seed gives one proof.
inline constexpr std::size_t proof_tasks = 4;
/// Between two exchanges of answers and branches among the pieces.
inline constexpr std::uint64_t longest_proof_step = 8'000'000;
/// A shorter one does not pay for starting a thread.
inline constexpr std::uint64_t shortest_shared_step = 1'000'000;
/// Before a tree is judged by its estimated length.
inline constexpr std::uint64_t trial_work = 10'000'000;
/// A tree of covers that looks so long gives the LP a trial, for this share of its length.
inline constexpr double long_cover_tree = 1e9;
inline constexpr double lp_trial_share = 0.03;
/// With no time limit.
inline constexpr double default_proof_work = 7e8;
/// Up to so many edges, all of that is spent.
inline constexpr std::size_t small_instance = 3000;
/// Otherwise, after this share of it, a proof goes on only if its estimated length is below so many
/// times that work, over the share used: early estimates are wild.
inline constexpr double blind_proof_share = 0.02;
inline constexpr double default_proof_optimism = 30;
/// One step of each of the search's tasks, in those units.
inline constexpr double work_per_search_step = 30;

/// A gap of so few of the weights' divisor, and under 0.1%, counts as near its end whatever the
/// estimate.
inline constexpr weight close_gap = 4;
/// A proof whose estimated rest is within `remaining_work` times the work so far gets `share` times
/// the search's.
struct proof_prospect {
  double remaining_work;
  double share;
};
inline constexpr std::array<proof_prospect, 3> proof_shares{
    {{1000, 6}, {1e5, 0.5}, {std::numeric_limits<double>::max(), 0.03}}};
/// The same, for the share of a tree's work that lowers the bound meanwhile.
inline constexpr std::array<proof_prospect, 3> interim_shares{
    {{10, 0}, {1e4, 0.125}, {std::numeric_limits<double>::max(), 0.75}}};
/// The first of those bounds closes one of so many parts of the gap.
inline constexpr weight first_interim_strides = 16;

constexpr double share_at(const std::array<proof_prospect, 3>& shares, double remaining_work) {
  for (const proof_prospect& row : shares) {
    if (remaining_work <= row.remaining_work) return row.share;
  }
  return shares.back().share;
}

// MAX-SAT's bound, against time for its search.

/// Before the bound is sought, so that an answer is there first.
inline constexpr std::size_t first_sat_rounds = 1;
inline constexpr std::uint64_t core_passes = 30;
inline constexpr std::uint64_t least_core_work = 3'000'000;
/// In literals.
inline constexpr std::size_t largest_branched_formula = 300;

// Dives.

/// A dive's passes, over those of the bound.
inline constexpr double dive_effort = 1.5;
/// Added to the fractions, so that dives differ.
inline constexpr double dive_noise = 0.1;
inline constexpr double whole_fraction = 0.98;

// Moves: more samples find better ones, and fewer are tried.

inline constexpr std::size_t most_ejected = 8;
inline constexpr std::size_t ejection_samples = 6;
inline constexpr std::size_t ejection_questions = 3;
inline constexpr std::size_t refill_samples = 8;

// Annealing.

inline constexpr std::size_t least_core = 24;
inline constexpr std::size_t temperature_samples = 1000;
/// A merge with the incumbent costs about a pass, and keeps what went well in any region.
inline constexpr std::uint64_t passes_per_merge = 4;
inline constexpr std::uint64_t most_merges = 64;

enum class search_start : std::uint8_t { rounding, dive, incumbent };

struct search_style {
  search_start start;
  /// Of a chain. Long chains suit assignments; single steps suit dense conflicts.
  std::uint32_t most_steps = 1;
  /// Beyond the fractional edges, in solutions' sizes. A small core trusts the prices.
  double core_size = 100;
  /// The share of losing moves that is made at first.
  double acceptance = 0.012;
  /// The last temperature over the first.
  double cooling = 0.4;
  /// The bonus, over its score, of an edge that the relaxation takes whole.
  double bias = 0;
  /// How much of its price room in a budget is worth. At 1, moves are judged by reduced cost alone.
  double room_credit = 0.5;
  /// An edge's temperature goes with this power of its weight, for weights of many magnitudes.
  float locality = 0;
};

inline constexpr std::array<search_style, 6> search_styles{{
    // sparse matching and packing
    {.start = search_start::dive,
     .most_steps = 5,
     .core_size = 1,
     .acceptance = 0.02,
     .bias = 0.15},
    // set packing
    {.start = search_start::rounding, .cooling = 0.5, .bias = 0.1},
    // tight budgets
    {.start = search_start::dive,
     .most_steps = 5,
     .core_size = 0.5,
     .acceptance = 0.01,
     .cooling = 0.3,
     .room_credit = 0.8},
    // large instances, where a fresh start cannot catch up
    {.start = search_start::incumbent,
     .most_steps = 5,
     .core_size = 1,
     .acceptance = 0.01,
     .bias = 0.1,
     .room_credit = 0,
     .locality = 0.5F},
    // independent sets, where the relaxation says nothing
    {.start = search_start::rounding, .cooling = 0.5, .room_credit = 0.8, .locality = 0.5F},
    // skewed weights
    {.start = search_start::rounding,
     .most_steps = 3,
     .core_size = 2,
     .acceptance = 0.05,
     .bias = 0.3,
     .locality = 1},
}};

}  // namespace lodis::detail::tuning

#include <lodis/base/pop_macros.hpp>
