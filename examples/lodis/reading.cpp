// From the input files to a problem.
#include <algorithm>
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

vertex_limits limits_for(const lodis::io::network& network, const settings& given, digests& read) {
  if ((given.first_capacity || given.second_capacity || given.first_least || given.second_least) &&
      network.sides.empty() && !given.reading.bipartite) {
    throw failure(exit_code::usage, "the flags --first-... and --second-... need --bipartite");
  }
  const auto by_side = [&](std::int64_t all, std::optional<std::int64_t> first,
                           std::optional<std::int64_t> second) {
    std::vector<std::int64_t> limits(network.names.size(), all);
    for (std::size_t v = 0; v < network.sides.size(); ++v)
      limits[v] = (network.sides[v] == lodis::side::first ? first : second).value_or(all);
    return limits;
  };
  vertex_limits limits{by_side(given.least, given.first_least, given.second_least),
                       by_side(given.capacity, given.first_capacity, given.second_capacity)};
  if (given.capacities.empty()) return limits;
  return read_with_notes(given.capacities, given, read["capacities"], [&](lodis::io::source& file) {
    lodis::io::read_capacities(
        file, network, limits.most,
        std::span(limits.least).first(given.reads_lower_limits ? limits.least.size() : 0));
    return limits;
  });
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
    return given.command == "maxsat" ? maxsat_problem(file, given) : instance_problem(file);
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

/// A goal adds prices to the weights, for which they must leave room.
void fit_weights(lodis::goal& aim, lodis::io::network& network) {
  const lodis::io::coarsening done = lodis::io::coarsen(network.weights, aim.minimize);
  if (!done.excluded.empty()) {
    print_message(
        fmt::format("note: {} weights dwarf the others, so they are taken to forbid their edges; "
                    "the first is that of {}",
                    done.excluded.size(), edge_text(network, done.excluded.front())));
  }
  if (done.is_rounded) {
    print_message(
        fmt::format("note: the weights are rounded to {} decimals; value and bound are those of "
                    "the rounded weights",
                    network.weights.decimals));
  }
  aim.forbidden.insert(aim.forbidden.end(), done.excluded.begin(), done.excluded.end());
  aim.weights = network.weights.values;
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
  if (asks_more(aim)) fit_weights(aim, network);
}

}  // namespace

problem read_problem(const settings& given) {
  problem found = given.command == "match" ? read_matching(given) : read_other(given);
  complete_goal(found, given);
  return found;
}

}  // namespace program
