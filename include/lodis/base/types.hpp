// The ids and numbers that every part of lodis speaks in.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

namespace lodis {

using vertex_id = std::uint32_t;  ///< 0 to vertex_count() - 1
using edge_id = std::uint32_t;    ///< the edge's position in the input
using weight = std::int64_t;      ///< weights, values, prices and bounds
using edge_span = std::span<const edge_id>;
using weight_span = std::span<const weight>;

/// No id: the owner of a residual edge, the group of a loose vertex, the parent of a root.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// The most vertices, and the most edges, of one graph. The top bit of an id stays free.
inline constexpr std::size_t max_count = (std::size_t{1} << 31U) - 2;

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
