// Where a relaxation is to begin, and what that is in a smaller model.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <lodis/model/submodel.hpp>

namespace lodis::detail {

/// A simplex basis, in terms that every copy of the relaxation knows.
struct saved_basis {
  std::vector<column_id> columns;         ///< those that are basic
  std::vector<float> edge_weights;        ///< of those
  std::vector<std::uint32_t> tight_rows;  ///< those whose slacks are not basic

  [[nodiscard]] std::size_t bytes() const { return sizeof(saved_basis) + 12 * columns.size(); }
};

/// Each part may be missing.
struct warm_start {
  std::vector<double> prices{};                ///< of each row of the model
  std::vector<double> point{};                 ///< the same, for the columns
  std::shared_ptr<const saved_basis> basis{};  ///< it may have too few or too many columns
};

inline std::shared_ptr<const saved_basis> basis_within(const submodel& part,
                                                       const saved_basis& whole) {
  auto own = std::make_shared<saved_basis>();
  for (std::size_t i = 0; i < whole.columns.size(); ++i) {
    const auto found = std::ranges::lower_bound(part.origin, whole.columns[i]);
    if (found == part.origin.end() || *found != whole.columns[i]) continue;
    own->columns.push_back(static_cast<column_id>(found - part.origin.begin()));
    own->edge_weights.push_back(whole.edge_weights[i]);
  }
  std::vector<std::uint32_t> tight = whole.tight_rows;
  std::ranges::sort(tight);
  const auto is_tight = [&](side_id s) {
    return part.sides[s] != none && std::ranges::binary_search(tight, row_of(part.sides[s]));
  };
  for (std::uint32_t r = 0; r < part.problem->rows.size(); ++r) {
    if (is_tight(upper_side(r)) || is_tight(lower_side(r))) own->tight_rows.push_back(r);
  }
  return own;
}

/// Each row takes the price of the side that it stands for. Requires prices and a point, and that
/// no two of the part's columns stand for one.
inline warm_start start_within(const submodel& part, const warm_start& whole) {
  warm_start own{std::vector<double>(part.problem->rows.size()),
                 mapped(part.origin, [&](column_id j) { return whole.point[j]; }),
                 whole.basis ? basis_within(part, *whole.basis) : nullptr};
  for (column_id j = 0; j < own.point.size(); ++j)
    own.point[j] = std::clamp(own.point[j], static_cast<double>(part.problem->lower[j]),
                              static_cast<double>(part.problem->upper[j]));
  for (side_id s = 0; s < part.sides.size(); ++s) {
    const double price = part.sides[s] == none ? 0 : whole.prices[row_of(part.sides[s])];
    if (price * static_cast<double>(sign_of(s)) > 0) own.prices[row_of(s)] += price;
  }
  return own;
}

}  // namespace lodis::detail
