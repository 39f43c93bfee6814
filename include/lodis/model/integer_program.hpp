// The linear part of a model: integer columns, rows, and objectives in order of priority.
//
// A goal or a formula states one, and `solve` and `verify` each build it from the problem. Where
// there is a graph, its edges are the first columns, and are 1 if chosen.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include <lodis/base/int128.hpp>
#include <lodis/model/rows.hpp>

namespace lodis::detail {

/// One value for each column.
using solution = std::vector<weight>;

/// The chosen edges, ascending.
inline std::vector<edge_id> edges_in(const solution& values, edge_id edge_count) {
  std::vector<edge_id> edges;
  for (edge_id e = 0; e < edge_count; ++e) {
    if (values[e] != 0) edges.push_back(e);
  }
  return edges;
}

/// To be maximised.
struct linear_objective {
  std::vector<weight> gain;  ///< of each column
  int128 offset = 0;         ///< what the user's figures have beside the columns' gains

  [[nodiscard]] int128 value_of(const solution& values) const {
    int128 sum = 0;
    for (column_id j = 0; j < gain.size(); ++j) {
      if (values[j] != 0) sum += int128::product(gain[j], values[j]);
    }
    return sum;
  }
};

struct integer_program {
  std::vector<weight> lower{};  ///< of each column; 0 or more
  std::vector<weight> upper{};
  row_list rows{};
  /// Each but the last keeps to `max_activity`, since it becomes a row.
  std::vector<linear_objective> objectives{};

  [[nodiscard]] column_id column_count() const { return static_cast<column_id>(lower.size()); }

  column_id add_column(weight least, weight most) {
    lower.push_back(least);
    upper.push_back(most);
    return column_count() - 1;
  }

  /// What the columns' own bounds allow.
  [[nodiscard]] int128 trivial_bound(weight_span gain) const {
    int128 sum = 0;
    for (column_id j = 0; j < gain.size(); ++j)
      sum += int128::product(gain[j], gain[j] > 0 ? upper[j] : lower[j]);
    return sum;
  }

  /// Every value is a multiple of this.
  [[nodiscard]] weight divisor_of(weight_span gain) const {
    weight common = 0;
    for (column_id j = 0; j < gain.size() && common != 1; ++j) {
      if (upper[j] > 0) common = std::gcd(common, gain[j]);
    }
    return std::max<weight>(common, 1);
  }
};

/// For a program in which each row ends with a column of its own, which makes up what the others
/// leave short. `values` has those others.
inline solution with_own_columns(const integer_program& stated, solution values) {
  values.resize(stated.column_count());
  for (std::uint32_t r = 0; r < stated.rows.size(); ++r) {
    const row need = stated.rows[r];
    values[need.columns.back()] = std::max<weight>(need.least - need.activity(values), 0);
  }
  return values;
}

}  // namespace lodis::detail
