// The rows of an LP, each scaled by a power of two so that its largest entry is near 1.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/lp/sparse_lists.hpp>
#include <lodis/model/rows.hpp>

namespace lodis::detail {

class scaled_matrix {
 public:
  explicit scaled_matrix(column_id column_count) : column_count_(column_count) {}

  [[nodiscard]] std::uint32_t row_count() const {
    return static_cast<std::uint32_t>(scales_.size());
  }
  [[nodiscard]] double scale(std::uint32_t r) const { return scales_[r]; }
  /// Both require `index` since the last change.
  [[nodiscard]] sparse_lists::list column(column_id j) const { return (*columns_)[j]; }
  [[nodiscard]] std::size_t nonzeros() const { return columns_->nonzeros(); }

  void add_row(const row& added) {
    const double scale = scales_.emplace_back(std::ldexp(
        1.0, -std::ilogb(static_cast<double>(std::max<weight>(added.largest_coefficient(), 1)))));
    for (std::size_t i = 0; i < added.size(); ++i)
      new_rows_.push(added.columns[i], scale * static_cast<double>(added.coefficients[i]));
    new_rows_.close();
  }

  /// `position` has each row's new one, or `none`. The rows keep their order.
  void keep_rows(std::span<const std::uint32_t> position) {
    index(position);
    std::size_t count = 0;
    for (std::uint32_t r = 0; r < position.size(); ++r) {
      if (position[r] != none) scales_[count++] = scales_[r];
    }
    scales_.resize(count);
  }

  void index() {
    if (!columns_ || new_rows_.size() > 0) index(identity(row_count()));
  }

 private:
  void index(std::span<const std::uint32_t> position) {
    sparse_lists added;
    const std::uint32_t first_new = row_count() - new_rows_.size();
    added.assign(column_count_, [&](auto sink) {
      for (std::uint32_t r = 0; r < new_rows_.size(); ++r) {
        for (std::size_t i = 0; i < new_rows_[r].size; ++i)
          sink(new_rows_[r].indices[i], first_new + r, new_rows_[r].values[i]);
      }
    });
    const auto merged = std::make_shared<sparse_lists>();
    merged->reserve(column_count_, added.nonzeros() + (columns_ ? nonzeros() : 0));
    const auto append = [&](sparse_lists::list entries) {
      for (std::size_t i = 0; i < entries.size; ++i) {
        if (position[entries.indices[i]] != none)
          merged->push(position[entries.indices[i]], entries.values[i]);
      }
    };
    for (column_id j = 0; j < column_count_; ++j) {
      if (columns_) append(column(j));
      append(added[j]);
      merged->close();
    }
    columns_ = merged;
    new_rows_ = {};
  }

  column_id column_count_;
  std::shared_ptr<const sparse_lists> columns_;  // copies of an LP share them
  sparse_lists new_rows_;
  std::vector<double> scales_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
