#include "inputs.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <utility>
#include <variant>

#include <lodis/base/random.hpp>
#include <lodis/graph/twins.hpp>
#include <lodis/io/contacts.hpp>
#include <lodis/io/load.hpp>
#include <lodis/io/read_network.hpp>

namespace bench {
namespace {

using lodis::detail::random_bits;
using pair_list = std::vector<std::array<vertex_id, 2>>;

compact_graph simple(std::size_t n, pair_list pairs) {
  lodis::detail::merge_twins(pairs, static_cast<vertex_id>(n));
  return {n, std::move(pairs)};
}

/// Below `count`, and the lower the likelier: degrees then follow a power law of exponent 3.
vertex_id skewed(random_bits& random, std::size_t count) {
  const double share = random.below(1U << 30U) / 0x1p30;
  return static_cast<vertex_id>(share * share * static_cast<double>(count));
}

lodis::compact_hypergraph random_sets(std::size_t count) {
  random_bits random(5);
  std::vector<std::vector<vertex_id>> sets(count);
  for (auto& set : sets) {
    const vertex_id near = random.below(count);
    for (std::uint32_t size = 2 + random.below(4); size > 0; --size)
      set.push_back(near + random.below(200));
  }
  return {count + 200, sets};
}

lodis::timed_graph random_contacts(std::size_t count) {
  constexpr vertex_id people = 300;
  random_bits random(6);
  std::vector<lodis::contact> contacts(count);
  for (lodis::contact& c : contacts) {
    const vertex_id u = random.below(people);
    c = {.u = u, .v = (u + 1 + skewed(random, 30)) % people, .first = random.below(count / 100)};
  }
  return {people, contacts};
}

struct real_file {
  const char* path;
  int capacity = 1;
  lodis::io::read_options options{};
};

template <class Instance>
Instance read(const std::string& path, const lodis::io::read_options& options) {
  lodis::io::source file = lodis::io::load(path);
  if constexpr (std::same_as<Instance, lodis::timed_graph>) {
    const lodis::io::contact_list list = lodis::io::read_contacts(file, options);
    return {list.names.size(), list.contacts};
  } else {
    return std::get<Instance>(lodis::io::read_network(file, options).graph);
  }
}

template <class Instance>
std::vector<input<Instance>> with_real(std::vector<input<Instance>> inputs,
                                       const std::vector<real_file>& files) {
  const char* const folder = std::getenv("LODIS_DATA_DIR");
  if (folder == nullptr) return inputs;
  for (const real_file& file : files) {
    const std::filesystem::path path = std::filesystem::path(folder) / file.path;
    std::string name = path.stem().stem().string().substr(0, 20);
    if (file.options.resolution > 1) name += " /" + std::to_string(file.options.resolution);
    inputs.push_back({name, [=] { return read<Instance>(path, file.options); }, file.capacity});
  }
  return inputs;
}

}  // namespace

compact_graph rmat(std::size_t edges) {
  random_bits random(1);
  const std::size_t n = std::bit_ceil(edges / 16);
  std::vector<vertex_id> name = lodis::detail::identity(n);
  random.shuffle(name);
  pair_list pairs(edges);
  for (auto& [u, v] : pairs) {
    for (std::size_t bit = 1; bit < n; bit *= 2) {
      const std::uint32_t percent = random.below(100);  // Graph500's quadrants: 57, 19, 19, 5
      u = 2 * u + (percent >= 76 ? 1 : 0);
      v = 2 * v + ((percent >= 57 && percent < 76) || percent >= 95 ? 1 : 0);
    }
    u = name[u];
    v = name[v];
  }
  return simple(n, std::move(pairs));
}

/// A triangulated grid, with a fifth of its edges missing.
compact_graph mesh(std::size_t edges) {
  random_bits random(2);
  const auto side = static_cast<vertex_id>(std::sqrt(static_cast<double>(edges) / 2.4));
  pair_list pairs;
  for (vertex_id v = 0; v < side * (side - 1); ++v) {
    for (const vertex_id step : {1U, side, side + 1}) {
      if ((step == side || (v + 1) % side != 0) && random.below(5) != 0)
        pairs.push_back({v, v + step});
    }
  }
  return {std::size_t{side} * side, std::move(pairs)};
}

/// Nearly all its edges are at one of 50 hubs.
compact_graph hubs_and_spokes(std::size_t edges) {
  constexpr vertex_id hub_count = 50;
  random_bits random(7);
  const std::size_t n = hub_count + edges / 20;
  pair_list pairs(edges);
  for (std::size_t i = 0; i < edges; ++i)
    pairs[i] = {random.below(i % 16 == 0 ? n : hub_count), hub_count + random.below(n - hub_count)};
  std::erase_if(pairs, [](const auto& pair) { return pair[0] == pair[1]; });
  return simple(n, std::move(pairs));
}

compact_graph random_regular(std::size_t edges, unsigned degree) {
  random_bits random(3);
  pair_list pairs(edges);
  for (std::size_t stub = 0; stub < 2 * edges; ++stub) {
    pairs[stub / 2].at(stub % 2) = static_cast<vertex_id>(stub / degree);
    const std::size_t other = random.below(stub + 1);
    std::swap(pairs[stub / 2].at(stub % 2), pairs[other / 2].at(other % 2));
  }
  return simple(2 * edges / degree + 1, std::move(pairs));
}

compact_graph power_law_bipartite(std::size_t edges) {
  random_bits random(4);
  const auto side = static_cast<vertex_id>(edges / 6);
  pair_list pairs(edges);
  for (auto& pair : pairs) pair = {skewed(random, side), side + skewed(random, side)};
  return simple(2 * std::size_t{side}, std::move(pairs));
}

std::vector<input<compact_graph>> general_graphs(std::size_t generated_edges) {
  return with_real<compact_graph>(
      {{"R-MAT", [=] { return rmat(generated_edges); }, 2},
       {"mesh", [=] { return mesh(generated_edges); }, 3},
       {"random regular", [=] { return random_regular(generated_edges, 7); }, 4}},
      {{"graphs/power.graph", 2},
       {"graphs/facebook_combined.txt", 5},
       {"graphs/astro-ph.graph", 3},
       {"graphs/school1.col", 3},
       {"graphs/musae_squirrel_edges.csv", 2},
       {"graphs/road-luxembourg-osm.mtx", 2},
       {"graphs/soc-Slashdot0902.txt.gz", 3},
       {"graphs/dblp-2010.mtx", 3},
       {"graphs/wave.graph", 4}});
}

std::vector<input<compact_graph>> bipartite_graphs(std::size_t generated_edges) {
  return with_real<compact_graph>(
      {{"power-law", [=] { return power_law_bipartite(generated_edges); }, 3}},
      {{"graphs/bayer10.mtx", 3, {.bipartite = true}},
       {"graphs/Groebner_id2003_aug.mtx", 4, {.bipartite = true}},
       {"graphs/soc-Slashdot0902.txt.gz", 3, {.bipartite = true}},
       {"graphs/dblp-2010.mtx", 2, {.bipartite = true}}});
}

std::vector<input<compact_graph>> smaller_graphs() {
  return with_real<compact_graph>(
      {{"R-MAT", [] { return rmat(100'000); }, 2}, {"mesh", [] { return mesh(100'000); }, 1}},
      {{"graphs/power.graph"},
       {"graphs/facebook_combined.txt"},
       {"graphs/facebook_combined.txt", 5},
       {"graphs/astro-ph.graph", 3},
       {"graphs/school1.col", 3},
       {"graphs/musae_squirrel_edges.csv", 2},
       {"graphs/road-luxembourg-osm.mtx"},
       {"graphs/road-luxembourg-osm.mtx", 2},
       {"graphs/bayer10.mtx", 1, {.bipartite = true}},
       {"graphs/bayer10.mtx", 3, {.bipartite = true}},
       {"graphs/Groebner_id2003_aug.mtx", 4}});
}

std::vector<input<lodis::compact_hypergraph>> hypergraphs() {
  const lodis::io::read_options lines{.format = "hyperedges"};
  return with_real<lodis::compact_hypergraph>(
      {{"random sets", [] { return random_sets(100'000); }}},
      {{"hypergraphs/ibm01.hgr"},
       {"hypergraphs/ibm01.hgr", 3},
       {"hypergraphs/ibm14.hgr"},
       {"hypergraphs/NDC-substances-unique-hyperedges.txt", 3, lines},
       {"hypergraphs/email-Eu-unique-hyperedges.txt", 5, lines},
       {"hypergraphs/DAWN-unique-hyperedges.txt", 3, lines},
       {"hypergraphs/lesmis.hif.json", 2}});
}

std::vector<input<lodis::timed_graph>> contact_networks() {
  const auto time_first = [](const char* path, std::int64_t resolution) {
    return real_file{path, 1, {.columns = "t,u,v", .resolution = resolution}};
  };
  return with_real<lodis::timed_graph>(
      {{"random contacts", [] { return random_contacts(20'000); }}},
      {time_first("temporal/hospital_lyon_contacts.dat", 1),
       time_first("temporal/hospital_lyon_contacts.dat", 3600),
       time_first("temporal/HighSchool2013_proximity_net.csv", 1),
       time_first("temporal/HighSchool2013_proximity_net.csv", 3600),
       time_first("temporal/SFHH_tij.dat", 300),
       time_first("temporal/workplace_InVS_tij.dat", 86400),
       {"temporal/CollegeMsg.txt", 1, {.resolution = 86400}},
       {"temporal/email-Eu-core-temporal.txt", 1, {.resolution = 86400}}});
}

plain_graph read_weighted(const std::string& path, bool is_bipartite) {
  lodis::io::source file = lodis::io::load(path);
  const lodis::io::network read =
      lodis::io::read_network(file, {.bipartite = is_bipartite, .weighted = true});
  const auto& g = std::get<compact_graph>(read.graph);
  plain_graph copy{static_cast<int>(g.vertex_count()), {}, read.weights.values};
  for (edge_id e = 0; e < g.edge_count(); ++e)
    copy.edges.emplace_back(g.vertices(e)[0], g.vertices(e)[1]);
  return copy;
}

std::size_t read_edge_count(const std::string& path) {
  lodis::io::source file = lodis::io::load(path);
  return lodis::io::read_network(file).edge_count();
}

}  // namespace bench
