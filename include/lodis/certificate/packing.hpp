// An instance as capacity rows: choose edges so that no row holds more than its limit.
//
// Every solution keeps to the rows, so prices on them bound the optimum. Where the rows say all
// there is to say, the solvers need never ask the system again.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/certificate/weights.hpp>
#include <lodis/graph/validate.hpp>
#include <lodis/systems/holdings.hpp>

namespace lodis::detail {

struct packing {
  /// For each edge: its weight, or 0 if that is negative or a vertex rejects the edge alone.
  /// Edges without gain are in no row.
  std::vector<weight> gain;
  /// For each edge, a vertex that rejects it alone, or `none`.
  std::vector<vertex_id> rejected_by;

  jagged rows;
  std::vector<std::uint32_t> limit;  ///< of each row, at least 1
  std::vector<vertex_id> vertex;     ///< of each row
  jagged rows_of;                    ///< of each edge, ascending; see `index`

  /// The rows from `first_opaque` up to `opaque_end` each hold all edges of a vertex whose other
  /// rows leave something unsaid. Only that vertex knows which sets it accepts.
  std::uint32_t first_opaque = 0;
  std::uint32_t opaque_end = 0;

  [[nodiscard]] bool has_opaque() const { return first_opaque != opaque_end; }
  [[nodiscard]] bool is_opaque(std::uint32_t r) const {
    return r >= first_opaque && r < opaque_end;
  }

  [[nodiscard]] edge_id edge_count() const { return static_cast<edge_id>(gain.size()); }

  /// A row that cannot overflow is left out.
  void add_row(vertex_id v, std::size_t most, edge_span members) {
    if (most >= members.size()) return;
    if (most == 0)
      fail<invalid_oracle>("vertex ", v, " accepts edge ", members.front(),
                           " but gives it a limit of 0");
    rows.push_back(members);
    limit.push_back(static_cast<std::uint32_t>(most));
    vertex.push_back(v);
  }

  void index() {
    checked_count(rows.items.size(), "members of rows");
    rows_of = transposed(rows, gain.size());
  }

  /// Prices are in units of 1 / `denominator`.
  [[nodiscard]] certificate proof(std::span<const weight> prices, weight denominator) const {
    certificate found{.owner = rejected_by, .denominator = denominator};
    std::vector<std::uint32_t> priced;
    for (std::uint32_t r = 0; r < prices.size(); ++r) {
      if (prices[r] > 0) priced.push_back(r);
    }
    if (!std::ranges::is_sorted(vertex))
      std::ranges::sort(priced, {}, [&](std::uint32_t r) { return std::pair(vertex[r], r); });
    for (const std::uint32_t r : priced) {
      found.priced_sets.push_back(
          {vertex[r], prices[r], static_cast<std::uint32_t>(rows[r].size())});
      found.members.insert(found.members.end(), rows[r].begin(), rows[r].end());
    }
    return found;
  }
};

/// Throws unless a user's row is a set of the edges that were offered.
class row_guard {
 public:
  void offer(edge_span edges) {
    last_row_.cleared();
    for (const edge_id e : edges) last_row_[e] = 1;
  }
  void check(vertex_id v, edge_span members) {
    ++row_;
    for (const edge_id e : members) {
      if (const std::int64_t last = std::exchange(last_row_[e], row_); last == 0 || last == row_) {
        fail<invalid_oracle>("a row of vertex ", v, " holds edge ", e,
                             " twice, or without being offered it");
      }
    }
  }

 private:
  tally last_row_;
  std::int64_t row_ = 1;
};

template <hypergraph G, local_system S>
packing packing_of(const G& g, const S& systems, weighting weights) {
  packing model;
  model.gain.resize(edge_count(g));
  model.rejected_by.assign(edge_count(g), none);
  for (edge_id e = 0; e < model.gain.size(); ++e) model.gain[e] = weights.gain(e);
  for_each_unusable(g, systems, [&](vertex_id v, edge_id e) {
    model.gain[e] = 0;
    model.rejected_by[e] = v;
  });

  incidence incident(g);
  std::vector<edge_id> usable;
  row_guard guard;
  std::vector<vertex_id> opaque;
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    filter(incident(v), usable, [&](edge_id e) { return model.gain[e] > 0; });
    if (usable.size() < 2) continue;
    if constexpr (row_system<S>) {
      if (!proven_system<S>) guard.offer(usable);
      const auto add = [&](std::size_t most, edge_span members) {
        if (!proven_system<S>) guard.check(v, members);
        model.add_row(v, most, members);
      };
      if (systems.rows(v, usable, add)) continue;
    }
    if (!systems(v, edge_span(usable))) opaque.push_back(v);
  }
  model.first_opaque = model.rows.size();
  for (const vertex_id v : opaque) {
    filter(incident(v), usable, [&](edge_id e) { return model.gain[e] > 0; });
    model.add_row(v, usable.size() - 1, usable);
  }
  model.opaque_end = model.rows.size();
  model.index();
  return model;
}

}  // namespace lodis::detail
