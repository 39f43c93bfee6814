// Generated inputs, and with LODIS_DATA_DIR real ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <lodis/graph/compact_graph.hpp>
#include <lodis/graph/compact_hypergraph.hpp>
#include <lodis/problems/timed_graph.hpp>

#include "peers.hpp"

namespace bench {

using lodis::compact_graph;
using lodis::edge_id;
using lodis::vertex_id;

/// A graph is made or read only when it is needed.
template <class Instance>
struct input {
  std::string name;
  std::function<Instance()> make;
  int capacity = 1;
};

// All generated graphs are simple, and have about this many edges.
compact_graph rmat(std::size_t edges);
compact_graph mesh(std::size_t edges);
compact_graph hubs_and_spokes(std::size_t edges);
compact_graph random_regular(std::size_t edges, unsigned degree);
/// Each edge has its first side first.
compact_graph power_law_bipartite(std::size_t edges);

std::vector<input<compact_graph>> general_graphs(std::size_t generated_edges);
std::vector<input<compact_graph>> bipartite_graphs(std::size_t generated_edges);
/// The real graphs of up to 250,000 edges, with the capacities at which optima are on record.
std::vector<input<compact_graph>> smaller_graphs();
std::vector<input<lodis::compact_hypergraph>> hypergraphs();
std::vector<input<lodis::timed_graph>> contact_networks();

plain_graph read_weighted(const std::string& path, bool is_bipartite);

/// Reads an edge list as the program does, and returns its number of edges.
std::size_t read_edge_count(const std::string& path);

}  // namespace bench
