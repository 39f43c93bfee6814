// From the input files to a problem.
#include <algorithm>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <fmt/format.h>

#include <lodis/io/capacities.hpp>
#include <lodis/io/load.hpp>
#include <lodis/io/read_network.hpp>

#include "problem.hpp"
#include "terminal.hpp"

namespace program {
namespace {

template <std::invocable<lodis::io::source&> Read>
auto read_with_notes(const std::string& path, const settings& given, Read read) {
  lodis::io::source file = lodis::io::load(path, given.encoding);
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

std::vector<std::int64_t> limits_for(const lodis::io::network& network, const settings& given) {
  if ((given.first_capacity || given.second_capacity) && network.sides.empty() &&
      !given.reading.bipartite) {
    throw failure(exit_code::usage, "--first-capacity and --second-capacity need --bipartite");
  }
  std::vector<std::int64_t> limits(network.names.size(), given.capacity);
  for (std::size_t v = 0; v < network.sides.size(); ++v) {
    limits[v] =
        (network.sides[v] == lodis::side::first ? given.first_capacity : given.second_capacity)
            .value_or(given.capacity);
  }
  if (given.capacities.empty()) return limits;
  return read_with_notes(given.capacities, given, [&](lodis::io::source& file) {
    lodis::io::read_capacities(file, network, limits);
    return limits;
  });
}

std::string describe(const lodis::io::network& network, const std::vector<std::int64_t>& limits) {
  const auto vertices_on = [&](lodis::side side, std::string_view noun) {
    std::vector<std::int64_t> own;
    for (std::size_t v = 0; v < limits.size(); ++v) {
      if (network.sides.empty() || network.sides[v] == side) own.push_back(limits[v]);
    }
    if (own.empty()) return fmt::format("0 {}", noun);
    const auto [least, most] = std::ranges::minmax(own);
    return fmt::format("{} {} of capacity {}{}", own.size(), noun, least,
                       least == most ? "" : fmt::format(" to {}", most));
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
  lodis::io::network network = read_with_notes(given.input, given, [&](lodis::io::source& file) {
    return lodis::io::read_network(file, given.reading);
  });
  const std::vector<std::int64_t> limits = limits_for(network, given);
  std::string description = describe(network, limits);
  problem found = matching_problem(std::move(network), limits);
  found.description = std::move(description);
  return found;
}

}  // namespace

problem read_problem(const settings& given) {
  if (given.command == "match") return read_matching(given);
  return read_with_notes(given.input, given, [&](lodis::io::source& file) {
    if (given.command == "timed") return timed_problem(file, given);
    return given.command == "maxsat" ? maxsat_problem(file, given) : instance_problem(file);
  });
}

}  // namespace program
