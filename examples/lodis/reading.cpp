// From the input files to a problem.
#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <fmt/format.h>
#include <zlib.h>

#include <lodis/io/capacities.hpp>
#include <lodis/io/listed_edges.hpp>
#include <lodis/io/read_network.hpp>

#include "files.hpp"
#include "problem.hpp"
#include "report.hpp"
#include "terminal.hpp"

namespace program {
namespace {

using digests = std::map<std::string, std::string>;

/// Of the text, so that packing a file or changing its line ends does not change it.
std::string digest_of(std::string_view text) {
  return fmt::format("{} bytes, crc32 {:08x}", text.size(),
                     crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
}

template <std::invocable<lodis::io::source&> Read>
auto read_with_notes(const std::string& path, const settings& given, std::string& digest,
                     Read read) {
  lodis::io::source file = load(path, given.encoding);
  digest = digest_of(file.text);
  const auto print_notes = [&] {
    for (const std::string& note : file.notes) print_message("note: " + note);
  };
  try {
    auto found = read(file);
    print_notes();
    return found;
  } catch (const lodis::invalid_input&) {
    print_notes();
    throw;
  }
}

struct vertex_limits {
  std::vector<std::int64_t> least;
  std::vector<std::int64_t> most;
};

std::int64_t least_on(lodis::side side, const settings& given) {
  return (side == lodis::side::first ? given.first_least : given.second_least)
      .value_or(given.least);
}

std::int64_t most_on(lodis::side side, const settings& given) {
  return (side == lodis::side::first ? given.first_capacity : given.second_capacity)
      .value_or(given.capacity);
}

/// Those that have a lower limit become vertices, after all the others.
void add_absent(std::span<const lodis::io::absent_vertex> absent, lodis::io::network& network,
                vertex_limits& limits, const settings& given) {
  const lodis::vertex_id known = network.names.size();
  for (const auto& [name, side, least, most] : absent) {
    if (least.value_or(least_on(side, given)) == 0) continue;
    network.names.add(name);
    if (!network.sides.empty()) network.sides.push_back(side);
    limits.least.push_back(least.value_or(least_on(side, given)));
    limits.most.push_back(most.value_or(most_on(side, given)));
  }
  if (network.names.size() == known) return;
  if (auto* const pairs = std::get_if<lodis::compact_graph>(&network.graph)) {
    std::vector<std::array<lodis::vertex_id, 2>> ends(pairs->edge_count());
    for (lodis::edge_id e = 0; e < ends.size(); ++e) ends[e] = pairs->vertices(e);
    *pairs = lodis::compact_graph(network.names.size(), std::move(ends));
  } else {
    std::vector<std::vector<lodis::vertex_id>> members(network.edge_count());
    for (lodis::edge_id e = 0; e < members.size(); ++e) members[e] = network.vertices(e);
    network.graph = lodis::compact_hypergraph(network.names.size(), members);
  }
}

void refuse_limits_on_left_out(const lodis::io::network& network, const settings& given) {
  for (const lodis::side side : {lodis::side::first, lodis::side::second}) {
    if (!network.leaves_out.at(side == lodis::side::first ? 0 : 1) || least_on(side, given) == 0)
      continue;
    throw failure(exit_code::bad_input,
                  given.input +
                      ": the vertices that have no edge cannot meet their lower limit, "
                      "and are too many to list; correct the file's count of vertices");
  }
}

vertex_limits limits_for(lodis::io::network& network, const settings& given, digests& read) {
  if ((given.first_capacity || given.second_capacity || given.first_least || given.second_least) &&
      network.sides.empty() && !given.reading.bipartite) {
    throw failure(exit_code::usage, "the flags --first-... and --second-... need --bipartite");
  }
  refuse_limits_on_left_out(network, given);
  vertex_limits limits{std::vector(network.names.size(), given.least),
                       std::vector(network.names.size(), given.capacity)};
  for (std::size_t v = 0; v < network.sides.size(); ++v) {
    limits.least[v] = least_on(network.sides[v], given);
    limits.most[v] = most_on(network.sides[v], given);
  }
  if (given.capacities.empty()) return limits;
  const std::vector<lodis::io::absent_vertex> absent =
      read_with_notes(given.capacities, given, read["capacities"], [&](lodis::io::source& file) {
        return lodis::io::read_capacities(
            file, network, limits.most,
            std::span(limits.least).first(given.reads_lower_limits ? limits.least.size() : 0));
      });
  if (!given.reading.as_release_2) add_absent(absent, network, limits, given);
  return limits;
}

std::string describe(const lodis::io::network& network, const vertex_limits& limits) {
  const auto vertices_on = [&](lodis::side side, std::string_view noun) {
    vertex_limits own;
    for (std::size_t v = 0; v < limits.most.size(); ++v) {
      if (!network.sides.empty() && network.sides[v] != side) continue;
      own.least.push_back(limits.least[v]);
      own.most.push_back(limits.most[v]);
    }
    if (own.most.empty()) return fmt::format("0 {}", noun);
    const auto range = [](const std::vector<std::int64_t>& numbers) {
      const auto [low, high] = std::ranges::minmax(numbers);
      return low == high ? std::to_string(low) : fmt::format("{} to {}", low, high);
    };
    return fmt::format(
        "{} {} of capacity {}{}", own.most.size(), noun, range(own.most),
        range(own.least) == "0" ? "" : fmt::format(" (lower limit {})", range(own.least)));
  };
  const std::string edges = fmt::format(
      "{} {}", network.edge_count(),
      std::holds_alternative<lodis::compact_graph>(network.graph) ? "edges" : "hyperedges");
  if (network.sides.empty())
    return fmt::format("{}, {}", vertices_on(lodis::side::first, "vertices"), edges);
  return fmt::format(
      "{} and {}, {}", vertices_on(lodis::side::first, fmt::format("'{}'", network.headings[0])),
      vertices_on(lodis::side::second, fmt::format("'{}'", network.headings[1])), edges);
}

problem read_matching(const settings& given) {
  digests read;
  lodis::io::network network = read_with_notes(
      given.input, given, read["input"],
      [&](lodis::io::source& file) { return lodis::io::read_network(file, given.reading); });
  const vertex_limits limits = limits_for(network, given, read);
  std::string description = describe(network, limits);
  const lodis::io::weights_are meaning = network.meaning;
  problem found = matching_problem(std::move(network), limits.most);
  found.goal.minimize = meaning != lodis::io::weights_are::gains;
  found.goal.most_edges = meaning == lodis::io::weights_are::ranks;
  found.description = std::move(description);
  found.goal.least.assign(limits.least.begin(), limits.least.end());
  found.digests = std::move(read);
  return found;
}

problem read_other(const settings& given) {
  digests read;
  problem found = read_with_notes(given.input, given, read["input"], [&](lodis::io::source& file) {
    if (given.command == "timed") return timed_problem(file, given);
    return given.command == "maxsat" ? maxsat_problem(file, given) : instance_problem(file, given);
  });
  found.goal.least.resize(given.command == "maxsat" ? 0 : found.network->names.size());
  for (std::size_t& least : found.goal.least)
    least = std::max(least, static_cast<std::size_t>(given.least));
  found.digests = std::move(read);
  return found;
}

void add_listed(std::vector<lodis::edge_id>& edges, const std::string& path,
                lodis::io::if_no_edge policy, const settings& given,
                const lodis::io::network& network, std::string& digest) {
  for (const lodis::edge_id e : read_with_notes(path, given, digest, [&](lodis::io::source& file) {
         return lodis::io::read_listed_edges(file, network, policy);
       }))
    edges.push_back(e);
}

/// The goal that release 2 solved, which left room for its own prices.
void narrow_as_release_2(lodis::goal& aim, lodis::io::network& network) {
  constexpr std::size_t largest_limit = (std::size_t{1} << 31U) - 2;
  if (!aim.least.empty() && std::ranges::max(aim.least) > largest_limit)
    print_message(fmt::format("note: release 2 cut lower limits down to {}", largest_limit));
  for (std::size_t& least : aim.least) least = std::min(least, largest_limit);
  const lodis::io::coarsening done = lodis::io::coarsen(network.weights, aim.minimize);
  if (!done.excluded.empty()) {
    print_message(
        fmt::format("note: {} weights dwarf the others, so release 2 took them to forbid their "
                    "edges; the first is that of {}",
                    done.excluded.size(), edge_text(network, done.excluded.front())));
  }
  if (done.is_rounded) {
    print_message(fmt::format(
        "note: release 2 rounded the weights to {} decimals; value and bound are those of the "
        "rounded weights",
        network.weights.decimals));
  }
  aim.forbidden.insert(aim.forbidden.end(), done.excluded.begin(), done.excluded.end());
}

/// A plain solve takes positive weights that sum to 2^61, and a goal takes more.
bool suit_a_plain_solve(std::span<const lodis::weight> weights) {
  lodis::weight room = lodis::weight{1} << 61U;
  return std::ranges::all_of(
      weights, [&](lodis::weight w) { return (room -= std::max<lodis::weight>(w, 0)) >= 0; });
}

/// With no goal, no edge of negative weight is chosen, so the stand-ins of huge ones will do.
void add_weights(problem& found, const settings& given) {
  lodis::goal& aim = found.goal;
  const lodis::io::scaled_weights& weights = found.network->weights;
  found.needs_goal =
      given.command != "maxsat" && (asks_more(aim) || !suit_a_plain_solve(weights.values));
  if (!found.needs_goal) return;
  if (given.reading.as_release_2) narrow_as_release_2(aim, *found.network);
  aim.weights = weights.ordinary();
  for (const lodis::io::huge_weights& tier : weights.huge)
    aim.objectives.push_back({tier.values, aim.minimize});
}

void complete_goal(problem& found, const settings& given) {
  using lodis::io::if_no_edge;
  lodis::goal& aim = found.goal;
  lodis::io::network& network = *found.network;
  if (std::ranges::count(aim.least, 0) == std::ssize(aim.least)) aim.least.clear();
  if (!given.forbid.empty())
    add_listed(aim.forbidden, given.forbid, if_no_edge::note_unknown_names, given, network,
               found.digests["forbid"]);
  if (!given.require.empty())
    add_listed(aim.required, given.require, if_no_edge::refuse, given, network,
               found.digests["require"]);
  if (std::string unused; !given.hint.empty())
    add_listed(found.hint, given.hint, if_no_edge::count, given, network, unused);
  if (std::string unused; !given.debug_solution.empty())
    add_listed(found.debug_solution, given.debug_solution, if_no_edge::refuse, given, network,
               unused);
  aim.minimize = given.minimize || (aim.minimize && !given.maximize);
  aim.most_edges = aim.most_edges || given.most_edges || (aim.minimize && aim.least.empty());
  if (given.minimize && aim.least.empty() && network.weights.values.empty() &&
      network.edge_count() > 0)
    throw failure(exit_code::usage, "--minimize needs --weighted, or a lower limit");
  const std::vector<lodis::weight>& weights = network.weights.values;
  if (!aim.minimize && !aim.most_edges && aim.least.empty() && !weights.empty() &&
      std::ranges::max(weights) <= 0 && std::ranges::min(weights) < 0)
    print_message(
        "note: no weight is above 0, so choosing nothing is best; pass --most-edges, or a lower "
        "limit");
  add_weights(found, given);
}

}  // namespace

problem read_problem(const settings& given) {
  problem found = given.command == "match" ? read_matching(given) : read_other(given);
  complete_goal(found, given);
  return found;
}

}  // namespace program
