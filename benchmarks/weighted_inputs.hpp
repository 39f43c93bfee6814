// Graphs with weights and capacities: generated, and with LODIS_DATA_DIR real ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "inputs.hpp"
#include "peers.hpp"

namespace bench {

/// With weights from `least` on, in a range of `spread`.
plain_graph weighted(const compact_graph& g, std::int64_t least, std::uint32_t spread);

/// Random points in a square, each joined to its nearest; a weight is `constant` less the distance.
plain_graph nearest_neighbours(std::size_t edges, std::int64_t constant);

/// Complete and bipartite. The weights are random below `spread`, or with 0 a constant less the
/// distance.
plain_graph complete_bipartite(int rows, int columns, std::uint32_t spread);

/// Each has a capacity for b-matching.
std::vector<input<plain_graph>> weighted_graphs(std::size_t generated_edges);
/// With their capacities in them, and each edge's first side first.
std::vector<input<plain_graph>> weighted_bipartite_graphs(std::size_t generated_edges);

compact_graph compact(const plain_graph& g);

}  // namespace bench
